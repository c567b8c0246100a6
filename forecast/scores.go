package forecast

import (
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/stat"

	"qwoac/ansatz"
	"qwoac/sim/exact"
	"qwoac/sim/noisy"
)

// The values that are averaged over the shots. Each is 0 for a shot that is not valid.
const (
	valid   = iota // 1
	optimal        // 1 for the best feasible routes
	gain           // how far the cost is below the mean of guessing, in standard deviations of guessing
	gainSquared
	valueCount
)

const (
	oneInTwenty = 1.6449 // standard deviations that a normal number exceeds so often
	// A gain counts only if it is this many standard errors, and more than rounding.
	clearGain, leastGain = 3, 1e-9
)

// scores know every state of a problem by its bits.
type scores struct {
	of              map[uint64]score
	mean, sigma     float64       // of the cost under guessing
	best            exact.Summary // only its Optimum
	uniformPOptimal float64
}

type score struct {
	cost     float64
	feasible bool
}

func newScores(problem ansatz.Problem) *scores {
	s := &scores{of: map[uint64]score{}, best: exact.Summary{Optimum: math.Inf(1)}}
	var costs []float64
	for state := range problem.AllStates() {
		var bits uint64
		problem.Encoding().Encode(state, func(bit int) { bits |= 1 << bit })
		own := score{problem.Cost(state), problem.Instance.Overload(problem.Trips(state)) == 0}
		if s.of[bits], costs = own, append(costs, own.cost); own.feasible {
			s.best.Optimum = min(s.best.Optimum, own.cost)
		}
	}
	s.mean, s.sigma = stat.PopMeanStdDev(costs, nil)
	if !(s.sigma > 1e-12*math.Abs(s.mean)) { // all cost the same, so there is nothing to gain
		s.sigma = 0
	}
	for _, own := range s.of {
		if s.isOptimal(own) {
			s.uniformPOptimal++
		}
	}
	s.uniformPOptimal /= float64(len(costs))
	return s
}

func (s *scores) isOptimal(own score) bool { return own.feasible && s.best.IsOptimal(own.cost) }

func (s *scores) observe(outcomes noisy.Outcomes) []float64 {
	sums := make([]float64, valueCount)
	for bits, probability := range outcomes {
		own, ok := s.of[bits]
		if !ok {
			continue
		}
		sums[valid] += probability
		if s.isOptimal(own) {
			sums[optimal] += probability
		}
		if s.sigma > 0 {
			below := (s.mean - own.cost) / s.sigma
			sums[gain] += probability * below
			sums[gainSquared] += probability * below * below
		}
	}
	return sums
}

// fill works out a row's figures from the mean values.
func (s *scores) fill(r *Row, e *noisy.Estimate) {
	r.Trajectories, r.NoiselessPOptimal = e.Trajectories, &e.ErrorFree[optimal]
	r.UniformPOptimal, r.UniformExpectation = &s.uniformPOptimal, &s.mean
	r.ValidFraction, r.ValidFractionError = figure(e, func(v []float64) float64 { return v[valid] })
	r.POptimal, r.POptimalError = figure(e, func(v []float64) float64 { return v[optimal] })
	*r.ValidFraction, *r.POptimal = min(1, *r.ValidFraction), min(1, *r.POptimal) // but for rounding they are
	if e.Mean[valid] < leastGain {
		return
	}
	r.POptimalValid, r.POptimalValidError = figure(e, func(v []float64) float64 { return v[optimal] / v[valid] })
	gained, doubt := figure(e, func(v []float64) float64 { return v[gain] / v[valid] })
	r.Expectation, r.ExpectationError = new(s.mean-s.sigma**gained), new(s.sigma**doubt)
	if *gained > max(leastGain, clearGain**doubt) {
		r.ShotsNeeded, r.ShotsNeededError = figure(e, shotsNeeded)
		*r.ShotsNeeded = math.Ceil(*r.ShotsNeeded)
	}
}

// shotsNeeded takes the mean of the valid shots as normal. It must lie far enough from that of
// guessing for each of the two to stray past one threshold only one time in twenty.
func shotsNeeded(v []float64) float64 {
	mean := v[gain] / v[valid]
	deviation := math.Sqrt(max(0, v[gainSquared]/v[valid]-mean*mean))
	ratio := oneInTwenty * (1 + deviation) / mean
	return ratio * ratio / v[valid]
}

// figure returns a smooth function of the mean values, and its standard error.
func figure(e *noisy.Estimate, of func(values []float64) float64) (value, standardError *float64) {
	slopes := fd.Gradient(nil, of, e.Mean, &fd.Settings{Formula: fd.Central, Step: 1e-6 * max(leastGain, e.Mean[valid])})
	return new(of(e.Mean)), new(e.Error(slopes))
}
