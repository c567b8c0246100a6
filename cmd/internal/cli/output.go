package cli

// Every command treats its output alike. It calls checkOutputs before the work. It then attempts
// every output and joins the errors, so that one failure does not cost the other results. It need
// not look at errors from standard output, which Run reports.

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"qwoac/cmd/internal/plots"
	"qwoac/internal/atomicfile"
)

// standardOutput remembers its first failed write, and takes nothing after it.
type standardOutput struct {
	to  io.Writer
	err error
}

func (s *standardOutput) Write(text []byte) (written int, err error) {
	if s.err != nil {
		return 0, s.err
	}
	if written, err = s.to.Write(text); err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		s.err = fmt.Errorf("cannot write standard output: %w", err)
	}
	return written, s.err
}

// printJSON writes a command's result to standard output.
func printJSON(cmd *cobra.Command, result any) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// notef writes a line of progress or advice to standard error.
func notef(cmd *cobra.Command, format string, args ...any) {
	fmt.Fprintf(cmd.ErrOrStderr(), format+"\n", args...)
}

// isStdout reports whether an output path is standard output, by whatever name. A command then keeps
// its summary out of there.
func isStdout(path string) bool {
	return path == "-" || path == "/dev/stdout" || path != os.DevNull && isOpenAs(path, os.Stdout)
}

func isOpenAs(path string, file *os.File) bool {
	named, errNamed := os.Stat(path)
	open, errOpen := file.Stat()
	return errNamed == nil && errOpen == nil && os.SameFile(named, open)
}

// checkOutputs refuses a plot or a file that cannot be written, or that would overwrite an input or
// another output. Paths that are "" were not asked for.
func checkOutputs(inputs []string, plot string, files ...string) error {
	if plot != "" {
		if err := plots.CheckPath(plot); err != nil {
			return err
		}
	}
	outputs := slices.DeleteFunc(append([]string{plot}, files...), func(path string) bool { return path == "" })
	for i, path := range outputs {
		for _, earlier := range outputs[:i] {
			if isStdout(path) && isStdout(earlier) || atomicfile.Same(path, earlier) {
				return fmt.Errorf("two outputs name the same file, %s", path)
			}
		}
		if path == "-" {
			continue
		}
		if err := refuseOverwrite(path, inputs); err != nil {
			return err
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

// checkPlot is checkOutputs for a command with no other file to write.
func checkPlot(path string, inputs ...string) error { return checkOutputs(inputs, path) }

// refuseOverwrite returns an error if the output file is one of the inputs.
func refuseOverwrite(output string, inputs []string) error {
	if out, err := os.Stat(output); err == nil && out.Mode().IsRegular() {
		for _, path := range inputs {
			if in, err := os.Stat(path); err == nil && os.SameFile(in, out) || path == "-" && isOpenAs(output, os.Stdin) {
				return fmt.Errorf("the output would overwrite the input %s", path)
			}
		}
	}
	return nil
}

// saveResult writes a file whole, or standard output for "-", or nothing for "".
func saveResult(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	switch {
	case path == "":
		return nil
	case isStdout(path):
		return write(cmd.OutOrStdout())
	}
	return atomicfile.Write(path, func(file *os.File) error { return write(file) })
}

// printResult writes a command's result to standard output, as JSON or as text.
func printResult(cmd *cobra.Command, asJSON bool, result any, text func(io.Writer)) error {
	if asJSON {
		return errors.Join(saveSummary(cmd, text), printJSON(cmd, result))
	}
	text(cmd.OutOrStdout())
	return nil
}
