package synth_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/synth"
)

func stageCX(c *circuit.Circuit, name string) (cx int) {
	counted := map[*circuit.Block]int{}
	for _, stage := range c.Stages {
		if stage.Name != name {
			continue
		}
		for call := range stage.Calls {
			if _, ok := counted[call.Block]; !ok {
				counted[call.Block] = circuit.CXCount(call.Block.Gates)
			}
			cx += counted[call.Block]
		}
	}
	return cx
}

func wantRow(t *testing.T, row []string, format string, values ...any) {
	t.Helper()
	if got := fmt.Sprintf(format, values...); got != strings.Join(row, " ") {
		t.Errorf("the manual has %v, and the circuit gives [%s]", row, got)
	}
}

// The baseline is a plain construction with a comparator network and ripple adders, at λ = 20.
var baseline = map[string]struct {
	sharedFolder                 string // empty if the instance is the project's own
	qubits, phase, transposition int
	method                       synth.PhaseMethod
}{
	"plain-3x2":     {"", 10, 26, 42, synth.Direct},
	"mixed-4x2":     {"", 13, 344, 84, synth.Direct},
	"mixed-4x3":     {"", 59, 1408, 84, synth.Sorted},
	"eil7":          {"tsplib", 72, 2210, 330, synth.Sorted},
	"E-n13-k4":      {"pyvrp-vrplib", 299, 14442, 1980, synth.Sorted},
	"XSH-n20-k4-01": {"qoblib", 496, 33018, 7220, synth.Sorted},
	"A-n32-k5":      {"pyvrp-vrplib", 747, 61904, 17670, synth.Sorted},
	"X-n101-k25":    {"pyvrp-instances", 3824, 834528, 267300, synth.Sorted},
}

func TestTheManualsCountsAgainstTheBaseline(t *testing.T) {
	page := fixture.ReadPage(t, "docs/circuits.md")
	var ratios []float64
	for _, row := range page.Table("| Instance | n | K |") {
		name, base := row[0], baseline[row[0]]
		stated, _ := strconv.Atoi(row[5])
		ratio := float64(stated) / float64(base.phase+base.transposition)
		ratios = append(ratios, ratio)
		t.Run(name, func(t *testing.T) {
			path := fixture.Path("testdata/reference/" + name + ".vrp")
			if base.sharedFolder != "" {
				path = fixture.Shared(t, "instances/"+base.sharedFolder+"/"+name+".vrp")
			}
			in, err := cvrp.ReadFile(path, cvrp.Options{})
			if err != nil {
				t.Fatal(err)
			}
			c := build(t, specFor(in, ansatz.Whole), synth.Options{})
			phase, walk := stageCX(c, ansatz.StagePhase), stageCX(c, ansatz.StageTransposition)
			wantRow(t, row[1:], "%d %d %d %d %d %d %.2f",
				in.Customers(), len(in.Fleet), c.Width, base.qubits, phase+walk, base.phase+base.transposition, ratio)
			like := build(t, specFor(in, ansatz.PhaseOnly), synth.Options{Phase: base.method})
			if stageCX(like, ansatz.StagePhase) > base.phase || base.method == synth.Sorted && 10*like.Width > 8*base.qubits {
				t.Errorf("the %s separator costs too much beside the baseline's", base.method)
			}
		})
	}
	wantRow(t, []string{page.Figure("geometric mean of the ratios is #")}, "%.2f", stat.GeometricMean(ratios, nil))
}

// scalingSpec is the layer that the scaling command counts by default.
func scalingSpec(t *testing.T, n int, walk ansatz.Walk, only ansatz.Part) ansatz.Spec {
	t.Helper()
	in, err := cvrp.Generate(cvrp.Recipe{Customers: n, Vehicles: 3, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return ansatz.Spec{Problem: ansatz.Problem{Instance: in, Penalty: 1}, Layers: []ansatz.Layer{{Gamma: -1, Time: 1.5}}, Walk: walk, Only: only}
}

func walkCX(t *testing.T, n int, walk ansatz.Walk) int {
	t.Helper()
	return stageCX(build(t, scalingSpec(t, n, walk, ansatz.MixerOnly), synth.Options{}), ansatz.StageTransposition)
}

var qubitizedWalk = ansatz.Walk{Method: ansatz.Qubitized, Error: 1e-3}

func TestTheManualsCountsAgainstN(t *testing.T) {
	if testing.Short() {
		t.Skip("builds circuits of a thousand customers")
	}
	page := fixture.ReadPage(t, "docs/circuits.md")
	rows := map[int][]string{48: nil, 64: nil, 96: nil, 192: nil, 256: nil, 384: nil, 512: nil, 768: nil} // fitted, but not listed
	for _, row := range page.Table("| n | Qubits | Phase |") {
		n, _ := strconv.Atoi(row[0])
		rows[n] = row
	}
	var logSizes, logTrotter, logQubitized []float64
	for n, row := range rows {
		c := build(t, scalingSpec(t, n, ansatz.DefaultWalk(), ansatz.Whole), synth.Options{})
		phase, trotter, qubitized := stageCX(c, ansatz.StagePhase), stageCX(c, ansatz.StageTransposition), walkCX(t, n, qubitizedWalk)
		rest := phase + stageCX(c, ansatz.StageHamming)
		layer, layerQubitized := float64(rest+trotter), float64(rest+qubitized)
		if row != nil {
			wantRow(t, row, "%d %d %d %d %d", n, c.Width, phase, trotter, qubitized)
		}
		if n >= 48 {
			logSizes = append(logSizes, math.Log(float64(n)))
			logTrotter, logQubitized = append(logTrotter, math.Log(layer)), append(logQubitized, math.Log(layerQubitized))
		}
	}
	for phrase, logGates := range map[string][]float64{"is # with Trotter": logTrotter, "its layer has the exponent #": logQubitized} {
		_, exponent := stat.LinearRegression(logSizes, logGates, nil, false)
		wantRow(t, []string{page.Figure(phrase)}, "%.2f", exponent)
	}
}

func TestTheManualsSizeFromWhichTheQubitizedWalkWins(t *testing.T) {
	stated := fixture.ReadPage(t, "docs/circuits.md").Figure("from **n = #** on")
	from, _ := strconv.Atoi(stated)
	for _, n := range []int{from - 1, from, from + 1, 65} { // at 65 the blocks grow again
		if wins := walkCX(t, n, qubitizedWalk) < walkCX(t, n, ansatz.DefaultWalk()); wins != (n >= from) {
			t.Errorf("at n = %d, wins is %v", n, wins)
		}
	}
}

func TestThePhaseSeparatorHeedsCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := synth.Build(ctx, scalingSpec(t, 200, ansatz.DefaultWalk(), ansatz.PhaseOnly), synth.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
