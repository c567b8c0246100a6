package forecast

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"qwoac"
	"qwoac/circuit/device"
	"qwoac/internal/textfile"
	"qwoac/sim/noisy"
)

// Noise is a machine as far as a forecast knows it.
type Noise struct {
	Name        string   `json:"name"`
	Source      string   `json:"source,omitempty"` // of the figures
	Date        string   `json:"date,omitempty"`
	Unconfirmed []string `json:"unconfirmed,omitempty"` // the keys of those that the source does not vouch for

	Rates     *noisy.Rates   `json:"rates,omitempty"` // nil if the noise is a device's
	Device    *device.Device `json:"device,omitempty"`
	NoWaiting bool           `json:"no_waiting"`

	Target string  `json:"target,omitempty"` // what the machine takes
	Qubits int     `json:"qubits,omitempty"` // 0 for no limit
	Tariff *Tariff `json:"tariff,omitempty"` // nil if no formula is known
}

// Tariff is a vendor's formula for the price of one job.
type Tariff struct {
	Unit   string  `json:"unit"`
	Source string  `json:"source"`
	Job    float64 `json:"job"`
	// The rest are paid for each shot.
	Shot     float64 `json:"shot"`
	OneQubit float64 `json:"one_qubit"`
	TwoQubit float64 `json:"two_qubit"`
	SPAM     float64 `json:"spam"` // for each qubit that is prepared, and each that is measured
}

func (t *Tariff) perShot(c *noisy.Circuit) float64 {
	return t.Shot + t.OneQubit*float64(c.OneQubit) + t.TwoQubit*float64(c.TwoQubit) + t.SPAM*float64(c.Qubits+c.Measurements)
}

// gatingRounds is how many rounds of gates Helios and H2 take for a layer that pairs all their
// qubits, which is what their memory errors are published for. A layer of a circuit small enough
// to run fits in one round, and is charged that share.
const gatingRounds = 7

// Machines lists the named machines.
func Machines() []Noise {
	return []Noise{{
		Name: "helios", Source: "Quantinuum, arXiv:2511.05465", Date: "November 2025", Target: "qir", Qubits: 98,
		Rates:       &noisy.Rates{TwoQubit: 7.9e-4, OneQubit: 2.5e-5, Readout: 4.8e-4, Memory: 5e-4 / gatingRounds},
		Unconfirmed: []string{"memory"},
	}, {
		Name: "h2", Source: "Quantinuum's H2-1, github.com/CQCL/quantinuum-hardware-specifications", Date: "May 2024", Target: "quantinuum", Qubits: 56,
		Rates:       &noisy.Rates{TwoQubit: 1.36e-3, OneQubit: 2.9e-5, Readout: 1.5e-3, Memory: 5e-4 / gatingRounds},
		Unconfirmed: []string{"memory"},
		Tariff: &Tariff{
			Unit: "HQC", Source: "Azure Quantum's documentation",
			Job: 5, OneQubit: 1.0 / 5000, TwoQubit: 10.0 / 5000, SPAM: 5.0 / 5000,
		},
	}, {
		Name: "forte", Source: "IonQ's figures at second hand", Date: "undated", Target: "braket-ionq", Qubits: 36,
		Rates:       &noisy.Rates{TwoQubit: 4e-3, OneQubit: 2e-4, Readout: 5e-3},
		Unconfirmed: []string{"two_qubit", "one_qubit", "readout", "memory", "tariff"},
		Tariff:      &Tariff{Unit: "USD", Source: "Amazon Braket on demand", Job: 0.30, Shot: 0.08},
	}}
}

// MachineNames lists the names that OpenNoise knows.
func MachineNames() (names []string) {
	for _, machine := range Machines() {
		names = append(names, machine.Name)
	}
	return names
}

// OpenNoise returns the machine of that name, or else reads the noise file at that path. Write
// ./helios for a file with a machine's name.
func OpenNoise(source string) (Noise, error) {
	for _, machine := range Machines() {
		if strings.EqualFold(machine.Name, source) {
			return machine, nil
		}
	}
	if _, err := os.Stat(source); errors.Is(err, fs.ErrNotExist) {
		return Noise{}, fmt.Errorf("%q is neither a noise file nor a known machine: those are %s", source, strings.Join(MachineNames(), ", "))
	}
	file, err := textfile.Open(source)
	if err != nil {
		return Noise{}, err
	}
	defer func() { _ = file.Close() }()
	rates, err := noisy.ReadRates(file, source)
	return Noise{Name: source, Rates: &rates}, err
}

// Calibrated returns the noise of a device that has a calibration. Circuits are routed for it.
func Calibrated(d *device.Device) Noise {
	return Noise{Name: d.Name(), Source: "its calibration", Date: d.CalibrationDate(), Device: d}
}

// LeavesOut lists what a real machine does, and the forecast does not.
func (n Noise) LeavesOut() []string {
	missing := []string{"coherent errors", "crosstalk", "leakage", "drift", "dynamical decoupling"}
	if n.NoWaiting || n.Device != nil && n.Device.Vendor() != device.IBM || n.Rates != nil && n.Rates.Memory == 0 {
		return append(missing, "waiting")
	}
	return missing
}

func (n Noise) model() noisy.Model {
	return noisy.Model{Rates: *cmp.Or(n.Rates, &noisy.Rates{}), Device: n.Device, NoWaiting: n.NoWaiting}
}

// implies fills in what the machine settles and the options leave open.
func (n Noise) implies(o qwoac.Options) qwoac.Options {
	if o.Device = cmp.Or(n.Device, o.Device); o.Device == nil {
		o.Target = cmp.Or(o.Target, n.Target)
		if o.Target == "" || o.Target == "qasm3" {
			o.Target = "cx" // no machine runs the readable target's gates
		}
	}
	if n.Qubits > 0 && (o.MaxQubits == 0 || o.MaxQubits > n.Qubits) {
		o.MaxQubits = n.Qubits
	}
	return o
}
