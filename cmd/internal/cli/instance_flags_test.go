package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qwoac/internal/fixture"
)

func instanceCase(name string) string { return fixture.Path("cvrp/testdata/cases/" + name) }

func TestTheHeaderKeepsHowTheInstanceWasRead(t *testing.T) {
	demands := filepath.Join(t.TempDir(), "demands.csv")
	if err := os.WriteFile(demands, []byte("name;demand\r\nc;5\r\na;4,0\r\nb;3\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for file, flags := range map[string][]string{
		"matrix-labelled.csv": {"--capacity", "8", "--demands", demands},
		"bare-matrix.csv":     {"--capacity", "8", "--demands", "4,3,5"},
		"thousands.csv":       {"--capacity", "2400", "--decimal", "comma"},
		"upper-triangle.json": {"--mirror"},
		"geo-decimal.json":    {"--metric", "GREAT_CIRCLE"},
	} {
		circuit := filepath.Join(t.TempDir(), "circuit.qasm")
		if got := run(t, "", append([]string{"compile", instanceCase(file), "-o", circuit}, flags...)...); got.status != exitOK {
			t.Fatalf("%s: got %+v", file, got)
		}
		if got := run(t, "", "verify", circuit, instanceCase(file)); got.status != exitOK || strings.Contains(got.stderr, "warning") {
			t.Errorf("%s: got %+v", file, got)
		}
		if got := run(t, "", "verify", circuit, instanceCase(file), "--demands", "1,2,3"); got.status == exitOK {
			t.Errorf("%s passed with other demands", file)
		}
	}
}

func TestMessagesAboutInstancesNameFlags(t *testing.T) {
	tiny := fixture.Path("examples/tiny.vrp")
	for want, args := range map[string][]string{
		"set one with --capacity":         {"report", instanceCase("latlon.csv")},
		"give them with --demands":        {"report", instanceCase("bare-matrix.csv"), "--capacity", "40"},
		"--demands: there are 2 numbers":  {"report", instanceCase("bare-matrix.csv"), "--demands", "4,3"},
		"cannot read demands.txt":         {"report", instanceCase("bare-matrix.csv"), "--demands", "demands.txt"},
		"with --decimal point or comma":   {"report", instanceCase("thousands.csv"), "--capacity", "2400"},
		"--mirror fills it":               {"report", instanceCase("upper-triangle.json")},
		"use --metric GREAT_CIRCLE":       {"report", instanceCase("geo-decimal.json")},
		"3 vehicles, from --vehicles":     {"report", tiny, "--vehicles", "3"},
		"--round must be nearest or none": {"report", tiny, "--round", "up"},
		"warning: --customers 2 leaves":   {"report", tiny, "--customers", "2"},
		"the fleet of 1, from --vehicles": {"cost", tiny, instanceCase("depot-copies.tour"), "--vehicles", "1"},
		"rounded to whole numbers (--r":   {"cost", tiny, instanceCase("depot-copies.tour"), "--round", "none"},
	} {
		got := run(t, "", args...)
		if all := got.stdout + got.stderr; !strings.Contains(all, want) || strings.Contains(all, "Options.") {
			t.Errorf("want %q, got %+v", want, got)
		}
	}
}

func TestFourCustomersOfAPublicInstanceFitOneVehicle(t *testing.T) {
	got := run(t, "", "report", fixture.Shared(t, "instances/pyvrp-vrplib/E-n13-k4.vrp"), "--customers", "4")
	if got.status != exitOK || !strings.Contains(got.stderr, "a one-vehicle tour with no penalty; --capacity can set a tighter one") {
		t.Errorf("got %+v", got)
	}
}
