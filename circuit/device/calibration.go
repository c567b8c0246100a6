package device

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"qwoac/circuit"
	"qwoac/internal/textfile"
)

// quality is how well and how fast one operation runs.
type quality struct{ error, seconds float64 }

// operation is a gate in its place. A coupler is as good one way as the other, so pairs are sorted.
type operation struct {
	kind  circuit.Kind
	where Pair
}

func operationOn(kind circuit.Kind, qubits ...circuit.Qubit) operation {
	return operation{kind, Pair{qubits[0], qubits[len(qubits)-1]}.sorted()}
}

type calibration struct {
	date     string
	gates    map[operation]quality
	readouts []quality
	t1, t2   []float64 // seconds; 0 where unknown
}

// properties is what we need of IBM's BackendProperties.
type properties struct {
	Name   string     `json:"backend_name"`
	Date   string     `json:"last_update_date"`
	Qubits []readings `json:"qubits"`
	Gates  []struct {
		Gate       string   `json:"gate"`
		Qubits     []*int   `json:"qubits"`
		Parameters readings `json:"parameters"`
	} `json:"gates"`
}

type readings []struct {
	Name  string   `json:"name"`
	Unit  string   `json:"unit"`
	Value *float64 `json:"value"`
}

var secondsPer = map[string]float64{"s": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9}

// longestTime bounds any time in a calibration, in seconds, so that sums of them stay finite.
const longestTime = 1e6

// read returns an operation's error and length, under the prefix "gate" or "readout", and the
// coherence times if it has any. What is out of service or was never measured has error 1.
func (rs readings) read(prefix string) (q quality, t1, t2 float64, err error) {
	q.error = 1
	operational := true
	times := map[string]*float64{prefix + "_length": &q.seconds, "T1": &t1, "T2": &t2}
	for _, r := range rs {
		switch time := times[r.Name]; {
		case r.Value == nil:
		case r.Name == "operational":
			operational = *r.Value != 0
		case r.Name == prefix+"_error":
			if q.error = *r.Value; q.error < 0 || q.error > 1 {
				err = fmt.Errorf("%s must be between 0 and 1, and is %g", r.Name, q.error)
			}
		case time != nil:
			if *time = *r.Value * secondsPer[r.Unit]; secondsPer[r.Unit] == 0 || *time < 0 || *time > longestTime {
				err = fmt.Errorf("%s must be a time in s, ms, us or ns, and is %g %s", r.Name, *r.Value, textfile.Quote(r.Unit))
			}
		}
	}
	if !operational {
		q.error = 1
	}
	return q, t1, t2, err
}

// WithCalibrationFile is WithCalibration on the file at path.
func (d *Device) WithCalibrationFile(path string) (*Device, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return d.WithCalibration(file, path)
}

// WithCalibration returns the device with the error rates and durations of IBM's properties JSON
// or, for a device on Braket, with the error rates in Braket's own file.
// A qubit or coupler is dead if its error is 1 or missing, or it is marked as not operational.
// The name is for errors.
func (d *Device) WithCalibration(r io.Reader, name string) (*Device, error) {
	text, err := textfile.Read(r, name)
	if err != nil {
		return nil, err
	}
	calibrated := *d
	if calibrated.calibration, err = d.readCalibration(name, text); err != nil {
		return nil, err
	}
	if len(calibrated.Couplers()) == 0 {
		return nil, textfile.Errorf(name, 0, "no %v coupler of %s works in this calibration", d.gate, d.name)
	}
	return &calibrated, nil
}

func (d *Device) readCalibration(name, text string) (*calibration, error) {
	if d.vendor == IQM || d.vendor == Rigetti {
		return d.readBraketCalibration(name, text)
	}
	var props properties
	if err := textfile.UnmarshalJSON(name, text, &props); err != nil {
		return nil, err
	}
	c, err := d.newCalibration(&props)
	if err != nil {
		return nil, textfile.Errorf(name, 0, "%w", err)
	}
	return c, nil
}

func (d *Device) newCalibration(props *properties) (*calibration, error) {
	switch {
	case props.Qubits == nil || props.Gates == nil:
		return nil, fmt.Errorf(`there must be "qubits" and "gates": is this the properties file of %s?`, d.name)
	case props.Name != "" && d.backend != "" && machine(props.Name) != machine(d.backend):
		return nil, fmt.Errorf("this calibration is for %s, and the device is %s", textfile.Quote(props.Name), d.name)
	case len(props.Qubits) != d.qubits:
		return nil, fmt.Errorf("this calibration has %d qubits, and %s has %d", len(props.Qubits), d.name, d.qubits)
	}
	c := &calibration{date: cmp.Or(props.Date, "undated"), gates: map[operation]quality{}}
	for q, readings := range props.Qubits {
		readout, t1, t2, err := readings.read("readout")
		if err != nil {
			return nil, fmt.Errorf("qubit %d: %w", q, err)
		}
		c.readouts, c.t1, c.t2 = append(c.readouts, readout), append(c.t1, t1), append(c.t2, t2)
	}
	kinds := []circuit.Kind{circuit.SX, circuit.X, circuit.RZZ, d.gate}
	if d.Mixed() {
		kinds = append(kinds, circuit.CX)
	}
	for i, g := range props.Gates {
		k := slices.IndexFunc(kinds, func(kind circuit.Kind) bool { return kind.String() == g.Gate })
		if k < 0 {
			continue
		}
		if err := checkOperands(g.Qubits, kinds[k].Arity(), d.qubits); err != nil {
			return nil, fmt.Errorf("gate %d (%s) %w", i+1, g.Gate, err)
		}
		q, _, _, err := g.Parameters.read("gate")
		if err != nil {
			return nil, fmt.Errorf("gate %d (%s): %w", i+1, g.Gate, err)
		}
		op := operationOn(kinds[k], circuit.Qubit(*g.Qubits[0]), circuit.Qubit(*g.Qubits[len(g.Qubits)-1]))
		if other, ok := c.gates[op]; !ok || other.error < q.error {
			c.gates[op] = q
		}
	}
	return c, nil
}

// machine is a backend's name less its prefix, which differs between ibm_kingston and its copy fake_kingston.
func machine(backend string) string { return backend[strings.Index(backend, "_")+1:] }

// Calibrated reports whether the device has error rates and durations.
func (d *Device) Calibrated() bool { return d.calibration != nil }

// GateError returns the error of a gate on some of the device's qubits, or 0 without a calibration.
func (d *Device) GateError(kind circuit.Kind, qubits ...circuit.Qubit) float64 {
	return d.gateQuality(kind, qubits).error
}

// GateSeconds returns how long a gate takes, or 0 if that is not known.
func (d *Device) GateSeconds(kind circuit.Kind, qubits ...circuit.Qubit) float64 {
	return d.gateQuality(kind, qubits).seconds
}

// gateQuality prices a gate that is not native as the native one of its arity.
func (d *Device) gateQuality(kind circuit.Kind, qubits []circuit.Qubit) quality {
	if d.calibration == nil || kind == circuit.RZ {
		return quality{}
	}
	if q, ok := d.calibration.gates[operationOn(kind, qubits...)]; ok {
		return q
	}
	native := circuit.SX
	if len(qubits) > 1 {
		native = d.gateOn(Pair{qubits[0], qubits[1]})
	}
	if q, ok := d.calibration.gates[operationOn(native, qubits...)]; ok && kind != circuit.RZZ {
		return q
	}
	return quality{error: 1}
}

// ReadoutError returns the chance of misreading a qubit, or 0 without a calibration.
func (d *Device) ReadoutError(q circuit.Qubit) float64 {
	if d.calibration == nil {
		return 0
	}
	return d.calibration.readouts[q].error
}

// CalibrationDate returns when the device was calibrated, as its file says, or "" without a calibration.
func (d *Device) CalibrationDate() string {
	if d.calibration == nil {
		return ""
	}
	return d.calibration.date
}
