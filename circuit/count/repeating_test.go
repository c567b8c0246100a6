package count_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/count"
	"qwoac/circuit/lower"
	"qwoac/internal/fixture"
	"qwoac/synth"
)

// randomLayers returns a circuit of equal layers after a lopsided start. Its qubits may stay idle,
// stay alone, or fall into groups that never meet. Each layer that is walked adds to walked.
func randomLayers(rng *rand.Rand, layers int, walked *int) *circuit.Circuit {
	width := 2 + rng.IntN(7)
	calls := func(gates int) (calls []circuit.Call) {
		for range gates {
			q := rng.Perm(width)
			gate := []circuit.Gate{circuit.CX.On(circuit.Qubit(q[0]), circuit.Qubit(q[1])), circuit.RY.By(circuit.Radians(0.3), circuit.Qubit(q[0]))}[rng.IntN(2)]
			calls = append(calls, circuit.Call{Block: &circuit.Block{Gates: slices.Repeat([]circuit.Gate{gate}, 1+2*rng.IntN(3))}})
		}
		return calls
	}
	c := &circuit.Circuit{Width: width, Measured: []circuit.Qubit{0, 1}, Stages: []circuit.Stage{stage("start", 0, calls(rng.IntN(40))...)}}
	first, second := calls(rng.IntN(10)), calls(rng.IntN(10))
	for l := 1; l <= layers; l++ {
		c.Stages = append(c.Stages, stage("first", l, first...), circuit.Stage{Name: "second", Layer: l, Calls: func(yield func(circuit.Call) bool) {
			*walked++
			slices.Values(second)(yield)
		}})
	}
	c.Stages = append(c.Stages, stage("end", 0, calls(rng.IntN(3))...))
	return c
}

// flatDepths schedules every gate of the circuit, one by one.
func flatDepths(c *circuit.Circuit) (depth, twoQubitDepth int64) {
	all, twoQubit := make([]int64, c.Width), make([]int64, c.Width)
	for _, stage := range c.Stages {
		for call := range stage.Calls {
			for _, g := range lower.ToCX(call.Block.Gates) {
				if a, b := g.Qubits[0], g.Qubits[1]; g.Kind == circuit.CX {
					all[a], twoQubit[a] = 1+max(all[a], all[b]), 1+max(twoQubit[a], twoQubit[b])
					all[b], twoQubit[b] = all[a], twoQubit[a]
				} else {
					all[a]++
				}
			}
		}
	}
	for _, q := range c.Measured {
		all[q]++
	}
	return slices.Max(all), slices.Max(twoQubit)
}

func TestRepeatingIsExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var walked, layersInAll int
	for trial := range 400 {
		layers, visits := rng.IntN(60), 0
		c := randomLayers(rng, layers, &visits)
		got, err := count.Repeating(t.Context(), c, lower.ToCX)
		if err != nil {
			t.Fatal(err)
		}
		walked, layersInAll = walked+visits, layersInAll+layers
		want, _ := count.Circuit(t.Context(), c, lower.ToCX)
		if depth, twoQubitDepth := flatDepths(c); !reflect.DeepEqual(got, want) || got.Total.Depth != depth || got.Total.TwoQubitDepth != twoQubitDepth {
			t.Fatalf("trial %d: got %+v, want %+v with depths %d and %d", trial, got.Total, want.Total, depth, twoQubitDepth)
		}
	}
	if walked > layersInAll/2 {
		t.Errorf("walked %d of %d layers", walked, layersInAll)
	}
}

func TestTheAlgorithmsLayersFallIntoStepAtOnce(t *testing.T) {
	const layers = 30
	for _, size := range [][2]int{{1, 2}, {2, 1}, {3, 2}, {5, 2}, {6, 3}, {17, 1}, {40, 5}} {
		in := fixture.Mixed(size[0], size[1], 1)
		spec := ansatz.Spec{Problem: ansatz.Problem{Instance: in, Penalty: 20}, Walk: ansatz.DefaultWalk()}
		spec.Layers = ansatz.DefaultSchedule(spec.Problem.Encoding(), layers).Layers(layers, 100)
		built, err := synth.Build(t.Context(), spec, synth.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c, walked := built.Circuit, map[int]bool{}
		want, _ := count.Circuit(t.Context(), c, lower.ToCX)
		for i, stage := range c.Stages {
			c.Stages[i].Calls = func(yield func(circuit.Call) bool) {
				walked[stage.Layer] = true
				stage.Calls(yield)
			}
		}
		if got, _ := count.Repeating(t.Context(), c, lower.ToCX); !reflect.DeepEqual(got, want) || len(walked) > 6 {
			t.Errorf("%s: walked layers %v, and got %+v, want %+v", in.Name, walked, got.Total, want.Total)
		}
	}
}
