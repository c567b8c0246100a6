package device

import (
	"errors"
	"fmt"

	"qwoac/circuit"
)

// Estimate is how a circuit should fare on a device, if all its errors are independent. It knows
// nothing of crosstalk, drift or error suppression. A wait of t counts (1 + e^(−t/T1) + 2e^(−t/T2))/4,
// from a qubit's first two-qubit gate on. That lets a qubit decay while it is 0, so the estimate is too
// low for wide circuits. Braket's calibrations have no durations, and so no waits.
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
	clock := d.NewClock()
	for g := range c.Gates() {
		waits := clock.Run(g)
		for i, q := range g.Operands() {
			flip, phase := d.Decay(q, waits[i])
			e.Idle *= 1 - flip - phase
		}
		e.Gates *= 1 - d.GateError(g.Kind, g.Operands()...)
		e.Seconds = max(e.Seconds, clock.busyUntil[g.Qubits[0]])
	}
	for _, q := range c.Measured {
		readout := d.calibration.readouts[q]
		e.Readout *= 1 - readout.error
		e.Seconds = max(e.Seconds, clock.busyUntil[q]+readout.seconds)
	}
	e.Success = e.Gates * e.Idle * e.Readout
	return e, nil
}
