package qwoac_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qwoac"
	"qwoac/circuit/device"
	"qwoac/internal/fixture"
)

func readDevice(t *testing.T, text string) *device.Device {
	t.Helper()
	d, err := device.Read(strings.NewReader(text), "toy")
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// The couplers of a toy device: a line whose directions alternate, in two halves.
const (
	evenCouplers = "[0, 1], [2, 3], [4, 5], [6, 7], [8, 9]"
	oddCouplers  = "[2, 1], [4, 3], [6, 5], [8, 7]"
	oneWayEdges  = "[" + evenCouplers + ", " + oddCouplers + "]"
	mixedIBM     = `{"n_qubits": 11, "basis_gates": ["cx", "ecr", "rz", "sx", "x"], "coupling_map": [[9, 10], ` + evenCouplers + ", " + oddCouplers + `],
		"gates": [{"name": "ecr", "coupling_map": [` + evenCouplers + `]}, {"name": "cx", "coupling_map": [` + oddCouplers + "]}]}"
	heronIBM = `{"n_qubits": 3, "basis_gates": ["cz", "rz", "sx", "x"], "coupling_map": [[0, 1], [1, 0], [1, 2]], "processor_type": {"family": "Heron"}}`
	toyIQM   = `{"nativeGateSet": ["cz", "prx"], "connectivityGraph": {"1": ["2"], "2": ["3"]}}`
)

func TestCheckDevice(t *testing.T) {
	t.Parallel()
	rigetti := strings.Replace(toyIQM, `"prx"`, `"rx", "rz"`, 1)
	const ibm = `include "stdgates.inc"; gate ecr a, b { s a; sx b; cx a, b; x a; } gate rzz(t) a, b { cx a, b; rz(t) b; cx a, b; }`
	for _, test := range []struct{ device, text, want string }{
		{mixedIBM, ibm + "rz(0.1) $10; sx $0; x $1; ecr $0, $1; cx $2, $1;", ""},
		{mixedIBM, ibm + "x $0;\n// call: late\necr $1, $0;", "ecr on qubits 1, 0, at or after line 2: their coupler runs the other way"},
		{mixedIBM, ibm + "ecr $2, $1;", "no such gate there"},
		{mixedIBM, ibm + "cx $9, $10;", "not coupled"},
		{mixedIBM, ibm + "h $0;", "h on qubit 0"},
		{mixedIBM, ibm + "rx(0.1) $0;", "no such gate"},
		{mixedIBM, ibm + "x $11;", "it has no qubit 11"},
		{heronIBM, ibm + "rx(0.1) $0; rzz(1.5) $1, $0; cz $1, $2;", ""},
		{heronIBM, ibm + "cz $2, $1;", "the other way"},
		{heronIBM, ibm + "rzz(1.6) $1, $0;", "between 0 and π/2"},
		{heronIBM, ibm + "input float a; rzz(a) $1, $0;", "between 0 and π/2"},
		{toyIQM, "input float a; prx(0.1, 0.5*a + 1) $1; prx(0.2, 0) $3; cz $2, $1;", ""},
		{toyIQM, "prx(0.1, 0.2) $1; rz(0.3) $1;", "rz on qubit 1"},
		{toyIQM, "prx(0.1, 0.2) $0;", "it has no qubit 0"},
		{toyIQM, "bit c; c = measure $0;", "the measurement of qubit 0"},
		{rigetti, "rx(pi) $1; rz(0.3) $1; cz $2, $3;", ""},
		{rigetti, "v $1;", "no such gate"},
		{rigetti, "cnot $1, $2;", "no such gate there"},
		{oneWayEdges, ibm + "h $0; cz $1, $0; cx $0, $1;", ""},
		{oneWayEdges, ibm + "cx $1, $0;", "the other way"},
		{oneWayEdges, ibm + "ccx $0, $1, $2;", "no such gate"},
	} {
		err := qwoac.CheckDevice(t.Context(), strings.NewReader(test.text), "f.qasm", readDevice(t, test.device))
		_, refused := errors.AsType[*device.Refusal](err)
		if test.want == "" && err != nil || test.want != "" && (!refused || !strings.Contains(err.Error(), test.want)) {
			t.Errorf("%s: got %v, want %q", strings.TrimPrefix(test.text, ibm), err, test.want)
		}
	}
}

func routedText(t *testing.T, d *device.Device, target string) string {
	t.Helper()
	program, err := qwoac.Compile(t.Context(), qwoac.DefaultSpec(fixture.Plain(3, 2, 1), 1), qwoac.Options{Device: d, Target: target})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if _, err := program.Write(t.Context(), &text, qwoac.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

var twoQubitLine = regexp.MustCompile(`(?m)^(\w+) \$(\d+), \$(\d+);`)

func TestEveryGateIsWrittenTheWayItsCouplerRuns(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		device, target string
		couplers       map[string]string // by gate
	}{
		{oneWayEdges, "ibm-ecr", map[string]string{"ecr": oneWayEdges}},
		{oneWayEdges, "cx", map[string]string{"cx": oneWayEdges}},
		{oneWayEdges, "ibm", map[string]string{"cz": oneWayEdges}},
		{mixedIBM, "", map[string]string{"ecr": evenCouplers, "cx": oddCouplers}},
	} {
		seen := map[string]bool{}
		for _, gate := range twoQubitLine.FindAllStringSubmatch(routedText(t, readDevice(t, test.device), test.target), -1) {
			if seen[gate[1]] = true; !strings.Contains(test.couplers[gate[1]], fmt.Sprintf("[%s, %s]", gate[2], gate[3])) {
				t.Fatalf("target %q has %s", test.target, gate[0])
			}
		}
		if len(seen) != len(test.couplers) {
			t.Errorf("target %q has the gates %v", test.target, seen)
		}
	}
	for _, target := range []string{"cx", "ibm-ecr"} {
		_, err := qwoac.Compile(t.Context(), qwoac.DefaultSpec(fixture.Plain(3, 2, 1), 1), qwoac.Options{Device: readDevice(t, mixedIBM), Target: target})
		if err == nil || !strings.Contains(err.Error(), "cx on some couplers and ecr on others") {
			t.Errorf("target %s: got %v", target, err)
		}
	}
}

// plainEdges lists the edges in a file by pattern alone: a qubit with its neighbours, or a pair.
func plainEdges(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var file struct {
		Paradigm struct {
			Connectivity struct{ ConnectivityGraph map[string][]string }
		}
	}
	graph := &file.Paradigm.Connectivity.ConnectivityGraph
	if json.Unmarshal(text, graph) != nil {
		*graph = nil
		if json.Unmarshal(text, &file) != nil {
			return strings.Join(regexp.MustCompile(`\d+, ?\d+`).FindAllString(string(text), -1), "\n")
		}
	}
	var edges []string
	for a, neighbours := range *graph {
		for _, b := range neighbours {
			edges = append(edges, a+" "+b)
		}
	}
	return strings.Join(edges, "\n")
}

func TestDeviceFilesAreRoutedLikeTheirEdges(t *testing.T) {
	t.Parallel()
	for name, target := range map[string]string{
		"braket-graph.json": "braket-iqm", "printed-map.txt": "ibm", "edges-with-header.csv": "cx",
		"braket_garnet.json": "braket-iqm", "braket_cepheus.json": "braket-rigetti",
	} {
		t.Run(name, func(t *testing.T) {
			path, asked := fixture.Path("testdata/devices/"+name), target
			if strings.HasPrefix(name, "braket_") { // these name their own target
				path, asked = fixture.Shared(t, "devices/"+name), ""
			}
			_, got, _ := strings.Cut(routedText(t, openDevice(t, path), asked), "// stage")
			_, want, _ := strings.Cut(routedText(t, readDevice(t, plainEdges(t, path)), target), "// stage")
			if got != want || !slices.ContainsFunc(strings.Split(got, "\n"), twoQubitLine.MatchString) {
				t.Errorf("got %d bytes of gates, and %d for the plain list", len(got), len(want))
			}
		})
	}
}
