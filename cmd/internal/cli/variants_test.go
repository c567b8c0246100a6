package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/cmd/internal/scaling"
	"qwoac/internal/fixture"
	"qwoac/verify"
)

func TestVariantsFromTuningToASavedSolution(t *testing.T) {
	tiny := example("tiny.vrp")
	for flag, other := range map[string]string{"--algorithm=indexed": "--algorithm=ps", "--routes=runs": "--routes=joined"} {
		angles, tuned := tuneTo(t, tiny, flag, "--layers", "2")
		text := succeed(t, "compile", tiny, "--angles", angles)
		wantVerdict(t, verify.Passed, text, tiny)
		wantVerdict(t, verify.Passed, without(`//.*`, text), tiny, "--angles", angles)
		wantVerdict(t, verify.Failed, text, tiny, other)

		counts := succeed(t, "simulate", tiny, "--angles", angles, "--shots", "1e9", "-o", "-")
		got, _ := decodeAsJSON(t, counts, saved(t, text), tiny, "-")
		if got.ValidFraction != 1 || got.Best.Cost != *tuned.Optimum || !(math.Abs(*got.Expectation-*tuned.Expectation) <= 1e-3*tuned.Sigma) {
			t.Errorf("%s: got %+v, want %+v", flag, got, tuned)
		}
	}
}

func TestAShotWithTwoTripsIsSavedAndCostedAgain(t *testing.T) {
	tiny := example("tiny.vrp")
	const shot = `{"010100001": 1}` // customers 2, 1, 3 on vehicles 1, 2, 1
	solution := filepath.Join(t.TempDir(), "best.sol")
	runs := saved(t, succeed(t, "compile", tiny, "--routes", "runs"))
	decoded, _ := decodeAsJSON(t, shot, runs, tiny, "-", "--from", "qiskit", "-o", solution)
	var costed costResult
	if err := json.Unmarshal([]byte(succeed(t, "cost", tiny, solution, "--json")), &costed); err != nil {
		t.Fatal(err)
	}
	if text, _ := os.ReadFile(solution); !strings.HasPrefix(string(text), "Route #1: 2 0 3\n") || costed.Cost != decoded.Best.Cost || costed.Mismatch != "" {
		t.Errorf("decode saved %q at %v, and cost gives %+v", text, decoded.Best.Cost, costed)
	}
	indexed := saved(t, succeed(t, "compile", tiny, "--algorithm", "indexed"))
	if got := run(t, shot, "decode", indexed, tiny, "-", "--from", "qiskit"); !strings.Contains(got.stderr, "no shot is valid") {
		t.Errorf("got %+v", got)
	}
}

func TestScalingCountsWhatReportDoes(t *testing.T) {
	instance := saved(t, succeed(t, "generate", "--customers", "4", "--vehicles", "3"))
	var result struct{ Series []scaling.Series }
	printed := succeed(t, "scaling", "--from", "3", "--to", "4", "--algorithm", "both", "--both-walks", "--routes", "runs", "--json")
	if err := json.Unmarshal([]byte(printed), &result); err != nil || len(result.Series) != 3 || result.Series[2].Algorithm != ansatz.Indexed {
		t.Fatalf("%v: %s", err, printed)
	}
	for i, flag := range []string{"--walk=trotter", "--walk=qubitized", "--algorithm=indexed"} {
		var report struct{ Layer scaling.Point }
		if err := json.Unmarshal([]byte(succeed(t, "report", instance, "--routes", "runs", flag, "--json")), &report); err != nil {
			t.Fatal(err)
		}
		series := result.Series[i]
		small, large := series.Points[0].TwoQubit, series.Points[1].TwoQubit
		if slope := math.Log(float64(large)/float64(small)) / math.Log(4.0/3); large != report.Layer.TwoQubit || !(math.Abs(series.Exponent-slope) <= 1e-9) {
			t.Errorf("%s: %d and %d gates with exponent %v, where report has %d", flag, small, large, series.Exponent, report.Layer.TwoQubit)
		}
	}
}

// As with format 1, these files are never written again.
func TestFilesOfFormat2StillOpen(t *testing.T) {
	stored := func(name string) string { return fixture.Path("testdata/format-2/" + name) }
	circuits, _ := filepath.Glob(stored("*.qasm"))
	if len(circuits) == 0 {
		t.Fatal("found no circuits")
	}
	for _, circuit := range circuits {
		instance := stored("unequal.json")
		if strings.HasSuffix(circuit, "-equal.qasm") {
			instance = stored("equal.json")
		}
		succeed(t, "verify", circuit, instance)
	}
	for _, variant := range []string{"indexed", "runs"} {
		succeed(t, "verify", stored(variant+".qasm"), stored("unequal.json"), "--angles", stored(variant+"-angles.json"))
		succeed(t, "decode", stored(variant+".qasm"), stored("unequal.json"), stored(variant+"-counts.json"))
	}
	succeed(t, "cost", stored("unequal.json"), stored("trips.sol"), "--customers", "3")
}

func TestScalingAlwaysGivesATime(t *testing.T) {
	var result struct{ Time float64 }
	for flag, want := range map[string]float64{"--time=2": 2, "--seed=1": ansatz.DefaultSchedule(ansatz.Encoding{Customers: 4, Vehicles: 3}, 1).Time} {
		if err := json.Unmarshal([]byte(succeed(t, "scaling", "--to", "4", "--json", flag)), &result); err != nil || result.Time != want {
			t.Errorf("%s: the time is %v, not %v: %v", flag, result.Time, want, err)
		}
	}
}
