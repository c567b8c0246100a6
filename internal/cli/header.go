package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"qwoac/internal/record"
	"qwoac/internal/textfile"
)

// adoptHeader parses a circuit file's header, and takes from it what the command line leaves
// unsaid about the problem. It returns nil if the file has no header.
func (f *problemFlags) adoptHeader(cmd *cobra.Command, lines []string, name string) (*record.Record, error) {
	header, err := record.Parse(lines, name)
	if errors.Is(err, record.ErrMissing) {
		notef(cmd, "warning: %s has no header, so the settings are those of the flags", textfile.Printable(name))
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	f.adoptOptions(cmd, header.Instance.Options)
	if !given(cmd, "penalty") {
		err = cmd.Flags().Set("penalty", fmt.Sprint(header.Penalty))
	}
	return &header, err
}
