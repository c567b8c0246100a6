package cvrp

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

// sheet is a distance matrix from a spreadsheet, taken apart.
type sheet struct {
	top     row      // the labels of the columns; no cells if there are none
	left    []string // the labels of the rows; nil if there are none
	body    []row
	demands []row // one cell for each node; nil if the sheet has no demands
}

// findSheet tries each way in which a matrix may be framed by labels. What shows a matrix is that
// the rest is square, with an empty diagonal.
func findSheet(rows []row) (sheet, bool) {
	if rows = withoutMargins(rows); len(rows) < 2 || len(rows)*len(rows) > mostCells {
		return sheet{}, false
	}
	rows, demands := cutDemands(rows)
	for _, frame := range []struct{ top, left bool }{{true, true}, {false, false}, {true, false}, {false, true}} {
		if s, ok := unframe(rows, frame.top, frame.left); ok {
			if demands != nil {
				s.demands = demands[max(0, len(demands)-len(s.body)):]
			}
			return s, s.demands == nil || len(s.demands) == len(s.body)
		}
	}
	if demands != nil {
		return sheet{}, false
	}
	return strictTriangle(rows)
}

// strictTriangle takes rows of numbers that lack the diagonal, and so one row of the matrix.
func strictTriangle(rows []row) (sheet, bool) {
	if slices.ContainsFunc(cellsOf(rows, 0), isText) {
		return sheet{}, false
	}
	if hasWidths(rows, 1, 1) {
		return sheet{body: slices.Insert(rows, 0, row{number: rows[0].number})}, true
	}
	upper := make([]row, len(rows)+1)
	for i, r := range rows {
		upper[i] = row{r.number, r.cells[max(0, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })):]}
	}
	if !hasWidths(upper, len(rows), -1) {
		return sheet{}, false
	}
	alignRight(upper)
	return sheet{body: upper}, true
}

// cutDemands takes out a column or a last row that is labelled "demand".
func cutDemands(rows []row) (rest, demands []row) {
	if column := slices.IndexFunc(rows[0].cells, demandRole.isNamed); column >= 0 {
		for _, r := range rows {
			demands = append(demands, row{r.number, []string{r.cell(column).text}})
			if column < len(r.cells) {
				r.cells = trimEmpty(slices.Concat(r.cells[:column], r.cells[column+1:]))
			}
			rest = append(rest, r)
		}
		return rest, demands[1:]
	}
	last := rows[len(rows)-1]
	if !demandRole.isNamed(last.cell(0).text) || len(last.cells) > len(rows) {
		return rows, nil
	}
	for column := 1; column < max(len(rows[0].cells), len(last.cells)); column++ {
		demands = append(demands, row{last.number, []string{last.cell(column).text}})
	}
	return rows[:len(rows)-1], demands
}

// unframe takes the first row, the first column or both as labels, and reports whether a matrix remains.
func unframe(rows []row, top, left bool) (sheet, bool) {
	s := sheet{body: slices.Clone(rows)}
	var corner string
	if top {
		s.top, s.body = rows[0], s.body[1:]
		if left && len(s.top.cells) == len(s.body)+1 { // R leaves the corner out
			corner, s.top.cells = s.top.cells[0], s.top.cells[1:]
		}
	}
	size := len(s.body)
	if size < 2 || top && (len(s.top.cells) != size || slices.Contains(s.top.cells, "")) {
		return s, false
	}
	if left {
		if s.left = cellsOf(s.body, 0); slices.Contains(s.left, "") {
			return s, false
		}
		for i, r := range s.body {
			s.body[i].cells = r.cells[min(1, len(r.cells)):]
		}
	}
	if width := widest(s.body); width > size || width < size-1 {
		return s, false
	}
	if isText(s.body[0].cell(1).text) && isText(s.body[1].cell(0).text) { // the labels are still there
		return s, false
	}
	if hasWidths(s.body, size, -1) {
		alignRight(s.body)
	}
	labelled := (!top || areLabels(s.top.cells)) && (!left || areLabels(s.left))
	if !top || !left {
		return s, labelled && hasEmptyDiagonal(s.body)
	}
	if slices.ContainsFunc(s.left, isText) && slices.ContainsFunc(s.top.cells, isText) {
		return s, s.columnOrder() != nil || hasEmptyDiagonal(s.body)
	}
	// The first row and column of a symmetric matrix agree as labels do, but its corner is like the
	// rest of its diagonal.
	if corner == s.body[0].cell(0).text {
		return s, labelled && corner == "" && hasEmptyDiagonal(s.body)
	}
	return s, (labelled || s.columnOrder() != nil && !isNumeral(corner)) && hasEmptyDiagonal(s.body)
}

// areLabels reports whether cells hold names, or count from 0 or 1.
func areLabels(cells []string) bool {
	first, _ := strconv.Atoi(cells[0])
	for i, cell := range cells {
		if first > 1 || cell != strconv.Itoa(first+i) {
			return slices.ContainsFunc(cells, isText)
		}
	}
	return true
}

// hasEmptyDiagonal reports whether the diagonal holds gaps and zeros, or one huge number throughout.
func hasEmptyDiagonal(rows []row) bool {
	const huge = 999
	for i, r := range rows {
		cell := r.cell(i).text
		x, _ := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
		if !isGap(cell) && (x != 0 || isText(cell)) && (x < huge || cell != rows[0].cell(0).text) {
			return false
		}
	}
	return true
}

// namesPlaces reports whether the first row is surely made of labels, and not of the headings of a
// table of nodes.
func (s sheet) namesPlaces() bool {
	return s.columnOrder() != nil || slices.ContainsFunc(s.top.cells, depotLabel.MatchString)
}

// columnOrder returns the column that has the label of each row, or nil if the labels differ.
func (s sheet) columnOrder() []int {
	columns := map[string]int{}
	for i, label := range s.top.cells {
		columns[strings.ToUpper(label)] = i
	}
	var order []int
	for _, label := range s.left {
		column, found := columns[strings.ToUpper(label)]
		if !found {
			return nil
		}
		order = append(order, column)
	}
	return order
}

// mayListNodes reports whether rows that pass for a matrix are more likely id, x, y and demand: the
// ids are in order, and the depot stands first without a demand, or is named as the last.
func mayListNodes(rows []row) bool {
	first, last := rows[0], rows[len(rows)-1]
	return len(first.cells) == 4 && areLabels(cellsOf(rows, 0)) && (first.cells[3] == "0" || depotLabel.MatchString(last.cell(0).text))
}

func (d *draft) parseSheet(s sheet, separator rune) error {
	d.model = vehicle{unitCost: 1}
	labels := s.left
	if labels == nil || !slices.ContainsFunc(labels, isText) && s.top.cells != nil {
		labels = s.top.cells
	}
	for i, r := range s.body {
		n := node{id: strconv.Itoa(i), line: r.number}
		if labels != nil {
			n.id, n.saysDepot = plainText(labels[i]), depotLabel.MatchString(labels[i])
		}
		d.nodes = append(d.nodes, n)
	}
	if err := cmp.Or(d.checkIDs(), d.alignColumns(s)); err != nil {
		return err
	}
	distances := func(yield func(int, *string) bool) {
		for from, r := range s.body {
			for to := range r.cells {
				if to != from && !yield(r.number, &r.cells[to]) {
					return
				}
			}
		}
	}
	if err := d.normaliseNumerals(separator, quantity{cells: distances}, d.demandsIn(s.demands, 0)); err != nil {
		return err
	}
	if err := d.readSquare(s.body); err != nil {
		return err
	}
	if s.demands == nil {
		return d.readDemandColumn(s.body, -1)
	}
	return d.readDemandColumn(s.demands, 0)
}

// alignColumns puts the columns in the order of the rows, where the labels of both tell it.
func (d *draft) alignColumns(s sheet) error {
	if s.left == nil || s.top.cells == nil {
		return nil
	}
	order := s.columnOrder()
	switch {
	case order == nil && slices.ContainsFunc(s.left, isText) && slices.ContainsFunc(s.top.cells, isText):
		d.warnf("the rows and columns of the matrix have different labels, and are taken to be in the same order")
	case slices.IsSorted(order):
	case s.demands != nil && s.demands[0].number == s.demands[1].number:
		return d.errorf(s.top.number, "the first row is %s, but the columns are in another order: give the demands as a column", textfile.Quote(s.left[0]))
	default:
		for from, r := range s.body {
			s.body[from].cells = make([]string, len(order))
			for to, column := range order {
				s.body[from].cells[to] = r.cell(column).text
			}
		}
	}
	return nil
}
