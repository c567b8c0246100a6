package diagram

import (
	"fmt"
	"slices"
	"strings"

	"qwoac/cmd/internal/tex"
	"qwoac/internal/words"
)

// The library called quantikz keeps the syntax of version 0.9, also where the package of that name
// has moved on.
const preamble = `% To use this in a paper, copy its quantikz environments and load the same library.
\documentclass[border=4pt,varwidth=\maxdimen,multi=sheet]{standalone}
\usepackage{tikz}
\usetikzlibrary{quantikz}
\newenvironment{sheet}{\small}{}
\begin{document}
\begin{sheet}
`

// rowsPerSheet keeps a page within the longest length that TeX has.
const rowsPerSheet = 300

var commands = map[shape]string{
	dot: `\control{}`, square: `\push{\rule{5pt}{5pt}}`, plus: `\targ{}`, cross: `\targX{}`,
	meter: `\meter{}`, cleared: `\qw\rstick{$\ket{0}$}`,
}

func (d *Diagram) quantikz(bands []band) string {
	var out strings.Builder
	out.WriteString(preamble)
	for i, b := range bands {
		if i > 0 && i%max(1, rowsPerSheet/len(d.wires)) == 0 {
			out.WriteString("\\end{sheet}\n\\begin{sheet}\n")
		}
		var rows []string
		for _, cells := range d.cells(b) {
			rows = append(rows, "  "+strings.Join(cells, " & "))
		}
		fmt.Fprintf(&out, "\\begin{quantikz}[column sep=%s]\n%s\n\\end{quantikz}\n\\par\\bigskip\n", d.spacing(), strings.Join(rows, " \\\\\n"))
	}
	const captionWidth = 90 // characters
	for _, line := range d.captionLines(func(line string) bool { return length(line) <= captionWidth }) {
		fmt.Fprintf(&out, "{\\footnotesize %s\\par}\n", tex.Escape(line))
	}
	return out.String() + "\\end{sheet}\n\\end{document}\n"
}

func (d *Diagram) spacing() string {
	if lines := d.boxLines(); lines > 1 {
		return fmt.Sprintf("12pt, row sep={%dpt,between origins}", 12+11*lines)
	}
	return "5pt, row sep={22pt,between origins}"
}

// cells returns a band's matrix, with a row for each wire.
func (d *Diagram) cells(b band) [][]string {
	rows := make([][]string, len(d.wires))
	addColumn := func(cell func(wire) string) {
		for i, w := range d.wires {
			rows[i] = append(rows[i], cell(w))
		}
	}
	bare := func(wire) string { return `\qw` }
	addColumn(func(w wire) string {
		switch {
		case !b.first:
			return `\lstick{` + w.name.tex + ` $\cdots$}`
		case w.zero:
			return `\lstick{` + w.name.tex + ` $\ket{0}$}`
		}
		return `\lstick{` + w.name.tex + `}`
	})
	if d.wires[0].bundle > 0 {
		addColumn(func(w wire) string { return `\qwbundle{\mbox{\scriptsize ` + words.Grouped(w.bundle) + `}}` })
		addColumn(bare)
	}
	for _, g := range b.groups {
		start := len(rows[0])
		for _, c := range g.columns {
			addColumn(bare)
			c.fill(rows)
		}
		if g.title != "" {
			rows[0][start] += fmt.Sprintf(`\gategroup[wires=%d,steps=%d,style={dashed,thin,inner xsep=2pt}]{%s}`, len(rows), len(g.columns), tex.Escape(g.title))
			addColumn(bare)
		}
	}
	if !b.last {
		addColumn(func(wire) string { return `\qw\rstick{$\cdots$}` })
	} else if !slices.ContainsFunc(b.groups, group.endsWires) {
		addColumn(bare)
	}
	return rows
}

// fill puts a column's gates in the last cell of each row.
func (c column) fill(rows [][]string) {
	cell := func(wire int) *string { return &rows[wire][len(rows[wire])-1] }
	for _, g := range c {
		for i, m := range g {
			for w := m.top; w <= m.bottom; w++ {
				*cell(w) = "" // a box draws the wires that lead to it
			}
			if *cell(m.top) = m.command(); i > 0 {
				*cell(g[i-1].bottom) += fmt.Sprintf(`\vqw{%d}`, m.top-g[i-1].bottom)
			}
		}
	}
}

func (m mark) command() string {
	if m.shape != box {
		return commands[m.shape]
	}
	text := m.lines[0].tex
	if len(m.lines) > 1 {
		for _, line := range m.lines[1:] {
			text += `\\\footnotesize ` + line.tex
		}
		text = `\begin{tabular}{@{}c@{}}` + text + `\end{tabular}`
	}
	if m.bottom > m.top {
		return fmt.Sprintf(`\gate[wires=%d]{\mbox{%s}}`, m.bottom-m.top+1, text)
	}
	return `\gate{\mbox{` + text + `}}`
}
