package cli

import (
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/internal/progress"
	"qwoac/qasm"
	"qwoac/synth"
)

// buildFlags are the flags that compile and report share.
type buildFlags struct {
	specFlags
	tuning   tuningFlags
	only     ansatz.Part
	build    qwoac.Options
	hardware deviceFlags
	passes   bool
}

func (f *buildFlags) register(cmd *cobra.Command) {
	f.specFlags.register(cmd)
	f.tuning.register(cmd)
	registerOnly(cmd, &f.only)
	registerSynthesis(cmd, &f.build)
	f.hardware.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.build.Target, "target", "", "`dialect` and gate set: "+strings.Join(qasm.AllTargetNames(), ", ")+" (default qasm3)")
	flags.BoolVar(&f.build.Parametric, "parametric", false, "leave the angles as inputs gamma_01, time_01, …")
	flags.BoolVar(&f.passes, "passes", false, "show the counts after each pass of the compiler")
	complete(cmd, "target", qasm.AllTargetNames()...)
}

func registerOnly(cmd *cobra.Command, only *ansatz.Part) {
	cmd.Flags().StringVar((*string)(only), "only", "", "one `stage` alone: prep, phase or mixer")
	complete(cmd, "only", string(ansatz.PrepOnly), string(ansatz.PhaseOnly), string(ansatz.MixerOnly))
}

func registerSynthesis(cmd *cobra.Command, options *qwoac.Options) {
	flags := cmd.Flags()
	flags.StringVar((*string)(&options.Phase), "phase", string(synth.Auto), "phase `separator`: direct, tables, sorted, or auto for the fewest two-qubit gates")
	flags.IntVar(&options.MaxQubits, "max-qubits", 0, "spend gates to stay within `N` qubits in all")
	complete(cmd, "phase", string(synth.Auto), string(synth.Direct), string(synth.Tables), string(synth.Sorted))
}

// compile builds the circuit for the instance at path.
func (f *buildFlags) compile(cmd *cobra.Command, path string) (*qwoac.Program, settings, error) {
	if err := f.hardware.apply(cmd, &f.build); err != nil {
		return nil, settings{}, err
	}
	rewind := replayable(cmd)
	s, err := f.settings(cmd, path)
	if err == nil {
		err = f.tuning.apply(cmd, &s, f.seed)
	}
	if err != nil {
		return nil, s, err
	}
	s.Only, f.build.Seed = f.only, f.seed
	tuneCollector(s.Problem.Encoding())
	job := "building"
	if f.build.Device != nil {
		job = "building and routing"
	}
	defer progress.New(cmd.ErrOrStderr(), job).Close()
	program, err := qwoac.Compile(cmd.Context(), s.Spec, f.build)
	err = ifShortOfMemory(err, "--customers and --vehicles")
	return program, s, f.adviseFit(cmd, path, s, rewind, err)
}

// addPasses puts the counts after each pass in a report, if they were asked for.
func (f *buildFlags) addPasses(cmd *cobra.Command, program *qwoac.Program, report *qwoac.Report) (err error) {
	if f.passes {
		report.Passes, err = program.PassCosts(cmd.Context())
	}
	return err
}

// tuneCollector spends memory on speed for small circuits, and the other way round for large ones.
// Gates hold no pointers, so even frequent collections are cheap.
func tuneCollector(e ansatz.Encoding) {
	const largeDataBits = 4000
	switch {
	case os.Getenv("GOGC") != "":
	case e.DataBits() < largeDataBits:
		debug.SetGCPercent(400)
	default:
		debug.SetGCPercent(25)
	}
}
