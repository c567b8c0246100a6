package opt

import (
	"qwoac/circuit"
	"qwoac/circuit/internal/rotations"
)

// MergeRotations returns the gates with each run of one-qubit gates fused, and written with rz,
// sx and x alone. A constant run takes at most two sx. Gates on more qubits keep their order.
func MergeRotations(gates []circuit.Gate) []circuit.Gate {
	var m rotations.Merger
	m.Out = make([]circuit.Gate, 0, len(gates))
	for _, g := range gates {
		m.Add(g)
	}
	return m.Finish()
}

// Merger is MergeRotations for gates that come one at a time.
//
// Deprecated: it is the working state of package lower. Use MergeRotations.
type Merger rotations.Merger

// Add takes the next gate.
func (m *Merger) Add(g circuit.Gate) { (*rotations.Merger)(m).Add(g) }

// Finish returns all the gates.
func (m *Merger) Finish() []circuit.Gate { return (*rotations.Merger)(m).Finish() }
