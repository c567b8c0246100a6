package parity

import (
	"math"
	"math/bits"

	"qwoac/circuit"
)

// Turn returns gates that take one more qubit, numbered after the table's, from |0⟩ to
// ry(table)|0⟩. With angles of 0 and π that is a look-up of one bit, with no stray phase.
//
// Since the qubit starts at 0, the last CX need not be undone if the angles make up for them.
// Turn tries leaving none, and the parity of each mask in endings.
func (t *Table) Turn(endings ...int) (best []circuit.Gate) {
	target := circuit.Qubit(t.bits)
	for i, end := range append([]int{0}, endings...) {
		adjusted := NewTable(t.bits)
		for _, e := range t.entries {
			if bits.OnesCount(uint(e.code&end))%2 == 1 {
				e.value = math.Pi - e.value
			}
			adjusted.Set(e.code, e.value)
		}
		gates := tour(nil, adjusted.fit(), target, uint32(end), func(coeff float64) circuit.Gate {
			return circuit.RY.By(circuit.Radians(coeff), target)
		})
		if i == 0 || circuit.CXCount(gates) < circuit.CXCount(best) {
			best = gates
		}
	}
	return best
}
