package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/internal/progress"
	"qwoac/internal/words"
	"qwoac/sim/compare"
	"qwoac/sim/tune"
)

// searchFlags say how to tune.
type searchFlags struct {
	schedule     string
	budget       int
	subCustomers int
}

func (f *searchFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.schedule, "schedule", compare.Linear, "`kind` of schedule to tune: linear for (γ, t, β), or free for all 2P angles")
	registerBudget(cmd, &f.budget)
	flags.IntVar(&f.subCustomers, "sub-customers", 0, "tune on sub-instances of `N` customers (default: only if the instance is too large)")
	complete(cmd, "schedule", compare.Linear, compare.Free)
}

func registerBudget(cmd *cobra.Command, budget *int) {
	cmd.Flags().IntVar(budget, "evaluations", 0, "stop a search after `N` evaluations (default: 50 for each parameter)")
}

// search runs tune.Tune, with the options that these flags set filled in.
func (f *searchFlags) search(cmd *cobra.Command, problem ansatz.Problem, options tune.Options) (*tune.Result, error) {
	if f.schedule != compare.Linear && f.schedule != compare.Free {
		return nil, fmt.Errorf("unknown schedule %q: use linear or free", f.schedule)
	}
	if err := cmp.Or(positive(cmd, "evaluations", f.budget), positive(cmd, "sub-customers", f.subCustomers)); err != nil {
		return nil, err
	}
	bar := progress.New(cmd.ErrOrStderr(), "tuning")
	options.Free, options.Budget, options.SubCustomers, options.Progress = f.schedule == compare.Free, f.budget, f.subCustomers, bar.Update
	options.Warn = func(text string) { notef(cmd, "warning: %s", text) }
	result, err := tune.Tune(cmd.Context(), problem, options)
	bar.Close()
	if err == nil && !result.Converged {
		notef(cmd, "warning: the search had not settled after %s: raise --evaluations", words.Count(result.Evaluations, "evaluation"))
	}
	return result, err
}

// tuningFlags let a command tune the angles before it builds the circuit.
type tuningFlags struct {
	searchFlags
	enabled bool
}

func (f *tuningFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.enabled, "tune", false, "tune the angles first, as the tune command does")
	f.searchFlags.register(cmd)
}

// apply tunes the settings' angles, if asked to.
func (f *tuningFlags) apply(cmd *cobra.Command, s *settings, seed uint64) error {
	switch {
	case !f.enabled && given(cmd, "schedule", "evaluations", "sub-customers"):
		return errors.New("--schedule, --evaluations and --sub-customers need --tune")
	case !f.enabled:
		return nil
	case given(cmd, "angles") || given(cmd, scheduleFlagNames...):
		return errors.New("--tune finds the angles, so --angles, --gamma, --time, --beta and --sigma do not apply")
	}
	result, err := f.search(cmd, s.Problem, tune.Options{Layers: len(s.Layers), Walk: s.Walk, Seed: seed})
	if err != nil {
		return err
	}
	s.adopt(cmd, &result.Angles)
	notef(cmd, "tuned in %s, to %.3g σ below the mean cost", words.Count(result.Evaluations, "evaluation"), result.Gain)
	return nil
}
