package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"qwoac/forecast"
	"qwoac/internal/progress"
	"qwoac/internal/words"
	"qwoac/verify"
)

const maxTrajectories = 10_000_000

type forecastFlags struct {
	buildFlags
	sizes, depths numberList
	noise         string
	noWaiting     bool
	sampling      forecast.Options
	maxShots      int
	counts, plot  string
	output        tableFlags
}

func newForecast() *cobra.Command {
	var f forecastFlags
	cmd := &cobra.Command{
		Use:   "forecast INSTANCE",
		Short: "Run the compiled gates under a machine's noise",
		Long: `Run the compiled gates under a machine's noise, and say whether the real run is worth its price.

There is a row for each of --customers and each of --layers. It has the share of valid shots, the chance
of the optimum beside that of guessing, the shots that tell the run from guessing, and their price.
A circuit too large to simulate gets only the error-free bound.

The noise is that of a named machine, of a noise file, or of --calibration. A noise file holds average
infidelities: {"version": 1, "two_qubit": 1e-3, "one_qubit": 3e-5, "readout": 1e-3, "memory": 1e-4}.`,
		Example: `  qwoac forecast examples/small.vrp --noise h2 --customers 3,4 --layers 1,2
  qwoac forecast examples/tiny.vrp --noise helios --shots 500 -o counts.json`,
		Args: fileArgs("INSTANCE"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.register(cmd)
	registerMethod(cmd, &f.sampling.Write.Check.Method)
	flags := cmd.Flags()
	f.sizes.replace(flags.Lookup("customers"), "keep only the first customers: a `LIST` of sizes like 3,5 or 3-6")
	f.depths.replace(flags.Lookup("layers"), "numbers of layers: a `LIST` like 1,2,4")
	flags.Lookup("target").Usage = "`dialect` and gate set, as for compile (default: the machine's or device's own, else cx)"
	flags.Lookup("only").Hidden = true // known, so that it gets a reason
	flags.StringVar(&f.noise, "noise", "", "a machine's `NAME` ("+strings.Join(forecast.MachineNames(), ", ")+") or a noise file (default: --calibration)")
	flags.BoolVar(&f.noWaiting, "no-waiting", false, "let no error strike a qubit while it waits")
	flags.IntVar(&f.sampling.Trajectories, "trajectories", 0, "draw the errors `N` times for each row (default: as often as takes some seconds)")
	flags.IntVar(&f.maxShots, "max-shots", 10_000, "a row is worth running if `N` shots tell it from guessing")
	flags.IntVar(&f.sampling.Shots, "shots", 0, "sample `N` noisy measurements of a single row")
	flags.StringVarP(&f.counts, "output", "o", "", "save the counts of --shots to `FILE`, for decode")
	flags.StringVar(&f.plot, "plot", "", "draw the table in `FILE`.pdf, .svg or .png")
	flags.BoolVar(&f.sampling.Write.NoVerify, "no-verify", false, "skip the check of each circuit")
	f.output.register(cmd)
	cmd.MarkFlagsMutuallyExclusive("method", "no-verify")
	complete(cmd, "noise", forecast.MachineNames()...)
	return cmd
}

func (f *forecastFlags) check(cmd *cobra.Command, path string) error {
	switch count := f.sampling.Trajectories; {
	case f.noise == "" && f.hardware.calibration == "":
		return fmt.Errorf("forecast needs --noise (%s or a noise file), or --device with --calibration", strings.Join(forecast.MachineNames(), ", "))
	case f.only != "":
		return errors.New("a forecast is for the whole algorithm, so --only does not apply")
	case given(cmd, "trajectories") && (count < 2 || count > maxTrajectories):
		return fmt.Errorf("--trajectories must be 2 to %d, not %d", maxTrajectories, count)
	case f.counts != "" && !given(cmd, "shots"):
		return errors.New("-o saves counts, so it needs --shots; for a table, give --format and redirect the output")
	case given(cmd, "shots") && f.counts == "" && !f.output.asJSON:
		return errors.New("--shots needs -o or --json to put the counts in; --max-shots sets what a run may take")
	case given(cmd, "shots") && max(len(f.sizes), len(f.depths)) > 1:
		return errors.New("--shots samples one circuit, so give one number each for --customers and --layers")
	case f.output.asJSON && isStdout(f.counts):
		return fmt.Errorf("--json and -o %s cannot share standard output", f.counts)
	case f.output.format != "" && isStdout(f.counts):
		return fmt.Errorf("--format and -o %s cannot share standard output", f.counts)
	}
	return cmp.Or(
		positive(cmd, "shots", f.sampling.Shots), positive(cmd, "max-shots", f.maxShots), f.sampling.Write.Check.Validate(),
		f.output.check(append(f.inputs(path), f.noise), f.plot, f.counts),
	)
}

func (f *forecastFlags) run(cmd *cobra.Command, path string) error {
	if err := f.check(cmd, path); err != nil {
		return err
	}
	noise, err := f.openNoise(cmd)
	if err != nil {
		return err
	}
	rewind := replayable(cmd)
	all, err := f.allSettings(cmd, path, rewind)
	if err != nil {
		return err
	}
	result := newForecastResult(all[0].Problem, noise, f.seed, f.maxShots)
	for _, s := range all {
		var row forecastRow
		if row, err = f.forecast(cmd, s, noise); err != nil {
			break
		}
		result.add(row)
	}
	if len(result.Rows) == 0 {
		return err
	}
	counts, countsErr := f.sampled(cmd, result.Rows[0].Row)
	if f.counts != "" && countsErr == nil {
		countsErr = saveResult(cmd, f.counts, func(w io.Writer) error { return writeCounts(w, counts) })
	}
	if err = errors.Join(err, countsErr, result.draw(f.plot)); isStdout(f.counts) {
		return err
	}
	return errors.Join(err, f.output.write(cmd, tabulated{json: result, text: result.print, table: result.table()}))
}

func (f *forecastFlags) openNoise(cmd *cobra.Command) (noise forecast.Noise, err error) {
	if err := f.hardware.apply(cmd, &f.build); err != nil {
		return noise, err
	}
	if f.noise == "" {
		noise = forecast.Calibrated(f.build.Device)
	} else {
		noise, err = forecast.OpenNoise(f.noise)
	}
	noise.NoWaiting = f.noWaiting
	return noise, err
}

// allSettings settles every row before any is run, so that a bad one costs no time.
func (f *forecastFlags) allSettings(cmd *cobra.Command, path string, rewind func()) (all []settings, err error) {
	notes := cmd.ErrOrStderr()
	defer cmd.SetErr(notes)
	depths := f.depths.or(f.layers)
	for _, f.options.Customers = range f.sizes.or(0) {
		cmd.SetErr(notes)
		for _, f.layers = range depths {
			s, err := f.settings(cmd, path)
			if err != nil {
				return nil, err
			}
			all = append(all, s)
			rewind()
			cmd.SetErr(io.Discard) // the other depths have the same notes
		}
	}
	return all, nil
}

func (f *forecastFlags) forecast(cmd *cobra.Command, s settings, noise forecast.Noise) (row forecastRow, err error) {
	if err := f.tuning.apply(cmd, &s, f.seed); err != nil {
		return row, err
	}
	tuneCollector(s.Problem.Encoding())
	name := describeSize(s.Problem.Instance.Customers(), len(s.Layers))
	bar := progress.New(cmd.ErrOrStderr(), name)
	defer bar.Close()
	options := f.sampling
	options.Build, options.Progress = f.build, bar.Update
	options.Build.Seed, options.Write.Check.Seed = f.seed, f.seed
	row.Row, err = forecast.Run(cmd.Context(), s.Spec, noise, options)
	if errors.As(err, new(*verify.Failure)) {
		return row, checkFailedError{fmt.Errorf("%s: %w; --no-verify skips the check", name, err)}
	} else if err != nil {
		return row, ifShortOfMemory(err, "--customers and --vehicles")
	}
	row.Penalty, row.Angles, row.walk, row.digest = s.Problem.Penalty, s.Layers, s.Walk, s.Problem.Instance.Digest()
	for _, warning := range row.Warnings {
		notef(cmd, "warning: %s: %s", name, warningText(warning))
	}
	if f.passes && row.Program != nil {
		row.Passes, err = row.Program.PassCosts(cmd.Context())
	}
	row.Program = nil // a large one is worth freeing
	return row, err
}

// sampled returns the counts of --shots, or why there are none.
func (f *forecastFlags) sampled(cmd *cobra.Command, row *forecast.Row) (map[string]int, error) {
	if f.sampling.Shots > 0 && row.Method != forecast.Simulated {
		return nil, fmt.Errorf("there are no shots: %s", row.Reason)
	}
	if row.SharedErrors {
		notef(cmd, "warning: some shots share their errors, so the counts vary more than a machine's: raise --trajectories")
	}
	return row.Counts, nil
}

func describeSize(customers, layers int) string {
	return words.Count(customers, "customer") + ", " + words.Count(layers, "layer")
}
