package cli

import (
	"bufio"
	"io"

	"github.com/spf13/cobra"
)

// summaryFlag is for programs, such as the Python package, that want one run to give both the
// figures and the words. Beside --json, it names a file for the text that --json replaces.
const summaryFlag = "summary"

func registerSummary(root *cobra.Command) {
	root.PersistentFlags().String(summaryFlag, "", "")
	_ = root.PersistentFlags().MarkHidden(summaryFlag)
}

func saveSummary(cmd *cobra.Command, text func(io.Writer)) error {
	path, _ := cmd.Flags().GetString(summaryFlag)
	return saveResult(cmd, path, func(w io.Writer) error {
		buffered := bufio.NewWriter(w) // which keeps the errors that text drops
		text(buffered)
		return buffered.Flush()
	})
}
