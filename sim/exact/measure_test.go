package exact

import (
	"fmt"
	"math"
	"math/cmplx"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat/distuv"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

func probability(amplitude complex128) float64 { return real(amplitude * cmplx.Conj(amplitude)) }

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got, want, 1e-12, 1e-12) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// variants returns an instance's problem for each algorithm and reading.
func variants(in *cvrp.Instance) []ansatz.Problem {
	runs, indexed := problem(in), problem(in)
	runs.Routes, indexed.Algorithm = ansatz.Runs, ansatz.Indexed
	return []ansatz.Problem{problem(in), runs, indexed}
}

// eachRun tests the state after some layers on each small problem, with and without symmetry.
func eachRun(t *testing.T, test func(*testing.T, *Simulator)) {
	for _, in := range smallInstances() {
		for _, p := range variants(in) {
			for _, options := range []Options{{}, {NoSymmetry: true}} {
				t.Run(fmt.Sprintf("%s,%v,%v,%v", in.Name, p.Algorithm, p.Routes, options.NoSymmetry), func(t *testing.T) {
					s, err := New(t.Context(), p, options)
					check(t, err)
					check(t, s.Run(t.Context(), someLayers, ansatz.DefaultWalk()))
					test(t, s)
				})
			}
		}
	}
}

func TestSummaryAgreesWithEnumeration(t *testing.T) {
	eachRun(t, func(t *testing.T, s *Simulator) {
		p := s.problem
		feasible := func(state ansatz.State) bool { return p.Instance.Overload(p.Trips(state)) == 0 }
		want := Summary{Optimum: math.Inf(1), CheapestOverloaded: math.Inf(1)}
		for state := range s.All() {
			if feasible(state) {
				want.Optimum = min(want.Optimum, p.Cost(state))
			} else {
				want.CheapestOverloaded = min(want.CheapestOverloaded, p.Cost(state))
			}
		}
		for state, amplitude := range s.All() {
			for odds, chance := range map[*Odds]float64{&want.Odds: probability(amplitude), &want.Uniform: 1 / p.States()} {
				odds.Expectation += chance * p.Cost(state)
				if feasible(state) {
					odds.PFeasible += chance
					if p.Cost(state) < want.Optimum+1e-9 {
						odds.POptimal += chance
					}
				}
			}
		}
		got, err := s.Summary(t.Context())
		check(t, err)
		figures := func(s Summary) []float64 {
			return []float64{s.Expectation, s.POptimal, s.PFeasible, s.Uniform.Expectation, s.Uniform.POptimal, s.Uniform.PFeasible, s.Optimum, s.CheapestOverloaded}
		}
		if !floats.EqualApprox(figures(got), figures(want), 1e-12) {
			t.Errorf("got %+v, want %+v", got, want)
		}
		expectation, err := s.Expectation(t.Context())
		check(t, err)
		wantNear(t, "the expectation", expectation, want.Expectation)
	})
}

func TestNothingFeasible(t *testing.T) {
	in := fixture.Plain(3, 2, 1)
	in.Demand[1] = in.Fleet[0].Capacity + 1
	got, err := build(t, in, Options{}).Summary(t.Context())
	check(t, err)
	if got.Feasible() || got.PenaltyTooLow() || got.PFeasible != 0 || got.POptimal != 0 || got.Uniform.POptimal != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestReversedRoutesAreOptimalDespiteRounding(t *testing.T) {
	for seed := range uint64(10) {
		in := fixture.Plain(5, 1, seed)
		for i, distances := range in.Distance {
			for j := range i {
				distances[j] = in.Distance[j][i]
			}
		}
		got, err := build(t, in, Options{}).Summary(t.Context())
		check(t, err)
		wantNear(t, "the chance of guessing a best tour", got.Uniform.POptimal, 2.0/120)
	}
}

func TestDistributionAgreesWithEnumeration(t *testing.T) {
	const bins = 7
	eachRun(t, func(t *testing.T, s *Simulator) {
		got, err := s.Distribution(t.Context(), bins)
		check(t, err)
		var costs []float64
		for state := range s.All() {
			costs = append(costs, s.problem.Cost(state))
		}
		low, high := slices.Min(costs), slices.Max(costs)
		wantNear(t, "the lowest cost", got.Low, low)
		wantNear(t, "the highest cost", got.High, high)
		want, uniform := make([]float64, bins), make([]float64, bins)
		for i, amplitude := range amplitudes(s) {
			bin := 0
			for bin+1 < bins && costs[i] > low+(high-low)*float64(bin+1)/bins {
				bin++
			}
			want[bin] += probability(amplitude)
			uniform[bin] += 1 / float64(len(costs))
		}
		if !floats.EqualApprox(got.Probability, want, 1e-12) || !floats.EqualApprox(got.Uniform, uniform, 1e-12) {
			t.Errorf("got %v, want %v and %v", got, want, uniform)
		}
	})
}

func TestOverlapIsTheInnerProduct(t *testing.T) {
	eachRun(t, func(t *testing.T, s *Simulator) {
		other, err := New(t.Context(), s.problem, s.options)
		check(t, err)
		check(t, other.Run(t.Context(), someLayers[:1], TrueWalk))
		want := cmplxs.Dot(amplitudes(s), amplitudes(other))
		overlap, err := s.Overlap(t.Context(), other)
		check(t, err)
		wantClose(t, "the overlap", []complex128{overlap}, []complex128{want})
		fidelity, err := s.Fidelity(t.Context(), other)
		check(t, err)
		wantNear(t, "the fidelity", fidelity, probability(want))
	})
}

// routeSet names routes without regard to which of some equal vehicles drives each, or to the order of trips.
func routeSet(in *cvrp.Instance, routes cvrp.Routes) string {
	var names []string
	for k, route := range routes {
		trips := strings.Split(strings.Trim(fmt.Sprint(route), "[]"), " 0 ")
		slices.Sort(trips)
		names = append(names, fmt.Sprintf("%d%q", slices.Index(in.Fleet, in.Fleet[k]), trips))
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func TestLikeliestMergesEqualEncodings(t *testing.T) {
	eachRun(t, func(t *testing.T, s *Simulator) {
		in, want := s.problem.Instance, map[string]float64{}
		for state, amplitude := range s.All() {
			want[routeSet(in, s.problem.Trips(state))] += probability(amplitude)
		}
		all, err := s.Likeliest(t.Context(), math.MaxInt)
		check(t, err)
		for i, outcome := range all {
			name := routeSet(in, outcome.Routes)
			wantNear(t, name, outcome.Probability, want[name])
			delete(want, name)
			if i > 0 && outcome.Probability > all[i-1].Probability {
				t.Errorf("%s is out of order", name)
			}
		}
		if len(want) > 0 {
			t.Errorf("left out: %v", want)
		}
		few, err := s.Likeliest(t.Context(), 3)
		check(t, err)
		if !reflect.DeepEqual(few, all[:min(3, len(all))]) {
			t.Errorf("the top three are %v", few)
		}
	})
}

func TestSampleFollowsTheProbabilities(t *testing.T) {
	const shots = 200_000
	inSeveralChunks := variants(fixture.Plain(6, 3, 1))[2]
	for _, p := range append(variants(partlyEqual(3, 3)), problem(fixture.Mixed(3, 2, 1)), inSeveralChunks) {
		in := p.Instance
		s, err := New(t.Context(), p, Options{})
		check(t, err)
		check(t, s.Run(t.Context(), someLayers, TrueWalk))
		counts, err := s.Sample(t.Context(), shots, 1)
		check(t, err)
		total, pearson := 0, -float64(shots) // Σ(o − e)²/e = Σo²/e − shots
		for _, c := range counts {
			total += c.Shots
			pearson += float64(c.Shots) * float64(c.Shots) / (shots * probability(s.Amplitude(c.State)))
		}
		tail := distuv.ChiSquared{K: p.States() - 1}.Survival(pearson)
		if total != shots || tail < 1e-4 || !(tail <= 1-1e-4) {
			t.Errorf("%s: %d shots with χ² = %v", in.Name, total, pearson)
		}
		if other, _ := s.Sample(t.Context(), shots, 2); reflect.DeepEqual(other, counts) {
			t.Errorf("%s: the seed changes nothing", in.Name)
		}
	}
}
