package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/internal/progress"
	"qwoac/verify"
)

type compileFlags struct {
	buildFlags
	output string
	write  qwoac.WriteOptions
	asJSON bool
}

// compileResult is what compile prints.
type compileResult struct {
	*qwoac.Report
	File     string           `json:"file"`
	Schedule *ansatz.Schedule `json:"schedule,omitempty"`
	Sigma    float64          `json:"sigma"`
	Angles   []ansatz.Layer   `json:"angles"`
	Check    *verify.Report   `json:"check"` // nil with --no-verify
}

func newCompile() *cobra.Command {
	var f compileFlags
	cmd := &cobra.Command{
		Use:   "compile INSTANCE",
		Short: "Write the circuit for an instance, and check it",
		Long: `Write the circuit for an instance as OpenQASM or QIR, read it back and check it against the mathematics.
A circuit that fails is not written. Without -o the circuit goes to standard output, and the summary to
standard error.`,
		Example: "  qwoac compile examples/small.vrp --layers 2 -o small.qasm",
		Args:    fileArgs("INSTANCE"),
		RunE:    f.run,
	}
	f.register(cmd)
	registerMethod(cmd, &f.write.Check.Method)
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "write the circuit to `FILE`")
	flags.BoolVar(&f.write.NoVerify, "no-verify", false, "skip the check")
	flags.BoolVar(&f.asJSON, "json", false, "print the summary as JSON")
	cmd.MarkFlagsMutuallyExclusive("method", "no-verify")
	return cmd
}

func (f *compileFlags) run(cmd *cobra.Command, args []string) error {
	inputs := []string{args[0], f.angles, f.hardware.device, f.hardware.calibration}
	if err := cmp.Or(f.write.Check.Validate(), checkOutputs(inputs, "", f.output)); err != nil {
		return err
	}
	if isStdout(f.output) {
		f.output = ""
	}
	program, s, err := f.compile(cmd, args[0])
	if err != nil {
		return err
	}
	result := compileResult{File: f.output, Schedule: s.schedule, Sigma: s.spread.Sigma, Angles: s.Layers}
	bar := progress.New(cmd.ErrOrStderr(), "writing and checking") // before the counting's, so this one shows
	counted := make(chan error, 1)
	go func() {
		var err error
		result.Report, err = program.Report(cmd.Context(), qwoac.DefaultPrecision)
		if err == nil {
			err = f.addPasses(cmd, program, result.Report)
		}
		counted <- err
	}()

	f.write.Notes, f.write.Check.Seed, f.write.Check.Progress = s.notes(), f.seed, bar.Update
	if f.output == "" {
		result.Check, err = program.Write(cmd.Context(), cmd.OutOrStdout(), f.write)
		cmd.SetOut(cmd.ErrOrStderr())
	} else {
		result.Check, err = program.WriteFile(cmd.Context(), f.output, f.write)
	}
	bar.Close()
	if failure, ok := errors.AsType[*verify.Failure](err); ok {
		if fmt.Fprint(cmd.ErrOrStderr(), result.Check); failure.Unchecked {
			return checkFailedError{errors.New("the circuit could not be checked and was not written; --no-verify writes it all the same")}
		}
		return checkFailedError{errors.New("the circuit failed its check and was not written; to study it, compile with --no-verify and run verify")}
	}
	if err == nil {
		err = <-counted
	}
	if err != nil {
		return err
	}
	warnOfBackend(cmd, result.Report)
	return printResult(cmd, f.asJSON, result, result.print)
}

func (r compileResult) print(w io.Writer) {
	fmt.Fprintf(w, "%s\n%s\n", describeBuild(r.Report), describeQubits(r.Report))
	fmt.Fprintf(w, "%s two-qubit gates, %s a layer; depth %s\n", grouped(r.TwoQubit), grouped(r.Layer.TwoQubit), grouped(r.Depth))
	printPasses(w, r.Report)
	printRouting(w, r.Report)
	if r.Schedule != nil && !r.Parametric {
		fmt.Fprintf(w, "λ = %g, γ = %.6g, t = %.6g, β = %.6g, σ = %.6g\n", r.Penalty, r.Schedule.Gamma, r.Schedule.Time, r.Schedule.Beta, r.Sigma)
	}
	if r.Check == nil {
		fmt.Fprintln(w, "not checked")
	} else {
		fmt.Fprintf(w, "\n%v", r.Check)
	}
	if r.File != "" {
		fmt.Fprintln(w, "wrote", r.File)
	}
}
