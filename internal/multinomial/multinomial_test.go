package multinomial

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// The draws are binned at the mean and at 1 and 2 σ either side, and held to the exact chances, or
// to the normal ones where those differ by under 10⁻⁵.
func TestBinomialHasTheRightDistribution(t *testing.T) {
	const draws = 20_000
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		n int
		p float64
	}{{20, 0.5}, {40, 0.45}, {1000, 0.01}, {1000, 0.93}, {1e6, 0.3}, {1e9, 8e-9}, {1e12, 0.3}, {math.MaxInt64, 0.6}} {
		mean := float64(c.n) * c.p
		sigma := math.Sqrt(mean * (1 - c.p))
		cdf := distuv.Binomial{N: float64(c.n), P: c.p}.CDF
		if sigma > 1e5 {
			cdf = distuv.Normal{Mu: mean, Sigma: sigma}.CDF
		}
		edge := func(bin int) float64 { return math.Floor(mean + float64(bin-2)*sigma) }
		var seen [6]float64
		for range draws {
			bin, hits := 0, float64(binomial(rng, c.n, c.p))
			for bin < 5 && hits > edge(bin) {
				bin++
			}
			seen[bin]++
		}
		var pearson, before float64
		for bin, observed := range seen {
			upTo := 1.0
			if bin < 5 {
				upTo = cdf(edge(bin))
			}
			expected := draws * (upTo - before)
			pearson, before = pearson+(observed-expected)*(observed-expected)/expected, upTo
		}
		if tail := (distuv.ChiSquared{K: 5}).Survival(pearson); !(tail > 1e-4) {
			t.Errorf("n = %d, p = %v: bins %v, χ² = %v", c.n, c.p, seen, pearson)
		}
	}
}

func TestSplitGivesEveryTrialToAnOutcomeWithWeight(t *testing.T) {
	weights := []float64{0, 0, 3, 0, 1e-6, 5, 0}
	var w Weights
	for _, weight := range weights {
		w.Add(weight)
	}
	for _, trials := range []int{0, 1, 1e15} {
		total := 0
		for outcome, hits := range w.Split(rand.New(rand.NewPCG(1, 2)), trials) {
			total += hits
			want := float64(trials) * weights[outcome] / 8.000001
			if want == 0 || hits < 1 || !(math.Abs(float64(hits)-want) <= 5*math.Sqrt(want)) {
				t.Errorf("outcome %d came up in %d of %d trials", outcome, hits, trials)
			}
		}
		if total != trials {
			t.Errorf("%d of %d trials were made", total, trials)
		}
	}
}
