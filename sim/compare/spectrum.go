package compare

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/sim/exact"
)

// bytesPerLevel is about what a spectrum and a run over it take for each level.
const bytesPerLevel = 160

// level is what states must share to be merged.
type level struct {
	cost     float64 // penalised
	feasible bool
}

func levelOf(problem ansatz.Problem, routes cvrp.Routes) level {
	overload := problem.Instance.Overload(routes)
	return level{problem.Instance.Cost(routes) + problem.PenaltyPerLoad()*float64(overload), overload == 0}
}

// spectrum counts states by level, in the order the levels were first met.
type spectrum struct {
	costs, counts []float64
	feasible      []bool
	index         map[level]int32
}

// add counts one state and returns the number of its level.
func (s *spectrum) add(l level) int32 {
	i, known := s.index[l]
	if !known {
		if s.index == nil {
			s.index = map[level]int32{}
		}
		i = int32(len(s.costs))
		s.index[l] = i
		s.costs, s.feasible, s.counts = append(s.costs, l.cost), append(s.feasible, l.feasible), append(s.counts, 0)
	}
	s.counts[i]++
	return i
}

func (s *spectrum) states() float64 { return floats.Sum(s.counts) }

func (s *spectrum) spread() ansatz.Spread {
	mean, sigma := stat.PopMeanStdDev(s.costs, s.counts)
	if slices.Max(s.costs)-slices.Min(s.costs) <= 1e-12*math.Abs(mean) {
		sigma = 0 // rounding noise on equal costs
	}
	return ansatz.Spread{Mean: mean, Sigma: sigma, Exact: true}
}

func (s *spectrum) limits() exact.Summary {
	limits := exact.Summary{Optimum: math.Inf(1), CheapestOverloaded: math.Inf(1)}
	for i, cost := range s.costs {
		if s.feasible[i] {
			limits.Optimum = min(limits.Optimum, cost)
		} else {
			limits.CheapestOverloaded = min(limits.CheapestOverloaded, cost)
		}
	}
	return limits
}

// phases sets out to exp(−iγ·cost), by level.
func (s *spectrum) phases(out []complex128, gamma float64) {
	for i, cost := range s.costs {
		out[i] = cmplx.Rect(1, -gamma*cost)
	}
}

// odds sums up the chance of each level.
func (s *spectrum) odds(chances []float64, limits exact.Summary) (odds exact.Odds) {
	for i, chance := range chances {
		odds.Expectation += chance * s.costs[i]
		if s.feasible[i] {
			odds.PFeasible += chance
			if limits.IsOptimal(s.costs[i]) {
				odds.POptimal += chance
			}
		}
	}
	return odds
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
