package qwoac

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"qwoac/circuit"
	"qwoac/circuit/device"
)

// Warning is a reason why a backend may refuse a circuit that is right. In JSON it is its text.
type Warning struct {
	Text    string
	Setting string // what would mend it, if one setting would: "device", "calibration" or "target"
}

// MarshalText returns the warning's text.
func (w Warning) MarshalText() ([]byte, error) { return []byte(w.Text), nil }

// UnmarshalText sets the warning's text.
func (w *Warning) UnmarshalText(text []byte) error {
	*w = Warning{Text: string(text)}
	return nil
}

// The limits that the services publish: Amazon Braket's quotas, IBM's job limits, and the size of
// the largest machine that takes each all-to-all target.
const (
	braketTaskBytes   = 5_000_000
	ionqGates         = 2000
	ionqReservedGates = 5000
	ionqQubits        = 36 // Forte
	quantinuumQubits  = 56 // H2
	heliosQubits      = 98
	// IBM also limits a qubit to 26.8 million instructions. Even with three customers the busiest takes
	// about four for each two-qubit gate of the circuit, so this limit is always met first.
	ibmTwoQubitGates = 5_000_000
)

// warnings lists what the backend of the program's target would object to.
func (p *Program) warnings(ctx context.Context, r *Report) ([]Warning, error) {
	var found warnings
	p.warnOfDevice(ctx, &found)
	var err error
	name, d := p.target.String(), p.options.Device
	forIBM := strings.HasPrefix(name, "ibm") || d != nil && d.Vendor() == device.IBM
	switch {
	case name == "quantinuum" && r.Qubits > quantinuumQubits:
		found.add("", "the circuit has %d qubits, and Quantinuum's H2 has %d", r.Qubits, quantinuumQubits)
	case name == "qir" && r.Qubits > heliosQubits:
		found.add("", "the circuit has %d qubits, and Quantinuum's Helios has %d", r.Qubits, heliosQubits)
	case strings.HasPrefix(name, "braket"):
		err = p.warnOfBraket(ctx, r, &found)
	case forIBM && r.TwoQubit > ibmTwoQubitGates:
		found.add("", "the circuit has %d two-qubit gates, and IBM has a limit of %d", r.TwoQubit, ibmTwoQubitGates)
	}
	return found, cmp.Or(err, ctx.Err())
}

type warnings []Warning

func (w *warnings) add(setting, format string, args ...any) {
	*w = append(*w, Warning{Text: fmt.Sprintf(format, args...), Setting: setting})
}

func (p *Program) warnOfDevice(ctx context.Context, found *warnings) {
	d, name := p.options.Device, p.target.String()
	switch {
	case d == nil && (name == "braket-iqm" || name == "braket-rigetti"):
		found.add("device", "the circuit is not routed, and Braket runs it verbatim, so it names qubits and pairs that the machine lacks: give the device")
	case d == nil && strings.HasPrefix(name, "ibm"):
		found.add("device", "the circuit is not routed, so IBM's service will refuse it: transpile it first, or give the device")
	case d == nil:
	case p.needsTranslation():
		found.add("target", "target %s has gates that %s lacks: translate the file before it runs, or use target %s", name, d.Name(), ownTarget(d))
	case name == "braket-iqm" && d.Vendor() == device.AnyVendor && p.uses(0):
		found.add("device", "the circuit uses qubit 0, and IQM numbers its qubits from 1: give the machine's own file as the device")
	case !d.Calibrated() && d.WithOwnCalibration() != nil:
		calibrated := d.WithOwnCalibration().WithAnyGates() // the gates get their last form only in the text
		if refusal, ok := errors.AsType[*device.Refusal](calibrated.Check(ctx, p.circuit.Stream())); ok {
			found.add("calibration", "the circuit has %s, which %s itself marks as dead: give that file as the calibration too", refusal.What, d.Name())
		}
	}
}

func (p *Program) uses(q circuit.Qubit) bool {
	for g := range p.circuit.Gates() {
		if slices.Contains(g.Operands(), q) {
			return true
		}
	}
	return slices.Contains(p.circuit.Measured, q)
}

func (p *Program) warnOfBraket(ctx context.Context, r *Report, found *warnings) error {
	if p.target.String() == "braket-ionq" {
		var gates int64
		for _, times := range r.Gates {
			gates += times
		}
		if gates > ionqGates {
			found.add("", "the circuit has %d gates, and IonQ on Braket has a limit of %d on demand and %d with a reservation", gates, ionqGates, ionqReservedGates)
		}
		if r.Qubits > ionqQubits {
			found.add("", "the circuit has %d qubits, and IonQ's Forte has %d", r.Qubits, ionqQubits)
		}
	}
	room := allowance(braketTaskBytes)
	err := p.writeText(ctx, &room, nil)
	if room < 0 {
		found.add("", "the file is larger than Braket's limit of %d MB for a task", braketTaskBytes/1_000_000)
		return nil
	}
	return err
}

// allowance is a writer that keeps nothing, and fails once it has been given more than that many bytes.
type allowance int

func (a *allowance) Write(text []byte) (int, error) {
	if *a -= allowance(len(text)); *a < 0 {
		return 0, io.ErrShortWrite
	}
	return len(text), nil
}
