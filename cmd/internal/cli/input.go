package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"qwoac/internal/textfile"
	"qwoac/internal/words"
)

// fileArgs requires one file for each name, of which only one can be standard input.
func fileArgs(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return fmt.Errorf("%s takes %s, but got %s", cmd.Name(), strings.Join(names, " "), words.Count(len(args), "argument"))
		}
		if first := slices.Index(args, "-"); first >= 0 && slices.Contains(args[first+1:], "-") {
			return errors.New("only one file can come from standard input")
		}
		return nil
	}
}

// readInput calls read on the file at path, or on standard input for "-".
func readInput[T any](cmd *cobra.Command, path string, read func(r io.Reader, name string) (T, error)) (result T, err error) {
	if path == "-" {
		return read(cmd.InOrStdin(), "stdin")
	}
	file, err := textfile.Open(path)
	if err != nil {
		return result, err
	}
	defer func() { _ = file.Close() }()
	return read(file, path)
}

// openRereadable opens a file that may be read more than once. A pipe is held in memory.
func openRereadable(cmd *cobra.Command, path string) (text *io.SectionReader, name string, done func(), err error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		file, err := textfile.Open(path)
		if err != nil {
			return nil, "", nil, err
		}
		return io.NewSectionReader(file, 0, info.Size()), path, func() { _ = file.Close() }, nil
	}
	text, err = readInput(cmd, path, func(r io.Reader, source string) (*io.SectionReader, error) {
		content, err := io.ReadAll(r)
		name = source
		return io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), err
	})
	return text, name, func() {}, err
}

// replayable lets standard input be read again, after a call of the function it returns.
func replayable(cmd *cobra.Command) (rewind func()) {
	var seen bytes.Buffer
	cmd.SetIn(io.TeeReader(cmd.InOrStdin(), &seen))
	return func() { cmd.SetIn(bytes.NewReader(seen.Bytes())) }
}
