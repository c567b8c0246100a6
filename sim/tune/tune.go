package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"qwoac/ansatz"
	"qwoac/internal/cluster"
	"qwoac/internal/memory"
	"qwoac/sim/exact"
)

// MaxStates is the most states that Tune simulates unless told to. It does not depend on the
// machine, so neither do the angles.
const MaxStates = 5e7

// Options adjusts Tune. The zero value tunes one layer of the true walk.
type Options struct {
	Layers int
	Free   bool        // tune all 2p angles, after (γ, t, β)
	Walk   ansatz.Walk // the walk that the circuit will have, or exact.TrueWalk; the indexed QWOA ignores it
	Budget int         // as in Search
	Seed   uint64      // of the sub-instances, and of σ where that is sampled

	// SubCustomers is the size of the sub-instances to tune on, and n or more means the instance
	// itself. With 0, only an instance of more than MaxStates states is cut down.
	SubCustomers int

	// The rest are optional.
	Progress   func(done, total int)
	Warn       func(text string)
	Checkpoint *Checkpoint   // to go on from, and to keep the progress in
	Ranks      cluster.Group // as in exact.Options
}

// Result is what Tune found.
type Result struct {
	Angles
	Evaluations int  // runs of the instance, or of all its sub-instances together, with two for a gradient
	Converged   bool // false if the budget ran out first

	// Gain is how far the expected cost fell below the mean, in σ. Where the angles were carried
	// over, it is the mean gain on the sub-instances, and says nothing of the instance itself.
	Gain float64

	// State is the algorithm's state with the tuned angles, or nil where they were carried over.
	State *exact.Simulator
}

// Tune minimises the expected penalised cost, starting from the default schedule.
func Tune(ctx context.Context, problem ansatz.Problem, options Options) (*Result, error) {
	if options.Layers == 0 {
		options.Layers = 1
	}
	if problem.Algorithm == ansatz.Indexed {
		options.Walk = exact.TrueWalk
	}
	if err := options.validate(problem); err != nil {
		return nil, err
	}
	result := &Result{Angles: Angles{
		Instance:    problem.Instance.Name,
		Digest:      problem.Instance.Digest(),
		Algorithm:   problem.Algorithm,
		Routes:      problem.Routes,
		Penalty:     problem.Penalty,
		Sigma:       problem.Spread(options.Seed).Sigma,
		CarriedOver: planCarryOver(problem, options),
	}}
	if !(result.Sigma <= math.MaxFloat64) {
		return nil, errOverflow
	}
	if options.Walk != exact.TrueWalk {
		result.Walk = &options.Walk
	}
	problems := []ansatz.Problem{problem}
	if result.CarriedOver != nil {
		problems = result.CarriedOver.draw(problem)
	}
	course := settings{
		Instance: result.Instance, Digest: result.Digest, Algorithm: problem.Algorithm, Routes: problem.Routes, Penalty: problem.Penalty,
		Layers: options.Layers, Free: options.Free, Walk: result.Walk, SubCustomers: problems[0].Instance.Customers(), Seed: options.Seed,
	}
	checkpoint := cmp.Or(options.Checkpoint, new(Checkpoint))
	if err := checkpoint.match(course); err != nil {
		return nil, err
	}
	samples, err := newEnsemble(ctx, problems, options)
	if err != nil {
		return nil, err
	}

	search := Search{Objective: samples.loss, Sigma: 1, Budget: options.Budget, Progress: options.Progress}
	if search.Gradient, err = chooseGradient(ctx, samples, checkpoint, options.Warn); err != nil {
		return nil, err
	}
	checkpoint.attach(&search, course)
	fit, err := search.Linear(ctx, options.Layers, problems[0].DefaultSchedule(options.Layers))
	if err == nil && options.Free {
		fit, err = search.Free(ctx, fit)
	}
	if err != nil {
		return nil, err
	}
	result.Evaluations, result.Converged, result.Gain = fit.Evaluations, fit.Converged, 0-fit.Expectation
	result.adopt(fit, problems[0], problem)
	if result.CarriedOver != nil {
		return result, nil
	}
	result.State = samples.members[0].state
	return result, result.State.Run(ctx, result.Layers, options.Walk)
}

// chooseGradient returns the gradient by a backward run if its second state fits, and else nil. A search
// that has begun keeps to its way, since the other would lead it elsewhere.
func chooseGradient(ctx context.Context, samples *ensemble, from *Checkpoint, warn func(string)) (Gradient, error) {
	begun := from.Len() > 0
	if begun && from.file.Gradients == differences {
		return nil, nil
	}
	switch err := samples.prepareGradient(ctx); {
	case err == nil:
		return samples.gradient, nil
	case !errors.Is(err, memory.ErrTooLarge):
		return nil, err
	case begun:
		return nil, fmt.Errorf("%w, as in the search that %s holds", err, from.name)
	case warn != nil:
		warn(fmt.Sprintf("%v, so gradients are finite differences, at one evaluation for each parameter", err))
	}
	return nil, nil
}

func (o Options) validate(problem ansatz.Problem) error {
	switch {
	case o.Layers < 1 || o.Layers > ansatz.MaxLayers:
		return fmt.Errorf("there must be 1 to %d layers, not %d", ansatz.MaxLayers, o.Layers)
	case o.Budget < 0:
		return fmt.Errorf("the budget of evaluations cannot be %d", o.Budget)
	case o.SubCustomers < 0:
		return fmt.Errorf("sub-instances cannot have %d customers", o.SubCustomers)
	}
	spec := ansatz.Spec{Problem: problem, Layers: make([]ansatz.Layer, o.Layers), Walk: o.Walk}
	if o.Walk == exact.TrueWalk {
		spec.Walk = ansatz.DefaultWalk()
	}
	return spec.Validate()
}

// adopt takes angles that were found for σ = 1 at one size, and scales them to a.Sigma and another size.
func (a *Angles) adopt(fit Fit, from, to ansatz.Problem) {
	gammaFrom, timeFrom := from.Scale()
	gammaTo, timeTo := to.Scale()
	gamma, time := gammaTo/gammaFrom, timeTo/timeFrom
	if s := fit.Schedule; s != nil {
		a.Schedule = &ansatz.Schedule{Gamma: s.Gamma * gamma, Time: s.Time * time, Beta: s.Beta}
		a.Layers = a.Schedule.Layers(len(fit.Layers), a.Sigma)
		return
	}
	if a.Sigma > 0 {
		gamma /= a.Sigma
	}
	a.Layers = scaled(fit.Layers, gamma, time)
}

func scaled(layers []ansatz.Layer, gamma, time float64) []ansatz.Layer {
	out := make([]ansatz.Layer, len(layers))
	for l, layer := range layers {
		out[l] = ansatz.Layer{Gamma: layer.Gamma * gamma, Time: layer.Time * time}
	}
	return out
}
