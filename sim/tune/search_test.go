package tune

import (
	"context"
	"errors"
	"math"
	"testing"

	"qwoac/ansatz"
)

// bowl is least at the given layers, and counts its runs.
func bowl(bottom []ansatz.Layer, runs *int) Objective {
	return func(_ context.Context, layers []ansatz.Layer) (sum float64, _ error) {
		*runs++
		for l, layer := range layers {
			gamma, time := layer.Gamma-bottom[l].Gamma, layer.Time-bottom[l].Time
			sum += 3*gamma*gamma + time*time
		}
		return sum, nil
	}
}

var start = ansatz.Schedule{Gamma: -1, Time: 1, Beta: 0.5}

func TestSearchFindsAKnownMinimumAndCountsEveryRun(t *testing.T) {
	bottom := ansatz.Schedule{Gamma: -1.7, Time: 0.6, Beta: 0.2}.Layers(3, 1)
	var runs int
	search := Search{Objective: bowl(bottom, &runs), Sigma: 1}
	linear, err := search.Linear(t.Context(), 3, start)
	if err != nil || !(linear.Expectation <= 1e-4) || !linear.Converged || linear.Evaluations != runs {
		t.Fatalf("got %+v, %v after %d runs", linear, err, runs)
	}
	bottom[1].Time += 0.5 // off every linear schedule
	runs = 0
	if linear, _ = search.Linear(t.Context(), 3, start); linear.Expectation < 0.1 {
		t.Fatalf("a linear schedule reached %v", linear.Expectation)
	}
	free, err := search.Free(t.Context(), linear)
	if err != nil || !(free.Expectation <= 1e-4) || free.Schedule != nil || free.Evaluations != runs {
		t.Errorf("got %+v, %v after %d runs", free, err, runs)
	}
}

func TestSearchKeepsToItsBudget(t *testing.T) {
	bottom := []ansatz.Layer{{Gamma: -3, Time: 0.1}, {Gamma: -1, Time: 2}, {Gamma: -2, Time: 1}}
	previous := math.Inf(1)
	for budget := 1; budget <= 40; budget++ {
		var runs int
		search := Search{Objective: bowl(bottom, &runs), Sigma: 1, Budget: budget}
		fit, _ := search.Linear(t.Context(), 3, start)
		fit, err := search.Free(t.Context(), fit)
		if err != nil || runs != budget || fit.Evaluations != budget || fit.Converged || fit.Expectation > previous {
			t.Fatalf("budget %d: got %+v, %v after %d runs", budget, fit, err, runs)
		}
		if previous, _ = search.Objective(t.Context(), fit.Layers); previous != fit.Expectation {
			t.Fatalf("budget %d: the layers give %v, not %v", budget, previous, fit.Expectation)
		}
	}
}

func TestSearchKeepsBetaInRange(t *testing.T) {
	bottom := ansatz.Schedule{Gamma: -1, Time: 1, Beta: -0.5}.Layers(4, 1)
	fit, err := Search{Objective: bowl(bottom, new(int)), Sigma: 1}.Linear(t.Context(), 4, start)
	if err != nil || fit.Schedule.Beta < 0 || fit.Schedule.Beta > 0.01 {
		t.Errorf("got %+v, %v", fit.Schedule, err)
	}
}

func TestSearchStopsAtTheFirstError(t *testing.T) {
	for failAt := 1; failAt < 10; failAt++ {
		var runs int
		inner := bowl(make([]ansatz.Layer, 2), &runs)
		_, err := Search{Sigma: 1, Objective: func(ctx context.Context, layers []ansatz.Layer) (float64, error) {
			if value, _ := inner(ctx, layers); runs < failAt {
				return value, nil
			}
			return 0, context.Canceled
		}}.Linear(t.Context(), 2, start)
		if !errors.Is(err, context.Canceled) || runs != failAt {
			t.Errorf("failing at run %d: got %v after %d", failAt, err, runs)
		}
	}
}
