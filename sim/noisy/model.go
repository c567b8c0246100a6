package noisy

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/device"
	"qwoac/internal/textfile"
)

// Rates are the average infidelities of a machine whose qubits are all alike.
type Rates struct {
	TwoQubit float64 `json:"two_qubit"`
	OneQubit float64 `json:"one_qubit"`
	Readout  float64 `json:"readout"`
	// Memory strikes each qubit of the circuit once for every layer of two-qubit gates, whether or
	// not it takes part. Gates fall in the earliest layer that they can.
	Memory float64 `json:"memory"`
}

// Model says where errors come from. The zero value has none.
type Model struct {
	Rates Rates
	// Device, if not nil, is calibrated and takes the place of Rates. A qubit then relaxes and dephases,
	// as [device.Device.Decay] has it, while it waits and during its gates. Only what that leaves of
	// a gate's error is a uniformly drawn Pauli.
	Device    *device.Device
	NoWaiting bool
}

// Validate reports the first rate that no Pauli channel has.
func (r Rates) Validate() error {
	for _, rate := range []struct {
		name        string
		value, most float64
	}{
		{"two_qubit", r.TwoQubit, 1 / strikeChance(1, 2)}, {"one_qubit", r.OneQubit, 1 / strikeChance(1, 1)},
		{"readout", r.Readout, 0.5}, {"memory", r.Memory, 0.5},
	} {
		if !(rate.value >= 0 && rate.value <= rate.most) {
			return fmt.Errorf("%s must be an error rate from 0 to %.3g, and not a fidelity or a percentage, but is %v", rate.name, rate.most, rate.value)
		}
	}
	return nil
}

// strikeChance turns the average infidelity of a gate on so many qubits into the chance of a Pauli.
func strikeChance(rate float64, qubits int) float64 { return rate * (1 + 1/float64(int(1)<<qubits)) }

func (m Model) validate() error {
	if m.Device != nil && !m.Device.Calibrated() {
		return errors.New("the noise of a device comes from its calibration, and it has none")
	}
	return m.Rates.Validate()
}

func (m Model) gateRate(g circuit.Gate) float64 {
	switch {
	case g.Kind == circuit.RZ:
		return 0
	case m.Device != nil:
		return m.Device.GateError(g.Kind, g.Operands()...)
	case g.Kind.Arity() == 1:
		return m.Rates.OneQubit
	}
	return m.Rates.TwoQubit
}

func (m Model) readoutRate(q circuit.Qubit) float64 {
	if m.Device != nil {
		return m.Device.ReadoutError(q)
	}
	return m.Rates.Readout
}

const fileVersion = 1

// ReadRates reads a noise file, in which a missing rate is 0. The name is for errors.
//
//	{"version": 1, "two_qubit": 1e-3, "one_qubit": 3e-5, "readout": 1e-3, "memory": 1e-4}
func ReadRates(r io.Reader, name string) (Rates, error) {
	text, err := textfile.Read(r, name)
	if err != nil {
		return Rates{}, err
	}
	// The version comes first, since another one may have other keys.
	var keys map[string]any
	switch err := textfile.UnmarshalJSON(name, text, &keys); {
	case err != nil:
		return Rates{}, err
	case keys["version"] == nil:
		return Rates{}, textfile.Errorf(name, 0, `a noise file has a version and rates, as in {"version": %d, "two_qubit": 0.001}, and this has no version`, fileVersion)
	case keys["version"] != float64(fileVersion):
		return Rates{}, textfile.Errorf(name, 0, "this noise file has version %.20q, and only the number %d can be read", fmt.Sprint(keys["version"]), fileVersion)
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if keys[key] == nil { // as a program writes a figure that it failed to find
			return Rates{}, textfile.Errorf(name, 0, "%s is null: give the rate, or leave the key out for 0", textfile.Quote(key))
		}
	}
	var file struct {
		Version float64 `json:"version"`
		Rates
	}
	if err := textfile.UnmarshalStrictJSON(name, text, &file); err != nil {
		return Rates{}, err
	}
	if err := file.Validate(); err != nil {
		return Rates{}, textfile.Errorf(name, 0, "%w", err)
	}
	return file.Rates, nil
}
