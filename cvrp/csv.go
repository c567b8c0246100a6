package cvrp

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

// table is the layout of a CSV file with a row for each node.
type table struct {
	columns
	separator rune
	start     int  // the line of the header, or of the first row if there is none
	headed    bool // it has a header
}

// findHeader looks for the row that best names the columns, since a title may mention them too.
func findHeader(head []line, common rune) (table, bool) {
	var best table
	for _, l := range head {
		if key, _, _ := strings.Cut(l.text, ":"); knownKeys[strings.ToUpper(strings.TrimSpace(key))] {
			continue
		}
		if c := locateColumns(strings.Fields(l.text)); common == blanks && c.certainty == certain && !best.headed {
			best = table{c, blanks, l.number, true}
		}
		for _, separator := range separators {
			if !strings.ContainsRune(l.text, separator) {
				continue
			}
			header, _ := newCSVReader(l.text, separator).Read()
			if c := locateColumns(header); c.certainty > best.certainty || c.certainty == certain && best.separator == blanks {
				best = table{c, separator, l.number, true}
			}
		}
	}
	return best, best.headed
}

// findBareTable looks for a first row of id, x, y and demand.
func findBareTable(first line) (table, bool) {
	for _, separator := range separators {
		cells, _ := newCSVReader(first.text, separator).Read()
		if len(cells) == 4 && startsWithNumber(strings.TrimSpace(cells[1])+" ") {
			return table{columns: columns{id: 0, x: 1, y: 2, demand: 3}, separator: separator, start: first.number}, true
		}
	}
	return table{}, false
}

var (
	depotLabel = regexp.MustCompile(`(?i)^depot[ _-]?\d*$`)
	totalLabel = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum|summe|gesamt):?$`)
)

func (d *draft) parseCSV(text string, t table) error {
	rows, err := d.readRows(text, t.separator, t.start)
	if err != nil {
		return err
	}
	width := 4
	if t.headed && len(rows) > 0 {
		header := rows[0]
		rows, width = rows[1:], len(header.cells)
		if t.columns, err = d.readHeader(header, rows); err != nil {
			return err
		}
	}
	d.metric, d.mapped, d.model = euclidean, true, vehicle{unitCost: 1}
	coordinates, axes := quantity{cells: inColumns(rows, t.x, t.y)}, xyz
	if t.degrees {
		d.metric, coordinates.most, axes = greatCircle, 360, latLon
	}
	for i, r := range rows {
		switch {
		case len(r.cells) > width, len(r.cells) < width && t.separator == blanks:
			return d.errorf(r.number, "the row has %d cells, but the table has %d columns", len(r.cells), width)
		case slices.ContainsFunc(r.cells, totalLabel.MatchString):
			return d.errorf(r.number, "the row looks like a total, not a customer: remove or rename it")
		}
		n := node{id: strconv.Itoa(i + 1), line: r.number, saysDepot: slices.ContainsFunc(r.cells, depotLabel.MatchString)}
		if t.id >= 0 {
			n.id = plainText(r.cell(t.id).text)
		}
		d.nodes = append(d.nodes, n)
	}
	if err := d.normaliseNumerals(t.separator, coordinates, d.demandsIn(rows, t.demand)); err != nil {
		return err
	}
	if err := cmp.Or(d.readDemandColumn(rows, t.demand), d.checkIDs()); err != nil {
		return err
	}
	for i, r := range rows {
		if d.nodes[i].at, err = d.position(axes, r.cell(t.x), r.cell(t.y)); err != nil {
			return err
		}
	}
	if !t.headed && !looksLikeIDs(cellsOf(rows, 0)) {
		d.warnf("the table has no header, so its columns are taken as id, x, y and demand, though the first does not look like ids")
	}
	return nil
}

// readHeader locates the columns, refuses those that hold constraints, and warns of the other unused ones.
func (d *draft) readHeader(header row, rows []row) (columns, error) {
	c := locateColumns(header.cells)
	if c.certainty == 0 {
		return c, d.errorf(header.number, "the header has an unclosed quote")
	}
	if name := nameRole.find(header.cells); c.id < 0 && name >= 0 && areDistinctNames(cellsOf(rows, name)) {
		c.id = name
	}
	var ignored []string
	for i, heading := range header.cells {
		if constraint := constraintIn(heading); constraint != "" {
			return c, d.errorf(header.number, "%s, and this file has %s (column %s): remove the column to leave that out",
				plainOnly, constraint, textfile.Quote(heading))
		}
		if wordInHeading.MatchString(heading) && !slices.Contains([]int{c.id, c.x, c.y, c.demand}, i) {
			ignored = append(ignored, heading)
		}
	}
	d.warnIgnored("columns", ignored)
	if c.demand >= 0 && !demandRole.isNamed(header.cells[c.demand]) {
		d.warnf("the demands are taken from the column %s", textfile.Quote(header.cells[c.demand]))
	}
	x, y := c.axes()
	return c, cmp.Or(d.checkSole(x, header), d.checkSole(y, header), d.checkSole(demandRole, header))
}

func cellsOf(rows []row, column int) []string {
	cells := make([]string, len(rows))
	for i, r := range rows {
		cells[i] = r.cell(column).text
	}
	return cells
}

func areDistinctNames(cells []string) bool {
	seen := map[string]bool{"": true}
	for _, cell := range cells {
		name := plainText(cell)
		if seen[name] || isNumeral(name) {
			return false
		}
		seen[name] = true
	}
	return true
}

// looksLikeIDs reports whether cells hold names, or whole numbers that rise.
func looksLikeIDs(cells []string) bool {
	last := -1
	for _, cell := range cells {
		id, err := strconv.Atoi(cell)
		if err != nil || id <= last {
			return slices.ContainsFunc(cells, isText)
		}
		last = id
	}
	return true
}

func (d *draft) checkIDs() error {
	seen := map[string]int{}
	for _, n := range d.nodes {
		if first, repeated := seen[n.id]; repeated && n.id != "" {
			return d.errorf(n.line, "the id %s is used twice, first on line %d", textfile.Quote(n.id), first)
		}
		seen[n.id] = n.line
	}
	return nil
}

// readDemandColumn gives the nodes of a table their demands, if it has that column, and finds the
// depot: the row marked "depot", else the only row that has no demand, else the first if it has none.
func (d *draft) readDemandColumn(rows []row, column int) (err error) {
	var marked, empty []int
	for i, r := range rows {
		if d.nodes[i].saysDepot {
			marked = append(marked, i)
		}
		if demand, err := parseNumber(r.cell(column).text); isGap(r.cell(column).text) || err == nil && demand == 0 {
			empty = append(empty, i)
		}
	}
	d.lacksDemands = column < 0
	switch {
	case len(rows) == 0:
		return d.errorf(0, "the table has no rows")
	case len(marked) > 1:
		return d.errorf(rows[marked[1]].number, "%s, and this file has several depots", plainOnly)
	case len(marked) == 1:
		d.depot = marked[0]
	case d.lacksDemands:
		d.depotAssumed = true
	case len(empty) == 1:
		d.depot = empty[0]
	case len(empty) > 1 && empty[0] == 0:
		d.warnf("%d rows have no demand: the first is taken as the depot, and the others as customers", len(empty))
	default:
		return d.errorf(0, `cannot tell which row is the depot: give it the id "depot" and demand 0`)
	}
	for i, r := range rows {
		if demand := r.cell(column); !d.lacksDemands && (i != d.depot || !isGap(demand.text)) {
			if d.nodes[i].demand, err = d.amount(demand, "demand"); err != nil {
				return err
			}
		}
	}
	return nil
}
