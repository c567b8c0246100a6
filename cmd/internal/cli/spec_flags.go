package cli

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/sim/tune"
)

// problemFlags settle the cost function.
type problemFlags struct {
	instanceFlags
	variantFlags
	penalty float64
	seed    uint64
}

func (f *problemFlags) register(cmd *cobra.Command) {
	f.instanceFlags.register(cmd)
	f.variantFlags.register(cmd)
	cmd.Flags().Float64Var(&f.penalty, "penalty", 0, "price `λ` of each unit of load above capacity (default: chosen from the instance)")
	cmd.Flags().Uint64Var(&f.seed, "seed", 1, "`seed` of everything that is sampled")
}

// problem reads the instance at path and prices its overloads.
func (f *problemFlags) problem(cmd *cobra.Command, path string) (ansatz.Problem, error) {
	if !(f.penalty >= 0) || math.IsInf(f.penalty, 0) {
		return ansatz.Problem{}, fmt.Errorf("--penalty must be a finite number, 0 or more, not %v", f.penalty)
	}
	in, err := f.load(cmd, path)
	if err != nil {
		return ansatz.Problem{}, err
	}
	problem := ansatz.Problem{Instance: in, Penalty: f.penalty, Algorithm: f.algorithm, Routes: f.routes}
	if !given(cmd, "penalty") {
		problem.Penalty = ansatz.DefaultPenalty(in)
		notef(cmd, "penalty %g, chosen from the instance", problem.Penalty)
	}
	return problem, nil
}

// specFlags settle everything that a circuit or a simulation must do.
type specFlags struct {
	problemFlags
	walkFlags
	layers   int
	schedule ansatz.Schedule
	sigma    float64
	angles   string
}

// settings is a spec and where its angles came from.
type settings struct {
	ansatz.Spec
	carriedOver *tune.CarryOver  // nil unless the angles were tuned on sub-instances
	schedule    *ansatz.Schedule // nil if the angles follow none
	spread      ansatz.Spread    // Sigma is the one that the schedule was scaled by
	walkChosen  bool             // false if Walk is only the default
}

func (f *specFlags) register(cmd *cobra.Command) {
	f.problemFlags.register(cmd)
	f.walkFlags.register(cmd)
	flags := cmd.Flags()
	flags.IntVar(&f.layers, "layers", 1, "number of layers `P`")
	flags.Float64Var(&f.schedule.Gamma, "gamma", 0, "phase strength `γ`, negative to minimise (default: chosen for P and the size of the instance)")
	flags.Float64Var(&f.schedule.Time, "time", 0, "walk time `t` (default: chosen for P and the size of the instance)")
	flags.Float64Var(&f.schedule.Beta, "beta", 0, "taper `β` of the schedule (default: chosen for P)")
	flags.Float64Var(&f.sigma, "sigma", 0, "standard deviation `σ` of the cost, which divides γ (default: computed)")
	flags.StringVar(&f.angles, "angles", "", "take the algorithm, layers, penalty and walk from the `FILE` that tune wrote")
}

// settings reads the instance at path and fills in every default.
func (f *specFlags) settings(cmd *cobra.Command, path string) (s settings, err error) {
	if given(cmd, "angles") {
		return f.settingsFromAngles(cmd, path)
	}
	if f.layers < 1 || f.layers > ansatz.MaxLayers {
		return s, fmt.Errorf("--layers must be 1 to %d, not %d", ansatz.MaxLayers, f.layers)
	}
	if !(f.sigma >= 0) || math.IsInf(f.sigma, 0) {
		return s, fmt.Errorf("--sigma must be a finite number, 0 or more, not %v", f.sigma)
	}
	if s.Walk, err = f.walkOf(cmd, f.algorithm); err != nil {
		return s, err
	}
	if s.Problem, err = f.problem(cmd, path); err != nil {
		return s, err
	}
	s.spread, s.walkChosen = s.Problem.Spread(f.seed), walkGiven(cmd)
	schedule := s.Problem.DefaultSchedule(f.layers)
	override(cmd, "gamma", &schedule.Gamma, f.schedule.Gamma)
	override(cmd, "time", &schedule.Time, f.schedule.Time)
	override(cmd, "beta", &schedule.Beta, f.schedule.Beta)
	override(cmd, "sigma", &s.spread.Sigma, f.sigma)
	s.schedule, s.Layers = &schedule, schedule.Layers(f.layers, s.spread.Sigma)
	return s, s.Validate()
}
