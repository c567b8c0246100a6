package cli

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/spf13/cobra"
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
				return fmt.Errorf("-o would overwrite the input %s", path)
			}
		}
	}
	return nil
}
