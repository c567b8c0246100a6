package parity

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"qwoac/circuit"
)

// The search's effort is set by counts, never by a clock, so that its answer is repeatable.
const (
	fitBudget   = 1 << 19 // table entries fitted, over all orders of the bits
	maxOrders   = 200
	searchedSet = 3       // how many of the best sets of terms get a beam search
	beamBudget  = 1 << 24 // steps of one beam search
	maxBeam     = 128
)

// SearchPhases is Phases with fewer CX, for tables that are small or used many times. It tries
// many orders of the bits for a short list of terms, then searches for networks that reach them
// with any qubit as a target.
func (t *Table) SearchPhases() []circuit.Gate {
	// A network's length counts both its CX and its terms, which bound what a search can reach.
	shortest := func(a, b fitting) int { return cmp.Compare(len(a.gates), len(b.gates)) }
	rng := rand.New(rand.NewPCG(0, 0))
	order := make([]circuit.Qubit, t.bits)
	for i := range order {
		order[i] = circuit.Qubit(i)
	}
	fittings := []fitting{t.fitInOrder(order)}
	tries := min(maxOrders, t.bits*t.bits, fitBudget>>t.bits)
	for try := range tries { // first at random, then by moving one bit of the best order so far
		order = slices.Clone(slices.MinFunc(fittings, shortest).order)
		if try < tries/4 {
			rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		} else {
			from := rng.IntN(len(order))
			moved := order[from]
			order = slices.Insert(slices.Delete(order, from, from+1), rng.IntN(len(order)), moved)
		}
		fittings = slices.Insert(fittings, 0, t.fitInOrder(order))
	}
	slices.SortStableFunc(fittings, shortest)
	best := fittings[0]
	for _, f := range fittings[:min(searchedSet, len(fittings))] {
		if gates := beamNetwork(f.terms, t.bits, circuit.CXCount(best.gates)); gates != nil {
			best = fitting{order: f.order, gates: gates}
		}
	}
	return circuit.Call{Block: &circuit.Block{Gates: best.gates}, Qubits: best.order, Angle: circuit.Parameter.Times(1)}.AppendGates(nil)
}

// fitting is a table's terms and a network for them, with its bit order[i] renumbered i.
type fitting struct {
	order []circuit.Qubit
	terms []term
	gates []circuit.Gate
}

func (t *Table) fitInOrder(order []circuit.Qubit) fitting {
	renumbered := Table{bits: t.bits, entries: make([]entry, len(t.entries))}
	for i, e := range t.entries {
		renumbered.entries[i].value = e.value
		for rank, bit := range order {
			renumbered.entries[i].code |= e.code >> bit & 1 << rank
		}
	}
	terms := renumbered.fit()
	return fitting{order, terms, grayNetwork(terms, t.bits)}
}

// frontier is the state after some CX. Parities are written over what the wires now hold, so a
// term is within reach when one bit is left.
type frontier struct {
	before *frontier
	last   circuit.Gate
	todo   []uint32 // the terms not yet reached
	home   []uint32 // each wire's first value
}

// move is a CX that could follow a frontier, and an estimate of the CX needed after it.
type move struct {
	from            *frontier
	control, target int
	estimate        float64
}

// beamNetwork returns a network for the terms in fewer than limit CX, or nil if it finds none.
func beamNetwork(terms []term, width, limit int) []circuit.Gate {
	start := &frontier{}
	for _, t := range terms {
		if bits.OnesCount32(t.mask) > 1 {
			start.todo = append(start.todo, t.mask)
		}
	}
	for wire := range width {
		start.home = append(start.home, 1<<wire)
	}
	size := min(maxBeam, beamBudget/(1+limit*width*width*(width+len(terms)/4)))
	if size == 0 {
		return nil
	}
	beam, seen := []*frontier{start}, map[uint64]bool{}
	var moves []move
	for range limit - 1 {
		moves = moves[:0]
		for _, f := range beam {
			moves = f.appendMoves(moves)
		}
		slices.SortFunc(moves, func(a, b move) int { return cmp.Compare(a.estimate, b.estimate) })
		beam = nil
		for _, m := range moves {
			next := m.apply()
			if next.done() {
				return next.network(terms)
			}
			if key := next.hash(); !seen[key] {
				seen[key] = true
				if beam = append(beam, next); len(beam) == size {
					break
				}
			}
		}
	}
	return nil
}

// effort guesses the CX that a term of some weight still costs. It is concave, because heavy
// terms share their way.
var effort = func() (table [33]float64) {
	for weight := 2; weight < len(table); weight++ {
		table[weight] = 0.5 + 0.5*math.Sqrt(float64(weight-1))
	}
	return table
}()

// homeEffort guesses the CX that each wrong bit of a wire's first value costs to put back.
const homeEffort = 0.35

func (f *frontier) appendMoves(moves []move) []move {
	width := len(f.home)
	var change [32][32]float64 // by target and control
	base := 0.0
	for _, mask := range f.todo {
		weight := bits.OnesCount32(mask)
		base += effort[weight]
		step := [2]float64{effort[weight+1] - effort[weight], effort[weight-1] - effort[weight]}
		for rest := mask; rest != 0; rest &= rest - 1 {
			row := &change[bits.TrailingZeros32(rest)]
			for control := range width {
				row[control] += step[mask>>control&1]
			}
		}
	}
	for wire, mask := range f.home {
		wrong := mask ^ 1<<wire
		base += homeEffort * float64(bits.OnesCount32(wrong))
		for rest := mask; rest != 0; rest &= rest - 1 {
			row := &change[bits.TrailingZeros32(rest)]
			for control := range width {
				row[control] += homeEffort * (1 - 2*float64(wrong>>control&1))
			}
		}
	}
	for target := range width {
		for control := range width {
			if control != target {
				moves = append(moves, move{f, control, target, base + change[target][control]})
			}
		}
	}
	return moves
}

func (m move) apply() *frontier {
	next := &frontier{
		before: m.from,
		last:   circuit.CX.On(circuit.Qubit(m.control), circuit.Qubit(m.target)),
		todo:   slices.Clone(m.from.todo),
		home:   slices.Clone(m.from.home),
	}
	for _, masks := range [][]uint32{next.todo, next.home} {
		for i, mask := range masks {
			masks[i] ^= mask >> m.target & 1 << m.control
		}
	}
	next.todo = slices.DeleteFunc(next.todo, func(mask uint32) bool { return mask&(mask-1) == 0 })
	return next
}

func (f *frontier) done() bool {
	for wire, mask := range f.home {
		if mask != 1<<wire {
			return false
		}
	}
	return len(f.todo) == 0
}

func (f *frontier) hash() (h uint64) {
	for _, masks := range [][]uint32{f.todo, f.home} {
		for _, mask := range masks {
			h = bits.RotateLeft64((h^uint64(mask))*0x9e3779b97f4a7c15, 29)
		}
	}
	return h
}

// network replays the CX that led here, and rotates each term when a wire first holds it.
func (f *frontier) network(terms []term) (gates []circuit.Gate) {
	var path []circuit.Gate
	for ; f.before != nil; f = f.before {
		path = append(path, f.last)
	}
	coeffs := map[uint32]float64{}
	for _, t := range terms {
		coeffs[t.mask] = t.coeff
	}
	wires := slices.Clone(f.home)
	rotate := func(q circuit.Qubit) {
		if coeff, ok := coeffs[wires[q]]; ok {
			gates = append(gates, phase(coeff, q))
			delete(coeffs, wires[q])
		}
	}
	for q := range wires {
		rotate(circuit.Qubit(q))
	}
	for _, cx := range slices.Backward(path) {
		gates = append(gates, cx)
		wires[cx.Qubits[1]] ^= wires[cx.Qubits[0]]
		rotate(cx.Qubits[1])
	}
	return gates
}
