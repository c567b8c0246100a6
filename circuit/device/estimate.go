package device

import (
	"errors"
	"fmt"
	"math"

	"qwoac/circuit"
)

// Estimate is how a circuit should fare on a device, if all its errors are independent. It knows
// nothing of crosstalk, drift or error suppression.
type Estimate struct {
	// Seconds is the length of one shot, readout included, with every gate as early as it can be.
	Seconds float64 `json:"seconds"`
	// Success is the chance that a shot has no error: the product of the three below.
	Success float64 `json:"success"`
	Gates   float64 `json:"gates"`   // no gate fails
	Idle    float64 `json:"idle"`    // no qubit decays while it waits between two of its gates
	Readout float64 `json:"readout"` // no bit is misread
}

// Estimate prices a circuit that was routed for the device, which must be calibrated.
func (d *Device) Estimate(c *circuit.Circuit) (Estimate, error) {
	if !d.Calibrated() {
		return Estimate{}, errors.New("an estimate needs the device's calibration")
	}
	if !c.Physical || c.Width > d.qubits {
		return Estimate{}, fmt.Errorf("the circuit is not routed for %s", d.name)
	}
	e := Estimate{Gates: 1, Idle: 1, Readout: 1}
	busyUntil := make([]float64, d.qubits)
	// A lone gate can wait for the qubit's first two-qubit gate, so idling counts only from there.
	entangled := make([]bool, d.qubits)
	for g := range c.Gates() {
		quality, start := d.gateQuality(g.Kind, g.Operands()), 0.0
		for _, q := range g.Operands() {
			start = max(start, busyUntil[q])
		}
		for _, q := range g.Operands() {
			if entangled[q] {
				e.Idle *= d.calibration.survival(q, start-busyUntil[q])
			}
			busyUntil[q], entangled[q] = start+quality.seconds, entangled[q] || g.Kind.Arity() > 1
		}
		e.Gates *= 1 - quality.error
		e.Seconds = max(e.Seconds, start+quality.seconds)
	}
	for _, q := range c.Measured {
		readout := d.calibration.readouts[q]
		e.Readout *= 1 - readout.error
		e.Seconds = max(e.Seconds, busyUntil[q]+readout.seconds)
	}
	e.Success = e.Gates * e.Idle * e.Readout
	return e, nil
}

// survival is the process fidelity of a qubit that relaxes and dephases for some seconds.
func (c *calibration) survival(q circuit.Qubit, seconds float64) float64 {
	left := func(lifetime float64) float64 {
		if lifetime == 0 {
			return 1
		}
		return math.Exp(-seconds / lifetime)
	}
	return (1 + left(c.t1[q]) + 2*left(c.t2[q])) / 4
}
