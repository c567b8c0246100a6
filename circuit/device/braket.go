package device

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"qwoac/circuit"
	"qwoac/internal/textfile"
)

// capabilities is what we need of Braket's DeviceCapabilities. People also save only a part of it,
// so the fields of each level are taken at the top too.
type capabilities struct {
	paradigm
	Paradigm *paradigm `json:"paradigm"`
	Enclosed string    `json:"deviceCapabilities"` // the whole as a string, in the answer of GetDevice
	Service  struct {
		Updated string `json:"updatedAt"`
	} `json:"service"`
	Standardized struct {
		Qubits map[string]struct {
			Fidelities []fidelity `json:"oneQubitFidelity"`
		} `json:"oneQubitProperties"`
		Couplers map[string]struct {
			Fidelities []fidelity `json:"twoQubitGateFidelity"`
		} `json:"twoQubitProperties"`
	} `json:"standardized"`
}

type paradigm struct {
	connectivity
	Connectivity *connectivity `json:"connectivity"`
	Native       []string      `json:"nativeGateSet"`
}

type connectivity struct {
	Full  bool  `json:"fullyConnected"`
	Graph graph `json:"connectivityGraph"`
}

type fidelity struct {
	Gate  string  `json:"gateName"`
	Value float64 `json:"fidelity"`
	Type  struct {
		Name string `json:"name"`
	} `json:"fidelityType"`
}

// parseCapabilities returns nil for a JSON object that is not Braket's.
func parseCapabilities(name, text string) (*capabilities, error) {
	var c capabilities
	if err := textfile.UnmarshalJSON(name, text, &c); err != nil {
		return nil, err
	}
	if c.Enclosed != "" {
		return parseCapabilities(name, c.Enclosed)
	}
	if c.Paradigm != nil {
		c.paradigm = *c.Paradigm
	}
	if c.Connectivity != nil {
		c.connectivity = *c.Connectivity
	}
	if c.Paradigm == nil && c.Graph == nil && !c.Full {
		return nil, nil
	}
	return &c, nil
}

func (d *Device) fromCapabilities(name string, c *capabilities) error {
	has := func(gate string) bool {
		return slices.ContainsFunc(c.Native, func(native string) bool { return strings.EqualFold(native, gate) })
	}
	switch {
	case c.Full || c.Graph == nil:
		return textfile.Errorf(name, 0, "this Braket device has no graph of couplers to route for: leave the device out, and use target braket or, for IonQ, braket-ionq")
	case c.Native == nil:
	case has("cz") && has("prx"):
		d.vendor = IQM
	case has("cz") && has("rx") && has("rz"):
		d.vendor = Rigetti
	default:
		return textfile.Errorf(name, 0, "no target has this Braket device's gates, %s: leave the device out, and use target braket, which the service compiles",
			textfile.Quote(strings.Join(c.Native, " ")))
	}
	if err := d.addGraph(name, c.Graph); err != nil {
		return err
	}
	for pair := range d.couplers {
		d.list(pair, circuit.CZ)
	}
	d.enclosed, _ = d.newBraketCalibration(c) // a fault in it matters only to those who ask for it
	return nil
}

func (d *Device) readBraketCalibration(name, text string) (*calibration, error) {
	c, err := parseCapabilities(name, text)
	if err != nil {
		return nil, err
	}
	if c == nil {
		return nil, textfile.Errorf(name, 0, "this is not Braket's file for a device, which is where %s has its calibration", d.name)
	}
	other := newDevice(name)
	if err := other.fromCapabilities(name, c); err != nil {
		return nil, err
	}
	if other.vendor != d.vendor {
		return nil, textfile.Errorf(name, 0, "this calibration is not for a machine of %s, as %s is", d.vendor, d.name)
	}
	calibration, err := d.newBraketCalibration(c)
	if err != nil {
		return nil, textfile.Errorf(name, 0, "%w", err)
	}
	return calibration, nil
}

// newBraketCalibration reads the error rates. The file has no durations, so nothing is lost to waiting.
func (d *Device) newBraketCalibration(file *capabilities) (*calibration, error) {
	qubits, couplers := file.Standardized.Qubits, file.Standardized.Couplers
	if qubits == nil || couplers == nil {
		return nil, fmt.Errorf(`there must be "oneQubitProperties" and "twoQubitProperties" under "standardized": is this all of Braket's file for %s?`, d.name)
	}
	c := &calibration{
		date: cmp.Or(file.Service.Updated, "undated"), gates: map[operation]quality{},
		t1: make([]float64, d.qubits), t2: make([]float64, d.qubits),
	}
	for q := range circuit.Qubit(d.qubits) {
		measured := qubits[strconv.Itoa(int(q))].Fidelities
		c.gates[operationOn(circuit.SX, q)] = firstOf(measured, "RANDOMIZED_BENCHMARKING", "SIMULTANEOUS_RANDOMIZED_BENCHMARKING")
		c.readouts = append(c.readouts, firstOf(measured, "READOUT"))
	}
	for _, key := range slices.Sorted(maps.Keys(couplers)) {
		pair, err := parsePair(strings.Split(key, "-"))
		if err != nil {
			return nil, fmt.Errorf("coupler %s: %w", textfile.Quote(key), err)
		}
		c.gates[operationOn(circuit.CZ, pair[:]...)] = firstOf(couplers[key].Fidelities, "CZ")
	}
	return c, nil
}

// outOfService is the fidelity that Rigetti gives to what does not work.
const outOfService = 0.5

// firstOf returns the first of the named measurements or gates that has a fidelity, and error 1 if none has.
func firstOf(measured []fidelity, names ...string) quality {
	for _, name := range names {
		for _, f := range measured {
			if strings.EqualFold(cmp.Or(f.Gate, f.Type.Name), name) && outOfService < f.Value && f.Value <= 1 {
				return quality{error: 1 - f.Value}
			}
		}
	}
	return quality{error: 1}
}

// WithOwnCalibration returns the device with the error rates that its own file carries, as
// Braket's do, or nil if it carries none.
func (d *Device) WithOwnCalibration() *Device {
	if d.enclosed == nil || d.vendor == AnyVendor {
		return nil
	}
	calibrated := *d
	calibrated.calibration = d.enclosed
	return &calibrated
}
