package device

import (
	"math"

	"qwoac/circuit"
)

// Clock follows a circuit on a device, with every gate as early as it can be.
type Clock struct {
	device    *Device
	busyUntil []float64
	entangled []bool
}

// NewClock returns a clock at the start of a shot. Without a calibration, no gate takes any time.
func (d *Device) NewClock() *Clock {
	return &Clock{device: d, busyUntil: make([]float64, d.qubits), entangled: make([]bool, d.qubits)}
}

// Run takes the next gate, and returns how many seconds each operand has waited for it. A lone gate
// can wait for the qubit's first two-qubit gate, so waiting counts only from there.
func (c *Clock) Run(g circuit.Gate) (waits [3]float64) {
	operands, start := g.Operands(), 0.0
	for _, q := range operands {
		start = max(start, c.busyUntil[q])
	}
	end := start + c.device.GateSeconds(g.Kind, operands...)
	for i, q := range operands {
		if c.entangled[q] {
			waits[i] = start - c.busyUntil[q]
		}
		c.busyUntil[q], c.entangled[q] = end, c.entangled[q] || len(operands) > 1
	}
	return waits
}

// Decay returns the Pauli errors that stand for a qubit's relaxing and dephasing for some seconds:
// the chance of X or Y, which are equally likely, and the chance of Z.
func (d *Device) Decay(q circuit.Qubit, seconds float64) (flip, phase float64) {
	if d.calibration == nil {
		return 0, 0
	}
	lost := func(lifetime float64) float64 {
		if lifetime == 0 {
			return 0
		}
		return -math.Expm1(-seconds / lifetime)
	}
	flip = lost(d.calibration.t1[q]) / 2
	// A measured T2 can exceed 2·T1, which no qubit does.
	return flip, max(0, lost(d.calibration.t2[q])-flip) / 2
}
