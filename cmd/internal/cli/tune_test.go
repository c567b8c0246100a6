package cli

import (
	"encoding/json"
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

// tuneTo tunes into a file, and returns its path and what was printed.
func tuneTo(t *testing.T, args ...string) (path string, result tuning) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "angles.json")
	got := run(t, "", append([]string{"tune", "--json", "-o", path}, args...)...)
	if err := json.Unmarshal([]byte(got.stdout), &result); err != nil || got.status != exitOK {
		t.Fatalf("got %+v: %v", got, err)
	}
	return path, result
}

func TestTuneBeatsTheFixedScheduleOnEil7(t *testing.T) {
	const fixedSchedule, published = 122.73, 114
	instance := fixture.Shared(t, "instances/tsplib/eil7.vrp")
	in, err := cvrp.ReadFile(instance, cvrp.Options{Vehicles: 2})
	if err != nil {
		t.Fatal(err)
	}
	for _, walk := range []string{"--walk=exact", "--walk=trotter"} {
		angles, result := tuneTo(t, instance, "--vehicles=2", "--penalty=20", "--layers=8", walk)
		if *result.Expectation >= fixedSchedule || result.Evaluations > 150 {
			t.Errorf("%s: reached %v in %d evaluations", walk, *result.Expectation, result.Evaluations)
		}
		// Guessing would find the optimum in 100 shots three times in ten.
		sample := run(t, "", "simulate", instance, "--vehicles=2", "--angles", angles, "--shots=100", "-o", "-")
		counts, err := shots.Read(strings.NewReader(sample.stdout), "counts", shots.Options{Encoding: ansatz.Problem{Instance: in}.Encoding()})
		if err != nil {
			t.Fatal(err, sample)
		}
		if best := shots.Decode(counts, ansatz.Problem{Instance: in, Penalty: 20}).Solutions[0]; in.Cost(best.Routes) != published {
			t.Errorf("%s: the best shot is %+v", walk, best)
		}
	}
}

func TestSimulateTakesPenaltyWalkAndLayersFromTheAngles(t *testing.T) {
	instance := referenceInstance("mixed-4x2.vrp")
	for _, flag := range []string{"--walk=exact", "--trotter-order=2", "--schedule=free"} {
		angles, want := tuneTo(t, instance, "--penalty=33", "--layers=3", flag)
		got := simulateJSON(t, instance, "--angles", angles)
		if !(math.Abs(got["expectation"].(float64)-*want.Expectation) <= 1e-9) || got["penalty"] != 33.0 {
			t.Errorf("%s: got %v, want %v", flag, got, *want.Expectation)
		}
	}
}

func TestCompileTuneIsTuneThenCompile(t *testing.T) {
	instance := fixture.Path("examples/tiny.vrp")
	angles, _ := tuneTo(t, instance, "--layers=2", "--trotter-steps=2", "--schedule=free")
	apart := run(t, "", "compile", instance, "--angles", angles)
	together := run(t, "", "compile", instance, "--tune", "--layers=2", "--trotter-steps=2", "--schedule=free")
	untuned := run(t, "", "compile", instance, "--layers=2", "--trotter-steps=2")
	if apart.status != exitOK || apart.stdout != together.stdout || apart.stdout == untuned.stdout {
		t.Errorf("got %+v and %+v", apart, together)
	}
}

func TestTuneSaysWhenAnglesAreCarriedOver(t *testing.T) {
	instance := fixture.Path("examples/town.vrp")
	angles, result := tuneTo(t, instance, "--sub-customers=4")
	if result.CarriedOver == nil || result.Expectation != nil || result.POptimal != nil {
		t.Errorf("got %+v", result)
	}
	if got := run(t, "", "report", instance, "--angles", angles); got.status != exitOK || !strings.Contains(got.stderr, "carried over from 8 sub-instances") {
		t.Errorf("got %+v", got)
	}
}

func TestCompareReportsEveryAlgorithmAndSchedule(t *testing.T) {
	got := run(t, "", "compare", referenceInstance("plain-3x2.vrp"), "--penalty=20", "--layers=2,1", "--json")
	var result comparison
	if err := json.Unmarshal([]byte(got.stdout), &result); err != nil || len(result.Rows) != 3*5 || *result.Optimum != 93 {
		t.Fatalf("got %+v: %v", got, err)
	}
	for name, want := range map[string]float64{"ps-qwoa": 6 * 8, "indexed-qwoa": 6 + 6, "penalty-qaoa": 1 << 9} {
		if result.States[name] != want {
			t.Errorf("%s has %v states, want %v", name, result.States[name], want)
		}
	}
	for i, row := range result.Rows {
		if row.Layers > 0 && (row.Expectation > result.Rows[i-1].Expectation || row.Evaluations < 3) {
			t.Errorf("%+v follows %+v", row, result.Rows[i-1])
		}
	}
	got = run(t, "", "compare", referenceInstance("plain-3x2.vrp"), "--qaoa-qubits=8", "--layers=2", "--evaluations=2")
	if !strings.Contains(got.stderr, "needs 9 qubits") || strings.Contains(got.stdout, "qaoa") || !strings.Contains(got.stdout, "*2\n") {
		t.Errorf("got %+v", got)
	}
}

func TestCommandsDrawTheirPictures(t *testing.T) {
	tiny := fixture.Path("examples/tiny.vrp")
	for want, args := range map[string][]string{
		"tiny: 2 layers": {"tune", tiny, "--layers=2"},
		"tiny: 3 layers": {"simulate", tiny, "--layers=3"},
		"layers p":       {"compare", tiny, "--layers=1,2"},
		"route 3, load":  {"cost", fixture.Path("examples/town.vrp"), fixture.Path("examples/town.sol")},
	} {
		path := filepath.Join(t.TempDir(), "picture.svg")
		got := run(t, "", append(args, "--plot", path)...)
		if svg, _ := os.ReadFile(path); got.status != exitOK || !strings.Contains(string(svg), want) {
			t.Errorf("%v drew no %q: %+v", args, want, got)
		}
	}
}

func TestTuningRefusals(t *testing.T) {
	tiny, small := fixture.Path("examples/tiny.vrp"), fixture.Path("examples/small.vrp")
	angles, _ := tuneTo(t, tiny, "--penalty=50")
	for want, args := range map[string][]string{
		"another instance":          {"simulate", small, "--angles", angles},
		"penalty 50, not 7":         {"simulate", tiny, "--angles", angles, "--penalty=7"},
		"but --layers is 2":         {"report", tiny, "--angles", angles, "--layers=2"},
		"gives every angle":         {"report", tiny, "--angles", angles, "--gamma=-1"},
		"--tune finds the angles":   {"report", tiny, "--angles", angles, "--tune"},
		"need --tune":               {"report", tiny, "--schedule=free"},
		"use exact, trotter":        {"tune", tiny, "--walk=true"},
		"costs overflows":           {"tune", tiny, "--penalty=1e200"},
		"lower the penalty":         {"compare", tiny, "--penalty=1e200"},
		"overwrite the input":       {"compile", tiny, "--angles", angles, "-o", angles},
		"the same file":             {"tune", tiny, "-o", "a.svg", "--plot", "./a.svg"},
		"unknown schedule":          {"tune", tiny, "--schedule=cubic"},
		"--evaluations must be":     {"tune", tiny, "--evaluations=0"},
		"--layers must be":          {"tune", tiny, "--layers=0"},
		"do not apply to --walk":    {"tune", tiny, "--walk=exact", "--trotter-steps=2"},
		"would overwrite":           {"tune", angles, "-o", angles},
		"not a directory":           {"tune", tiny, "-o", filepath.Join(angles, "a.json")},
		"must end in .pdf, .svg":    {"compare", tiny, "--plot=a.eps"},
		"--layers must list number": {"compare", tiny, "--layers=0,1"},
	} {
		if got := run(t, "", args...); got.status != exitBadInput || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%v: got %+v", args, got)
		}
	}
}
