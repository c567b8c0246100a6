package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"
)

// given reports whether any of the flags is on the command line.
func given(cmd *cobra.Command, names ...string) bool {
	return slices.ContainsFunc(names, cmd.Flags().Changed)
}

// override replaces a setting by a flag's value, if the flag is on the command line.
func override[T any](cmd *cobra.Command, name string, setting *T, value T) {
	if given(cmd, name) {
		*setting = value
	}
}

// positive refuses a count that is on the command line and is not 1 or more.
func positive(cmd *cobra.Command, name string, value int) error {
	if given(cmd, name) && value < 1 {
		return fmt.Errorf("--%s must be 1 or more, not %d", name, value)
	}
	return nil
}

// complete tells shells which values a flag takes.
func complete(cmd *cobra.Command, name string, values ...string) {
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}
