package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"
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

// extremes bounds the penalised cost.
type extremes struct{ optimum, overloaded, lowest, highest float64 }

// batch is some states, weighed: re holds their probabilities and im their costs.
type batch struct {
	rows    []row
	width   int       // lanes from here on are padding, and cost 0
	members []float64 // by row: how many states each lane stands for

	// Each row has perRow terms, and a lane is overloaded if its bit is set in one of them.
	overloaded []uint8
	terms      []uint32
	perRow     int
}

// overloads returns the lanes of a row in which a vehicle is overloaded.
func (b *batch) overloads(row int) (mask uint8) {
	for _, term := range b.terms[row*b.perRow:][:b.perRow] {
		mask |= b.overloaded[term]
	}
	return mask
}

// survey prices the routes, and finds the extremes of the cost.
func (s *Simulator) survey(ctx context.Context) error {
	inf := math.Inf(1)
	var found [parts]struct {
		lowest  [2]float64 // feasible, overloaded
		highest float64
	}
	for i := range found {
		found[i].lowest, found[i].highest = [2]float64{inf, inf}, -inf
	}
	err := s.space.price(ctx, func(part int, b batch) {
		e := found[part]
		for c := range b.rows {
			mask := b.overloads(c)
			for l, cost := range b.rows[c].im[:b.width] {
				if lowest := &e.lowest[mask>>l&1]; cost < *lowest {
					*lowest = cost
				}
				if cost > e.highest || math.IsNaN(cost) {
					e.highest = cost
				}
			}
		}
		found[part] = e
	})
	if err != nil {
		return err
	}
	e := extremes{optimum: inf, overloaded: inf, highest: -inf}
	for _, f := range found {
		e.optimum, e.overloaded, e.highest = min(e.optimum, f.lowest[0]), min(e.overloaded, f.lowest[1]), max(e.highest, f.highest)
	}
	e.lowest = min(e.optimum, e.overloaded)
	if !finite(e.highest - e.lowest) {
		return errors.New("the costs overflow: lower the penalty or scale the distances down")
	}
	s.extremes = e
	return nil
}

// Expectation returns the expected penalised cost. It is quicker than Summary.
func (s *Simulator) Expectation(ctx context.Context) (float64, error) {
	var sums [parts]float64
	err := s.space.weigh(ctx, func(part int, b batch) { sums[part] += b.expectation() })
	return floats.Sum(sums[:]), err
}

func (b *batch) expectation() (sum float64) {
	for c, members := range b.members {
		p, cost := &b.rows[c].re, &b.rows[c].im // padding costs 0
		sum += members * (p[0]*cost[0] + p[1]*cost[1] + p[2]*cost[2] + p[3]*cost[3] +
			(p[4]*cost[4] + p[5]*cost[5] + p[6]*cost[6] + p[7]*cost[7]))
	}
	return sum
}

// Summary measures the current state.
func (s *Simulator) Summary(ctx context.Context) (Summary, error) {
	var sums [parts]struct{ state, uniform Odds }
	optimal := withRounding(s.extremes.optimum)
	err := s.space.weigh(ctx, func(part int, b batch) {
		state, uniform := Odds{Expectation: b.expectation()}, Odds{}
		for c, members := range b.members {
			p, cost := &b.rows[c].re, &b.rows[c].im
			feasible := uint8(1<<b.width-1) &^ b.overloads(c)
			uniform.Expectation += members * (cost[0] + cost[1] + cost[2] + cost[3] + (cost[4] + cost[5] + cost[6] + cost[7]))
			uniform.PFeasible += members * float64(bits.OnesCount8(feasible))
			for ; feasible != 0; feasible &= feasible - 1 {
				l := bits.TrailingZeros8(feasible)
				state.PFeasible += members * p[l]
				if cost[l] <= optimal {
					state.POptimal += members * p[l]
					uniform.POptimal += members
				}
			}
		}
		sums[part].state.add(state)
		sums[part].uniform.add(uniform)
	})
	summary := Summary{Optimum: s.extremes.optimum, CheapestOverloaded: s.extremes.overloaded}
	var counts Odds
	for _, sum := range sums {
		summary.add(sum.state)
		counts.add(sum.uniform)
	}
	states := s.problem.States()
	summary.Uniform = Odds{counts.Expectation / states, counts.POptimal / states, counts.PFeasible / states}
	return summary, err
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
	d := Distribution{s.extremes.lowest, s.extremes.highest, make([]float64, bins), make([]float64, bins)}
	scale := float64(bins) / (d.High - d.Low)
	if !finite(scale) {
		scale = 0
	}
	sums := make([]struct{ probability, states float64 }, parts*bins)
	err := s.space.weigh(ctx, func(part int, b batch) {
		for c, members := range b.members {
			for l, cost := range b.rows[c].im[:b.width] {
				sum := &sums[part*bins+min(bins-1, int((cost-d.Low)*scale))]
				sum.probability += members * b.rows[c].re[l]
				sum.states += members
			}
		}
	})
	for i, sum := range sums {
		d.Probability[i%bins] += sum.probability
		d.Uniform[i%bins] += sum.states
	}
	floats.Scale(1/s.problem.States(), d.Uniform)
	return d, err
}
