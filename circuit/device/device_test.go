package device_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/device"
	"qwoac/internal/fixture"
)

const configuration = `{"backend_name": "ibm_toy", "n_qubits": 4, "basis_gates": ["ecr", "id", "rz", "sx", "x"],
	"processor_type": {"family": "Eagle", "revision": 3}, "coupling_map": [[1, 0], [1, 2], [3, 2]]}`

// calibration has a dead coupler between qubits 2 and 3.
var calibration = func() string {
	reading := func(name string, value float64, unit string) string {
		return fmt.Sprintf(`{"name": %q, "value": %v, "unit": %q}`, name, value, unit)
	}
	gate := func(name, qubits string, rate, length float64) string {
		return fmt.Sprintf(`{"gate": %q, "qubits": %s, "parameters": [%s, %s]}`, name, qubits, reading("gate_error", rate, ""), reading("gate_length", length, "ns"))
	}
	qubit := fmt.Sprintf("[%s, %s, %s, %s]", reading("T1", 10, "us"), reading("T2", 0.005, "ms"), reading("readout_error", 0.05, ""), reading("readout_length", 1000, "ns"))
	gates := []string{gate("ecr", "[1, 0]", 0.01, 500), gate("ecr", "[1, 2]", 0.02, 300), gate("ecr", "[3, 2]", 1, 500)}
	for q := range 4 {
		gates = append(gates, gate("sx", fmt.Sprintf("[%d]", q), 0.001, 50))
	}
	return fmt.Sprintf(`{"backend_name": "ibm_toy", "last_update_date": "2026-01-01", "qubits": [%s], "gates": [%s]}`,
		strings.Join(slices.Repeat([]string{qubit}, 4), ",\n"), strings.Join(gates, ",\n"))
}()

func read(t testing.TB, text string) *device.Device {
	t.Helper()
	d, err := device.Read(strings.NewReader(text), "toy")
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestConfigurationKeepsDirections(t *testing.T) {
	d := read(t, configuration)
	if gate, named := d.Gate(); gate != circuit.ECR || !named || d.Name() != "ibm_toy" || d.Fractional() || !d.Allows(1, 0) || d.Allows(0, 1) {
		t.Errorf("got %+v", d)
	}
}

func TestBadDevices(t *testing.T) {
	edit := func(old, with string) string { return strings.Replace(configuration, old, with, 1) }
	for text, want := range map[string]string{
		"":                           "toy: the file lists no couplers",
		"0 1\n1 2 3\n":               "toy:2: the edge must have 2 qubits, not 3",
		"0 1\n\n2 2\n":               "toy:3: the edge joins qubit 2 to itself",
		"0 1.5":                      `toy:1: "1.5" is not`,
		"0 nan":                      `toy:1: "nan" is not`,
		"0 -1":                       "toy:1: the edge names qubit -1",
		"0 4096":                     "toy:1: the edge names qubit 4096",
		"0,1\nfrom,to":               `toy:2: "from" is not a qubit's number`,
		"[[1, null]]":                "pair 1 has null",
		"[[0, 1],\n[1, 2.5]]":        "toy:2:",
		"{}":                         `no "coupling_map"`,
		calibration:                  "a backend's calibration, not its configuration",
		configuration[:90]:           "the JSON ends early",
		edit(`: 4`, `: 3`):           `pair 3 of "coupling_map" names qubit 3`,
		edit(`: 4`, `: 1000000`):     `"n_qubits" must be between 1 and 4096`,
		edit(`"ecr"`, `"iswap"`):     `"basis_gates" must have`,
		edit(`[1, 2],`, `[1, "2"],`): "toy:2:",
	} {
		if _, err := device.Read(strings.NewReader(text), "toy"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestBadCalibrations(t *testing.T) {
	edit := func(old, with string) string { return strings.ReplaceAll(calibration, old, with) }
	for text, want := range map[string]string{
		configuration:                            `there must be "qubits" and "gates"`,
		edit("ibm_toy", "ibm_other"):             `is for "ibm_other", and the device is ibm_toy`,
		edit(`"qubits": [[`, `"qubits": [[], [`): "has 5 qubits, and ibm_toy has 4",
		edit("0.05", "-0.05"):                    "qubit 0: readout_error must be between 0 and 1",
		edit(`"ms"`, `"dt"`):                     "qubit 0: T2 must be a time",
		edit("[3, 2]", "[4, 2]"):                 "gate 3 (ecr) names qubit 4",
		edit(`"ecr"`, `"cz"`):                    "no ecr coupler of ibm_toy works",
	} {
		if _, err := read(t, configuration).WithCalibration(strings.NewReader(text), "props"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDeadPartsAreLeftOut(t *testing.T) {
	offline := strings.Replace(calibration, `"qubits": [[`, `"qubits": [[{"name": "operational", "value": 0}, `, 1)
	for text, want := range map[string][]device.Pair{calibration: {{0, 1}, {1, 2}}, offline: {{1, 2}}} {
		d, err := read(t, configuration).WithCalibration(strings.NewReader(text), "props")
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(d.Couplers(), want) {
			t.Errorf("got %v, want %v", d.Couplers(), want)
		}
	}
}

func TestEstimate(t *testing.T) {
	d, err := read(t, configuration).WithCalibration(strings.NewReader(calibration), "props")
	if err != nil {
		t.Fatal(err)
	}
	block := &circuit.Block{Gates: []circuit.Gate{
		circuit.SX.On(2), circuit.RZ.By(circuit.Radians(1), 0), circuit.ECR.On(1, 0), circuit.ECR.On(1, 2), circuit.ECR.On(1, 0), circuit.X.On(0),
	}}
	stage := circuit.Stage{Calls: slices.Values([]circuit.Call{{Block: block}})}
	got, err := d.Estimate(&circuit.Circuit{Width: 4, Physical: true, Stages: []circuit.Stage{stage}, Measured: []circuit.Qubit{0, 2}})
	// Qubit 0 waits for 300 ns, and then is the last to finish, at 1350 ns.
	gates, idle, readout := 0.999*0.99*0.98*0.99*0.999, (1+math.Exp(-0.03)+2*math.Exp(-0.06))/4, 0.95*0.95
	deviation := math.Abs(got.Seconds/2350e-9-1) + math.Abs(got.Gates-gates) + math.Abs(got.Idle-idle) + math.Abs(got.Success-gates*idle*readout)
	if err != nil || !(deviation <= 1e-12) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestShapesAreIBMsOwn(t *testing.T) {
	for shape, file := range map[string]string{"heavy-hex:7x3": "conf_kingston.json", "grid:12x10": "conf_miami.json"} {
		want, err := device.Open(fixture.Shared(t, "devices/"+file))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := device.Open(shape); err != nil || got.Qubits() != want.Qubits() || !slices.Equal(got.Couplers(), want.Couplers()) {
			t.Errorf("%s is not %s: %v", shape, want.Name(), err)
		}
	}
}

func TestBadShapes(t *testing.T) {
	for _, name := range []string{"line", "line:0", "line:2x2", "line:4097", "grid:3", "grid:-1x-1", "grid:4294967296x4294967296", "heavy-hex:60x60", "ring:5"} {
		if _, err := device.Shape(name); err == nil {
			t.Errorf("%s was taken", name)
		}
	}
}

func TestKingstonsDeadParts(t *testing.T) {
	d, err := device.Open(fixture.Shared(t, "devices/conf_kingston.json"))
	if err == nil {
		d, err = d.WithCalibrationFile(fixture.Shared(t, "devices/props_kingston.json"))
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, pair := range d.Couplers() {
		for _, dead := range []circuit.Qubit{96, 112, 113, 131, 146} {
			if slices.Contains(pair[:], dead) || pair == (device.Pair{120, 121}) {
				t.Errorf("coupler %v is dead", pair)
			}
		}
	}
	if got := len(d.Couplers()); got != 176-12 || !d.Fractional() {
		t.Errorf("%d couplers work", got)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(configuration, calibration)
	f.Add("0 1\n1,2 # edge\n3 2", strings.ReplaceAll(calibration, "ecr", "cz"))
	f.Add("[[0, 1]]", "{}")
	f.Add(mixed, calibration)
	f.Add(braket, braket)
	for _, text := range edgeForms {
		f.Add(text, "")
	}
	f.Fuzz(func(t *testing.T, text, properties string) {
		d, err := device.Read(strings.NewReader(text), "fuzz")
		if err != nil {
			return
		}
		if calibrated, err := d.WithCalibration(strings.NewReader(properties), "fuzz"); err == nil {
			d = calibrated
		}
		if own := d.WithOwnCalibration(); own != nil && properties == "" {
			d = own
		}
		for _, pair := range d.Couplers() {
			if pair[0] < 0 || pair[0] >= pair[1] || int(pair[1]) >= d.Qubits() || !(d.ReadoutError(pair[1]) < 1) {
				t.Fatalf("coupler %v of %d qubits", pair, d.Qubits())
			}
		}
	})
}

func ExampleShape() {
	d, err := device.Shape("grid:2x3")
	if err != nil {
		panic(err)
	}
	fmt.Println(d.Qubits(), d.Couplers())
	// Output: 6 [[0 1] [0 3] [1 2] [1 4] [2 5] [3 4] [4 5]]
}
