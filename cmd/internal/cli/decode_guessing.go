package cli

import (
	"context"
	"fmt"
	"io"
	"math"

	"qwoac/ansatz"
	"qwoac/internal/words"
	"qwoac/shots"
)

// significance is the p-value from which shots are said to look like noise.
const significance = 0.05

// guessingResult sets the valid shots beside as many uniform guesses. What needs their number is
// nil for probabilities, and where no shot is valid.
type guessingResult struct {
	UniformExpectation      float64  `json:"uniform_expectation"`
	UniformExpectationError float64  `json:"uniform_expectation_error"` // 0 unless it is from a sample
	PValue                  *float64 `json:"p_value"`
	LooksLikeNoise          *bool    `json:"looks_like_noise"`
	UniformBest             *float64 `json:"uniform_best"`         // the median; nil if that is nothing feasible
	UniformBestAtMost       bool     `json:"uniform_best_at_most"` // so many guesses outdo the sample

	guesses int64
}

func newGuessingResult(ctx context.Context, problem ansatz.Problem, counts shots.Counts, tally shots.Tally) (guessingResult, error) {
	guessing, err := shots.Guess(ctx, problem)
	if err != nil {
		return guessingResult{}, err
	}
	r := guessingResult{UniformExpectation: guessing.Mean, UniformExpectationError: guessing.MeanError}
	if counts.Shots == 0 || tally.Valid == 0 {
		return r, nil
	}
	r.guesses = max(1, int64(math.Round(tally.Valid)))
	r.PValue = new(guessing.PValue(r.guesses, tally.Expectation))
	r.LooksLikeNoise = new(*r.PValue >= significance)
	var best float64
	if best, r.UniformBestAtMost = guessing.Best(r.guesses); !math.IsInf(best, 0) {
		r.UniformBest = &best
	}
	return r, nil
}

func (r guessingResult) print(w io.Writer) {
	fmt.Fprintf(w, "mean cost of uniform guesses %s", costText(r.UniformExpectation, 6))
	if r.UniformExpectationError > 0 {
		fmt.Fprintf(w, " ± %.2g", r.UniformExpectationError)
	}
	switch {
	case r.PValue == nil:
		fmt.Fprintln(w, "; a p-value needs a count of valid shots")
		return
	case *r.PValue <= shots.SmallestPValue:
		fmt.Fprintf(w, "; p-value below %g\n", shots.SmallestPValue)
	default:
		fmt.Fprintf(w, "; p-value %.2g\n", *r.PValue)
	}
	guesses := words.Count(r.guesses, "valid shot")
	switch {
	case r.UniformBest != nil && r.UniformBestAtMost:
		fmt.Fprintf(w, "guessing in place of the %s would typically find a cost of %s or less\n", guesses, costText(*r.UniformBest, 10))
	case r.UniformBest != nil:
		fmt.Fprintf(w, "guessing in place of the %s would typically find a best cost of %s\n", guesses, costText(*r.UniformBest, 10))
	case r.UniformBestAtMost:
		fmt.Fprintf(w, "feasible guesses are too rare to say what guessing in place of the %s would find\n", guesses)
	default:
		fmt.Fprintf(w, "guessing in place of the %s would typically find nothing feasible\n", guesses)
	}
	if *r.LooksLikeNoise {
		fmt.Fprintln(w, "These shots look like noise: their mean cost does not tell them from guessing.")
	}
}
