package shots

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"qwoac/internal/multinomial"
)

const (
	replicates = 20_000 // of a sum, which gives a chance near 0.05 to 1% of itself
	mostBands  = 16
	fewDraws   = 8 // from one band, which are made one by one

	// Costs that differ by no more than this share are equal but for the order of a sum.
	costRounding = 1e-11
)

// distribution gives a weight to each of some values, which are in rising order.
type distribution struct{ values, weights []float64 }

func (d *distribution) add(value, weight float64) {
	if last := len(d.values) - 1; last >= 0 && value-d.values[last] <= costRounding/10*math.Abs(value) {
		d.weights[last] += weight
		return
	}
	d.values, d.weights = append(d.values, value), append(d.weights, weight)
}

func (d distribution) moments() (mean, variance float64) {
	if len(d.values) == 1 {
		return d.values[0], 0
	}
	mean, variance = stat.PopMeanVariance(d.values, d.weights)
	return mean, max(0, variance)
}

// tiltTo returns the distribution with each weight multiplied by exp(slope·(value − mean) − logScale),
// where the slope is such as to give it that mean, or to come as near as the values allow.
func (d distribution) tiltTo(mean float64) (tilted distribution, slope, logScale float64) {
	tilted = distribution{d.values, slices.Clone(d.weights)}
	_, variance := d.moments()
	if variance == 0 {
		return tilted, 0, 0
	}
	// The slope is sinh(x)/σ, so that one search finds both tiny and huge ones.
	const reach, halvings = 20, 50
	for x, step := 0.0, reach/2.0; step > reach/math.Exp2(halvings); step /= 2 {
		slope = math.Sinh(x) / math.Sqrt(variance)
		logScale = max(slope*(d.values[0]-mean), slope*(d.values[len(d.values)-1]-mean))
		var excess, total float64
		for i, value := range d.values {
			tilted.weights[i] = d.weights[i] * math.Exp(slope*(value-mean)-logScale)
			excess += tilted.weights[i] * (value - mean)
			total += tilted.weights[i]
		}
		floats.Scale(1/total, tilted.weights)
		logScale += math.Log(total / floats.Sum(d.weights))
		x -= math.Copysign(step, excess)
	}
	return tilted, slope, logScale
}

// chanceOfMean returns the chance that the mean of so many draws is no more than limit. It draws sums
// from the distribution tilted to that mean, where half of them count, and weights them back.
func (d distribution) chanceOfMean(draws int, limit float64) float64 {
	limit = max(limit, d.values[0]) // a sample may have missed lower values, but they are no likelier
	tilted, slope, logScale := d, 0.0, 0.0
	if mean, _ := d.moments(); limit < mean {
		tilted, slope, logScale = d.tiltTo(limit)
	}
	bands := tilted.bands()
	var weights multinomial.Weights
	for _, b := range bands {
		weights.Add(b.upTo[len(b.upTo)-1])
	}
	rng, chance := rand.New(rand.NewPCG(1, 1)), 0.0
	for range replicates {
		var excess float64
		for i, hits := range weights.Split(rng, draws) {
			excess += bands[i].excess(hits, limit, rng)
		}
		if excess <= costRounding*math.Abs(limit)*float64(draws) {
			chance += math.Exp(float64(draws)*logScale - slope*min(0, excess))
		}
	}
	return chance / replicates
}

// band is a range of values so narrow that a sum of several is as good as normal.
type band struct {
	distribution
	mean, variance float64
	upTo           []float64 // the running sum of the weights
}

func newBand(values, weights []float64) band {
	b := band{distribution: distribution{values, weights}, upTo: floats.CumSum(make([]float64, len(weights)), weights)}
	if b.mean = values[0]; b.upTo[len(weights)-1] > 0 {
		b.mean, b.variance = b.moments()
	}
	return b
}

// bands cuts the distribution at the mean of whichever band adds most to the variance, again and again.
func (d distribution) bands() []band {
	bands := []band{newBand(d.values, d.weights)}
	for len(bands) < mostBands {
		spreads := make([]float64, len(bands))
		for i, b := range bands {
			spreads[i] = b.variance * b.upTo[len(b.upTo)-1]
		}
		i := floats.MaxIdx(spreads)
		if spreads[i] == 0 {
			break
		}
		b := bands[i]
		cut := min(max(1, sort.SearchFloat64s(b.values, b.mean)), len(b.values)-1)
		bands = slices.Replace(bands, i, i+1, newBand(b.values[:cut], b.weights[:cut]), newBand(b.values[cut:], b.weights[cut:]))
	}
	return bands
}

// excess draws so many values, and adds up how far they lie above a level.
func (b *band) excess(draws int, level float64, rng *rand.Rand) (sum float64) {
	if n := float64(draws); draws > fewDraws || b.variance == 0 {
		return n*(b.mean-level) + math.Sqrt(n*b.variance)*rng.NormFloat64()
	}
	for range draws {
		sum += b.values[sort.SearchFloat64s(b.upTo, rng.Float64()*b.upTo[len(b.upTo)-1])] - level
	}
	return sum
}
