package cli

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"qwoac/internal/fixture"
)

var update = flag.Bool("update", false, "rewrite docs/commands.md")

func commandReference() string {
	var page strings.Builder
	root := newRoot()
	fmt.Fprintf(&page, "# Commands\n\n<!-- Generated from the commands by `make docs`. -->\n\n%s\n\n", root.Long)
	page.WriteString("`qwoac --version` prints the version, and `qwoac completion bash` (or zsh, fish, powershell) a completion script.\n\n")
	page.WriteString("| Command | Job |\n|---|---|\n")
	for _, cmd := range root.Commands() {
		fmt.Fprintf(&page, "| [`%s`](#%[1]s) | %s |\n", cmd.Name(), cmd.Short)
	}
	for _, cmd := range root.Commands() {
		fmt.Fprintf(&page, "\n## %s\n\n`%s`\n\n%s\n\n", cmd.Name(), cmd.UseLine(), strings.TrimSpace(cmd.Long))
		fmt.Fprintf(&page, "```sh\n%s\n```\n\n| Flag | Meaning |\n|---|---|\n", strings.TrimSpace(strings.ReplaceAll(cmd.Example, "\n  ", "\n")))
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if f.Hidden {
				return
			}
			value, usage := pflag.UnquoteUsage(f)
			name := strings.TrimSpace("--" + f.Name + " " + value)
			if f.Shorthand != "" {
				name = "-" + f.Shorthand + ", " + name
			}
			if f.DefValue != "" && f.DefValue != "0" && f.DefValue != "false" && f.DefValue != "[]" {
				usage += " (default " + f.DefValue + ")"
			}
			fmt.Fprintf(&page, "| `%s` | %s |\n", name, strings.ReplaceAll(usage, "|", `\|`))
		})
	}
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
