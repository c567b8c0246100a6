package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/internal/compare"
	"qwoac/internal/memory"
	"qwoac/internal/progress"
	"qwoac/sim/exact"
	"qwoac/sim/tune"
)

var scheduleFlagNames = []string{"gamma", "time", "beta", "sigma"}

// settingsFromAngles is settings for --angles. The file also gives the penalty, and the walk unless flags do.
func (f *specFlags) settingsFromAngles(cmd *cobra.Command, path string) (s settings, err error) {
	switch {
	case given(cmd, scheduleFlagNames...):
		return s, errors.New("--angles gives every angle, so --gamma, --time, --beta and --sigma do not apply")
	case f.angles == "":
		return s, errors.New("--angles needs the name of a file")
	case f.angles == "-" && path == "-":
		return s, errors.New("only one file can come from standard input")
	}
	if s.Walk, err = f.walk(cmd); err != nil {
		return s, err
	}
	angles, err := readInput(cmd, f.angles, tune.ReadAngles)
	if err != nil {
		return s, err
	}
	if given(cmd, "layers") && f.layers != len(angles.Layers) {
		return s, fmt.Errorf("%s holds %s, but --layers is %d", f.angles, quantity(len(angles.Layers), "layer"), f.layers)
	}
	if !given(cmd, "penalty") {
		_ = cmd.Flags().Set("penalty", fmt.Sprint(angles.Penalty))
	}
	if s.Problem, err = f.problem(cmd, path); err != nil {
		return s, err
	}
	if err := angles.Match(s.Problem); err != nil {
		return s, fmt.Errorf("%s: %w", f.angles, err)
	}
	s.walkChosen = walkGiven(cmd) || angles.Walk != nil
	if angles.Walk != nil && !walkGiven(cmd) {
		s.Walk = *angles.Walk
	} else if angles.Walk != nil && s.Walk != *angles.Walk {
		notef(cmd, "warning: the angles were tuned for another walk (%s)", describeWalk(*angles.Walk))
	}
	s.adopt(cmd, angles)
	return s, s.Validate()
}

// adopt replaces the angles by tuned ones.
func (s *settings) adopt(cmd *cobra.Command, angles *tune.Angles) {
	s.Layers, s.schedule, s.spread.Sigma = angles.Layers, angles.Schedule, angles.Sigma
	if angles.CarriedOver != nil {
		notef(cmd, "the angles are %s", describeCarryOver(angles.CarriedOver))
	}
}

func describeCarryOver(c *tune.CarryOver) string {
	return fmt.Sprintf("carried over from %s of %s and %s (seed %d), not tuned on the instance itself",
		quantity(c.Instances, "sub-instance"), quantity(c.Customers, "customer"), quantity(c.Vehicles, "vehicle"), c.Seed)
}

func describeWalk(walk ansatz.Walk) string {
	switch walk.Method {
	case ansatz.Trotter:
		return fmt.Sprintf("%s of order %d", quantity(walk.Steps, "Trotter step"), walk.Order)
	case ansatz.Qubitized:
		return fmt.Sprintf("qubitized walk within %g", walk.Error)
	}
	return "true walk"
}

// exactWalk is the --walk that asks a simulation for the true walk.
const exactWalk = "exact"

// registerSimulated is register for a command that can also simulate the true walk.
func (f *walkFlags) registerSimulated(cmd *cobra.Command, method string) {
	f.register(cmd)
	flag := cmd.Flags().Lookup("walk")
	f.method, flag.DefValue, flag.Usage = method, method, "`method` of the transposition walk: exact, trotter or qubitized"
}

func (f *walkFlags) simulatedWalk(cmd *cobra.Command) (ansatz.Walk, error) {
	detailed := given(cmd, "trotter-steps", "trotter-order", "walk-error")
	switch {
	case f.method == string(ansatz.Trotter) || f.method == string(ansatz.Qubitized):
	case f.method != exactWalk:
		return exact.TrueWalk, fmt.Errorf("unknown walk %q: use exact, trotter or qubitized", f.method)
	case !detailed:
		return exact.TrueWalk, nil
	case given(cmd, "walk"):
		return exact.TrueWalk, errors.New("--trotter-steps, --trotter-order and --walk-error do not apply to --walk exact")
	default:
		f.method = string(ansatz.Trotter)
	}
	return f.walk(cmd)
}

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

// positive refuses a count that is on the command line and is not 1 or more.
func positive(cmd *cobra.Command, name string, value int) error {
	if given(cmd, name) && value < 1 {
		return fmt.Errorf("--%s must be 1 or more, not %d", name, value)
	}
	return nil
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
	result, err := tune.Tune(cmd.Context(), problem, options)
	bar.Close()
	switch {
	case errors.Is(err, memory.ErrTooLarge):
		return nil, fmt.Errorf("%w, or a lower --sub-customers", err)
	case err == nil && !result.Converged:
		notef(cmd, "warning: the search had not settled after %s: raise --evaluations", quantity(result.Evaluations, "evaluation"))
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
	notef(cmd, "tuned in %s, to %.3g σ below the mean cost", quantity(result.Evaluations, "evaluation"), result.Gain)
	return nil
}
