package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/internal/progress"
	"qwoac/qasm"
	"qwoac/verify"
)

type verifyFlags struct {
	specFlags
	only   ansatz.Part
	check  verify.Options
	asJSON bool
}

func newVerify() *cobra.Command {
	var f verifyFlags
	cmd := &cobra.Command{
		Use:   "verify FILE.qasm INSTANCE",
		Short: "Check a circuit file against its instance",
		Long: `Check a circuit file against the mathematics. The settings come from the file's header comment, and
flags override them. If the header is gone, give the flags that the circuit was compiled with.
The exit status is 1 if the circuit is wrong or could not be checked.`,
		Example: "  qwoac verify small.qasm examples/small.vrp",
		Args:    fileArgs("FILE.qasm", "INSTANCE"),
		RunE:    f.run,
	}
	f.register(cmd)
	registerOnly(cmd, &f.only)
	registerMethod(cmd, &f.check.Method)
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	registerIgnored(cmd)
	return cmd
}

func registerMethod(cmd *cobra.Command, method *verify.Method) {
	cmd.Flags().StringVar((*string)(method), "method", string(verify.Auto),
		"`way` to check: dense or sparse (the whole state), blocks (any size), or auto")
	complete(cmd, "method", string(verify.Auto), string(verify.Dense), string(verify.Sparse), string(verify.Blocks))
}

// registerIgnored accepts the flags of compile that shape only the gates, so that a command line
// can be reused as it is.
func registerIgnored(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Bool("parametric", false, "")
	_ = flags.MarkHidden("parametric")
	for _, name := range []string{"phase", "target", "max-qubits"} {
		flags.String(name, "", "")
		_ = flags.MarkHidden(name)
	}
}

func (f *verifyFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check.Validate(); err != nil {
		return err
	}
	text, name, done, err := openRereadable(cmd, args[0])
	if err != nil {
		return err
	}
	defer done()
	report, err := f.verify(cmd, text, name, args[1])
	if err != nil {
		return err
	}
	if f.asJSON {
		err = printJSON(cmd, report)
	} else {
		_, err = fmt.Fprint(cmd.OutOrStdout(), report)
	}
	if err == nil && !report.OK {
		return checkFailedError{fmt.Errorf("%s failed its check: %w", name, report.Err())}
	}
	return err
}

func (f *verifyFlags) verify(cmd *cobra.Command, text *io.SectionReader, name, instancePath string) (*verify.Report, error) {
	reader, err := qasm.NewReader(text, name)
	if err != nil {
		return nil, err
	}
	header, err := f.adoptHeader(cmd, reader.Header(), name)
	if err != nil {
		return nil, err
	}
	if header != nil && !given(cmd, "layers", "angles") {
		f.layers = len(header.Layers)
	}
	s, err := f.settings(cmd, instancePath)
	if err != nil {
		return nil, err
	}
	if s.Only = f.only; header != nil {
		if err := header.Match(s.Problem.Instance); err != nil {
			return wrongInstance(err), nil
		}
		if !given(cmd, "layers", "gamma", "time", "beta", "sigma", "angles") {
			s.Layers = header.Layers
		}
		if !walkGiven(cmd) {
			s.Walk = header.Walk
		}
		if !given(cmd, "only") {
			s.Only = header.Only
		}
	}
	bar := progress.New(cmd.ErrOrStderr(), "checking")
	defer bar.Close()
	f.check.Seed, f.check.Progress = f.seed, bar.Update
	return qwoac.Verify(cmd.Context(), text, name, s.Spec, f.check)
}

func wrongInstance(cause error) *verify.Report {
	failure := &verify.Failure{Block: "header", Reason: cause.Error()}
	return &verify.Report{Method: verify.Auto, Checks: []verify.Result{
		{Name: "instance", Coverage: verify.Exhaustive, Detail: "its digest against the header's", Failure: failure},
	}}
}
