package cli

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"qwoac/ansatz"
	"qwoac/cmd/internal/tables"
	"qwoac/internal/version"
)

var tableFormats = formats[tables.Format]{{tables.Text, ".txt"}, {tables.CSV, ".csv"}, {tables.Markdown, ".md"}, {tables.LaTeX, ".tex"}}

// tableFlags say where and how a command writes a result that is a table. With -o the table goes to
// the file, and standard output gets the usual text or JSON as well.
type tableFlags struct {
	format tables.Format
	file   string
	asJSON bool
	typed  map[string]string // the text of flags that do not keep it
}

// tabulated is a result in each of its forms.
type tabulated struct {
	json  any
	text  func(io.Writer) // nil for the table as text
	table tables.Table
	// unfinished says that an error cut the rows short. They then replace no file.
	unfinished bool
}

// register adds --format and --json. Call it after the command's other flags.
func (f *tableFlags) register(cmd *cobra.Command) {
	f.typed = map[string]string{}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if inner := flag.Value; inner.Type() == "func" {
			flag.Value = overheard{inner, func(text string) { f.typed[flag.Name] = text }}
		}
	})
	tableFormats.register(cmd, &f.format, "`kind` of table")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print the result as JSON")
}

// registerFile adds -o, for a command that has no other use for it.
func (f *tableFlags) registerFile(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.file, "output", "o", "", "write the table to `FILE`.csv, .md, .tex or .txt")
}

// overheard is a flag that tells a listener the text that it is set to.
type overheard struct {
	pflag.Value
	listen func(string)
}

func (o overheard) Set(text string) error {
	o.listen(text)
	return o.Value.Set(text)
}

// check settles the format, and refuses outputs that cannot be written.
func (f *tableFlags) check(inputs []string, plot string, others ...string) (err error) {
	if isStdout(f.file) {
		f.file = ""
	}
	if f.asJSON && f.format != "" && f.file == "" {
		return fmt.Errorf("--json and a %s table cannot share standard output", f.format)
	}
	if err := checkOutputs(inputs, plot, append(others, f.file)...); err != nil {
		return err
	}
	f.format, err = tableFormats.choose(f.format, f.file)
	return err
}

func (f *tableFlags) write(cmd *cobra.Command, result tabulated) error {
	common := tables.Row{tables.Setting("version", version.String()), tables.Setting("command", f.commandLine(cmd))}
	for i, row := range result.table.Rows {
		result.table.Rows[i] = slices.Concat(row, common)
	}
	if result.text == nil {
		result.text = func(w io.Writer) { _ = result.table.Write(w, tables.Text) } // Run reports a failed write
	}
	asked := func(w io.Writer) error {
		if f.format != tables.Text {
			return result.table.Write(w, f.format)
		}
		var text strings.Builder
		result.text(&text)
		_, err := io.WriteString(w, text.String())
		return err
	}
	var err error
	if f.file != "" && result.unfinished {
		err = fmt.Errorf("%s was not written, since the table is unfinished; its rows so far are on standard output", f.file)
	} else {
		err = saveResult(cmd, f.file, asked)
	}
	if !f.asJSON && (f.file == "" || err != nil) {
		return errors.Join(err, asked(cmd.OutOrStdout()))
	}
	return errors.Join(err, printResult(cmd, f.asJSON, result.json, result.text))
}

var needsNoQuotes = regexp.MustCompile(`^[\w.,:/+-]+$`)

// commandLine returns the command with the flags that its figures depend on, as a shell takes them.
func (f *tableFlags) commandLine(cmd *cobra.Command) string {
	line := cmd.CommandPath()
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if slices.Contains([]string{"output", "format", "json", "csv", "plot"}, flag.Name) || flag.Hidden {
			return
		}
		value := flag.Value.String()
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			value = strings.Join(list.GetSlice(), ",")
		}
		if typed, ok := f.typed[flag.Name]; ok {
			value = typed
		}
		switch line += " --" + flag.Name; {
		case flag.NoOptDefVal != "" && value == flag.NoOptDefVal:
		case needsNoQuotes.MatchString(value):
			line += "=" + value
		default:
			line += "='" + strings.ReplaceAll(value, "'", `'\''`) + "'"
		}
	})
	return line
}

// walkSettings records the transposition walk. What does not apply to its method is a gap.
func walkSettings(walk ansatz.Walk) tables.Row {
	return tables.Row{
		tables.Setting("walk", walk.Method), tables.Setting("steps", unlessZero(walk.Steps)),
		tables.Setting("order", unlessZero(walk.Order)), tables.Setting("walk_error", unlessZero(walk.Error)),
	}
}

func unlessZero[N int | float64](number N) *N {
	if number == 0 {
		return nil
	}
	return &number
}
