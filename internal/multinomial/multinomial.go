// Package multinomial shares trials among outcomes, without making them one by one.
package multinomial

import (
	"iter"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Weights are the relative chances of outcomes 0, 1, …. The zero value has no outcomes.
type Weights struct {
	before []float64 // before[i] is the sum of the weights below i, and its last is the sum of all
}

// Add appends an outcome.
func (w *Weights) Add(weight float64) {
	if len(w.before) == 0 {
		w.before = append(w.before, 0)
	}
	w.before = append(w.before, w.before[len(w.before)-1]+weight)
}

// Reset removes all outcomes.
func (w *Weights) Reset() { w.before = w.before[:0] }

// Split yields, in order, each outcome that comes up in so many trials, and how often. It halves the
// outcomes again and again, with one binomial draw for each range that has any trials.
func (w *Weights) Split(rng *rand.Rand, trials int) iter.Seq2[int, int] {
	return func(yield func(outcome, hits int) bool) {
		var split func(low, high, trials int) bool
		split = func(low, high, trials int) bool {
			if trials <= 0 || high <= low {
				return true
			} else if high == low+1 {
				return yield(low, trials)
			}
			middle := (low + high) / 2
			lower := binomial(rng, trials, (w.before[middle]-w.before[low])/(w.before[high]-w.before[low]))
			return split(low, middle, lower) && split(middle, high, trials-lower)
		}
		split(0, len(w.before)-1, trials)
	}
}

// binomial returns how many of n uniform numbers fall below p. It is exact at any n, where
// distuv.Binomial subtracts log-factorials that have no digits left to differ in.
func binomial(rng *rand.Rand, n int, p float64) (below int) {
	const few = 16 // successes that are quicker to find one by one
	expected := float64(n) * p
	switch {
	case p > 0.5:
		return n - binomial(rng, n, 1-p)
	case !(expected > 0):
		return 0
	case expected < few: // the gaps between successes are geometric
		for rate, place := -math.Log1p(-p), 0.0; ; below++ {
			if place += 1 + math.Floor(rng.ExpFloat64()/rate); place > float64(n) {
				return below
			}
		}
	}
	// The k-th smallest number is beta distributed, and those on either side of it are uniform
	// again. With k as expected, about √k successes stay in doubt.
	k := int(expected)
	kth := distuv.Beta{Alpha: float64(k), Beta: float64(n - k + 1), Src: rng}.Rand()
	if kth < p {
		return k + binomial(rng, n-k, (p-kth)/(1-kth))
	}
	return binomial(rng, k-1, p/kth)
}
