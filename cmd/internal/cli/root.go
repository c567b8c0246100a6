// Package cli is the command line: flags in, library calls, text out.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"qwoac/internal/progress"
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
		newCompile(), newReport(), newDraw(), newVerify(), newSimulate(), newTune(),
		newCompare(), newForecast(), newDecode(), newCost(), newScaling(), newGenerate(),
		newInputs(),
	)
	registerSummary(root)
	root.PersistentPreRun = noteIdleRanks
	root.SetFlagErrorFunc(explainFlagError)
	for _, cmd := range root.Commands() {
		acceptWholeNumbers(cmd)
	}
	return root
}

// grace is how long an interrupted command has to hand over what it has finished.
const grace = 250 * time.Millisecond

// Run carries out one command line and returns its exit status. It gives every command a progress
// bar, a report of failed writes to standard output, and a prompt end once ctx is done. A command that
// does not heed ctx is left running, for the process's exit to stop.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	display := progress.Open(stderr)
	out := &standardOutput{to: display.Beside(stdout)}
	root := newRoot()
	root.SetArgs(args)
	root.SetIn(display.Typed(stdin))
	root.SetOut(out)
	root.SetErr(display)
	finished := make(chan error, 1)
	go func() {
		cmd, err := root.ExecuteContextC(display.Context(ctx))
		if out.err != nil && !errors.Is(err, out.err) {
			err = errors.Join(err, out.err)
		}
		finished <- withRanks(cmd, withFlags(cmd, err))
	}()
	err := await(ctx, finished)
	display.Close()
	return Report(stderr, err)
}

func await(ctx context.Context, finished <-chan error) error {
	select {
	case err := <-finished:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-finished:
		return err
	case <-time.After(grace):
		return ctx.Err()
	}
}

// Report prints a command's error, if it has one, and returns its exit status.
func Report(stderr io.Writer, err error) int {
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
