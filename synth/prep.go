package synth

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// maxCheapTable is the largest n whose permutations take fewer gates from tables than by shuffling.
const maxCheapTable = 3

// startState makes the uniform superposition of all states.
func (p *program) startState(context.Context, []ansatz.Stage) (construction, error) {
	var permutations iter.Seq[circuit.Call]
	if n := p.Customers; n <= maxCheapTable {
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
		Promises: circuit.Promises{CleanCalls: true, Held: ansatz.ShuffleMarkers},
	}, nil
}

func uniformGadget(vehicles int) *circuit.Block {
	size := bits.Len(uint(vehicles - 1))
	return gadget("any_vehicle", "from 0 to the uniform superposition of the vehicles", size, func(b *logic.Builder) {
		addUniform(b, logic.Span(0, size), vehicles)
	})
}

// tabulatedPermutations makes the uniform superposition of permutations with no work qubit.
func (l layout) tabulatedPermutations() *circuit.Block {
	size := l.PermBits()
	var states []uint64
	for _, perm := range combin.Permutations(l.Customers, l.Customers) {
		var state uint64
		for j, code := range perm {
			state |= uint64(code) << (j * size)
		}
		states = append(states, state)
	}
	gates := tabulate(evenly(states), 0, l.Customers*size, anyParity)
	return &circuit.Block{Name: "permutations", Doc: "the uniform superposition of the permutations, qubit by qubit", Gates: gates}
}
