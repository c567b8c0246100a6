package synth_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/internal/unitary"
	"qwoac/synth"
)

const gamma, walkTime = -0.013, 1.3

func specFor(in *cvrp.Instance, only ansatz.Part) ansatz.Spec {
	return ansatz.Spec{
		Problem: ansatz.Problem{Instance: in, Penalty: 20},
		Layers:  []ansatz.Layer{{Gamma: gamma, Time: walkTime}},
		Walk:    ansatz.DefaultWalk(),
		Only:    only,
	}
}

func build(t *testing.T, spec ansatz.Spec, options synth.Options) *circuit.Circuit {
	t.Helper()
	result, err := synth.Build(t.Context(), spec, options)
	if err != nil {
		t.Fatal(err)
	}
	if err := result.Circuit.Check(); err != nil {
		t.Fatal(err)
	}
	return result.Circuit
}

func stageGates(c *circuit.Circuit, name string) (gates []circuit.Gate) {
	for _, stage := range c.Stages {
		if stage.Name == name {
			for call := range stage.Calls {
				gates = call.AppendGates(gates)
			}
		}
	}
	return gates
}

func basis(e ansatz.Encoding, s ansatz.State) (index uint64) {
	e.Encode(s, func(bit int) { index |= 1 << bit })
	return index
}

func randomState(e ansatz.Encoding, rng *rand.Rand) ansatz.State {
	s := ansatz.State{Perm: rng.Perm(e.Customers)}
	for range e.Customers {
		s.Assign = append(s.Assign, rng.IntN(e.Vehicles))
	}
	return s
}

// quirks are the instances that the penalty's short cuts are for.
var quirks = map[string]func(*cvrp.Instance){
	"as drawn": func(*cvrp.Instance) {},
	"equal demands": func(in *cvrp.Instance) {
		for u := range in.Demand[1:] {
			in.Demand[u+1] = 5
		}
	},
	"a common factor": func(in *cvrp.Instance) {
		for u := range in.Demand {
			in.Demand[u] *= 3
		}
	},
	"one huge demand and one of zero": func(in *cvrp.Instance) { in.Demand[1], in.Demand[in.Customers()] = 0, 1000 },
	"equal capacities": func(in *cvrp.Instance) {
		for k := range in.Fleet {
			in.Fleet[k].Capacity = in.Fleet[0].Capacity
		}
	},
	"one unlimited vehicle": func(in *cvrp.Instance) {
		in.Fleet[0].Capacity, in.Demand[1] = cvrp.Unlimited, 100
	},
}

func TestPhaseSeparatorsApplyTheCost(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {1, 3}, {2, 5}, {3, 2}, {4, 2}, {4, 4}, {5, 2}, {5, 3}, {6, 1}} {
		for name, quirk := range quirks {
			if name != "as drawn" && (testing.Short() || size != [2]int{3, 2} && size[0] != 5) {
				continue
			}
			in := fixture.Mixed(size[0], size[1], 1)
			quirk(in)
			spec := specFor(in, ansatz.PhaseOnly)
			for _, method := range []synth.PhaseMethod{synth.Direct, synth.Tables, synth.Sorted} {
				if method != synth.Direct || spec.Problem.Encoding().States() < 1000 {
					t.Run(fmt.Sprint(size, name, method), func(t *testing.T) {
						t.Parallel()
						checkPhases(t, spec, build(t, spec, synth.Options{Phase: method, MaxQubits: 64}))
					})
				}
			}
		}
	}
}

func checkPhases(t *testing.T, spec ansatz.Spec, c *circuit.Circuit) {
	e, rng := spec.Problem.Encoding(), rand.New(rand.NewPCG(1, 2))
	input, want := unitary.State{}, unitary.State{}
	for range 4 {
		s := randomState(e, rng)
		input[basis(e, s)], want[basis(e, s)] = 1, cmplx.Rect(1, -gamma*spec.Problem.Cost(s))
	}
	if d := input.Apply(slices.Collect(c.Gates())).Distance(want); !(d <= 1e-10) {
		t.Errorf("off by %g", d)
	}
}

func TestStartStateIsUniform(t *testing.T) {
	for _, size := range [][3]int{{1, 7}, {2, 6}, {2, 11}, {3, 3}, {4, 2}, {5, 1}, {5, 1, 15}, {6, 1}, {7, 1, 21}} {
		spec := specFor(fixture.Plain(size[0], size[1], 1), ansatz.PrepOnly)
		e, want := spec.Problem.Encoding(), unitary.State{}
		for _, perm := range combin.Permutations(e.Customers, e.Customers) {
			for _, assign := range combin.Cartesian(slices.Repeat([]int{e.Vehicles}, e.Customers)) {
				want[basis(e, ansatz.State{Perm: perm, Assign: assign})] = complex(1/math.Sqrt(e.States()), 0)
			}
		}
		gates := slices.Collect(build(t, spec, synth.Options{MaxQubits: size[2]}).Gates())
		if d := (unitary.State{0: 1}).Apply(gates).Distance(want); !(d <= 1e-12) {
			t.Errorf("%v is off by %g", size, d)
		}
	}
}

func TestPartialSwap(t *testing.T) {
	for _, size := range [][2]int{{2}, {4}, {5}, {5, 15}, {9}} {
		spec := specFor(fixture.Plain(size[0], 1, 1), ansatz.MixerOnly)
		bits := spec.Problem.Encoding().PermBits()
		var block *circuit.Block
		for call := range build(t, spec, synth.Options{MaxQubits: size[1]}).Stages[0].Calls {
			block = call.Block
		}
		for _, theta := range []float64{0.3, 0.3 + block.Exchange.Shift} {
			input, want := unitary.State{}, unitary.State{}
			for _, pair := range combin.Permutations(1<<bits, 2) {
				x, y := uint64(pair[0]), uint64(pair[1])
				label := (x<<bits | y) << 32 // keeps the inputs apart
				input[label|x<<bits|y] = 1
				want[label|x<<bits|y], want[label|y<<bits|x] = complex(math.Cos(theta), 0), complex(0, -math.Sin(theta))
			}
			if d := input.Apply(block.Gates, theta).Distance(want); !(d <= 1e-12) {
				t.Errorf("%v is off by %g", size, d)
			}
		}
	}
}

func TestHammingWalkOnOnePosition(t *testing.T) {
	for _, size := range [][2]int{{2}, {3}, {4}, {6}, {13}, {25}, {25, 5}} {
		k := size[0]
		c := build(t, specFor(fixture.Plain(1, k, 1), ansatz.MixerOnly), synth.Options{MaxQubits: size[1]})
		// The complete graph over K − 1 has eigenvalue 1 on the uniform state, and −1/(K−1) elsewhere.
		rest := cmplx.Rect(1, walkTime/float64(k-1))
		hop := (cmplx.Rect(1, -walkTime) - rest) / complex(float64(k), 0)
		input, want := unitary.State{}, unitary.State{}
		for from := range uint64(k) {
			input[from<<32|from] = 1
			for to := range uint64(k) {
				want[from<<32|to] = hop
			}
			want[from<<32|from] += rest
		}
		if d := input.Apply(stageGates(c, ansatz.StageHamming)).Distance(want); !(d <= 1e-12) {
			t.Errorf("%v is off by %g", size, d)
		}
	}
}

func TestMaxQubitsTradesGatesForWidth(t *testing.T) {
	spec := specFor(fixture.Mixed(4, 2, 1), ansatz.Whole)
	data, last := spec.Problem.Encoding().DataBits(), 0
	for _, limit := range []int{100, data + 5, data} {
		c := build(t, spec, synth.Options{MaxQubits: limit})
		cx := circuit.CXCount(slices.Collect(c.Gates()))
		if c.Width > limit || cx < last {
			t.Errorf("limit %d: %d qubits and %d CX, after %d CX", limit, c.Width, cx, last)
		}
		last = cx
	}
	_, err := synth.Build(t.Context(), spec, synth.Options{MaxQubits: data - 1})
	if narrow, ok := errors.AsType[*synth.WidthError](err); !ok || narrow.Needed != data {
		t.Errorf("below the data qubits: %v", err)
	}
}
