package qwoac_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/qasm"
	"qwoac/synth"
	"qwoac/verify"
)

// randomCase draws an instance and settings, leaning towards the edges.
func randomCase(rng *rand.Rand) (ansatz.Spec, qwoac.Options) {
	pick := func(values ...int) int { return values[rng.IntN(len(values))] }
	n, vehicles := pick(1, 2, 3, 3, 4, 4, 5, 8, 10, 11, 16, 17), pick(1, 2, 2, 3, 4, 5, 7)
	if n == 4 || n == 5 { // so that the whole state is quick
		vehicles = min(vehicles, 7-n)
	}
	in := []func(int, int, uint64) *cvrp.Instance{fixture.Mixed, fixture.Plain}[pick(0, 1)](n, vehicles, rng.Uint64())
	factor := cvrp.Load(pick(1, 1, 10, 0))
	for u := 1; u <= n; u++ {
		in.Demand[u] *= factor * cvrp.Load(pick(1, 1, 1, 1, 0, 7))
	}
	for k := range in.Fleet {
		capacity := in.Fleet[k].Capacity * max(1, factor)
		in.Fleet[k].Capacity = []cvrp.Load{capacity, capacity + 3, cvrp.Unlimited, 1}[pick(0, 0, 0, 1, 2, 3)]
	}
	spec := qwoac.DefaultSpec(in, pick(1, 1, 2))
	spec.Problem.Penalty *= float64(pick(1, 1, 1, 1, 0, 1000))
	for l := range spec.Layers {
		spec.Layers[l].Gamma *= []float64{1, -50, 1e-6, 0}[pick(0, 0, 0, 0, 1, 2, 3)]
		spec.Layers[l].Time *= []float64{1, -9, 1e-6, 0}[pick(0, 0, 0, 0, 1, 2, 3)]
	}
	spec.Walk.Steps, spec.Walk.Order = pick(1, 1, 2), pick(1, 2)
	spec.Only = []ansatz.Part{ansatz.Whole, ansatz.PrepOnly, ansatz.PhaseOnly, ansatz.MixerOnly}[pick(0, 0, 0, 0, 1, 2, 3)]
	targets := qasm.TargetNames()
	options := qwoac.Options{Target: targets[pick(0, 1, rng.IntN(len(targets)))], Phase: []synth.PhaseMethod{synth.Auto, synth.Sorted, synth.Tables}[pick(0, 1, 2)]}
	options.Parametric = slices.Index(targets, options.Target) < 2 && pick(0, 0, 1) == 1
	if (n <= 3 || n == 10) && !options.Parametric && pick(0, 0, 0, 0, 0, 0, 0, 1) == 1 {
		spec.Walk = ansatz.Walk{Method: ansatz.Qubitized, Error: math.Pow(10, -float64(pick(1, 2, 3)))}
		for l := range spec.Layers {
			spec.Layers[l].Time = math.Mod(spec.Layers[l].Time, 2) // long walks are slow to solve for
		}
	}
	return spec, options
}

func TestRandomCircuitsPass(t *testing.T) {
	t.Parallel()
	count := 20 * *mutants
	if testing.Short() {
		count = 6
	}
	for seed := range count {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			spec, options := randomCase(rand.New(rand.NewPCG(uint64(seed), 1)))
			if seed%4 == 3 {
				spec.Problem.Algorithm, spec.Problem.Routes = variants[seed/4%3].algorithm, variants[seed/4%3].routes
			}
			t.Logf("%s, %v, %v, %+v, %+v, only %q, %+v", spec.Problem.Instance.Name, spec.Problem.Algorithm, spec.Problem.Routes, spec.Layers, spec.Walk, spec.Only, options)
			text := emit(t, spec, options)
			for i, report := range []*verify.Report{
				judge(t, text, spec, verify.Auto), judge(t, text, spec, verify.Blocks), judge(t, withoutComments(text), spec, verify.Auto),
			} {
				if !report.OK {
					t.Errorf("check %d:\n%v", i, report)
				}
			}
		})
	}
}

// Six customers and two vehicles, as in eil7: 46,080 amplitudes on more qubits than dense can hold.
func TestTheWholeStateIsCheckedByDefault(t *testing.T) {
	t.Parallel()
	spec := qwoac.DefaultSpec(fixture.Plain(6, 2, 1), 1)
	targets := qasm.TargetNames()
	if testing.Short() {
		targets = targets[:1]
	}
	for _, target := range targets {
		t.Run(target, func(t *testing.T) {
			t.Parallel()
			report := judge(t, emit(t, spec, qwoac.Options{Target: target, Phase: synth.Sorted}), spec, verify.Auto)
			if f := report.TrotterFidelity; !report.OK || report.Method != verify.Sparse || f == nil || *f < 0.9 || *f >= 1 {
				t.Error(report)
			}
		})
	}
}
