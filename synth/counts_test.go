package synth_test

import (
	"math"
	"testing"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/synth"
)

func stageCX(c *circuit.Circuit, name string) (cx int) {
	for _, stage := range c.Stages {
		if stage.Name == name {
			for call := range stage.Calls {
				cx += circuit.CXCount(call.Block.Gates)
			}
		}
	}
	return cx
}

// The baseline is a plain construction with a comparator network and ripple adders, at λ = 20.
func TestFewerGatesAndQubitsThanTheBaseline(t *testing.T) {
	reference := func(name string) string { return fixture.Path("testdata/reference/" + name) }
	public := func(name string) string { return fixture.Shared(t, "instances/"+name) }
	baseline := []struct {
		path                         string
		qubits, phase, transposition int
		method                       synth.PhaseMethod
	}{
		{reference("plain-3x2.vrp"), 10, 26, 42, synth.Direct},
		{reference("mixed-4x2.vrp"), 13, 344, 84, synth.Direct},
		{reference("mixed-4x3.vrp"), 59, 1408, 84, synth.Sorted},
		{public("tsplib/eil7.vrp"), 72, 2210, 330, synth.Sorted},
		{public("pyvrp-vrplib/E-n13-k4.vrp"), 299, 14442, 1980, synth.Sorted},
		{public("qoblib/XSH-n20-k4-01.vrp"), 496, 33018, 7220, synth.Sorted},
		{public("pyvrp-vrplib/A-n32-k5.vrp"), 747, 61904, 17670, synth.Sorted},
		{public("pyvrp-instances/X-n101-k25.vrp"), 3824, 834528, 267300, synth.Sorted},
	}
	mean := 1.0
	for _, row := range baseline {
		in, err := cvrp.ReadFile(row.path, cvrp.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c := build(t, specFor(in, ansatz.Whole), synth.Options{})
		phase, transposition := stageCX(c, ansatz.StagePhase), stageCX(c, ansatz.StageTransposition)
		ratio := float64(phase+transposition) / float64(row.phase+row.transposition)
		mean *= math.Pow(ratio, 1/float64(len(baseline)))
		t.Logf("%s: %d qubits, %d + %d CX, %.2f of the baseline", in.Name, c.Width, phase, transposition, ratio)
		named := build(t, specFor(in, ansatz.PhaseOnly), synth.Options{Phase: row.method})
		if stageCX(named, ansatz.StagePhase) > row.phase || row.method == synth.Sorted && 10*named.Width > 8*row.qubits {
			t.Errorf("%s costs too much with the %s separator", in.Name, row.method)
		}
		if phase > row.phase || transposition > row.transposition || row.method == synth.Sorted && 10*c.Width > 8*row.qubits {
			t.Errorf("%s costs too much", in.Name)
		}
	}
	if t.Logf("geometric mean %.3f", mean); mean > 0.7 {
		t.Fail()
	}
}
