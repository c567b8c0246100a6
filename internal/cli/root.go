// Package cli is the command line: flags in, library calls, text out.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"qwoac/internal/version"
)

// Exit statuses.
const (
	exitOK          = 0
	exitCheckFailed = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// checkFailedError marks an error as the verdict of a check, not a fault in the input.
type checkFailedError struct{ error }

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "qwoac",
		Short: "Compile vehicle routing instances to checked quantum walk circuits",
		Long: `qwoac compiles a capacitated vehicle routing instance to the gate-level circuit of the product-space
quantum walk algorithm (PS-QWOA), as OpenQASM, and checks it against exact simulation.

Results go to standard output and progress to standard error. A file named - is standard input.
The exit status is 0, or 1 for a failed check, or 2 for bad input, bad usage or a failed write.`,
		Example:       "  qwoac generate --customers 4 --vehicles 2 -o four.vrp\n  qwoac compile four.vrp -o four.qasm",
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(
		newCompile(), newReport(), newVerify(), newSimulate(), newTune(),
		newCompare(), newDecode(), newCost(), newScaling(), newGenerate(),
	)
	return root
}

// Run carries out one command line and returns its exit status.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetArgs(args)
	root.SetIn(stdin)
	out := &standardOutput{to: stdout}
	root.SetOut(out)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if out.err != nil && !errors.Is(err, out.err) {
		err = errors.Join(err, out.err)
	}
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "qwoac: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "qwoac:", err)
	if errors.As(err, new(checkFailedError)) {
		return exitCheckFailed
	}
	return exitBadInput
}
