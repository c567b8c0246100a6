package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/sim/exact"
)

// walkFlags say how the transposition walk is approximated.
type walkFlags struct {
	method       string
	steps, order int
	walkError    float64
}

func (f *walkFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.method, "walk", string(ansatz.Trotter), "`method` of the transposition walk: trotter or qubitized")
	flags.IntVar(&f.steps, "trotter-steps", 1, "repetitions `R` of the product formula")
	flags.IntVar(&f.order, "trotter-order", 1, "`order` of the product formula: 1 or 2")
	flags.Float64Var(&f.walkError, "walk-error", 1e-3, "bound `ε` on the error of each qubitized walk")
	complete(cmd, "walk", string(ansatz.Trotter), string(ansatz.Qubitized))
}

var walkFlagNames = []string{"walk", "trotter-steps", "trotter-order", "walk-error"}

// walkGiven reports whether the user said anything about the walk.
func walkGiven(cmd *cobra.Command) bool { return given(cmd, walkFlagNames...) }

// adoptWalk takes from a recorded walk what the command line leaves unsaid.
func (f *walkFlags) adoptWalk(cmd *cobra.Command, recorded ansatz.Walk) {
	adopted := walkFlags{cmp.Or(string(recorded.Method), f.method), cmp.Or(recorded.Steps, f.steps), cmp.Or(recorded.Order, f.order), cmp.Or(recorded.Error, f.walkError)}
	override(cmd, "walk", &adopted.method, f.method)
	override(cmd, "trotter-steps", &adopted.steps, f.steps)
	override(cmd, "trotter-order", &adopted.order, f.order)
	override(cmd, "walk-error", &adopted.walkError, f.walkError)
	*f = adopted
}

// walkOf returns the algorithm's transposition walk, which is the zero Walk if it has none.
func (f *walkFlags) walkOf(cmd *cobra.Command, algorithm ansatz.Algorithm) (ansatz.Walk, error) {
	if algorithm == ansatz.PS {
		return f.walk(cmd)
	}
	return ansatz.Walk{}, refuseForIndexed(cmd, walkFlagNames...)
}

// refuseForIndexed names the first of some flags of the transposition walk that is on the command line.
func refuseForIndexed(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if given(cmd, name) {
			return fmt.Errorf("--%s does not apply to --algorithm indexed, whose walk is exact and has no settings", name)
		}
	}
	return nil
}

func (f *walkFlags) walk(cmd *cobra.Command) (ansatz.Walk, error) {
	walk := ansatz.Walk{Method: ansatz.WalkMethod(f.method), Steps: f.steps, Order: f.order}
	if walk.Method == ansatz.Qubitized {
		if given(cmd, "trotter-steps", "trotter-order") {
			return walk, errors.New("--trotter-steps and --trotter-order do not apply to --walk qubitized")
		}
		walk = ansatz.Walk{Method: ansatz.Qubitized, Error: f.walkError}
	} else if given(cmd, "walk-error") {
		return walk, errors.New("--walk-error needs --walk qubitized")
	}
	return walk, walk.Validate()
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
