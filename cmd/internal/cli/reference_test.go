package cli

import (
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"qwoac/internal/fixture"
)

var update = flag.Bool("update", false, "rewrite docs/commands.md")

// flagGroup is flags that several commands take, which the reference lists once.
type flagGroup struct {
	title string
	names []string
}

var flagGroups = []flagGroup{
	{"Instance", strings.Fields("vehicles customers capacity demands round metric decimal mirror")},
	{"Problem", strings.Fields("algorithm routes penalty")},
	{"Angle", strings.Fields("layers gamma time beta sigma angles")},
	{"Walk", walkFlagNames},
	{"Search", strings.Fields("schedule evaluations sub-customers")},
	{"Circuit", strings.Fields("target device calibration fractional phase max-qubits parametric passes tune")},
}

// flagRow returns a flag's row in a table of flags.
func flagRow(f *pflag.Flag) string {
	value, usage := pflag.UnquoteUsage(f)
	name := strings.TrimSpace("--" + f.Name + " " + value)
	if f.Shorthand != "" {
		name = "-" + f.Shorthand + ", " + name
	}
	if !slices.Contains([]string{"", "0", "false", "[]"}, f.DefValue) {
		usage += " (default " + f.DefValue + ")"
	}
	return fmt.Sprintf("| `%s` | %s |\n", name, strings.ReplaceAll(usage, "|", `\|`))
}

const flagTableHead = "| Flag | Meaning |\n|---|---|\n"

func visibleFlags(cmd *cobra.Command) (flags []*pflag.Flag) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if !f.Hidden {
			flags = append(flags, f)
		}
	})
	return flags
}

// sharedRows returns, by flag name, the row that the most commands have, if at least three have it.
func sharedRows(commands []*cobra.Command) map[string]string {
	shared, uses := map[string]string{}, map[string]int{}
	for _, cmd := range commands {
		for _, f := range visibleFlags(cmd) {
			row := flagRow(f)
			if uses[row]++; uses[row] > max(2, uses[shared[f.Name]]) {
				shared[f.Name] = row
			}
		}
	}
	return shared
}

// describeCommand writes a command's section. It names the shared flags, and gives rows to the rest.
func describeCommand(page io.Writer, cmd *cobra.Command, shared map[string]string) {
	fmt.Fprintf(page, "\n## %s\n\n`%s`\n\n%s\n\n", cmd.Name(), cmd.UseLine(), strings.TrimSpace(cmd.Long))
	fmt.Fprintf(page, "```sh\n%s\n```\n", strings.TrimSpace(strings.ReplaceAll(cmd.Example, "\n  ", "\n")))
	var named, inGroups, rows []string
	for _, group := range flagGroups {
		if !slices.ContainsFunc(group.names, func(name string) bool { return cmd.Flags().Lookup(name) == nil }) {
			named = append(named, fmt.Sprintf("[%s](#%[1]s-flags)", strings.ToLower(group.title)))
			inGroups = append(inGroups, group.names...)
		}
	}
	for _, f := range visibleFlags(cmd) {
		if row := flagRow(f); row != shared[f.Name] {
			rows = append(rows, row)
		} else if !slices.Contains(inGroups, f.Name) {
			named = append(named, "`--"+f.Name+"`")
		}
	}
	if len(named) > 0 {
		fmt.Fprintf(page, "\nShared flags: %s.\n", strings.Join(named, ", "))
	}
	if len(rows) > 0 {
		fmt.Fprint(page, "\n", flagTableHead, strings.Join(rows, ""))
	}
}

func describeSharedFlags(page io.Writer, shared map[string]string) {
	fmt.Fprint(page, "\n## Shared flags\n\nWhere a command has its own row for one of these flags, that row applies.\n")
	others := maps.Clone(shared)
	for _, group := range flagGroups {
		fmt.Fprintf(page, "\n### %s flags\n\n%s", group.title, flagTableHead)
		for _, name := range group.names {
			fmt.Fprint(page, shared[name])
			delete(others, name)
		}
	}
	fmt.Fprint(page, "\n### Other flags\n\n", flagTableHead)
	for _, name := range slices.Sorted(maps.Keys(others)) {
		fmt.Fprint(page, others[name])
	}
}

func commandReference() string {
	var page strings.Builder
	root := newRoot()
	shared := sharedRows(root.Commands())
	page.WriteString("# Commands\n\n<!-- Generated from the commands by `make docs`. -->\n\n" +
		"The [guide](guide.md#terms) defines the terms. Flags that several commands take are listed once, under [Shared flags](#shared-flags).\n" +
		"`qwoac --version` prints the version, and `qwoac completion bash` (or zsh, fish, powershell) a completion script.\n\n" +
		"| Command | Job |\n|---|---|\n")
	for _, cmd := range root.Commands() {
		fmt.Fprintf(&page, "| [`%s`](#%[1]s) | %s |\n", cmd.Name(), cmd.Short)
	}
	for _, cmd := range root.Commands() {
		describeCommand(&page, cmd, shared)
	}
	describeSharedFlags(&page, shared)
	return page.String()
}

func TestCommandReferenceIsCurrent(t *testing.T) {
	path, want := fixture.Path("docs/commands.md"), commandReference()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := os.ReadFile(path); string(got) != want {
		t.Error("docs/commands.md is out of date: run make docs")
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range newRoot().Commands() {
		if help := run(t, "", cmd.Name(), "--help").stdout; !strings.Contains(help, "Examples:\n  qwoac ") {
			t.Errorf("%s has none", cmd.Name())
		}
	}
}
