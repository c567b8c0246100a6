package cvrp

import (
	"fmt"
	"strconv"
	"strings"
)

// newMatrix returns a square matrix with a zero diagonal.
func newMatrix(size int, entry func(from, to int) float64) [][]float64 {
	cells := make([]float64, size*size)
	rows := make([][]float64, size)
	for from := range rows {
		rows[from], cells = cells[:size:size], cells[size:]
		for to := range size {
			if to != from {
				rows[from][to] = entry(from, to)
			}
		}
	}
	return rows
}

// layout says which part of a matrix a stream of numbers fills, row by row.
type layout struct{ below, diagonal, above bool }

// layouts holds the EDGE_WEIGHT_FORMATs. One triangle read by columns is the other read by rows.
var layouts = map[string]layout{
	"FULL_MATRIX":    {below: true, diagonal: true, above: true},
	"LOWER_ROW":      {below: true},
	"UPPER_COL":      {below: true},
	"UPPER_ROW":      {above: true},
	"LOWER_COL":      {above: true},
	"LOWER_DIAG_ROW": {below: true, diagonal: true},
	"UPPER_DIAG_COL": {below: true, diagonal: true},
	"UPPER_DIAG_ROW": {above: true, diagonal: true},
	"LOWER_DIAG_COL": {above: true, diagonal: true},
}

// count returns how many numbers a matrix of the size takes.
func (l layout) count(size int) int {
	count := size * (size - 1) / 2
	if l.below && l.above {
		count *= 2
	}
	if l.diagonal {
		count += size
	}
	return count
}

// index returns where in the stream the distance between two different nodes is.
func (l layout) index(size, from, to int) int {
	low, high := min(from, to), max(from, to)
	switch {
	case l.below && l.above:
		return from*size + to
	case l.below:
		return l.count(high) + low
	}
	// Count back from the end of row low, after which a smaller triangle remains.
	return l.count(size) - l.count(size-low-1) - (size - high)
}

// row is a row of a table or of a matrix, as text.
type row struct {
	number int // its line; 0 in JSON
	cells  []string
}

// cell returns a cell, which is empty beyond the end of the row.
func (r row) cell(i int) line {
	if i < 0 || i >= len(r.cells) {
		return line{number: r.number}
	}
	return line{r.number, r.cells[i]}
}

var gaps = setOf("- -- – — X NULL NONE NAN NA N/A")

// isGap reports whether a cell is one of the ways to give no number.
func isGap(cell string) bool { return cell == "" || len(cell) <= 4 && gaps[strings.ToUpper(cell)] }

// hasWidths reports whether the first row has so many cells, and each further row step more.
func hasWidths(rows []row, first, step int) bool {
	for i, r := range rows {
		if len(r.cells) != first+i*step {
			return false
		}
	}
	return true
}

// alignRight moves each row of an upper triangle to the columns that it stands for.
func alignRight(rows []row) {
	for i, r := range rows {
		rows[i].cells = append(make([]string, len(rows)-len(r.cells), len(rows)), r.cells...)
	}
}

// readSquare takes the distances from one row for each node. The diagonal is ignored, and a
// triangle that holds no number at all is the mirror image of the other.
func (d *draft) readSquare(rows []row) error {
	size := len(rows)
	var below, above bool
	for from, r := range rows {
		for to, cell := range r.cells {
			below = below || to < from && !isGap(cell)
			above = above || to > from && !isGap(cell)
		}
	}
	numbers := make([]float64, size*size)
	for from, r := range rows {
		for to := range size {
			if to == from || to < from && !below || to > from && below && !above {
				continue
			}
			x, err := parseNumber(r.cell(to).text)
			if err != nil || x < 0 {
				return d.badDistance(r.cell(to), fmt.Sprintf("from %s to %s, the distance", d.nodes[from].id, d.nodes[to].id))
			}
			if numbers[from*size+to] = x; below != above {
				numbers[to*size+from] = x
			}
		}
	}
	d.metric, d.explicit = explicit, func(from, to int) float64 { return numbers[from*size+to] }
	return nil
}

// badDistance says why a word is no distance, and what to do if it stands for a closed road.
func (s source) badDistance(word line, what string) error {
	_, err := s.amount(word, what)
	if x, _ := strconv.ParseFloat(word.text, 64); isGap(word.text) || x == -1 || x > maxNumber {
		return fmt.Errorf("%w; a road that must not be used needs a distance too, such as that of a whole tour", err)
	}
	return err
}

// settleMatrix copies the distances between the nodes that are kept, and deals with a triangle of zeros.
func (d *draft) settleMatrix(kept []int) [][]float64 {
	var below, above bool // whether the file's triangles hold anything but zeros
	matrix := newMatrix(len(kept), func(from, to int) float64 {
		x := d.explicit(kept[from], kept[to])
		below = below || x != 0 && kept[to] < kept[from]
		above = above || x != 0 && kept[to] > kept[from]
		return x
	})
	switch {
	case below != above && d.options.Mirror:
		return newMatrix(len(kept), func(from, to int) float64 { return max(matrix[from][to], matrix[to][from]) })
	case below != above:
		empty := "lower"
		if below {
			empty = "upper"
		}
		d.warnf("the %s triangle of the matrix is empty (all 0), so every road is free in one direction; Options.Mirror fills it from the other triangle", empty)
	case d.options.Mirror:
		d.warnf("Options.Mirror has no effect: the matrix has no empty triangle")
	}
	return matrix
}

// longestFromEach returns, for each node, the longest distance from it that is below a bound.
func longestFromEach(matrix [][]float64, bound float64) []float64 {
	longest := make([]float64, len(matrix))
	for from, distances := range matrix {
		for _, x := range distances {
			if x < bound {
				longest[from] = max(longest[from], x)
			}
		}
	}
	return longest
}
