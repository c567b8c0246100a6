package synth

import (
	"math/bits"
	"slices"

	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/synth/internal/logic"
)

// stopCode is the encoding of a route's stops, for a number of customers n. The depot is 0, so that
// a fresh word holds it, and a customer is its permutation code XOR n, which is never 0.
type stopCode int

func (n stopCode) bits() int { return bits.Len(uint(n)) }

func (n stopCode) of(node int) int {
	if node == cvrp.Depot {
		return 0
	}
	return (node - 1) ^ int(n)
}

// tracker walks along the positions and remembers where each vehicle last stopped.
// It leaves garbage and signs, and must be undone.
type tracker struct {
	*phaseBuilder
	code stopCode
	last []logic.Word
	turn circuit.Qubit // see previousByTurns
	// consume lets the tracker use up the blocks of the positions it has passed, to save copies.
	consume bool
}

func (b *phaseBuilder) newTracker(consume bool) *tracker {
	return &tracker{phaseBuilder: b, code: stopCode(b.Customers), consume: consume}
}

// order returns the positions in a good order for previousStop, if it does not consume them. Within
// runs, each shares qubits with its neighbours alone, so every other one can go at once.
func (t *tracker) order() []int {
	positions := make([]int, t.Customers)
	for j := range positions {
		positions[j] = j
	}
	if contiguous(t.problem) && t.Spreads() {
		slices.SortStableFunc(positions, func(i, j int) int { return i%2 - j%2 })
	}
	return positions
}

// previousStop returns a word that holds the stop before position j on its route, or nil for
// position 0, which always follows the depot. Positions must come in rising order, or in t.order.
func (t *tracker) previousStop(j int) logic.Word {
	switch {
	case !contiguous(t.problem) && !t.takesTurns():
		return t.previousOfMany(j)
	case j == 0:
		return nil
	case t.Vehicles > 1 && contiguous(t.problem):
		return t.previousInRun(j)
	case t.Vehicles == 1 && t.consume: // never the depot, so the permutation code will do
		return t.customer(j - 1)
	}
	return t.previousByTurns(j)
}

// previousOfMany swaps position j's stop with its vehicle's last. The first position need not read,
// nor the last one write.
func (t *tracker) previousOfMany(j int) (stop logic.Word) {
	copyIf := func(flag circuit.Qubit, source, target logic.Word) {
		for i := range source {
			t.Toffoli(source[i], flag, target[i])
		}
	}
	switch {
	case t.Customers == 1:
	case j == 0:
		for range t.Vehicles {
			t.last = append(t.last, t.BorrowWord(t.code.bits()))
		}
		var first logic.Word
		t.Around(func() { first = t.stop(0, true) }, func() {
			t.eachVehicle(j, func(k int, flag circuit.Qubit) { copyIf(flag, first, t.last[k]) })
		})
		t.Release(first[t.PermBits():]...)
	case j == t.Customers-1:
		stop = t.BorrowWord(t.code.bits())
		t.eachVehicle(j, func(k int, flag circuit.Qubit) { copyIf(flag, t.last[k], stop) })
	default:
		stop = t.stop(j, false)
		t.eachVehicle(j, func(k int, flag circuit.Qubit) { t.CSwap(flag, stop, t.last[k]) })
	}
	return stop
}

// eachVehicle calls use for each vehicle, with a qubit that is 1 if it serves position j.
func (t *tracker) eachVehicle(j int, use func(k int, flag circuit.Qubit)) {
	selector := t.Selector(t.vehicle(j))
	for _, k := range logic.GrayPath(t.Vehicles) {
		use(k, selector.Select(logic.Either(k, k, t.Vehicles)))
	}
	selector.Clear()
}

// stop returns a word with the stop code of the customer at position j: its own block or a copy.
func (t *tracker) stop(j int, inPlace bool) (stop logic.Word) {
	if inPlace {
		stop = slices.Concat(t.customer(j), t.BorrowWord(t.code.bits()-t.PermBits()))
	} else {
		stop = t.BorrowWord(t.code.bits())
		t.Xor(t.customer(j), stop)
	}
	t.XorConst(stop, int(t.code))
	return stop
}

// predecessorsCX returns what finding every previous stop and undoing that takes, at the least.
func (p *program) predecessorsCX() int {
	b := &phaseBuilder{Builder: logic.NewBuilder(p.DataBits()), layout: p.layout, problem: p.spec.Problem}
	t := b.newTracker(true)
	for j := range p.Customers {
		t.previousStop(j)
	}
	return 2 * circuit.CXCount(b.Gates())
}
