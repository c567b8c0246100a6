package synth

import (
	"maps"
	"math"
	"slices"

	"qwoac/circuit"
	"qwoac/synth/internal/parity"
)

// outcome is a basis state, and a weight in proportion to its chance.
type outcome struct {
	bits   uint64
	weight float64
}

func evenly(states []uint64) (outcomes []outcome) {
	for _, state := range states {
		outcomes = append(outcomes, outcome{state, 1})
	}
	return outcomes
}

// tabulate returns gates that take the qubits from given up to width from 0 to the outcomes that agree
// with those below, with no work qubit. Each in turn is rotated by its chance of being 1, given all
// the qubits before it. For each, endings lists sets of earlier qubits whose parity may predict it.
func tabulate(outcomes []outcome, given, width int, endings func(q int) []int) (gates []circuit.Gate) {
	for q := given; q < width; q++ {
		weights := map[int][2]float64{}
		for _, o := range outcomes {
			before := int(o.bits & (1<<q - 1))
			weight := weights[before]
			weight[o.bits>>q&1] += o.weight
			weights[before] = weight
		}
		table := parity.NewTable(q)
		for _, before := range slices.Sorted(maps.Keys(weights)) {
			table.Set(before, turnFor(weights[before]))
		}
		gates = append(gates, table.Turn(endings(q)...)...)
	}
	return gates
}

// turnFor returns the angle of the ry that makes |0⟩ into 0 and 1 with these weights.
func turnFor(weights [2]float64) float64 {
	return 2 * math.Atan2(math.Sqrt(weights[1]), math.Sqrt(weights[0]))
}

// fewQubits is the number of qubits below which every parity of them can be tried.
const fewQubits = 8

// anyParity lists every set of the qubits below q while they are few, and else none.
func anyParity(q int) (masks []int) {
	for mask := 1; q < fewQubits && mask < 1<<q; mask++ {
		masks = append(masks, mask)
	}
	return masks
}

// permutationParities is anyParity for blocks that hold a permutation. Among many qubits it tries the
// same bit of the earlier blocks, which decides the last block.
func permutationParities(q, size int) []int {
	if q < fewQubits {
		return anyParity(q)
	}
	column := 0
	for earlier := q - size; earlier >= 0; earlier -= size {
		column |= 1 << earlier
	}
	return []int{column}
}
