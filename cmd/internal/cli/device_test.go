package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"qwoac/internal/fixture"
)

// toyIBM saves the configuration of a line of ten qubits, each coupler listed one way, and returns its path.
func toyIBM(t *testing.T, name, gate, family string) string {
	t.Helper()
	return saveDeviceFile(t, name+".json", fmt.Sprintf(`{"backend_name": %q, "n_qubits": 10, "basis_gates": [%q, "rz", "sx", "x"], "processor_type": {"family": %q},
		"coupling_map": [[0, 1], [2, 1], [2, 3], [4, 3], [4, 5], [6, 5], [6, 7], [8, 7], [8, 9]]}`, name, gate, family))
}

// toyCalibration saves properties for toyIBM's cz, with no rzz.
func toyCalibration(t *testing.T, name string) string {
	t.Helper()
	var gates []string
	for q := range 10 {
		const entry = `{"gate": %q, "qubits": [%s], "parameters": [{"name": "gate_error", "value": 0.001}]}`
		gates = append(gates, fmt.Sprintf(entry, "sx", fmt.Sprint(q)), fmt.Sprintf(entry, "cz", fmt.Sprint(q, ",", (q+1)%10)))
	}
	qubits := slices.Repeat([]string{`[{"name": "readout_error", "value": 0.01}]`}, 10)
	return saveDeviceFile(t, "props.json", fmt.Sprintf(`{"backend_name": %q, "qubits": [%s], "gates": [%s]}`, name, strings.Join(qubits, ","), strings.Join(gates, ",")))
}

func saveDeviceFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestDeviceFlagsThatMakeNoSense(t *testing.T) {
	eagle, heron := toyIBM(t, "ibm_eagle", "ecr", "Eagle"), toyIBM(t, "ibm_heron", "cz", "Heron")
	iqm := saveDeviceFile(t, "iqm.json", `{"connectivity": {"connectivityGraph": {"1": ["2"]}}, "nativeGateSet": ["cz", "prx"]}`)
	for want, args := range map[string][]string{
		"--calibration needs --device":          {"--calibration", "props.json"},
		"must not be empty":                     {"--device", ""},
		"cannot read no-such.json":              {"--device", "no-such.json"},
		"write grid:ROWSxCOLUMNS":               {"--device", "grid"},
		"target qasm3 cannot be routed":         {"--device", "line:9", "--target", "qasm3"},
		"couple every pair":                     {"--device", "line:9", "--target", "braket-ionq"},
		"--fractional is for target ibm":        {"--fractional", "--target", "cx"},
		"ibm_eagle has no fractional":           {"--device", eagle, "--fractional"},
		"does not run on ibm_eagle":             {"--device", eagle, "--target", "braket-iqm"},
		"ibm_heron has cz and not ecr":          {"--device", heron, "--target", "ibm-ecr"},
		"and the device is ibm_eagle":           {"--device", eagle, "--calibration", toyCalibration(t, "ibm_heron")},
		"calibration of ibm_heron has no rzz":   {"--device", heron, "--calibration", toyCalibration(t, "ibm_heron"), "--fractional"},
		"is IQM's: use target braket-iqm":       {"--device", iqm, "--target", "braket-rigetti"},
		"gives some couplers cx and others ecr": {"--device", eagle, "--target", "ibm-cx-ecr"},
		"at least 9 qubits, and the limit is 5": {"--device", "line:9", "--max-qubits", "5"},
	} {
		got := run(t, "", append([]string{"report", fixture.Path("examples/tiny.vrp")}, args...)...)
		if got.status != exitBadInput || !strings.Contains(got.stderr, want) {
			t.Errorf("%v: got %+v, want %q", args, got, want)
		}
	}
}

func TestTooWideNamesTheLargestThatFits(t *testing.T) {
	path := fixture.Path("testdata/reference/mixed-7x3.vrp")
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	// With three vehicles, three customers have 12 data qubits and four have 16.
	for _, name := range []string{path, "-"} {
		got := run(t, string(text), "report", name, "--device", "line:15")
		if got.status != exitBadInput || !strings.Contains(got.stderr, "the largest that fits is --customers 3\n") {
			t.Errorf("got %+v", got)
		}
	}
	if got := run(t, "", "report", path, "--device", "line:15", "--customers", "3"); got.status != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestReportSaysWhenNoiseLeavesNothing(t *testing.T) {
	kingston := []string{"--device", fixture.Shared(t, "devices/conf_kingston.json"), "--calibration", fixture.Shared(t, "devices/props_kingston.json")}
	for layers, hopeless := range map[string]bool{"1": false, "24": true} {
		got := run(t, "", append([]string{"report", fixture.Path("examples/tiny.vrp"), "--layers", layers}, kingston...)...)
		if !strings.Contains(got.stdout, "A shot takes") || strings.Contains(got.stdout, "Noise will leave nothing") != hopeless {
			t.Errorf("%s layers: got %+v", layers, got)
		}
	}
}

func TestARoutedReportAddsUp(t *testing.T) {
	got := run(t, "", "report", fixture.Path("examples/tiny.vrp"), "--phase", "tables", "--device", "heavy-hex:2x2")
	var all, perm, assign, anc, used int
	_, err := fmt.Sscanf(strings.Split(got.stdout, "\n")[1], "%d qubits: %d perm, %d assign, %d anc; routing uses %d of", &all, &perm, &assign, &anc, &used)
	if err != nil || perm != 6 || assign != 3 || all != perm+assign+anc || used < all {
		t.Errorf("got %+v: %v", got, err)
	}
}

func TestWarningsNameTheirFlag(t *testing.T) {
	for _, target := range []string{"braket-iqm", "braket-rigetti", "ibm"} {
		got := run(t, "", "report", fixture.Path("examples/tiny.vrp"), "--target", target, "--json")
		if got.status != 0 || !strings.Contains(got.stderr, "warning: the circuit is not routed") || !strings.Contains(got.stderr, "(--device)") ||
			!strings.Contains(got.stdout, `"the circuit is not routed`) {
			t.Errorf("%s: got %+v", target, got)
		}
	}
}
