package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/circuit/device"
	"qwoac/internal/progress"
	"qwoac/qasm"
	"qwoac/verify"
)

type verifyFlags struct {
	specFlags
	only     ansatz.Part
	original string
	hardware deviceFlags
	options  qwoac.VerifyOptions
	asJSON   bool
}

func newVerify() *cobra.Command {
	var f verifyFlags
	cmd := &cobra.Command{
		Use:   "verify FILE.qasm INSTANCE",
		Short: "Check a circuit file against its instance",
		Long: `Check a circuit file, OpenQASM or QIR, against the mathematics. The settings come from the file's
header comment, and each flag overrides its own. For a file that another tool has rewritten, give
--original, or else the flags that it was compiled with. The verdict is passed, failed or unchecked,
and the exit status is 1 unless it is passed.`,
		Example: "  qwoac verify small.qasm examples/small.vrp\n  qwoac verify transpiled.qasm examples/small.vrp --original small.qasm",
		Args:    fileArgs("FILE.qasm", "INSTANCE"),
		RunE:    f.run,
	}
	f.register(cmd)
	registerOnly(cmd, &f.only)
	registerMethod(cmd, &f.options.Check.Method)
	cmd.Flags().StringVar(&f.original, "original", "", "the `FILE` that qwoac wrote, which gives the settings, and which this one is proved equal to")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	registerAsCompiled(cmd, &f.options.Build)
	f.hardware.register(cmd)
	cmd.Flags().Lookup("device").Usage = "also check that a `device` can run each gate as it stands; given as to compile"
	_, _ = cmd.Flags().MarkHidden("calibration"), cmd.Flags().MarkHidden("fractional")
	return cmd
}

func registerMethod(cmd *cobra.Command, method *verify.Method) {
	cmd.Flags().StringVar((*string)(method), "method", string(verify.Auto),
		"`way` to check: dense or sparse (the whole state), blocks (any size), or auto")
	complete(cmd, "method", string(verify.Auto), string(verify.Dense), string(verify.Sparse), string(verify.Blocks))
}

// registerAsCompiled accepts the flags of compile that shape only the gates, so that a command line
// can be reused as it is. They help to compile the original again.
func registerAsCompiled(cmd *cobra.Command, build *qwoac.Options) {
	registerSynthesis(cmd, build)
	flags := cmd.Flags()
	flags.BoolVar(&build.Parametric, "parametric", false, "")
	flags.StringVar(&build.Target, "target", "", "")
	for _, name := range []string{"phase", "max-qubits", "parametric", "target"} {
		_ = flags.MarkHidden(name)
	}
}

func (f *verifyFlags) run(cmd *cobra.Command, args []string) error {
	switch err := cmp.Or(f.options.Check.Validate(), f.hardware.apply(cmd, &f.options.Build)); {
	case err != nil:
		return err
	case given(cmd, "original") && f.original == "":
		return errors.New("--original needs the name of a file")
	case f.original == "-" && slices.Contains(args, "-"):
		return errors.New("only one file can come from standard input")
	}
	text, name, done, err := openRereadable(cmd, args[0])
	if err != nil {
		return err
	}
	defer done()
	file := qwoac.Text{ReaderAt: text, Name: name}
	if f.original != "" {
		text, name, done, err := openRereadable(cmd, f.original)
		if err != nil {
			return err
		}
		defer done()
		f.options.Original = &qwoac.Text{ReaderAt: text, Name: name}
	}
	report, err := f.verify(cmd, file, args[1])
	if err != nil {
		return err
	}
	failure, _ := errors.AsType[*verify.Failure](report.Err())
	if errors.Is(report.Err(), verify.ErrNeedsOriginal) && f.original == "" {
		failure.Advice += " (--original FILE)"
	}
	if err := printResult(cmd, f.asJSON, report, func(w io.Writer) { fmt.Fprint(w, report) }); err != nil {
		return err
	}
	switch report.Verdict {
	case verify.Failed:
		return checkFailedError{fmt.Errorf("%s failed its check: %w", name, failure)}
	case verify.Unchecked:
		return checkFailedError{fmt.Errorf("%s was not checked: %s", name, failure.Advice)}
	}
	return nil
}

func (f *verifyFlags) verify(cmd *cobra.Command, file qwoac.Text, instancePath string) (*verify.Report, error) {
	source := *cmp.Or(f.options.Original, &file)
	reader, err := qasm.NewReader(io.NewSectionReader(source, 0, math.MaxInt64), source.Name)
	if err != nil {
		return nil, err
	}
	// Taking in a header counts as giving flags, so this is asked first.
	guessed := !given(cmd, slices.Concat(scheduleFlagNames, walkFlagNames, []string{"layers", "angles", "penalty", "only", "algorithm", "routes"})...)
	if f.options.Header, err = f.adoptHeader(cmd, reader.Header(), source.Name); err != nil {
		return nil, err
	}
	spec, err := f.spec(cmd, f.options.Header, instancePath)
	if err != nil {
		return nil, err
	}
	bar := progress.New(cmd.ErrOrStderr(), "checking")
	defer bar.Close()
	f.options.Check.Seed, f.options.Build.Seed, f.options.Check.Progress = f.seed, f.seed, bar.Update
	report, err := qwoac.VerifyText(cmd.Context(), file, spec, f.options)
	if err == nil && f.options.Header == nil && guessed {
		report.Doubt("no header or flag says how it was compiled, and it is not the circuit of the default settings",
			fmt.Errorf("give the flags that it was compiled with, or %w", verify.ErrNeedsOriginal))
	}
	if d := f.options.Build.Device; d != nil && err == nil {
		err = addDeviceCheck(cmd.Context(), report, file, d)
	}
	return report, err
}

func addDeviceCheck(ctx context.Context, report *verify.Report, file qwoac.Text, d *device.Device) error {
	result := verify.Result{Name: "device", Coverage: verify.Exhaustive, Detail: "each gate, on its qubits and in its direction, on " + d.Name()}
	err := qwoac.CheckDevice(ctx, file, file.Name, d)
	if errors.As(err, new(*device.Refusal)) {
		result.Failure, err = &verify.Failure{Block: "device", Reason: err.Error()}, nil
	}
	report.Add(result)
	return err
}
