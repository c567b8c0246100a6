// Package compare simulates PS-QWOA and the earlier algorithms exactly, and tunes them all alike:
// with one optimiser, one stopping rule and one budget, each from its own measured start.
package compare

import (
	"context"

	"qwoac/ansatz"
	"qwoac/sim/exact"
	"qwoac/sim/tune"
)

// The names of the algorithms and of the schedules.
const (
	NameProductSpace = "ps-qwoa"
	NameIndexed      = "indexed-qwoa"
	NameQAOA         = "penalty-qaoa"

	Uniform = "uniform" // no layers
	Linear  = "linear"
	Free    = "free"
)

// Algorithm is one way to search a problem by alternating layers.
type Algorithm struct {
	Name   string
	States float64       // how many the search is spread over
	Spread ansatz.Spread // of the cost over those states
	Limits exact.Summary // the cheapest feasible and infeasible costs

	GammaUnit, TimeUnit float64 // in which good schedules are alike at every size
	Start               func(p int) ansatz.Schedule
	Expectation         tune.Objective
	Odds                func(ctx context.Context, layers []ansatz.Layer) (exact.Odds, error)
}

// Row is how well an algorithm does with tuned angles.
type Row struct {
	Algorithm   string  `json:"algorithm"`
	Schedule    string  `json:"schedule"`
	Layers      int     `json:"layers"`
	Expectation float64 `json:"expectation"`
	POptimal    float64 `json:"p_optimal"`
	PFeasible   float64 `json:"p_feasible"`
	Evaluations int     `json:"evaluations"`
	Converged   bool    `json:"converged"`
}

// Plan says how to tune.
type Plan struct {
	Layers   int  // 0: the start state alone
	Free     bool // go on from the linear schedule to all 2p angles
	Budget   int  // as in tune.Search
	Progress func(done, total int)
}

// Tune returns a row for the linear schedule, and one for the free schedule if the plan has it.
func (a *Algorithm) Tune(ctx context.Context, plan Plan) ([]Row, error) {
	if plan.Layers == 0 {
		row, err := a.Measure(ctx, Uniform, tune.Fit{Converged: true})
		return []Row{row}, err
	}
	search := tune.Search{Objective: a.Expectation, Sigma: a.Spread.Sigma, Budget: plan.Budget, Progress: plan.Progress}
	fit, err := search.Linear(ctx, plan.Layers, a.Start(plan.Layers))
	if err != nil {
		return nil, err
	}
	linear, err := a.Measure(ctx, Linear, fit)
	if err != nil || !plan.Free {
		return []Row{linear}, err
	}
	if fit, err = search.Free(ctx, fit); err != nil {
		return nil, err
	}
	free, err := a.Measure(ctx, Free, fit)
	return []Row{linear, free}, err
}

// Measure returns the row for a fit.
func (a *Algorithm) Measure(ctx context.Context, schedule string, fit tune.Fit) (Row, error) {
	odds, err := a.Odds(ctx, fit.Layers)
	return Row{
		Algorithm: a.Name, Schedule: schedule, Layers: len(fit.Layers),
		Expectation: odds.Expectation, POptimal: odds.POptimal, PFeasible: odds.PFeasible,
		Evaluations: fit.Evaluations, Converged: fit.Converged,
	}, err
}

// ProductSpace returns PS-QWOA with the given walk, and the problem's reading of routes.
func ProductSpace(ctx context.Context, problem ansatz.Problem, walk ansatz.Walk) (*Algorithm, error) {
	problem.Algorithm = ansatz.PS
	state, err := exact.New(ctx, problem, exact.Options{})
	if err != nil {
		return nil, err
	}
	summary, err := state.Summary(ctx)
	e := problem.Encoding()
	a := &Algorithm{Name: NameProductSpace, States: e.States(), Spread: problem.Spread(1), Limits: summary}
	a.GammaUnit, a.TimeUnit = e.Scale()
	a.Start = problem.DefaultSchedule
	a.Expectation = func(ctx context.Context, layers []ansatz.Layer) (float64, error) {
		if err := state.Run(ctx, layers, walk); err != nil {
			return 0, err
		}
		return state.Expectation(ctx)
	}
	a.Odds = func(ctx context.Context, layers []ansatz.Layer) (exact.Odds, error) {
		if err := state.Run(ctx, layers, walk); err != nil {
			return exact.Odds{}, err
		}
		summary, err := state.Summary(ctx)
		return summary.Odds, err
	}
	return a, err
}

// fromLevels returns an algorithm whose run gives the chance of each level of a spectrum.
func fromLevels(a Algorithm, s *spectrum, run func(context.Context, []ansatz.Layer) ([]float64, error)) *Algorithm {
	a.States, a.Spread, a.Limits = s.states(), s.spread(), s.limits()
	a.Odds = func(ctx context.Context, layers []ansatz.Layer) (exact.Odds, error) {
		chances, err := run(ctx, layers)
		return s.odds(chances, a.Limits), err
	}
	a.Expectation = func(ctx context.Context, layers []ansatz.Layer) (float64, error) {
		odds, err := a.Odds(ctx, layers)
		return odds.Expectation, err
	}
	return &a
}
