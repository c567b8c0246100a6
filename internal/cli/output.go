package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"qwoac/internal/atomicfile"
	"qwoac/internal/plots"
)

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

// refuseOverwrite returns an error if the output file is one of the inputs.
func refuseOverwrite(output string, inputs []string) error {
	if out, err := os.Stat(output); err == nil && out.Mode().IsRegular() {
		for _, path := range inputs {
			if in, err := os.Stat(path); err == nil && os.SameFile(in, out) {
				return fmt.Errorf("the output would overwrite the input %s", path)
			}
		}
	}
	return nil
}

// saveResult writes a file whole, or standard output for "-", or nothing for "".
func saveResult(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	switch path {
	case "":
		return nil
	case "-":
		return write(cmd.OutOrStdout())
	}
	return atomicfile.Write(path, func(file *os.File) error { return write(file) })
}

// checkFolder refuses, before long work, an output file that has no folder to go in.
func checkFolder(path string) error {
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	return nil
}

// checkPlot refuses a --plot that cannot be written, or that names the same file as another output.
func checkPlot(path string, outputs ...string) error {
	switch {
	case path == "":
		return nil
	case slices.ContainsFunc(outputs, func(output string) bool { return filepath.Clean(output) == filepath.Clean(path) }):
		return fmt.Errorf("--plot and another output both name %s", path)
	}
	return cmp.Or(plots.CheckPath(path), checkFolder(path))
}
