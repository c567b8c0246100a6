package parity

import (
	"cmp"
	"math/bits"
	"slices"

	"qwoac/circuit"
)

// Phases returns gates on qubits 0 … bits−1 that apply exp(−i·Parameter·table), up to global phase.
func (t *Table) Phases() []circuit.Gate { return grayNetwork(t.fit(), t.bits) }

// grayNetwork gathers each parity on its highest qubit, and moves between the parities that share
// that qubit with one CX for each bit they differ in.
func grayNetwork(terms []term, width int) (gates []circuit.Gate) {
	groups := make([][]term, width)
	for _, t := range terms {
		if top := bits.Len32(t.mask) - 1; top >= 0 {
			groups[top] = append(groups[top], term{t.mask &^ (1 << top), t.coeff})
		}
	}
	for top, group := range groups {
		target := circuit.Qubit(top)
		gates = tour(gates, group, target, 0, func(coeff float64) circuit.Gate { return phase(coeff, target) })
	}
	return gates
}

func phase(coeff float64, q circuit.Qubit) circuit.Gate {
	return circuit.RZ.By(circuit.Parameter.Times(2*coeff), q)
}

// tour appends gates that add each term's parity to the target in turn and rotate it, and leave
// the parity of end added.
func tour(gates []circuit.Gate, terms []term, target circuit.Qubit, end uint32, rotate func(coeff float64) circuit.Gate) []circuit.Gate {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(grayRank(a.mask), grayRank(b.mask)) })
	stops := slices.Concat([]term{{}}, terms, []term{{mask: end}})
	if len(stops) <= maxShortened {
		shorten(stops)
	}
	for i := 1; i < len(stops); i++ {
		for change := stops[i-1].mask ^ stops[i].mask; change != 0; change &= change - 1 {
			gates = append(gates, circuit.CX.On(circuit.Qubit(bits.TrailingZeros32(change)), target))
		}
		if i < len(stops)-1 {
			gates = append(gates, rotate(stops[i].coeff))
		}
	}
	return gates
}

// grayRank returns a code's place in the reflected Gray sequence.
func grayRank(code uint32) uint32 {
	for shift := 1; shift < 32; shift *= 2 {
		code ^= code >> shift
	}
	return code
}

// maxShortened is the longest tour worth a quadratic search. Longer ones have few gaps to close.
const maxShortened = 130

// shorten reverses stretches of a tour, its ends fixed, for as long as that saves CX (2-opt).
func shorten(stops []term) {
	gap := func(i, j int) int { return bits.OnesCount32(stops[i].mask ^ stops[j].mask) }
	for improved := true; improved; {
		improved = false
		for i := 1; i < len(stops)-1; i++ {
			for j := i + 1; j < len(stops)-1; j++ {
				if gap(i-1, j)+gap(i, j+1) < gap(i-1, i)+gap(j, j+1) {
					slices.Reverse(stops[i : j+1])
					improved = true
				}
			}
		}
	}
}
