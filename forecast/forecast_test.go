package forecast_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/forecast"
	"qwoac/internal/fixture"
	"qwoac/shots"
	"qwoac/sim/exact"
	"qwoac/sim/noisy"
)

func run(t *testing.T, spec ansatz.Spec, noise forecast.Noise, options forecast.Options) *forecast.Row {
	t.Helper()
	options.Write.NoVerify = true
	row, err := forecast.Run(t.Context(), spec, noise, options)
	if err != nil {
		t.Fatal(err)
	}
	return row
}

func summary(t *testing.T, spec ansatz.Spec) (s exact.Summary) {
	t.Helper()
	simulator, err := exact.New(t.Context(), spec.Problem, exact.Options{})
	if err == nil {
		err = simulator.Run(t.Context(), spec.Layers, spec.Walk)
	}
	if err == nil {
		s, err = simulator.Summary(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(got *float64, want float64) bool { return got != nil && math.Abs(*got-want) <= 1e-9*want }

func TestWithoutNoiseItIsTheExactAlgorithm(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		problem ansatz.Problem
		build   qwoac.Options
	}{
		"sparse":     {ansatz.Problem{Instance: fixture.Mixed(5, 2, 1)}, qwoac.Options{Target: "qir"}},
		"parametric": {ansatz.Problem{Instance: fixture.Mixed(3, 3, 1)}, qwoac.Options{Parametric: true}},
		"pulses":     {ansatz.Problem{Instance: fixture.Mixed(3, 2, 1), Routes: ansatz.Runs}, qwoac.Options{Target: "braket-ionq"}},
		"indexed":    {ansatz.Problem{Instance: fixture.Plain(3, 2, 1), Algorithm: ansatz.Indexed}, qwoac.Options{}},
	} {
		spec := qwoac.DefaultSpec(c.problem.Instance, 2)
		spec.Problem.Algorithm, spec.Problem.Routes = c.problem.Algorithm, c.problem.Routes
		got, want := run(t, spec, forecast.Noise{}, forecast.Options{Build: c.build}), summary(t, spec)
		if !near(got.ValidFraction, 1) || !near(got.POptimal, want.POptimal) || !near(got.Expectation, want.Expectation) ||
			!near(got.UniformPOptimal, want.Uniform.POptimal) || !near(got.UniformExpectation, want.Uniform.Expectation) || *got.POptimalError != 0 {
			t.Errorf("%s: got %v and %v, want %+v", name, *got.POptimal, *got.Expectation, want)
		}
	}
}

func TestPureNoiseIsGuessing(t *testing.T) {
	t.Parallel()
	noise := forecast.Noise{Rates: &noisy.Rates{Readout: 0.5}}
	row := run(t, qwoac.DefaultSpec(fixture.Mixed(3, 2, 1), 1), noise, forecast.Options{})
	// Of the 4³ codes for three customers, 3! are valid.
	if !(math.Abs(*row.ValidFraction-6.0/64) <= 4**row.ValidFractionError) || !(math.Abs(*row.POptimalValid-*row.UniformPOptimal) <= 4**row.POptimalValidError) {
		t.Errorf("got %v and %v", *row.ValidFraction, *row.POptimalValid)
	}
	if best := forecast.Best([]*forecast.Row{row}, math.MaxInt); best != nil {
		t.Errorf("%v shots are said to tell it from guessing", *best.ShotsNeeded)
	}
}

func TestTheShotsNeededTellTheRunFromGuessing(t *testing.T) {
	t.Parallel()
	const runs = 200
	spec, noise := qwoac.DefaultSpec(fixture.Mixed(3, 2, 1), 1), forecast.Noise{Rates: &noisy.Rates{Readout: 0.15}}
	needed := int(*run(t, spec, noise, forecast.Options{}).ShotsNeeded)
	guessing, err := shots.Guess(t.Context(), spec.Problem)
	if err != nil {
		t.Fatal(err)
	}
	// With this many shots, the p-value is below 0.05 where the mean is 1.645 standard errors below that of guessing.
	row, told := run(t, spec, noise, forecast.Options{Shots: needed * runs}), 0
	var all []string
	for _, bits := range slices.Sorted(maps.Keys(row.Counts)) {
		all = append(all, slices.Repeat([]string{bits}, row.Counts[bits])...)
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(all), func(a, b int) { all[a], all[b] = all[b], all[a] })
	for job := range slices.Chunk(all, needed) {
		counts, err := shots.Read(strings.NewReader(`["`+strings.Join(job, `","`)+`"]`), "job", shots.Options{Encoding: spec.Problem.Encoding(), From: shots.Qiskit})
		if err != nil {
			t.Fatal(err)
		}
		if tally := shots.Decode(counts, spec.Problem); tally.Expectation < guessing.Mean-1.645*guessing.Sigma/math.Sqrt(tally.Valid) {
			told++
		}
	}
	if told < runs*89/100 || told > runs*99/100 {
		t.Errorf("%d shots tell in %d runs of %d", needed, told, runs)
	}
}

func TestALargeRowGetsTheBound(t *testing.T) {
	t.Parallel()
	spec := qwoac.DefaultSpec(fixture.Plain(6, 4, 1), 1)
	row := run(t, spec, forecast.Noise{Rates: &noisy.Rates{TwoQubit: 8e-5}}, forecast.Options{})
	errorFree := math.Pow(1-1e-4, float64(row.TwoQubit))
	if row.Method != forecast.Bound || !near(row.ValidFraction, errorFree) || !near(row.POptimal, errorFree**row.NoiselessPOptimal) || row.ShotsNeeded != nil {
		t.Errorf("got %+v", row)
	}
}

func TestPriceFollowsQuantinuumsFormula(t *testing.T) {
	t.Parallel()
	h2, _ := forecast.OpenNoise("H2")
	row := run(t, qwoac.DefaultSpec(fixture.Mixed(3, 2, 1), 1), h2, forecast.Options{Trajectories: 100})
	report, err := row.Program.Report(t.Context(), qwoac.DefaultPrecision)
	if err != nil {
		t.Fatal(err)
	}
	gates := report.Gates["rx"] + report.Gates["x"] + 10*report.Gates["RZZ"] + 5*(9+9)
	if want := 5 + *row.ShotsNeeded*float64(gates)/5000; row.Target != "quantinuum" || !near(row.Price, want) {
		t.Errorf("got %v for target %s, want %v", *row.Price, row.Target, want)
	}
}

func ExampleRun() {
	instance, _ := cvrp.ReadFile("../examples/tiny.vrp", cvrp.Options{})
	helios, _ := forecast.OpenNoise("helios")
	row, err := forecast.Run(context.Background(), qwoac.DefaultSpec(instance, 1), helios, forecast.Options{Trajectories: 500})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("optimum in %.1f of the shots, against %.2f for guessing; worth 100 shots: %v\n", *row.POptimal, *row.UniformPOptimal, row.WorthRunning(100))
	// Output: optimum in 0.4 of the shots, against 0.25 for guessing; worth 100 shots: true
}
