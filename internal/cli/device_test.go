package cli

import (
	"os"
	"strings"
	"testing"

	"qwoac/internal/fixture"
)

func TestDeviceFlagsThatMakeNoSense(t *testing.T) {
	eagle := fixture.Shared(t, "devices/conf_strasbourg.json")
	for want, args := range map[string][]string{
		"--calibration needs --device":          {"--calibration", "props.json"},
		"must not be empty":                     {"--device", ""},
		"cannot read no-such.json":              {"--device", "no-such.json"},
		"write grid:ROWSxCOLUMNS":               {"--device", "grid"},
		"target qasm3 cannot be routed":         {"--device", "line:9", "--target", "qasm3"},
		"couple every pair":                     {"--device", "line:9", "--target", "braket-ionq"},
		"--fractional is for target ibm":        {"--fractional", "--target", "cx"},
		"ibm_strasbourg has no fractional":      {"--device", eagle, "--fractional"},
		"does not run on ibm_strasbourg":        {"--device", eagle, "--target", "braket-iqm"},
		"ibm_miami has cz and not ecr":          {"--device", fixture.Shared(t, "devices/conf_miami.json"), "--target", "ibm-ecr"},
		"and the device is ibm_strasbourg":      {"--device", eagle, "--calibration", fixture.Shared(t, "devices/props_kingston.json")},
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
