package tune

import (
	"context"

	"qwoac/ansatz"
	"qwoac/sim/exact"
)

// ensemble is one or more problems of one size that share their angles, each in units of its own σ.
type ensemble struct {
	members []member
	walk    ansatz.Walk
}

type member struct {
	state  *exact.Simulator
	spread ansatz.Spread
}

func newEnsemble(ctx context.Context, problems []ansatz.Problem, options Options) (*ensemble, error) {
	e := &ensemble{walk: options.Walk}
	for _, problem := range problems {
		state, err := exact.New(ctx, problem, exact.Options{Ranks: options.Ranks})
		if err != nil {
			return nil, err
		}
		e.members = append(e.members, member{state, problem.Spread(options.Seed)})
	}
	return e, nil
}

// loss returns the mean of (⟨C⟩ − mean)/σ.
func (e *ensemble) loss(ctx context.Context, layers []ansatz.Layer) (float64, error) {
	var sum float64
	for _, m := range e.members {
		if m.spread.Sigma == 0 {
			continue
		}
		if err := m.state.Run(ctx, scaled(layers, 1/m.spread.Sigma, 1), e.walk); err != nil {
			return 0, err
		}
		expectation, err := m.state.Expectation(ctx)
		if err != nil {
			return 0, err
		}
		sum += (expectation - m.spread.Mean) / m.spread.Sigma
	}
	return sum / float64(len(e.members)), nil
}

// prepareGradient makes room for the second states, or says why there is none.
func (e *ensemble) prepareGradient(ctx context.Context) error {
	for _, m := range e.members {
		if err := m.state.PrepareGradient(ctx); err != nil {
			return err
		}
	}
	return nil
}

// gradient returns that of loss.
func (e *ensemble) gradient(ctx context.Context, layers []ansatz.Layer) ([]ansatz.Layer, error) {
	sum := make([]ansatz.Layer, len(layers))
	for _, m := range e.members {
		sigma := m.spread.Sigma
		if sigma == 0 {
			continue
		}
		slopes, err := m.state.Gradient(ctx, scaled(layers, 1/sigma, 1), e.walk)
		if err != nil {
			return nil, err
		}
		for l, slope := range slopes {
			sum[l].Gamma += slope.Gamma / sigma / sigma
			sum[l].Time += slope.Time / sigma
		}
	}
	share := 1 / float64(len(e.members))
	return scaled(sum, share, share), nil
}
