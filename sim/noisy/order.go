package noisy

import "slices"

// finishEarly returns the calls in an order that does the same, but is done with some qubits sooner.
// Again and again it takes the qubit that needs the fewest gates to finish, and the calls that it needs.
func finishEarly(calls []call) (ordered []call) {
	for left := slices.Clone(calls); len(left) > 0; {
		var best []bool
		fewest := 0
		for unfinished := touched(left); unfinished != 0; unfinished &= unfinished - 1 {
			if needed, gates := cone(left, unfinished&-unfinished); best == nil || gates < fewest {
				best, fewest = needed, gates
			}
		}
		rest := left[:0]
		for i, c := range left {
			if best[i] {
				ordered = append(ordered, c)
			} else {
				rest = append(rest, c)
			}
		}
		left = rest
	}
	return ordered
}

func touched(calls []call) (qubits uint64) {
	for _, c := range calls {
		qubits |= c.qubits
	}
	return qubits
}

// cone marks the calls that the last state of some qubits depends on, and counts their gates.
func cone(calls []call, qubits uint64) (needed []bool, gates int) {
	needed = make([]bool, len(calls))
	for i, c := range slices.Backward(calls) {
		if c.qubits&qubits != 0 {
			needed[i], qubits, gates = true, qubits|c.qubits, gates+len(c.gates)
		}
	}
	return needed, gates
}
