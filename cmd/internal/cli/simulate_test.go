package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/shots"
)

func referenceInstance(name string) string { return fixture.Path("testdata/reference/" + name) }

func simulateJSON(t *testing.T, args ...string) (result map[string]any) {
	t.Helper()
	got := run(t, "", append([]string{"simulate", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(got.stdout), &result); err != nil || got.status != exitOK {
		t.Fatalf("got %+v: %v", got, err)
	}
	return result
}

func loadSaved(t *testing.T, path string, into any) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, into)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestSimulateReproducesTheReferenceValues(t *testing.T) {
	var cases []map[string]any
	loadSaved(t, referenceInstance("expected.json"), &cases)
	for _, want := range cases {
		name := want["instance"].(string)
		t.Run(filepath.Base(name), func(t *testing.T) {
			args := []string{referenceInstance(name), "--top=0"}
			if public, ok := strings.CutPrefix(name, "../"); ok {
				args[0] = fixture.Shared(t, public)
			}
			if name == "mixed-7x3.vrp" && testing.Short() {
				t.Skip("11 million states")
			}
			for _, flag := range []string{"vehicles", "penalty", "layers", "gamma", "time", "beta"} {
				args = append(args, fmt.Sprintf("--%s=%v", flag, want[flag]))
			}
			got := simulateJSON(t, args...)
			for _, key := range []string{"sigma", "mean", "optimum", "expectation", "p_optimal", "p_feasible"} {
				if value, ok := got[key].(float64); !ok || !(math.Abs(value-want[key].(float64)) <= 1e-9*min(1, value)) {
					t.Errorf("%s is %v, want %v", key, got[key], want[key])
				}
			}
		})
	}
}

func TestSimulateTrotterApproachesTheTrueWalk(t *testing.T) {
	expectation := func(flags ...string) float64 {
		return simulateJSON(t, append(flags, referenceInstance("mixed-4x2.vrp"), "--layers=3")...)["expectation"].(float64)
	}
	want := expectation()
	coarse, fine := expectation("--walk=trotter")-want, expectation("--trotter-steps=200", "--trotter-order=2")-want
	if math.Abs(coarse) < 1e-3 || !(math.Abs(fine) <= 1e-4) || fine == 0 {
		t.Errorf("one step is off by %v, and 200 by %v", coarse, fine)
	}
}

func TestSimulateWarnsOfALowPenalty(t *testing.T) {
	for penalty, warns := range map[string]bool{"20": true, "200": false} {
		got := run(t, "", "simulate", referenceInstance("mixed-5x3.vrp"), "--penalty", penalty)
		if got.status != exitOK || strings.Contains(got.stderr, "raise --penalty") != warns || !strings.Contains(got.stdout, "optimum 474\n") {
			t.Errorf("penalty %s: got %+v", penalty, got)
		}
	}
}

func TestSimulateWithNothingFeasible(t *testing.T) {
	// Two vehicles can carry the total, but only one customer each.
	const instance = "DIMENSION: 4\nCAPACITY: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 5 1\n3 2 7\n4 9 9\n" +
		"DEMAND_SECTION\n1 0\n2 2\n3 2\n4 2\nDEPOT_SECTION\n1\n-1\nEOF\n"
	got := run(t, instance, "simulate", "-", "--vehicles=2", "--json")
	if got.status != exitOK || !strings.Contains(got.stdout, `"optimum": null`) || !strings.Contains(got.stderr, "no solution is feasible") {
		t.Errorf("got %+v", got)
	}
}

func TestSimulateSavesCountsAndAmplitudesInQiskitOrder(t *testing.T) {
	const total = 100_000
	path, dir := referenceInstance("mixed-3x3.vrp"), t.TempDir()
	countsPath, amplitudesPath := filepath.Join(dir, "counts.json"), filepath.Join(dir, "amplitudes.json")
	want := simulateJSON(t, path, "--penalty=20", "--layers=2", fmt.Sprint("--shots=", total), "-o", countsPath, "--amplitudes", amplitudesPath)
	in, err := cvrp.ReadFile(path, cvrp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	problem := ansatz.Problem{Instance: in, Penalty: 20}

	var saved struct {
		Version    int
		Amplitudes map[string][2]float64
	}
	loadSaved(t, amplitudesPath, &saved)
	var expectation float64
	for bits, a := range saved.Amplitudes {
		state, valid := problem.Encoding().Decode(func(bit int) bool { return bits[len(bits)-1-bit] == '1' })
		if !valid {
			t.Fatalf("%s is no state", bits)
		}
		expectation += (a[0]*a[0] + a[1]*a[1]) * problem.Cost(state)
	}
	if saved.Version != 1 || len(saved.Amplitudes) != 6*27 || !(math.Abs(expectation-want["expectation"].(float64)) <= 1e-9) {
		t.Errorf("version %d has %d amplitudes, of expectation %v", saved.Version, len(saved.Amplitudes), expectation)
	}

	text, err := os.ReadFile(countsPath)
	if err != nil {
		t.Fatal(err)
	}
	counts, err := shots.Read(strings.NewReader(string(text)), countsPath, shots.Options{Encoding: problem.Encoding()})
	if err != nil {
		t.Fatal(err)
	}
	tally := shots.Decode(counts, problem)
	if tally.Valid != total || !(math.Abs(tally.Expectation-expectation) <= 5*want["sigma"].(float64)/math.Sqrt(total)) {
		t.Errorf("%v valid shots of mean cost %v, want %v", tally.Valid, tally.Expectation, expectation)
	}
}

func TestSimulateRefusals(t *testing.T) {
	small := referenceInstance("plain-3x2.vrp")
	large := run(t, "", "generate", "--customers=30", "--vehicles=4").stdout
	for want, args := range map[string][]string{
		"try --customers":       {"-"},
		"--amplitudes saves":    {"-", "--amplitudes=a.json"},
		"--top must be":         {small, "--top=-1"},
		"--shots must be":       {small, "--shots=0"},
		"needs --shots":         {small, "-o", "a.json"},
		"name the same file":    {small, "--shots=1", "-o", "a.json", "--amplitudes=./a.json"},
		"an angle is too large": {small, "--gamma=1e307", "--sigma=1"},
	} {
		got := run(t, large, append([]string{"simulate"}, args...)...)
		if got.status != exitBadInput || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%v: got %+v", args, got)
		}
	}
}
