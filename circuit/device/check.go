package device

import (
	"context"
	"fmt"
	"math"
	"slices"

	"qwoac/circuit"
)

// Refusal is the first gate or measurement of a circuit that a device cannot run.
type Refusal struct {
	Device string
	What   string // the operation and its qubits
	Why    string
	Line   int // it stands on this line or soon after; 0 if that is not known
}

func (r *Refusal) Error() string {
	where := ""
	if r.Line > 0 {
		where = fmt.Sprintf(", at or after line %d", r.Line)
	}
	return fmt.Sprintf("%s cannot run %s%s: %s", r.Device, r.What, where, r.Why)
}

// Check returns a *[Refusal] unless the device has each gate of the circuit, on those qubits and in
// that direction. With a calibration they must work, too. Any other error is the stream's or the context's.
func (d *Device) Check(ctx context.Context, stream circuit.Stream) error {
	present := d.presentQubits()
	for chunk, err := range stream.Chunks() {
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		for gates := chunk.Gates; len(gates) > 0; gates = gates[1:] {
			g := gates[0]
			why := d.qubitFault(present, g.Operands()...)
			switch {
			case why != "":
			case d.vendor == IQM && startsWithPRX(gates):
				gates = gates[2:]
			default:
				why = d.gateFault(g)
			}
			if why != "" {
				return &Refusal{d.name, fmt.Sprint(g.Kind, " on ", onQubits(g.Operands())), why, chunk.Line}
			}
		}
	}
	for _, q := range stream.Measured() {
		if why := d.qubitFault(present, q); why != "" {
			return &Refusal{Device: d.name, What: fmt.Sprint("the measurement of qubit ", q), Why: why}
		}
	}
	return nil
}

func onQubits(qubits []circuit.Qubit) string {
	text := fmt.Sprint("qubit ", qubits[0])
	if len(qubits) > 1 {
		text = fmt.Sprint("qubits ", qubits[0])
	}
	for _, q := range qubits[1:] {
		text += fmt.Sprint(", ", q)
	}
	return text
}

// presentQubits says which numbers are qubits. Only IBM states how many it has: others skip numbers.
func (d *Device) presentQubits() []bool {
	present := slices.Repeat([]bool{d.vendor == IBM || len(d.couplers) == 0}, d.qubits)
	for pair := range d.couplers {
		present[pair[0]], present[pair[1]] = true, true
	}
	return present
}

// qubitFault says why one of the qubits cannot be used, or nothing if all can.
func (d *Device) qubitFault(present []bool, qubits ...circuit.Qubit) string {
	for _, q := range qubits {
		switch {
		case q < 0 || int(q) >= len(present) || !present[q]:
			return fmt.Sprintf("it has no qubit %d", q)
		case !d.works(q):
			return fmt.Sprintf("qubit %d is dead in the calibration", q)
		}
	}
	return ""
}

// gateFault says why a gate on working qubits cannot run, or nothing if it can.
func (d *Device) gateFault(g circuit.Gate) string {
	const noSuchGate = "it has no such gate"
	a, b := g.Qubits[0], g.Qubits[1]
	switch arity := g.Kind.Arity(); {
	case arity == 1 && d.hasOneQubitGate(g.Kind):
		return ""
	case arity != 2:
		return noSuchGate
	case !d.Lists(a, b) && !d.Lists(b, a):
		return "they are not coupled"
	case !d.Runs(g.Kind, a, b) && d.Runs(g.Kind, b, a):
		return "their coupler runs the other way"
	case !d.Runs(g.Kind, a, b):
		return noSuchGate + " there"
	case d.GateError(g.Kind, a, b) == 1:
		return "that gate is dead in the calibration"
	case g.Kind == circuit.RZZ && d.vendor == IBM && !(g.Angle.IsConst() && 0 <= g.Angle.Const && g.Angle.Const <= math.Pi/2):
		return "the angle must be a number between 0 and π/2"
	}
	return ""
}

func (d *Device) hasOneQubitGate(kind circuit.Kind) bool {
	switch d.vendor {
	case IBM:
		return kind == circuit.RZ || kind == circuit.SX || kind == circuit.X || kind == circuit.RX && d.Fractional()
	case Rigetti:
		return kind == circuit.RZ || kind == circuit.RX
	}
	return d.vendor == AnyVendor
}

// startsWithPRX reports whether the gates begin with rz(−φ), rx(θ), rz(φ) on one qubit, which is prx(θ, φ).
func startsWithPRX(gates []circuit.Gate) bool {
	first := gates[0]
	return len(gates) > 2 && first.Kind == circuit.RZ && gates[2] == first.Inverse() &&
		gates[1].Kind == circuit.RX && gates[1].Qubits == first.Qubits
}
