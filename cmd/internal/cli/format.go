package cli

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

// formats lists the ways in which a command can write its result. The first is the default.
type formats[F ~string] []struct {
	name      F
	extension string
}

func (all formats[F]) names() (names []string) {
	for _, f := range all {
		names = append(names, string(f.name))
	}
	return names
}

func (all formats[F]) register(cmd *cobra.Command, format *F, usage string) {
	cmd.Flags().Func("format", usage+": "+listChoices(all.names()), func(name string) error {
		for _, f := range all {
			if string(f.name) == name {
				*format = f.name
				return nil
			}
		}
		return fmt.Errorf("use %s", listChoices(all.names()))
	})
	complete(cmd, "format", all.names()...)
}

// choose returns the format that was asked for or, if none was, the one that a file's name calls for.
func (all formats[F]) choose(asked F, path string) (F, error) {
	if asked != "" {
		return asked, nil
	}
	if path == "" || isStdout(path) {
		return all[0].name, nil
	}
	var extensions []string
	for _, f := range all {
		if strings.EqualFold(filepath.Ext(path), f.extension) {
			return f.name, nil
		}
		extensions = append(extensions, f.extension)
	}
	return "", fmt.Errorf("cannot tell the format of %s: end its name in %s, or give --format", path, listChoices(extensions))
}

// listChoices writes "a, b or c".
func listChoices(choices []string) string {
	last := len(choices) - 1
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}
