package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"qwoac/header"
	"qwoac/internal/textfile"
)

// adoptHeader parses a circuit file's header, and takes from it what the command line leaves
// unsaid about the problem. It returns nil if the file has no header.
func (f *problemFlags) adoptHeader(cmd *cobra.Command, lines []string, name string) (*header.Header, error) {
	recorded, err := header.Parse(lines, name)
	if errors.Is(err, header.ErrMissing) {
		notef(cmd, "warning: %s has no header, so the settings are those of the flags", textfile.Printable(name))
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	f.adoptOptions(cmd, recorded.Instance.Options)
	f.adoptVariant(cmd, recorded.Algorithm, recorded.Routes)
	if !given(cmd, "penalty") {
		err = cmd.Flags().Set("penalty", fmt.Sprint(recorded.Penalty))
	}
	return &recorded, err
}
