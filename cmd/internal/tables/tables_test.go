package tables

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"qwoac/internal/fixture"
)

func written(t *testing.T, table Table, format Format) string {
	t.Helper()
	var out strings.Builder
	if err := table.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEachRoleHasItsPlace(t *testing.T) {
	table := Table{Notes: []string{"* a note"}, Rows: []Row{
		{Figure("name", "name", "a"), Figure("cx", "two-qubit\ngates", 1234567), Detail("ok", true), Setting("seed", 1), Setting("penalty", -2.5e6)},
		{Figure("name", "name", "b"), Figure("p", "chance", new(1.0/3)).As("0.33"), Figure("cx", "", (*int)(nil)), Setting("seed", 1), Setting("penalty", 1e-9)},
	}}
	for format, want := range map[Format]string{
		CSV: `
name,p,cx,ok,seed,penalty
a,,1234567,TRUE,1,-2500000
b,0.3333333333333333,,,1,1e-09
`,
		Text: `
              two-qubit
name  chance      gates   penalty
a          –  1,234,567  -2500000
b       0.33          –     1e-09
* a note
Settings: seed = 1
`,
		Markdown: `
| name | chance | two-qubit gates |  penalty |
|:-----|-------:|----------------:|---------:|
| a    |      – |       1,234,567 | -2500000 |
| b    |   0.33 |               – |    1e-09 |

\* a note

Settings: seed = 1
`,
	} {
		if got := "\n" + written(t, table, format); got != want {
			t.Errorf("got%swant%s", got, want)
		}
	}
}

var awkward = []string{
	`a,"b"`, "x|y\\|", "two\nlines\r", "=1+1", "+1", "-1", " @SUM(A1)", `\input{x} $&#%_^~`, "[a] *b* <i>`'", "a--,,", "Köln łódź ą 北😀",
}

func named(names []string) (table Table) {
	for _, name := range names {
		table.Rows = append(table.Rows, Row{Figure("name", "name", name), Figure("n", "n", -1), Setting("noise", "a\n\\stop")})
	}
	return table
}

func TestCSVKeepsTextAndDisarmsFormulas(t *testing.T) {
	text, marked := strings.CutPrefix(written(t, named(awkward), CSV), "\xef\xbb\xbf")
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || !marked {
		t.Fatalf("%v, and a byte order mark: %v", err, marked)
	}
	for i, name := range awkward {
		if slices.Contains([]string{"=1+1", "+1", "-1", " @SUM(A1)"}, name) {
			name = "'" + name
		}
		if got := records[1+i]; got[0] != name || got[1] != "-1" {
			t.Errorf("got %q, want %q and -1", got, name)
		}
	}
}

func TestMarkupIsNotObeyed(t *testing.T) {
	for _, c := range []struct {
		format     Format
		name, want string
	}{
		{Markdown, "x|y\n<b>*z*", `| x\|y \<b\>\*z\* |`},
		{LaTeX, "[a]&\\b\n--ö", "\n" + `{[}a{]}\&\textbackslash{}b -{}-\"{o} &`},
		{LaTeX, "", "%   noise = a \\stop\n"},
	} {
		if got := written(t, named([]string{c.name}), c.format); !strings.Contains(got, c.want) {
			t.Errorf("no %s in\n%s", c.want, got)
		}
	}
}

func TestLaTeXCompiles(t *testing.T) {
	everything := ""
	for r := range rune(0x250) { // all of Latin
		everything += string(r)
	}
	table := named(append(awkward, everything))
	table.Notes = []string{"± ≥ ÷ n²·log₂n"}
	fixture.Typeset(t, `\documentclass{article}\usepackage{booktabs}\begin{document}`+written(t, table, LaTeX)+`\end{document}`, "booktabs.sty")
}
