package tune

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"qwoac/ansatz"
)

const (
	evaluationsPerParameter = 50             // the default budget
	gradientEvaluations     = 2              // a backward run takes two states through the layers
	firstStep               = 0.25           // as a share of the starting angles
	difference              = 1e-6           // of a gradient, in first steps
	tolerance               = 1e-4           // σ: a smaller gain is no progress
	flat                    = 10 * tolerance // a gradient that has all but vanished
)

// Objective runs an algorithm once and returns its expected cost.
type Objective func(ctx context.Context, layers []ansatz.Layer) (float64, error)

// Gradient returns the derivative of an Objective by each angle, in that angle's place.
type Gradient func(ctx context.Context, layers []ansatz.Layer) ([]ansatz.Layer, error)

// Search minimises an objective by BFGS. Every run counts as an evaluation.
type Search struct {
	Objective Objective
	// Gradient is optional, and counts as two evaluations. Without it, gradients are forward differences,
	// which take one more run for each parameter, as they would on hardware.
	Gradient Gradient

	Sigma    float64               // the standard deviation of the cost
	Budget   int                   // the most evaluations in all; 0: 50 for each parameter of each stage
	Progress func(done, total int) // optional
}

// Fit is the best point that a search met.
type Fit struct {
	Schedule    *ansatz.Schedule // nil once the layers are free
	Layers      []ansatz.Layer
	Expectation float64
	Evaluations int
	Converged   bool // false if the budget ran out first
}

// Linear tunes (γ, t, β) for p layers, from a start with γ and t not 0. β stays between 0 and 1,
// and is not a parameter at p = 1.
func (s Search) Linear(ctx context.Context, p int, start ansatz.Schedule) (Fit, error) {
	origin := math.Asin(math.Sqrt(start.Beta))
	at := func(x []float64) Fit {
		schedule := ansatz.Schedule{Gamma: start.Gamma * (1 + firstStep*x[0]), Time: start.Time * (1 + firstStep*x[1]), Beta: 1}
		if p > 1 {
			schedule.Beta = math.Pow(math.Sin(origin+firstStep*x[2]), 2)
		}
		return Fit{Schedule: &schedule, Layers: schedule.Layers(p, s.Sigma)}
	}
	return s.minimize(ctx, min(3, 2*p), at, Fit{})
}

// Free goes on from a fit by tuning all 2p angles. Its evaluations include that fit's.
func (s Search) Free(ctx context.Context, from Fit) (Fit, error) {
	from.Schedule = nil
	if len(from.Layers) == 1 {
		return from, nil // the two angles were free already
	}
	var step ansatz.Layer
	for _, layer := range from.Layers {
		step.Gamma = max(step.Gamma, firstStep*math.Abs(layer.Gamma))
		step.Time = max(step.Time, firstStep*math.Abs(layer.Time))
	}
	at := func(x []float64) Fit {
		layers := slices.Clone(from.Layers)
		for l := range layers {
			layers[l].Gamma += step.Gamma * x[2*l]
			layers[l].Time += step.Time * x[2*l+1]
		}
		return Fit{Layers: layers}
	}
	return s.minimize(ctx, 2*len(from.Layers), at, from)
}

var (
	errSpent    = errors.New("the budget is spent")
	errOverflow = errors.New("the spread of the costs overflows: lower the penalty or scale the distances down")
)

// descent is one search in progress, over coordinates in which the start is 0.
type descent struct {
	Search
	at    func(x []float64) Fit
	best  Fit
	bestX []float64
	lastX []float64 // a gradient reuses the value at its own point
	last  float64
	err   error
}

func (s Search) minimize(ctx context.Context, parameters int, at func([]float64) Fit, from Fit) (Fit, error) {
	if !(s.Sigma <= math.MaxFloat64) {
		return Fit{}, errOverflow
	}
	if s.Budget == 0 {
		s.Budget = from.Evaluations + evaluationsPerParameter*parameters
	}
	d := &descent{Search: s, at: at, best: from, bestX: make([]float64, parameters)}
	if from.Layers != nil {
		d.lastX, d.last = slices.Clone(d.bestX), from.Expectation
	}
	if s.Sigma == 0 { // all states cost the same, whatever the angles
		d.value(ctx, d.bestX)
		d.best.Converged = true
		return d.best, d.err
	}
	problem := optimize.Problem{
		Func:   func(x []float64) float64 { return d.value(ctx, x) / s.Sigma },
		Grad:   func(gradient, x []float64) { d.gradient(ctx, gradient, x) },
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, d.err },
	}
	for {
		before := d.value(ctx, d.bestX)
		settings := &optimize.Settings{GradientThreshold: flat, Converger: noProgress()}
		if s.Gradient != nil && from.Layers != nil {
			settings = &optimize.Settings{Converger: &oneMore{Converger: noProgress()}}
		}
		_, stuck := optimize.Minimize(problem, slices.Clone(d.bestX), settings, &optimize.BFGS{Linesearcher: &optimize.Backtracking{}})
		// Backtracking needs no gradients, but can leave BFGS pointing uphill: then start it afresh.
		if stuck == nil || d.err != nil || !(before-d.best.Expectation > tolerance*s.Sigma) {
			break
		}
	}
	d.best.Converged = d.err == nil
	if errors.Is(d.err, errSpent) {
		return d.best, nil
	}
	return d.best, d.err
}

func noProgress() optimize.Converger {
	return &optimize.FunctionConverge{Absolute: tolerance, Iterations: 2}
}

// oneMore stops an iteration later than the usual rule. With a Gradient, an iteration over free angles
// is cheap, and this one takes the search past where differences would have left it.
type oneMore struct {
	optimize.Converger
	settled bool
}

func (o *oneMore) Converged(at *optimize.Location) optimize.Status {
	if o.settled {
		return optimize.FunctionConvergence
	}
	o.settled = o.Converger.Converged(at) != optimize.NotTerminated || floats.Norm(at.Gradient, math.Inf(1)) < flat
	return optimize.NotTerminated
}

// value returns the objective at x. After an error it runs nothing more.
func (d *descent) value(ctx context.Context, x []float64) float64 {
	if d.err != nil || slices.Equal(x, d.lastX) || !d.spend(1) {
		return d.last
	}
	fit := d.at(x)
	fit.Expectation, d.err = d.Objective(ctx, fit.Layers)
	if d.best.Layers == nil || fit.Expectation < d.best.Expectation {
		fit.Evaluations = d.best.Evaluations
		d.best, d.bestX = fit, slices.Clone(x)
	}
	d.lastX, d.last = slices.Clone(x), fit.Expectation
	return d.last
}

// spend counts evaluations that are about to be made, if the budget has them.
func (d *descent) spend(evaluations int) bool {
	if d.best.Evaluations+evaluations > d.Budget {
		d.err = errSpent
		return false
	}
	if d.best.Evaluations += evaluations; d.Progress != nil {
		d.Progress(d.best.Evaluations, d.Budget)
	}
	return true
}

func (d *descent) gradient(ctx context.Context, gradient, x []float64) {
	here, nearby := d.value(ctx, x), slices.Clone(x)
	if d.Gradient != nil {
		d.chainRule(ctx, gradient, x)
		return
	}
	for i := range x {
		nearby[i] += difference
		gradient[i] = (d.value(ctx, nearby) - here) / (difference * d.Sigma)
		nearby[i] = x[i]
	}
}

// chainRule turns the gradient by the angles into that by the coordinates. The map between them takes
// no run, so central differences serve for it.
func (d *descent) chainRule(ctx context.Context, gradient, x []float64) {
	clear(gradient)
	if d.err != nil || !d.spend(gradientEvaluations) {
		return
	}
	var slopes []ansatz.Layer
	if slopes, d.err = d.Gradient(ctx, d.at(x).Layers); d.err != nil {
		return
	}
	moved := func(i int, by float64) []ansatz.Layer {
		nearby := slices.Clone(x)
		nearby[i] += by
		return d.at(nearby).Layers
	}
	for i := range x {
		above, below := moved(i, difference), moved(i, -difference)
		for l, slope := range slopes {
			gradient[i] += slope.Gamma*(above[l].Gamma-below[l].Gamma) + slope.Time*(above[l].Time-below[l].Time)
		}
		gradient[i] /= 2 * difference * d.Sigma
	}
}
