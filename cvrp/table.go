package cvrp

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
)

// separators are what may stand between cells. The comma comes last, as it may be a decimal mark.
var separators = []rune{';', '\t', '|', ','}

// blanks stands for any run of white space between cells.
const blanks = ' '

// mostCells is enough for the matrix of the largest instance, with its labels.
const mostCells = 4 << 20

// commonSeparator returns the first separator that half of the lines have.
func commonSeparator(head []line) rune {
	for _, separator := range separators {
		with := 0
		for _, l := range head {
			if strings.ContainsRune(l.text, separator) {
				with++
			}
		}
		if 2*with >= len(head) {
			return separator
		}
	}
	return blanks
}

func newCSVReader(text string, separator rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, -1, true, separator != '\t'
	return r
}

// readRows splits a table from a line on. Empty rows and comments are dropped, and so are the empty
// cells that end a row, except in the first.
func (s source) readRows(text string, separator rune, start int) ([]row, error) {
	for range start - 1 {
		_, text, _ = strings.Cut(text, "\n")
	}
	if separator == blanks {
		return s.readWords(text, start)
	}
	if strings.Count(text, string(separator)) > mostCells {
		return nil, s.errorf(0, "the table has more than %d cells", mostCells)
	}
	var rows []row
	for reader := newCSVReader(text, separator); ; {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, s.errorf(0, "%w", err)
		}
		number, _ := reader.FieldPos(0)
		number += start - 1
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		filled := trimEmpty(cells)
		switch {
		case len(filled) == 0, len(filled) == 1 && isBlank(filled[0]):
		case len(rows) > maxListed:
			return nil, s.errorf(number, "the file lists more than %d nodes", maxListed)
		case len(rows) == 0:
			rows = append(rows, row{number, cells})
		default:
			rows = append(rows, row{number, filled})
		}
	}
}

// withoutMargins returns the rows below the titles, less the columns that are empty throughout.
func withoutMargins(rows []row) []row {
	isTitle := func(r row) bool {
		filled := slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
		return len(filled) == 1 && isText(filled[0])
	}
	used := make([]bool, widest(rows))
	for len(used) > 1 && len(rows) > 0 && isTitle(rows[0]) {
		rows = rows[1:]
	}
	for _, r := range rows {
		for i, cell := range r.cells {
			used[i] = used[i] || cell != ""
		}
	}
	kept := make([]row, len(rows))
	for k, r := range rows {
		kept[k] = row{r.number, make([]string, 0, len(r.cells))}
		for i, cell := range trimEmpty(r.cells) {
			if used[i] {
				kept[k].cells = append(kept[k].cells, cell)
			}
		}
	}
	return kept
}

func widest(rows []row) (cells int) {
	for _, r := range rows {
		cells = max(cells, len(r.cells))
	}
	return cells
}

func trimEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// readWords is readRows for cells that white space separates.
func (s source) readWords(text string, start int) ([]row, error) {
	var rows []row
	cells := 0
	for l := range lines(text, start) {
		r := row{number: l.number}
		for word := range l.words() {
			if cells++; cells > mostCells {
				return nil, s.errorf(0, "the table has more than %d cells", mostCells)
			}
			r.cells = append(r.cells, word.text)
		}
		if rows = append(rows, r); len(rows) > 2*maxListed {
			return nil, s.errorf(l.number, "the file lists more than %d nodes", maxListed)
		}
	}
	return rows, nil
}

// isText reports whether a cell is a name, and neither a number nor a gap.
func isText(cell string) bool {
	if isGap(cell) {
		return false
	}
	return !slices.ContainsFunc([]string{".", ","}, func(mark string) bool {
		plain, _ := plainNumeral(cell, mark)
		return isNumeral(plain)
	})
}
