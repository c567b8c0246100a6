package qwoac

import (
	"context"
	"fmt"
	"io"
	"strings"

	"qwoac/circuit"
	"qwoac/circuit/device"
)

// routedGates gives the two-qubit gate of each target that can be routed.
var routedGates = map[string]circuit.Kind{
	"cx": circuit.CX, "qasm2": circuit.CX,
	"ibm": circuit.CZ, "ibm-ecr": circuit.ECR, "ibm-cx-ecr": circuit.ECR, "ibm-rzz": circuit.RZZ,
	"braket-iqm": circuit.CZ, "braket-rigetti": circuit.CZ,
}

// ownTarget names the target that has a device's gates.
func ownTarget(d *device.Device) string {
	switch gate, _ := d.Gate(); {
	case d.Vendor() == device.IQM:
		return "braket-iqm"
	case d.Vendor() == device.Rigetti:
		return "braket-rigetti"
	case d.Mixed():
		return "ibm-cx-ecr"
	case gate == circuit.ECR:
		return "ibm-ecr"
	case gate == circuit.CX:
		return "cx"
	}
	return "ibm"
}

// deviceTarget returns the name of the target for the options' device, or why they do not go together.
func (o Options) deviceTarget() (string, error) {
	d, name := o.Device, o.Target
	own, vendor := ownTarget(d), d.Vendor()
	if name == "" || name == "ibm" && vendor == device.IBM {
		name = own
	}
	native, _ := d.Gate()
	gate, routable := routedGates[name]
	switch {
	case name == "quantinuum" || name == "qir" || name == "braket-ionq":
		return "", fmt.Errorf("target %s is for machines that couple every pair of qubits: leave the device out", name)
	case !routable:
		return "", fmt.Errorf("target %s cannot be routed for a device: use ibm, cx, qasm2, braket-iqm or braket-rigetti", name)
	case name == own:
	case vendor == device.IBM && strings.HasPrefix(name, "braket"):
		return "", fmt.Errorf("target %s does not run on %s, which is IBM's: give the file of the Braket device", name, d.Name())
	case vendor != device.IBM && vendor != device.AnyVendor && gate != circuit.CX:
		return "", fmt.Errorf("target %s does not run on %s, which is %s's: use target %s", name, d.Name(), vendor, own)
	case name == "ibm-cx-ecr":
		return "", fmt.Errorf("target %s needs a configuration that gives some couplers cx and others ecr, and %s has none", name, d.Name())
	case vendor == device.IBM && gate == circuit.RZZ && !d.Fractional():
		return "", fmt.Errorf("%s has no fractional gates", d.Name())
	case d.Mixed():
		return "", fmt.Errorf("%s has cx on some couplers and ecr on others: use target ibm", d.Name())
	case vendor == device.IBM && gate == circuit.ECR:
		return "", fmt.Errorf("%s has %v and not ecr: use target ibm", d.Name(), native)
	case gate == circuit.RZZ && d.Calibrated() && len(d.RZZCouplers()) == 0:
		return "", fmt.Errorf("the calibration of %s has no rzz that works: fetch the backend with use_fractional_gates=True, or do without fractional gates", d.Name())
	}
	return name, nil
}

// needsTranslation reports whether the program keeps to its device's couplers, but in other gates.
func (p *Program) needsTranslation() bool {
	d, name := p.options.Device, p.target.String()
	return d != nil && d.Vendor() != device.AnyVendor && name != ownTarget(d) && name != "ibm-rzz"
}

// writtenFor returns what the program's text must run on, or nil if it is not routed.
func (p *Program) writtenFor() *device.Device {
	if p.needsTranslation() {
		return p.options.Device.WithAnyGates()
	}
	return p.options.Device
}

// CheckDevice returns nil if a device can run a circuit's text as it stands: each gate, on those qubits
// and in that direction. If it cannot, the error holds a *[device.Refusal]. Gates are told by what
// they do and not by their spelling, so cnot is cx. The name is for messages.
func CheckDevice(ctx context.Context, text io.ReaderAt, name string, d *device.Device) error {
	reader, err := Text{text, name}.reader()
	if err != nil {
		return err
	}
	return d.Check(ctx, reader)
}
