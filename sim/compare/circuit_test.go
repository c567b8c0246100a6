package compare

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/sim/exact"
	"qwoac/sim/sparse"
	"qwoac/synth"
)

// The chances come from this package, and the phases, which it does not give out, from package exact.
func TestIndexedCircuitsMatchBothSimulators(t *testing.T) {
	for i := range 30 {
		n, vehicles, in := 1+i/6, 1+i/2%3, [...]func(int, int, uint64) *cvrp.Instance{fixture.Plain, fixture.Mixed}[i%2]
		problem := ansatz.Problem{Instance: in(n, vehicles, 1), Penalty: 20, Algorithm: ansatz.Indexed}
		layers := []ansatz.Layer{{Gamma: -0.011, Time: 1.9}, {Gamma: -0.02, Time: 0.7}}
		if n == 5 && testing.Short() {
			break
		} else if n == 5 && vehicles > 1 {
			layers = layers[:1]
		}
		t.Run(problem.Instance.Name, func(t *testing.T) {
			t.Parallel()
			levels := new(spectrum)
			canonical(problem.Instance, func(routes cvrp.Routes) bool { return levels.add(levelOf(problem, routes)) >= 0 })
			chances, err := levels.walkComplete(t.Context(), layers)
			if err != nil {
				t.Fatal(err)
			}
			sim, err := exact.New(t.Context(), problem, exact.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if err := sim.Run(t.Context(), layers, ansatz.DefaultWalk()); err != nil {
				t.Fatal(err)
			}
			var phase complex128
			var total float64
			for basis, got := range runGates(t, ansatz.Spec{Problem: problem, Layers: layers}).All() {
				state, valid := problem.Encoding().Decode(func(bit int) bool { return basis.Bit(circuit.Qubit(bit)) })
				if !valid || !problem.Holds(state) || basis[0]>>problem.Encoding().DataBits() != 0 {
					continue // which leaves the total short
				}
				level, want := levels.index[levelOf(problem, problem.Trips(state))], sim.Amplitude(state)
				if total += squared(got); phase == 0 {
					phase = got / want
				}
				size := math.Sqrt(chances[level] / levels.counts[level])
				if !(math.Abs(cmplx.Abs(got)-size) <= 1e-9 && cmplx.Abs(got-phase*want) <= 1e-9) {
					t.Fatalf("%v has amplitude %v: want %v, of size %v", state, got, phase*want, size)
				}
			}
			if !(math.Abs(total-1) <= 1e-9) {
				t.Errorf("the canonical solutions have a chance of %v", total)
			}
		})
	}
}

func runGates(t *testing.T, spec ansatz.Spec) *sparse.State {
	t.Helper()
	built, err := synth.Build(t.Context(), spec, synth.Options{Phase: synth.Tables})
	if err != nil {
		t.Fatal(err)
	}
	state := sparse.NewState(built.Circuit.Width, 1<<24)
	state.Add(make(sparse.Basis, sparse.Words(built.Circuit.Width)), 1)
	if err := state.Apply(t.Context(), slices.Collect(built.Circuit.Gates()), nil); err != nil {
		t.Fatal(err)
	}
	return state
}
