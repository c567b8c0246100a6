package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"qwoac/internal/cluster"
)

// Odds describes what one measurement gives.
type Odds struct {
	Expectation float64 // of the penalised cost
	POptimal    float64 // the chance of a feasible solution that costs the optimum
	PFeasible   float64 // the chance that no vehicle is overloaded
}

// Summary sets the current state beside uniform guessing.
type Summary struct {
	Odds
	Uniform            Odds
	Optimum            float64 // the lowest feasible cost: +Inf if nothing is feasible
	CheapestOverloaded float64 // the lowest penalised cost of the other states: +Inf if there are none
}

// Feasible reports whether the problem has a feasible solution.
func (s Summary) Feasible() bool { return !math.IsInf(s.Optimum, 1) }

// IsOptimal reports whether a feasible cost is the optimum, but for the rounding of its sum.
func (s Summary) IsOptimal(cost float64) bool { return cost <= withRounding(s.Optimum) }

// PenaltyTooLow reports whether an overloaded solution is as cheap as the best feasible one.
func (s Summary) PenaltyTooLow() bool { return s.Feasible() && s.IsOptimal(s.CheapestOverloaded) }

func withRounding(cost float64) float64 { return cost + 1e-12*math.Abs(cost) }

var errOverflow = errors.New("the costs overflow: lower the penalty or scale the distances down")

// extremes bounds the penalised cost.
type extremes struct{ Optimum, Overloaded, Highest float64 }

func (e extremes) lowest() float64 { return min(e.Optimum, e.Overloaded) }

func widest(all []extremes) extremes {
	e := extremes{math.Inf(1), math.Inf(1), math.Inf(-1)}
	for _, o := range all {
		e = extremes{min(e.Optimum, o.Optimum), min(e.Overloaded, o.Overloaded), max(e.Highest, o.Highest)}
	}
	return e
}

// survey prices the routes, and finds the extremes of the cost.
func (s *Simulator) survey(ctx context.Context) error {
	found := slices.Repeat([]extremes{widest(nil)}, s.space.headcount())
	err := s.space.price(ctx, func(b batch) {
		e := &found[b.worker]
		lowest, highest := [2]float64{e.Optimum, e.Overloaded}, e.Highest
		for c := range b.rows {
			mask := b.overloads(c)
			for l, cost := range b.rows[c].im[:b.width] {
				if low := &lowest[mask>>l&1]; cost < *low {
					*low = cost
				}
				if cost > highest || math.IsNaN(cost) {
					highest = cost
				}
			}
		}
		*e = extremes{lowest[0], lowest[1], highest}
	})
	if err != nil {
		return err
	}
	if found, err = cluster.GatherAll(ctx, s.options.Ranks, widest(found)); err != nil {
		return err
	}
	if s.extremes = widest(found); !finite(s.extremes.Highest - s.extremes.lowest()) {
		return errOverflow
	}
	return nil
}

// Expectation returns the expected penalised cost. It is quicker than Summary.
func (s *Simulator) Expectation(ctx context.Context) (float64, error) {
	if err := s.tell(ctx, order{Verb: takeExpectation}); err != nil {
		return 0, err
	}
	sums := make([]float64, s.space.batches())
	if err := s.space.weigh(ctx, func(b batch) { sums[b.task] += b.expectation() }); err != nil {
		return 0, err
	}
	return collectSum(ctx, s.options.Ranks, sums)
}

func (b *batch) expectation() (sum float64) {
	for c, members := range b.members {
		sum += members * dot(&b.rows[c].re, &b.rows[c].im) // padding costs 0
	}
	return sum
}

func dot(x, y *vector) float64 {
	return x[0]*y[0] + x[1]*y[1] + x[2]*y[2] + x[3]*y[3] + (x[4]*y[4] + x[5]*y[5] + x[6]*y[6] + x[7]*y[7])
}

// ones has, for each set of lanes, 1 in those and 0 in the others.
var ones = func() (table [1 << lanes]vector) {
	for set := range table {
		for l := range lanes {
			table[set][l] = float64(set >> l & 1)
		}
	}
	return table
}()

// tally is the odds of some states, and the same with each state counted as 1.
type tally struct{ State, Counted Odds }

func (b *batch) tally(optimal float64) (t tally) {
	for c, members := range b.members {
		p, cost := &b.rows[c].re, &b.rows[c].im
		feasible := uint8(1<<b.width-1) &^ b.overloads(c)
		t.State.Expectation += members * dot(p, cost)
		t.Counted.Expectation += members * cost.total()
		if feasible == 0 {
			continue
		}
		t.State.PFeasible += members * dot(p, &ones[feasible])
		t.Counted.PFeasible += members * float64(bits.OnesCount8(feasible))
		for l := range lanes {
			if cost[l] <= optimal && feasible>>l&1 == 1 {
				t.State.POptimal += members * p[l]
				t.Counted.POptimal += members
			}
		}
	}
	return t
}

// Summary measures the current state.
func (s *Simulator) Summary(ctx context.Context) (Summary, error) {
	if err := s.tell(ctx, order{Verb: takeSummary}); err != nil {
		return Summary{}, err
	}
	tallies, optimal := make([]tally, s.space.batches()), withRounding(s.extremes.Optimum)
	err := s.space.weigh(ctx, func(b batch) {
		t := b.tally(optimal)
		tallies[b.task].State.add(t.State)
		tallies[b.task].Counted.add(t.Counted)
	})
	if err != nil {
		return Summary{}, err
	}
	tallies, err = collect(ctx, s.options.Ranks, tallies)
	odds := func(of func(tally) Odds, total float64) Odds {
		return Odds{
			Expectation: addUp(tallies, func(t tally) float64 { return of(t).Expectation }) / total,
			POptimal:    addUp(tallies, func(t tally) float64 { return of(t).POptimal }) / total,
			PFeasible:   addUp(tallies, func(t tally) float64 { return of(t).PFeasible }) / total,
		}
	}
	return Summary{
		Odds:    odds(func(t tally) Odds { return t.State }, 1),
		Uniform: odds(func(t tally) Odds { return t.Counted }, s.problem.States()),
		Optimum: s.extremes.Optimum, CheapestOverloaded: s.extremes.Overloaded,
	}, err
}

func (o *Odds) add(more Odds) {
	o.Expectation += more.Expectation
	o.POptimal += more.POptimal
	o.PFeasible += more.PFeasible
}

// Distribution is a histogram of the penalised cost, in equal bins from Low to High. The last
// bin includes High.
type Distribution struct {
	Low, High   float64   // the lowest and highest costs of any state
	Probability []float64 // by bin, in the current state
	Uniform     []float64 // by bin, for uniform guessing
}

// Distribution returns the histogram of the cost in so many bins.
func (s *Simulator) Distribution(ctx context.Context, bins int) (Distribution, error) {
	if bins < 1 {
		return Distribution{}, fmt.Errorf("a histogram needs at least one bin, not %d", bins)
	}
	if err := s.tell(ctx, order{Verb: takeDistribution, Number: bins}); err != nil {
		return Distribution{}, err
	}
	d := Distribution{s.extremes.lowest(), s.extremes.Highest, make([]float64, bins), make([]float64, bins)}
	scale, perUnit := float64(bins)/(d.High-d.Low), s.grain.perUnit()
	if !finite(scale) {
		scale = 0
	}
	type bin struct{ Grains, States int64 }
	sums := make([]bin, s.space.headcount()*bins)
	err := s.space.weigh(ctx, func(b batch) {
		for c, members := range b.members {
			for l, cost := range b.rows[c].im[:b.width] {
				sum := &sums[b.worker*bins+max(0, min(bins-1, int((cost-d.Low)*scale)))]
				sum.Grains += nearest(members * perUnit * b.rows[c].re[l])
				sum.States += int64(members)
			}
		}
	})
	if err != nil {
		return d, err
	}
	sums, err = collect(ctx, s.options.Ranks, sums)
	totals := make([]bin, bins)
	for i, sum := range sums {
		totals[i%bins].Grains += sum.Grains
		totals[i%bins].States += sum.States
	}
	for i, total := range totals {
		d.Probability[i], d.Uniform[i] = s.grain.probability(total.Grains), float64(total.States)/s.problem.States()
	}
	return d, err
}
