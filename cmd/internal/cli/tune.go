package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/cmd/internal/plots"
	"qwoac/internal/words"
	"qwoac/sim/exact"
	"qwoac/sim/tune"
)

type tuneFlags struct {
	problemFlags
	walkFlags
	searchFlags
	layers       int
	output, plot string
	checkpoint   string
	asJSON       bool
}

func newTune() *cobra.Command {
	var f tuneFlags
	cmd := &cobra.Command{
		Use:   "tune INSTANCE",
		Short: "Find good angles",
		Long: `Find the angles that minimise the expected cost, by exact simulation.

They are tuned for the circuit that compile writes with the same walk flags, Trotter error included.
An evaluation is one run of all layers. A gradient runs them backwards, and counts as two.
An instance too large to simulate gets angles that are tuned on sub-instances and carried over.`,
		Example: `  qwoac tune examples/small.vrp --layers 4 -o angles.json
  qwoac tune examples/small.vrp --layers 4 --schedule free --plot costs.svg`,
		Annotations: map[string]string{spreading: "yes"},
		Args:        fileArgs("INSTANCE"),
		RunE:        func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.problemFlags.register(cmd)
	f.registerSimulated(cmd, string(ansatz.Trotter))
	f.searchFlags.register(cmd)
	flags := cmd.Flags()
	flags.IntVar(&f.layers, "layers", 1, "number of layers `P`")
	flags.StringVarP(&f.output, "output", "o", "", "save the angles to `FILE`, for --angles")
	flags.StringVar(&f.plot, "plot", "", "draw the cost distribution before and after in `FILE`.pdf, .svg or .png")
	flags.StringVar(&f.checkpoint, "checkpoint", "", "keep the progress in `FILE`, and go on from it")
	flags.BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	return cmd
}

func (f *tuneFlags) run(cmd *cobra.Command, path string) error {
	walk, err := f.simulatedWalk(cmd)
	if f.algorithm == ansatz.Indexed {
		walk, err = f.walkOf(cmd, f.algorithm)
	}
	err = cmp.Or(err, positive(cmd, "layers", f.layers), checkOutputs([]string{path}, f.plot, f.output, f.checkpoint))
	if err != nil {
		return err
	}
	problem, err := f.problem(cmd, path)
	if err != nil {
		return err
	}
	checkpoint, err := openCheckpoint(cmd, f.checkpoint)
	if err != nil {
		return err
	}
	ranks := ranksFor(cmd, problem)
	if ranks.Size() > 1 && f.subCustomers == 0 && problem.States() > tune.MaxStates {
		notef(cmd, "warning: small sub-instances stand in at this size, whatever the ranks: --sub-customers %d tunes the instance itself",
			problem.Instance.Customers())
	}
	tuned, err := f.search(cmd, problem, tune.Options{Layers: f.layers, Walk: walk, Seed: f.seed, Checkpoint: checkpoint.progress, Ranks: ranks})
	checkpointErr := checkpoint.close()
	if err != nil {
		return err
	}
	result := tuning{Angles: tuned.Angles, Evaluations: tuned.Evaluations, Converged: tuned.Converged, Gain: tuned.Gain}
	if tuned.State != nil {
		if result.summary, err = tuned.State.Summary(cmd.Context()); err != nil {
			return err
		}
		result.fill()
		warnOfPenalty(cmd, problem, result.summary)
	}
	saveErr := saveResult(cmd, f.output, tuned.Write)
	if saveErr != nil {
		notef(cmd, "the angles could not be saved, so here they are:")
		_ = tuned.Write(cmd.ErrOrStderr()) // there is nowhere else to turn
	}
	var plotErr, printErr error
	if f.plot != "" && tuned.State == nil {
		notef(cmd, "warning: %s is not drawn, because the instance itself was not simulated", f.plot)
	} else {
		plotErr = plotDistribution(cmd.Context(), f.plot, tuned.State, problem, f.layers)
	}
	if !isStdout(f.output) {
		printErr = printResult(cmd, f.asJSON, result, func(w io.Writer) { result.print(w, walk) })
	}
	return errors.Join(checkpointErr, saveErr, plotErr, printErr)
}

// tuning is what tune reports. What needs the instance itself to be simulated is null where the
// angles were carried over.
type tuning struct {
	tune.Angles
	Evaluations int      `json:"evaluations"`
	Converged   bool     `json:"converged"`
	Gain        float64  `json:"gain"`
	Mean        *float64 `json:"mean"`
	Optimum     *float64 `json:"optimum"`
	Expectation *float64 `json:"expectation"`
	POptimal    *float64 `json:"p_optimal"`
	PFeasible   *float64 `json:"p_feasible"`

	summary exact.Summary
}

func (t *tuning) fill() {
	s := &t.summary
	t.Mean, t.Expectation, t.POptimal, t.PFeasible = &s.Uniform.Expectation, &s.Expectation, &s.POptimal, &s.PFeasible
	if s.Feasible() {
		t.Optimum = &s.Optimum
	}
}

func (t *tuning) print(w io.Writer, walk ansatz.Walk) {
	fmt.Fprintf(w, "%s, %s, %s\n", words.Count(len(t.Layers), "layer"), describeMixing(t.Algorithm, t.Routes, walk), words.Count(t.Evaluations, "evaluation"))
	if s := t.Schedule; s != nil {
		fmt.Fprintf(w, "gamma %.4g, time %.4g, beta %.4g, ", s.Gamma, s.Time, s.Beta)
	}
	fmt.Fprintf(w, "sigma %.6g, penalty %g\n", t.Sigma, t.Penalty)
	if t.Schedule == nil {
		angles := table{{"layer", "gamma", "time"}}
		for l, layer := range t.Layers {
			angles = append(angles, []string{fmt.Sprint(l + 1), fmt.Sprintf("%.4g", layer.Gamma), fmt.Sprintf("%.4g", layer.Time)})
		}
		fmt.Fprintf(w, "\n%v\n", angles)
	}
	if t.CarriedOver != nil {
		fmt.Fprintf(w, "%s\non those, the expected cost is %.3g σ below the mean\n", describeCarryOver(t.CarriedOver), t.Gain)
		return
	}
	if t.Optimum != nil {
		fmt.Fprintf(w, "optimum %s\n", costText(*t.Optimum, 10))
	}
	fmt.Fprintf(w, "\n%v", table{
		{"", "expected cost", "P(optimal)", "P(feasible)"},
		append([]string{"tuned"}, oddsCells(t.summary.Odds)...),
		append([]string{"uniform guess"}, oddsCells(t.summary.Uniform)...),
	})
}

func oddsCells(odds exact.Odds) []string {
	return []string{costText(odds.Expectation, 6), fmt.Sprintf("%#.4g", odds.POptimal), fmt.Sprintf("%#.4g", odds.PFeasible)}
}

func warnOfPenalty(cmd *cobra.Command, problem ansatz.Problem, summary exact.Summary) {
	for _, warning := range penaltyWarnings(problem, summary) {
		notef(cmd, "warning: %s", warning)
	}
}

// plotDistribution draws the cost distribution of a state beside the uniform one, unless path is "".
func plotDistribution(ctx context.Context, path string, state *exact.Simulator, problem ansatz.Problem, layers int) error {
	const bins = 60
	if path == "" {
		return nil
	}
	summary, err := state.Summary(ctx)
	if err != nil {
		return err
	}
	d, err := state.Distribution(ctx, bins)
	if err != nil {
		return err
	}
	title := fmt.Sprintf("%s: %s, penalty %g", problem.Instance.Name, words.Count(layers, "layer"), problem.Penalty)
	return plots.Distribution(path, title, plots.Histogram{
		Low: d.Low, Width: cmp.Or(d.High-d.Low, 1) / bins, Before: d.Uniform, After: d.Probability, Optimum: summary.Optimum,
	})
}
