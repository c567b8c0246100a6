package synth

import (
	"context"
	"iter"
	"maps"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// maxCheapTable is the largest n whose permutations take fewer gates from tables than by shuffling.
const maxCheapTable = 4

// startState makes the uniform superposition of all states.
func (p *program) startState(context.Context, []ansatz.Stage) (construction, error) {
	var permutations iter.Seq[circuit.Call]
	if n := p.Customers; n <= maxCheapTable || n <= ansatz.MaxTabulated && p.spare < shuffleWork(n) {
		permutations = slices.Values([]circuit.Call{{Block: p.tabulatedPermutations()}})
	} else {
		p.need(shuffleWork(n))
		permutations = p.shuffle()
	}
	vehicles := uniformGadget(p.Vehicles)
	calls := func(yield func(circuit.Call) bool) {
		for call := range permutations {
			if len(call.Block.Gates) > 0 && !yield(call) {
				return
			}
		}
		for j := range p.Customers {
			if p.Vehicles > 1 && !yield(p.call(vehicles, circuit.Angle{}, 0, p.vehicle(j))) {
				return
			}
		}
	}
	return construction{
		calls:    func(circuit.Angle) iter.Seq[circuit.Call] { return calls },
		Promises: circuit.Promises{CleanCalls: true, Held: shuffleMarkers},
	}, nil
}

func uniformGadget(vehicles int) *circuit.Block {
	size := bits.Len(uint(vehicles - 1))
	return gadget("any_vehicle", "from 0 to the uniform superposition of the vehicles", size, func(b *logic.Builder) {
		addUniform(b, logic.Span(0, size), vehicles)
	})
}

// tabulatedPermutations makes the uniform superposition of permutations with no work qubit. Each
// qubit in turn is rotated by its chance of being 1, given all the qubits before it.
func (l layout) tabulatedPermutations() *circuit.Block {
	size := l.PermBits()
	var states []int
	for _, perm := range combin.Permutations(l.Customers, l.Customers) {
		state := 0
		for j, code := range perm {
			state |= code << (j * size)
		}
		states = append(states, state)
	}
	block := &circuit.Block{Name: "permutations", Doc: "the uniform superposition of the permutations, qubit by qubit"}
	for q := range l.Customers * size {
		counts := map[int][2]float64{}
		for _, state := range states {
			count := counts[state&(1<<q-1)]
			count[state>>q&1]++
			counts[state&(1<<q-1)] = count
		}
		table := parity.NewTable(q)
		for _, before := range slices.Sorted(maps.Keys(counts)) {
			table.Set(before, 2*math.Atan2(math.Sqrt(counts[before][1]), math.Sqrt(counts[before][0])))
		}
		block.Gates = append(block.Gates, table.Turn(likelyParities(q, size)...)...)
	}
	return block
}

// likelyParities lists sets of earlier qubits whose parity may predict qubit q: all of them while
// they are few, and else the same bit of the earlier blocks, which decides the last block.
func likelyParities(q, size int) (masks []int) {
	if q < 8 {
		for mask := 1; mask < 1<<q; mask++ {
			masks = append(masks, mask)
		}
		return masks
	}
	column := 0
	for earlier := q - size; earlier >= 0; earlier -= size {
		column |= 1 << earlier
	}
	return []int{column}
}
