package device_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/device"
)

// edgeForms all hold the edges from 1 to 2 and from 5 to 2.
var edgeForms = []string{
	"1 2\n5 2\n",
	"1 2 {}\n5 2 {}\n",
	"\"1\";\"2\"\n5.0e+00 2.0e+00",
	"# a chip\r\n1,2\r\n\r\n 5\t2 # the other way\r\n5, 2",
	"(1, 2)\n(5, 2)\n",
	"source,target\n1,2\n5,2\n",
	"My chip,,\nQubit 1;Qubit 2\n1;2\n5;2\n",
	"target control\n2 1\n2 5\n",
	",from_qubit,to_qubit,error\n0,1,2,0.01\n1,5,2,0.02\n",
	"\ufeff[[1, 2], [5, 2]]",
	`[["1", "2"], ["5", "2"]]`,
	"[(1, 2),\n (5, 2),\n]\n",
	"((1, 2), (5, 2))",
	"{(1, 2), (5, 2)}",
	"EdgeList[(1, 2), (5, 2)]",
	"OutEdgeView([(1, 2), (5, 2)])\n",
	"[(np.int64(1), np.int64(2)), (np.int64(5), np.int64(2))]",
	"[(node[1], node[2]), (node[5], node[2])]",
	`{"1": ["2"], "5": [2], "2": []}`,
	"{'1': ['2'], '5': ['2']}",
	"{1: [2], 5: [2]}",
	`{"fullyConnected": false, "connectivityGraph": {"1": ["2"], "5": ["2"]}}`,
}

func TestEdgeListsInEveryForm(t *testing.T) {
	for _, text := range edgeForms {
		d := read(t, text)
		if _, named := d.Gate(); named || d.Qubits() != 6 || !slices.Equal(d.Couplers(), []device.Pair{{1, 2}, {2, 5}}) || !d.Allows(5, 2) || !d.Allows(2, 5) {
			t.Errorf("%q gave %d qubits and %v", text, d.Qubits(), d.Couplers())
		}
		for _, kind := range []circuit.Kind{circuit.CX, circuit.ECR, circuit.CZ} {
			if !d.Runs(kind, 1, 2) || !d.Runs(kind, 5, 2) || d.Runs(kind, 2, 5) != (kind == circuit.CZ) {
				t.Errorf("%q has the wrong directions for %v", text, kind)
			}
		}
	}
}

// mixed has ecr on one coupler, cx on another, and no gate on the third.
const mixed = `{"backend_name": "ibm_toy", "n_qubits": 4, "basis_gates": ["cx", "ecr", "rz", "sx", "x"], "coupling_map": [[1, 0], [1, 2], [3, 2]],
	"gates": [{"name": "ecr", "coupling_map": [[1, 0]]}, {"name": "cx", "coupling_map": [[1, 2]]}]}`

func TestEachCouplerKeepsItsOwnGate(t *testing.T) {
	d := read(t, mixed)
	if !d.Mixed() || !slices.Equal(d.Couplers(), []device.Pair{{0, 1}, {1, 2}}) ||
		!d.Runs(circuit.ECR, 1, 0) || d.Runs(circuit.CX, 1, 0) || !d.Runs(circuit.CX, 1, 2) || d.Runs(circuit.ECR, 1, 2) {
		t.Errorf("got %+v", d)
	}
	d, err := d.WithCalibration(strings.NewReader(strings.Replace(calibration, `"ecr", "qubits": [1, 2]`, `"cx", "qubits": [1, 2]`, 1)), "props")
	if err != nil || len(d.Couplers()) != 2 || d.GateError(circuit.CX, 1, 2) != 0.02 {
		t.Errorf("got %+v, %v", d, err)
	}
}

// braket is a line of qubits 1 to 4, whose last coupler is out of service.
var braket = strings.ReplaceAll(`{"paradigm": {"nativeGateSet": ["cz", "prx"],
	"connectivity": {"fullyConnected": false, "connectivityGraph": {"1": ["2"], "2": ["1", "3"], "3": ["2", "4"], "4": ["3"]}}},
	"standardized": {"oneQubitProperties": {"1": QUBIT, "2": QUBIT, "3": QUBIT, "4": QUBIT}, "twoQubitProperties": {
		"1-2": {"twoQubitGateFidelity": [{"gateName": "Two_Qubit_Clifford", "fidelity": 0.625}, {"gateName": "CZ", "fidelity": 0.875}]},
		"3-2": {"twoQubitGateFidelity": [{"gateName": "CZ", "fidelity": 0.75}]},
		"3-4": {"twoQubitGateFidelity": [{"gateName": "CZ", "fidelity": 0.5}]}}}}`, "QUBIT", `{"oneQubitFidelity": [
	{"fidelityType": {"name": "READOUT_ERROR_0_TO_1"}, "fidelity": 0.01}, {"fidelityType": {"name": "READOUT"}, "fidelity": 0.9375},
	{"fidelityType": {"name": "SIMULTANEOUS_RANDOMIZED_BENCHMARKING"}, "fidelity": 0.999}]}`)

func TestBraketsFileNamesItsVendor(t *testing.T) {
	for text, want := range map[string]device.Vendor{
		braket: device.IQM,
		`{"deviceName": "Toy", "deviceCapabilities": ` + strconv.Quote(braket) + "}": device.IQM,
		strings.Replace(braket, `"prx"`, `"RX", "RZ"`, 1):                            device.Rigetti,
	} {
		if d := read(t, text); d.Vendor() != want || d.Calibrated() || !slices.Equal(d.Couplers(), []device.Pair{{1, 2}, {2, 3}, {3, 4}}) {
			t.Errorf("got %+v, want %s", d, want)
		}
	}
}

func TestBraketsFileIsItsOwnCalibration(t *testing.T) {
	given, err := read(t, braket).WithCalibration(strings.NewReader(braket), "again")
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range []*device.Device{given, read(t, braket).WithOwnCalibration()} {
		if !slices.Equal(d.Couplers(), []device.Pair{{1, 2}, {2, 3}}) || d.GateError(circuit.CZ, 2, 1) != 0.125 || d.ReadoutError(3) != 0.0625 {
			t.Errorf("got %+v", d)
		}
	}
	for text, want := range map[string]string{
		calibration: "not Braket's file",
		strings.Replace(braket, `"prx"`, `"rx", "rz"`, 1):   "not for a machine of IQM",
		strings.Replace(braket, "standardized", "other", 1): `there must be "oneQubitProperties"`,
		strings.Replace(braket, "3-2", "3-x", 1):            `coupler "3-x"`,
	} {
		if _, err := read(t, braket).WithCalibration(strings.NewReader(text), "props"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFormsThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"0 l\n1 2\n":               `toy:1: "l" is not`,
		"a,b,weight\n0,1,3\n":      "toy:2: the edge must have 2 qubits, not 3",
		"[(0, 1), (1, 2)":          "the JSON ends early",
		"[(0, 1, 2)]":              "pair 1 must have 2 qubits",
		`{"1": ["2"], "1": ["3"]}`: "given twice",
		`{"1": ["1"]}`:             "joins qubit 1 to itself",
		`{"1": [null]}`:            "is not a qubit's number",
		strings.Replace(braket, "false", "true", 1):    "braket-ionq",
		strings.Replace(braket, `"cz"`, `"iswap"`, 1):  `no target has this Braket device's gates, "iswap prx"`,
		strings.Replace(mixed, `"gates"`, `"rest"`, 1): "does not say which couplers have which",
		strings.Replace(mixed, "[[1, 2]]", "[[1]]", 1): `pair 1 of the "coupling_map" of cx must have 2`,
	} {
		if _, err := device.Read(strings.NewReader(text), "toy"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}
