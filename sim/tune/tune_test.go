package tune

import (
	"math"
	"path/filepath"
	"reflect"
	"runtime"
	"testing"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/sim/exact"
)

func problemOf(in *cvrp.Instance) ansatz.Problem {
	return ansatz.Problem{Instance: in, Penalty: ansatz.DefaultPenalty(in)}
}

func mustTune(t *testing.T, problem ansatz.Problem, options Options) *Result {
	t.Helper()
	result, err := Tune(t.Context(), problem, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func simulate(t *testing.T, problem ansatz.Problem, layers []ansatz.Layer, walk ansatz.Walk) exact.Summary {
	t.Helper()
	state, err := exact.New(t.Context(), problem, exact.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if err := state.Run(t.Context(), layers, walk); err != nil {
		t.Fatal(err)
	}
	summary, err := state.Summary(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

// With two states the gain is σ·sin(−2γ)·sin(2t), which is greatest at −γ = t = π/4.
func TestTuneSolvesTwoStatesExactly(t *testing.T) {
	result := mustTune(t, problemOf(fixture.Mixed(1, 2, 1)), Options{})
	if s := result.Schedule; !(math.Abs(s.Gamma+math.Pi/4) <= 0.01) || !(math.Abs(s.Time-math.Pi/4) <= 0.01) || !(math.Abs(result.Gain-1) <= 1e-4) {
		t.Errorf("got %+v with gain %v", s, result.Gain)
	}
}

func TestTunedAnglesGiveTheGainReported(t *testing.T) {
	problem := problemOf(fixture.Mixed(3, 2, 1))
	for _, walk := range []ansatz.Walk{exact.TrueWalk, ansatz.DefaultWalk()} {
		var previous float64
		for _, free := range []bool{false, true} {
			result := mustTune(t, problem, Options{Layers: 3, Walk: walk, Free: free})
			summary := simulate(t, problem, result.Layers, walk)
			gain := (summary.Uniform.Expectation - summary.Expectation) / result.Sigma
			if !(math.Abs(gain-result.Gain) <= 1e-9) || gain <= previous || (result.Schedule == nil) != free {
				t.Errorf("%+v, free %v: gain %v after %v, reported as %v", walk, free, gain, previous, result.Gain)
			}
			previous = gain
		}
	}
}

func TestTuneWhereAllStatesCostTheSame(t *testing.T) {
	result := mustTune(t, problemOf(fixture.Plain(1, 2, 1)), Options{Layers: 2, Free: true})
	if result.Gain != 0 || !result.Converged || result.validate() != nil {
		t.Errorf("got %+v", result)
	}
}

func TestTuneIsTheSameOnAnyNumberOfCores(t *testing.T) {
	angles := func(cores int) Angles {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return mustTune(t, problemOf(fixture.Mixed(6, 2, 1)), Options{Layers: 2, Budget: 10}).Angles
	}
	if one, many := angles(1), angles(5); !reflect.DeepEqual(one, many) {
		t.Errorf("got %+v and %+v", one, many)
	}
}

func TestCarriedAnglesKeepMostOfTheGain(t *testing.T) {
	problem := problemOf(fixture.Mixed(6, 2, 1))
	direct := mustTune(t, problem, Options{Layers: 2, SubCustomers: 6})
	for _, free := range []bool{false, true} {
		carried := mustTune(t, problem, Options{Layers: 2, SubCustomers: 4, Free: free})
		if direct.CarriedOver != nil || carried.CarriedOver.Customers != 4 || carried.State != nil {
			t.Fatalf("got %+v and %+v", direct, carried)
		}
		summary := simulate(t, problem, carried.Layers, exact.TrueWalk)
		if kept := (summary.Uniform.Expectation - summary.Expectation) / direct.Sigma / direct.Gain; kept < 0.95 {
			t.Errorf("free %v: kept %v of the gain", free, kept)
		}
	}
}

func TestOnlyLargeInstancesAreCutDown(t *testing.T) {
	for e, want := range map[ansatz.Encoding]*CarryOver{
		{Customers: 7, Vehicles: 3}:     nil,
		{Customers: 8, Vehicles: 3}:     {Instances: subInstances, Customers: 6, Vehicles: 3},
		{Customers: 1000, Vehicles: 2}:  {Instances: subInstances, Customers: 7, Vehicles: 2},
		{Customers: 12, Vehicles: 1}:    {Instances: subInstances, Customers: 9, Vehicles: 1},
		{Customers: 4, Vehicles: 1_000}: {Instances: subInstances, Customers: 4, Vehicles: 3},
	} {
		if got := planCarryOver(ansatz.Problem{Instance: fixture.Mixed(e.Customers, e.Vehicles, 1)}, Options{}); !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: got %+v, want %+v", e, got, want)
		}
	}
}

func TestSubInstancesAreAsTightAsTheWhole(t *testing.T) {
	whole := fixture.Plain(200, 20, 1)
	slack := func(in *cvrp.Instance) float64 {
		return float64(in.Fleet[0].Capacity)*float64(len(in.Fleet))/float64(in.TotalDemand()) - 1
	}
	for _, sub := range (CarryOver{Instances: 4, Customers: 6, Vehicles: 3}).draw(problemOf(whole)) {
		rounding := 3 / float64(sub.Instance.TotalDemand())
		if extra := slack(sub.Instance) - slack(whole); extra < -1e-12 || extra > rounding {
			t.Errorf("slack %v, against %v", slack(sub.Instance), slack(whole))
		}
	}
}

func TestDefaultsBeatUniformGuessingOnEveryExample(t *testing.T) {
	paths, _ := filepath.Glob(fixture.Path("examples/*"))
	var simulated int
	for _, path := range paths {
		if ext := filepath.Ext(path); ext != ".vrp" && ext != ".json" && ext != ".csv" {
			continue
		}
		var options cvrp.Options
		if filepath.Ext(path) == ".csv" {
			options.Capacity = 6 // a table has no place for it
		}
		in, err := cvrp.ReadFile(path, options)
		if err != nil {
			t.Fatal(err)
		}
		problem := problemOf(in)
		if problem.Encoding().States() > MaxStates {
			continue
		}
		simulated++
		for _, p := range []int{1, 2, 3, 4, 7, 8, 16, 40} {
			layers := ansatz.DefaultSchedule(problem.Encoding(), p).Layers(p, problem.Spread(1).Sigma)
			for _, walk := range []ansatz.Walk{exact.TrueWalk, ansatz.DefaultWalk()} {
				s := simulate(t, problem, layers, walk)
				if s.Expectation >= s.Uniform.Expectation || s.POptimal <= s.Uniform.POptimal || s.PenaltyTooLow() {
					t.Errorf("%s, p = %d, %+v: got %+v", in.Name, p, walk, s)
				}
			}
		}
	}
	if simulated < 5 {
		t.Errorf("only %d examples were simulated", simulated)
	}
}
