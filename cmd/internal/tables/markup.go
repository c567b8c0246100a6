package tables

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"qwoac/cmd/internal/tex"
	"qwoac/internal/textfile"
)

var markdownSpecial = regexp.MustCompile("[\\\\`*_\\[\\]<>|&~$]")

func escapeMarkdown(text string) string {
	return markdownSpecial.ReplaceAllString(textfile.Printable(text), `\$0`)
}

// markdown writes a table in GitHub's dialect.
func (v view) markdown() string {
	rows := v.grid.mapped(func(_ int, cell string) string { return escapeMarkdown(cell) }).padded(v.isNumeric)
	var out strings.Builder
	for r, row := range rows {
		fmt.Fprintf(&out, "| %s |\n", strings.Join(row, " | "))
		if r > 0 {
			continue
		}
		for column, heading := range row {
			rule := strings.Repeat("-", utf8.RuneCountInString(heading)+1)
			if v.numeric[column] {
				out.WriteString("|" + rule + ":")
			} else {
				out.WriteString("|:" + rule)
			}
		}
		out.WriteString("|\n")
	}
	for _, note := range v.notes {
		fmt.Fprintf(&out, "\n%s\n", escapeMarkdown(note))
	}
	fmt.Fprintf(&out, "\n%s\n", v.settingsLine(escapeMarkdown))
	return out.String()
}

// latex writes a tabular for \input, so that the paper chooses its place and its caption.
func (v view) latex() string {
	rows, alignments := v.grid.mapped(func(_ int, cell string) string { return tex.Escape(cell) }), ""
	for column, heading := range v.grid[0] {
		alignment := "l"
		if v.numeric[column] {
			alignment = "r"
		}
		if upper, lower, broken := strings.Cut(heading, "\n"); broken {
			rows[0][column] = fmt.Sprintf(`\begin{tabular}[b]{@{}%s@{}}%s\\%s\end{tabular}`, alignment, tex.Escape(upper), tex.Escape(lower))
		}
		alignments += alignment
	}
	var out strings.Builder
	out.WriteString("% Needs \\usepackage{booktabs}. Settings:\n")
	for _, f := range v.settings {
		fmt.Fprintf(&out, "%%   %s = %s\n", f.key, f.shown)
	}
	const roomy = 8 // columns that fit a page with LaTeX's own gaps between them
	closing := "\\end{tabular}\n"
	if len(alignments) > roomy {
		out.WriteString("{\\setlength{\\tabcolsep}{3pt}%\n")
		closing = "\\end{tabular}}\n"
	}
	fmt.Fprintf(&out, "\\begin{tabular}{%s}\n\\toprule\n%s \\\\\n\\midrule\n", alignments, strings.Join(rows[0], " & "))
	for _, row := range rows[1:].padded(v.isNumeric) {
		fmt.Fprintf(&out, "%s \\\\\n", strings.Join(row, " & "))
	}
	out.WriteString("\\bottomrule\n")
	for _, note := range v.notes {
		fmt.Fprintf(&out, "\\multicolumn{%d}{l}{\\footnotesize %s} \\\\\n", len(alignments), tex.Escape(note))
	}
	return out.String() + closing
}
