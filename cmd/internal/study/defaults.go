package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/sim/compare"
	"qwoac/sim/exact"
	"qwoac/sim/tune"
)

const tuningPage = "tuning.md"

// choosePenalty tunes many instances at multiples of the default penalty.
func choosePenalty(ctx context.Context) {
	problems := assorted(trainingSeeds, 20, slices.Concat(sizes(2, 3, 4, 5, 6), sizes(3, 4, 5))...)
	t := table{"λ over the default | instances where an overloaded solution is cheapest | chance of the optimum over uniform, p = 2 | at p = 8 | chance of a feasible solution, p = 8"}
	brief := table{"λ ÷ default | instances whose cheapest solution is overloaded | chance of the optimum ÷ guessing"}
	for _, multiple := range []float64{0.25, 0.5, 1, 2, 4} {
		tuned := func(p int) (summaries []exact.Summary) {
			for _, problem := range problems {
				problem.Penalty *= multiple
				result := must(tune.Tune(ctx, problem, tune.Options{Layers: p, Walk: ansatz.DefaultWalk()}))
				summaries = append(summaries, must(result.State.Summary(ctx)))
			}
			return summaries
		}
		shallow, deep := tuned(2), tuned(8)
		boost := func(s exact.Summary) float64 { return s.POptimal / s.Uniform.POptimal }
		tooLow := slices.DeleteFunc(slices.Clone(deep), func(s exact.Summary) bool { return !s.PenaltyTooLow() })
		t.addf("%g | %d of %d | %.2f | %.2f | %.2f", multiple, len(tooLow), len(deep),
			geometricMean(shallow, boost), geometricMean(deep, boost), mean(deep, func(s exact.Summary) float64 { return s.PFeasible }))
		brief.addf("%g | %d | %.2f", multiple, len(tooLow), geometricMean(deep, boost))
	}
	t.print("penalty, in full")
	brief.publish(tuningPage, "penalty")
}

func qaoaProblems() []ansatz.Problem {
	return assorted(trainingSeeds, 8, slices.Concat(sizes(2, 3, 4), sizes(3, 3))...)
}

// chooseMargin tunes penalty QAOA with several prices on invalid strings.
func chooseMargin(ctx context.Context) {
	t := table{"margin, in σ | chance of the optimum, p = 8"}
	for _, margin := range []float64{0.5, 1, 2, 4, 8} {
		t.addf("%g | %.4f", margin, geometricMean(qaoaProblems(), func(problem ansatz.Problem) float64 {
			return must(must(compare.QAOA(ctx, problem, margin)).Tune(ctx, compare.Plan{Layers: 8}))[0].POptimal
		}))
	}
	t.print("margin")
}

// chooseSchedules finds each algorithm's best schedule on average, for the tables in
// ansatz/defaults.go and sim/compare.
func chooseSchedules(ctx context.Context) {
	var product, runs, indexed, qaoa []*compare.Algorithm
	for _, problem := range assorted(trainingSeeds, 8, slices.Concat(sizes(1, 5, 6), sizes(2, 3, 4, 5, 6), sizes(3, 3, 4, 5), sizes(4, 4))...) {
		product = append(product, must(compare.ProductSpace(ctx, problem, ansatz.DefaultWalk())))
		indexed = append(indexed, must(compare.Indexed(ctx, problem)))
		if problem.Routes = ansatz.Runs; len(problem.Instance.Fleet) > 1 { // one vehicle makes one trip
			runs = append(runs, must(compare.ProductSpace(ctx, problem, ansatz.DefaultWalk())))
		}
	}
	for _, problem := range qaoaProblems() {
		qaoa = append(qaoa, must(compare.QAOA(ctx, problem, compare.Margin)))
	}
	t := table{"p | PS-QWOA γ, t, β | gain | by runs | gain | indexed QWOA γ, t, β | gain | penalty QAOA γ, t, β | gain"}
	for p := 1; p <= 32; p *= 2 {
		row := fmt.Sprint(p)
		for _, algorithms := range [][]*compare.Algorithm{product, runs, indexed, qaoa} {
			fit := bestOnAverage(ctx, algorithms, p)
			row += fmt.Sprintf(" | %.3f, %.3f, %.2f | %.2f", fit.Schedule.Gamma, fit.Schedule.Time, fit.Schedule.Beta, -fit.Expectation)
		}
		t = append(t, row)
	}
	t.print("schedules")
}

// bestOnAverage minimises the mean of (⟨C⟩ − mean)/σ over instances, each in its own units.
func bestOnAverage(ctx context.Context, algorithms []*compare.Algorithm, p int) tune.Fit {
	search := tune.Search{Sigma: 1, Objective: func(ctx context.Context, layers []ansatz.Layer) (float64, error) {
		return mean(algorithms, func(a *compare.Algorithm) float64 {
			own := make([]ansatz.Layer, len(layers))
			for l, layer := range layers {
				own[l] = ansatz.Layer{Gamma: layer.Gamma * a.GammaUnit / a.Spread.Sigma, Time: layer.Time * a.TimeUnit}
			}
			return -gain(a, must(a.Expectation(ctx, own)))
		}), nil
	}}
	return fromGrid(ctx, search, p, 2)
}

// fromGrid scans a coarse grid of schedules, tunes the best few, and returns the best of those.
// Its evaluations are those of the whole search.
func fromGrid(ctx context.Context, search tune.Search, p, few int) tune.Fit {
	var fits []tune.Fit
	for _, gamma := range []float64{-0.3, -0.6, -1.2, -2.4} {
		for _, time := range []float64{0.3, 0.6, 1.2, 2.4} {
			for _, beta := range []float64{0.2, 0.6} {
				s := ansatz.Schedule{Gamma: gamma, Time: time, Beta: beta}
				fits = append(fits, tune.Fit{Schedule: &s, Expectation: must(search.Objective(ctx, s.Layers(p, search.Sigma)))})
			}
		}
	}
	lower := func(a, b tune.Fit) int { return cmp.Compare(a.Expectation, b.Expectation) }
	slices.SortStableFunc(fits, lower)
	evaluations := len(fits)
	for i, start := range fits[:few] {
		fits[i] = must(search.Linear(ctx, p, *start.Schedule))
		evaluations += fits[i].Evaluations
	}
	best := slices.MinFunc(fits[:few], lower)
	best.Evaluations = evaluations
	return best
}

// gain returns how far an expectation is below the mean, in σ.
func gain(a *compare.Algorithm, expectation float64) float64 {
	return (a.Spread.Mean - expectation) / a.Spread.Sigma
}

// checkSizes tunes instances that the defaults were not chosen on, up to larger sizes.
func checkSizes(ctx context.Context) {
	const p = 4
	t := table{"n | K | tuned γ | tuned t | γ in units | t in units | tuned gain | default gain"}
	for _, e := range slices.Concat(sizes(1, 4, 7, 9), sizes(2, 3, 5, 7), sizes(3, 4, 6), sizes(5, 5)) {
		gammaUnit, timeUnit := e.Scale()
		type outcome struct{ Gamma, Time, Tuned, Default float64 }
		all := cached(fmt.Sprintf("sizes-%dx%d", e.Customers, e.Vehicles), func() (all []outcome) {
			for _, problem := range assorted(checkingSeeds, 4, e) {
				tuned := must(tune.Tune(ctx, problem, tune.Options{Layers: p, Walk: ansatz.DefaultWalk()}))
				all = append(all, outcome{tuned.Schedule.Gamma, tuned.Schedule.Time, tuned.Gain, gainOf(ctx, problem, tuned.State, ansatz.DefaultSchedule(e, p), p)})
			}
			return all
		})
		gamma, time := mean(all, func(o outcome) float64 { return o.Gamma }), mean(all, func(o outcome) float64 { return o.Time })
		t.addf("%d | %d | %.2f | %.2f | %.2f | %.2f | %.2f | %.2f", e.Customers, e.Vehicles, gamma, time, gamma/gammaUnit, time/timeUnit,
			mean(all, func(o outcome) float64 { return o.Tuned }), mean(all, func(o outcome) float64 { return o.Default }))
	}
	t.print("sizes")
}

func gainOf(ctx context.Context, problem ansatz.Problem, state *exact.Simulator, s ansatz.Schedule, p int) float64 {
	spread := problem.Spread(1)
	check(state.Run(ctx, s.Layers(p, spread.Sigma), ansatz.DefaultWalk()))
	return (spread.Mean - must(state.Expectation(ctx))) / spread.Sigma
}

// checkCarryOver measures what angles from sub-instances lose on the largest instances that tune quickly.
func checkCarryOver(ctx context.Context) {
	const p = 4
	t := table{"n | K | tuned gain | kept, from 5 customers | at worst | kept by σ alone | kept by the defaults"}
	brief := table{"n | K | angles from 5 customers | default angles"}
	for _, e := range slices.Concat(sizes(1, 9), sizes(2, 8), sizes(3, 7), sizes(4, 6)) {
		type outcome struct{ Tuned, Carried, Unscaled, Default float64 }
		all := cached(fmt.Sprintf("carry-%dx%d", e.Customers, e.Vehicles), func() (all []outcome) {
			for _, problem := range assorted(checkingSeeds, 4, e) {
				options := tune.Options{Layers: p, Walk: ansatz.DefaultWalk(), Seed: 1}
				tuned := must(tune.Tune(ctx, problem, options))
				options.SubCustomers = 5
				carried := must(tune.Tune(ctx, problem, options))
				gamma, time := e.Scale()
				subGamma, subTime := size{Customers: carried.CarriedOver.Customers, Vehicles: carried.CarriedOver.Vehicles}.Scale()
				unscaled := *carried.Schedule
				unscaled.Gamma, unscaled.Time = unscaled.Gamma*subGamma/gamma, unscaled.Time*subTime/time
				kept := func(s ansatz.Schedule) float64 { return 100 * gainOf(ctx, problem, tuned.State, s, p) / tuned.Gain }
				all = append(all, outcome{tuned.Gain, kept(*carried.Schedule), kept(unscaled), kept(ansatz.DefaultSchedule(e, p))})
			}
			return all
		})
		worst := slices.MinFunc(all, func(a, b outcome) int { return cmp.Compare(a.Carried, b.Carried) })
		carried, byDefault := mean(all, func(o outcome) float64 { return o.Carried }), mean(all, func(o outcome) float64 { return o.Default })
		t.addf("%d | %d | %.2f | %.1f%% | %.1f%% | %.1f%% | %.1f%%", e.Customers, e.Vehicles,
			mean(all, func(o outcome) float64 { return o.Tuned }), carried, worst.Carried,
			mean(all, func(o outcome) float64 { return o.Unscaled }), byDefault)
		brief.addf("%d | %d | %.1f%% | %.1f%%", e.Customers, e.Vehicles, carried, byDefault)
	}
	t.print("carry, in full")
	brief.publish(tuningPage, "carry")
}

// checkVariants measures the default and the carried-over angles of the other variants.
func checkVariants(ctx context.Context) {
	const p = 4
	t := table{"variant | n | K | tuned gain | kept, from 5 customers | kept by the defaults"}
	for _, v := range variants[1:] {
		all := slices.Concat(sizes(2, 7), sizes(3, 6))
		if v == indexed {
			all = slices.Concat(sizes(1, 9), sizes(3, 8), sizes(6, 7))
		}
		for _, e := range all {
			type outcome struct{ Tuned, Carried, Default float64 }
			found := cached(fmt.Sprintf("variants-%s-%dx%d", v.name, e.Customers, e.Vehicles), func() (found []outcome) {
				for _, problem := range assorted(checkingSeeds, 4, e) {
					problem = v.of(problem)
					options := tune.Options{Layers: p, Walk: ansatz.DefaultWalk(), Seed: 1}
					tuned := must(tune.Tune(ctx, problem, options))
					options.SubCustomers = 5
					kept := func(s ansatz.Schedule) float64 { return 100 * gainOf(ctx, problem, tuned.State, s, p) / tuned.Gain }
					found = append(found, outcome{tuned.Gain, kept(*must(tune.Tune(ctx, problem, options)).Schedule), kept(problem.DefaultSchedule(p))})
				}
				return found
			})
			t.addf("%s | %d | %d | %.2f | %.1f%% | %.1f%%", v.label, e.Customers, e.Vehicles, mean(found, func(o outcome) float64 { return o.Tuned }),
				mean(found, func(o outcome) float64 { return o.Carried }), mean(found, func(o outcome) float64 { return o.Default }))
		}
	}
	t.print("variants")
}
