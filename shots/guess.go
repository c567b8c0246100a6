package shots

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"qwoac/ansatz"
	"qwoac/internal/parallel"
)

const (
	mostListed = 700_000 // codes that are gone through one by one, which takes in n = 7, K = 2

	// A sample of the states has so many stops in all, within these bounds on its size.
	sampledStops              = 1 << 23
	leastSampled, mostSampled = 1 << 13, 1 << 18
	sampleBatch               = 1 << 8
)

// Guessing is what uniform guessing among an algorithm's states gives.
type Guessing struct {
	Mean, Sigma float64 // of the penalised cost
	MeanError   float64 // the standard error of Mean; 0 if it is exact
	Sampled     int     // how many states the rest is known from; 0 if from all

	costs    distribution
	feasible []float64 // the costs of the states that overload no vehicle, in rising order
	states   int       // feasible or not
}

// Guess prices all the states of a problem or, if they are many, a sample that is always the same.
func Guess(ctx context.Context, problem ansatz.Problem) (*Guessing, error) {
	g := &Guessing{}
	var priced []pricedState
	if e := problem.Encoding(); e.States() <= mostListed {
		priced = price(problem, problem.AllStates())
	} else {
		priced = priceSample(ctx, problem, min(max(sampledStops/e.Customers, leastSampled), mostSampled))
		g.Sampled = len(priced)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	slices.SortFunc(priced, func(a, b pricedState) int { return cmp.Compare(a.cost, b.cost) })
	for _, state := range priced {
		g.costs.add(state.cost, 1/float64(len(priced)))
		if g.states++; state.feasible {
			g.feasible = append(g.feasible, state.cost)
		}
	}
	_, variance := g.costs.moments()
	if !(variance < math.Inf(1)) {
		return nil, errors.New("the costs of guesses are too large to average: lower the penalty")
	}
	if g.Sampled > 0 {
		if spread := problem.Spread(1); spread.Exact {
			g.costs, _, _ = g.costs.tiltTo(spread.Mean)
		} else {
			g.MeanError = math.Sqrt(variance / float64(g.Sampled))
		}
	}
	mean, variance := g.costs.moments()
	g.Mean, g.Sigma = mean, math.Sqrt(variance)
	return g, nil
}

type pricedState struct {
	cost     float64
	feasible bool
}

func price(problem ansatz.Problem, states iter.Seq[ansatz.State]) (priced []pricedState) {
	for state := range states {
		priced = append(priced, pricedState{problem.Cost(state), problem.Instance.Overload(problem.Trips(state)) == 0})
	}
	return priced
}

func priceSample(ctx context.Context, problem ansatz.Problem, size int) []pricedState {
	batches := make([][]pricedState, size/sampleBatch)
	parallel.All(len(batches), func(batch int) {
		rng := rand.New(rand.NewChaCha8([32]byte{byte(batch), byte(batch >> 8)}))
		batches[batch] = price(problem, func(yield func(ansatz.State) bool) {
			for range sampleBatch {
				if ctx.Err() != nil || !yield(problem.RandomState(rng)) {
					return
				}
			}
		})
	})
	return slices.Concat(batches...)
}

// PValue returns the chance that so many guesses, one or more, have a mean cost this low or lower.
// It assumes no shape of the costs, takes as long for any number of guesses, and is within a few
// per cent of the true chance however small that is. Where Mean is itself an estimate, it allows
// for the error of that. It is never below SmallestPValue.
func (g *Guessing) PValue(guesses int64, mean float64) float64 {
	count := float64(guesses)
	if g.MeanError > 0 {
		// The gap between the means of two samples varies as much as the mean of this many.
		count = max(1, math.Round(1/(1/count+1/float64(g.Sampled))))
	}
	return min(1, max(SmallestPValue, g.costs.chanceOfMean(int(count), mean)))
}

// SmallestPValue stands for any chance that is smaller still.
const SmallestPValue = 1e-300

// Best returns the median of the lowest feasible cost among so many guesses. It is +Inf if they
// more likely than not find nothing feasible. It is only an upper bound if they would do as well as
// the best of a sample.
func (g *Guessing) Best(guesses int64) (cost float64, upperBound bool) {
	share := -math.Expm1(-math.Ln2 / float64(guesses)) // of the states, that they hit half the time
	rank := sort.Search(len(g.feasible), func(i int) bool { return float64(i+1) >= share*float64(g.states)*(1-1e-12) })
	if rank == len(g.feasible) {
		return math.Inf(1), g.Sampled > 0 && rank == 0 && share*float64(g.states) < 1
	}
	return g.feasible[rank], g.Sampled > 0 && rank == 0
}
