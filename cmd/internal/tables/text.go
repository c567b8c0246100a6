package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"qwoac/internal/textfile"
)

// Grid is rows of text under a heading row.
type Grid [][]string

// String sets the first column to the left and the rest to the right.
func (g Grid) String() string {
	var text strings.Builder
	for _, row := range g.padded(func(column int) bool { return column > 0 }) {
		text.WriteString(strings.TrimRight(strings.Join(row, "  "), " ") + "\n")
	}
	return text.String()
}

// padded returns the grid with each cell as wide as its column.
func (g Grid) padded(toTheRight func(column int) bool) Grid {
	widths := make([]int, len(g[0]))
	for _, row := range g {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	return g.mapped(func(column int, cell string) string {
		if toTheRight(column) {
			return fmt.Sprintf("%*s", widths[column], cell)
		}
		return fmt.Sprintf("%-*s", widths[column], cell)
	})
}

func (g Grid) mapped(change func(column int, cell string) string) Grid {
	changed := make(Grid, len(g))
	for r, row := range g {
		for column, cell := range row {
			changed[r] = append(changed[r], change(column, cell))
		}
	}
	return changed
}

func (v view) isNumeric(column int) bool { return v.numeric[column] }

// unfolded returns the grid with two rows of headings, if any has two lines.
func (v view) unfolded() Grid {
	var upper, lower []string
	for _, heading := range v.grid[0] {
		above := max(0, strings.IndexByte(heading, '\n'))
		upper, lower = append(upper, heading[:above]), append(lower, strings.TrimSpace(heading[above:]))
	}
	if strings.Join(upper, "") == "" {
		return v.grid
	}
	return append(Grid{upper, lower}, v.grid[1:]...)
}

func (v view) text() string {
	lines := append(slices.Clip(v.notes), v.settingsLine(textfile.Printable))
	return v.unfolded().String() + strings.Join(lines, "\n") + "\n"
}
