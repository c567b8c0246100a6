package shots

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"qwoac/ansatz"
	"qwoac/internal/fixture"
)

func guess(t *testing.T, problem ansatz.Problem) *Guessing {
	t.Helper()
	g, err := Guess(t.Context(), problem)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// With two costs the sum is binomial, and as skewed as one likes.
func TestChanceOfMeanIsBinomial(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ draws, dear, chance float64 }{
		{1, 0, 0.3}, {5, 5, 0.3}, {20, 0, 0.9}, {3000, 0, 1e-3}, {3000, 1, 1e-3}, {1000, 300, 0.5}, {1e6, 9800, 0.01},
	} {
		d := distribution{[]float64{100, 1e6}, []float64{1 - c.chance, c.chance}}
		got := d.chanceOfMean(int(c.draws), (100*(c.draws-c.dear)+1e6*c.dear)/c.draws)
		if want := (distuv.Binomial{N: c.draws, P: c.chance}).CDF(c.dear); !(math.Abs(got/want-1) <= 0.1) {
			t.Errorf("%+v: got %v, want %v", c, got, want)
		}
	}
}

func TestPValueOfTwoGuessesCountsThePairs(t *testing.T) {
	t.Parallel()
	problem := ansatz.Problem{Instance: fixture.Mixed(4, 2, 1), Penalty: 1000}
	var costs, pairs []float64
	for state := range problem.AllStates() {
		costs = append(costs, problem.Cost(state))
	}
	for _, a := range costs {
		for _, b := range costs {
			pairs = append(pairs, (a+b)/2)
		}
	}
	slices.Sort(pairs)
	g := guess(t, problem)
	for _, share := range []float64{0, 0.001, 0.05, 0.7, 1} {
		mean := stat.Quantile(share, stat.Empirical, pairs, nil)
		if got, want := g.PValue(2, mean), stat.CDF(mean+1e-9, stat.Empirical, pairs, nil); len(costs) != 384 || !(math.Abs(got/want-1) <= 0.06) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestPValueOfEndlessGuessesIsNormal(t *testing.T) {
	t.Parallel()
	problem := ansatz.Problem{Instance: fixture.Mixed(4, 2, 1), Penalty: 50}
	g, spread := guess(t, problem), problem.Spread(1)
	for _, guesses := range []float64{1e6, 1e12} {
		if got := g.PValue(int64(guesses), spread.Mean-2*spread.Sigma/math.Sqrt(guesses)); !(math.Abs(got/0.02275-1) <= 0.05) {
			t.Errorf("%g guesses: got %v", guesses, got)
		}
	}
}

// One mean of seeded guesses in twenty lies below this one, so its p-value must be 0.05.
func TestGuessesAreSignificantOneTimeInTwenty(t *testing.T) {
	t.Parallel()
	const runs = 3000
	for _, c := range []struct {
		problem ansatz.Problem
		guesses int64
	}{
		{ansatz.Problem{Instance: fixture.Mixed(4, 2, 1), Penalty: 1e5}, 3},
		{ansatz.Problem{Instance: fixture.Plain(5, 3, 1), Penalty: 50, Algorithm: ansatz.Indexed}, 40},
		{ansatz.Problem{Instance: fixture.Mixed(8, 2, 1), Penalty: 50, Routes: ansatz.Runs}, 20},
	} {
		if testing.Short() && c.problem.States() > mostListed {
			continue
		}
		rng, means, bests := rand.New(rand.NewPCG(1, 2)), make([]float64, runs), slices.Repeat([]float64{math.Inf(1)}, runs)
		for i := range means {
			for range c.guesses {
				state := c.problem.RandomState(rng)
				cost := c.problem.Cost(state)
				if means[i] += cost / float64(c.guesses); c.problem.Instance.Overload(c.problem.Trips(state)) == 0 {
					bests[i] = min(bests[i], cost)
				}
			}
		}
		slices.Sort(means)
		slices.Sort(bests)
		g := guess(t, c.problem)
		if got := g.PValue(c.guesses, means[runs/20]); !(math.Abs(got-0.05) <= 0.015) {
			t.Errorf("%s: got %v", c.problem.Instance.Name, got)
		}
		if got, _ := g.Best(c.guesses); !(bests[runs*46/100] <= got && got <= bests[runs*54/100]) {
			t.Errorf("%s: the best is %v, and that of half the runs %v", c.problem.Instance.Name, got, bests[runs/2])
		}
	}
}

func TestASampleOfTheStatesProvesNoMoreThanItsSize(t *testing.T) {
	t.Parallel()
	g := guess(t, ansatz.Problem{Instance: fixture.Mixed(20, 2, 1), Penalty: 5})
	if got := g.PValue(1e12, g.Mean-g.MeanError); !(math.Abs(got-0.1587) <= 0.01) {
		t.Errorf("one standard error below the sample's mean: got %v", got)
	}
	if _, upperBound := g.Best(1e12); !upperBound {
		t.Error("the best of the sample passes for that of all")
	}
}

func TestEqualCostsAreNeverSignificant(t *testing.T) {
	t.Parallel()
	problem := ansatz.Problem{Instance: fixture.Plain(1, 2, 1)}
	g := guess(t, problem)
	if got := g.PValue(1000, g.Mean*(1-1e-15)); got != 1 {
		t.Errorf("got %v", got)
	}
}
