package cvrp

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

// The columns that matter.
const (
	columnID = iota
	columnX
	columnY
	columnDemand
)

var columnNames = [...]map[string]bool{
	columnID:     setOf("ID NO NR NUMBER NODE NODE_ID CUSTOMER CUSTOMER_ID CUST_NO STOP"),
	columnX:      setOf("X XCOORD X_COORD X_COORDINATE"),
	columnY:      setOf("Y YCOORD Y_COORD Y_COORDINATE"),
	columnDemand: setOf("DEMAND DEMANDS QUANTITY QTY LOAD"),
}

// table is the layout of a CSV file.
type table struct {
	separator rune
	start     int      // the line of the header, or of the first row if there is none
	header    []string // nil if there is none
	columns   [4]int   // where each column that matters is; −1 for no id
}

func newCSVReader(text string, separator rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, -1, true, separator != '\t'
	return r
}

var (
	unitInHeading = regexp.MustCompile(`[(\[].*`)
	wordInHeading = regexp.MustCompile(`[\pL\d]+`)
)

// heading turns "Demand (kg)" into DEMAND and "x-coord." into X_COORD.
func heading(cell string) string {
	return strings.ToUpper(strings.Join(wordInHeading.FindAllString(unitInHeading.ReplaceAllString(cell, ""), -1), "_"))
}

// findTable looks for a row that names the columns, or else for a first row of four numbers.
func findTable(head []line) (table, bool) {
	separators := []rune{';', '\t', ',', '|'}
	for _, l := range head {
		key, _, _ := strings.Cut(l.text, ":") // a COMMENT may well mention x, y and demand
		if !strings.ContainsAny(l.text, "xX") || knownKeys[strings.ToUpper(strings.TrimSpace(key))] {
			continue
		}
		for _, separator := range separators {
			t := table{separator: separator, start: l.number}
			t.header, _ = newCSVReader(l.text, separator).Read()
			if t.locateColumns() {
				return t, true
			}
		}
	}
	for _, separator := range separators {
		cells, _ := newCSVReader(head[0].text, separator).Read()
		if len(cells) == 4 && startsWithNumber(strings.TrimSpace(cells[columnX])+" ") {
			return table{separator: separator, start: head[0].number, columns: [4]int{0, 1, 2, 3}}, true
		}
	}
	return table{}, false
}

// looksLikeTable reports whether most lines have three cells or more, which is rare in other formats.
func looksLikeTable(head []line) bool {
	rows := 0
	for _, l := range head {
		if strings.Count(l.text, ",") > 1 || strings.Count(l.text, ";") > 1 {
			rows++
		}
	}
	return 3*rows > 2*len(head)
}

func (t *table) locateColumns() bool {
	for c, names := range columnNames {
		t.columns[c] = slices.IndexFunc(t.header, func(cell string) bool { return names[heading(cell)] })
	}
	return !slices.Contains(t.columns[columnX:], -1)
}

var (
	depotLabel = regexp.MustCompile(`(?i)^depot[ _-]?\d*$`)
	totalLabel = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum|summe|gesamt):?$`)
)

// record is the cells of a row that matter.
type record struct {
	cells [4]line
	depot bool // some cell says "depot"
}

func (d *draft) parseCSV(text string, t table) error {
	records, err := d.readRecords(text, t)
	if err != nil {
		return err
	}
	d.metric, d.mapped, d.model = euclidean, true, vehicle{unitCost: 1}
	if err := d.normaliseDecimals(records, t.separator); err != nil {
		return err
	}
	if d.depot, err = d.findDepot(records); err != nil {
		return err
	}
	seen := map[string]int{}
	for i, r := range records {
		n := node{id: plainText(r.cells[columnID].text), line: r.cells[columnID].number}
		if first, repeated := seen[n.id]; repeated && n.id != "" {
			return d.errorf(n.line, "the id %s is used twice, first on line %d", textfile.Quote(n.id), first)
		}
		seen[n.id] = n.line
		if n.at, err = d.point(r.cells[columnX], r.cells[columnY]); err != nil {
			return err
		}
		if demand := r.cells[columnDemand]; demand.text != "" || i != d.depot {
			if n.demand, err = d.amount(demand, "demand"); err != nil {
				return err
			}
		}
		d.nodes = append(d.nodes, n)
	}
	return nil
}

func (d *draft) readRecords(text string, t table) ([]record, error) {
	const mostCells = 4 << 20
	if strings.Count(text, string(t.separator)) > mostCells {
		return nil, d.errorf(0, "the table has more than %d cells", mostCells)
	}
	for range t.start - 1 {
		_, text, _ = strings.Cut(text, "\n")
	}
	reader, width := newCSVReader(text, t.separator), len(t.columns)
	if t.header != nil {
		// Read the header again with its leading tabs, which are empty columns.
		if t.header, _ = reader.Read(); !t.locateColumns() {
			return nil, d.errorf(t.start, "the header has an unclosed quote")
		}
		if err := d.checkHeader(t); err != nil {
			return nil, err
		}
		width = len(t.header)
	}
	var records []record
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return nil, d.errorf(0, "%w", err)
		}
		number, _ := reader.FieldPos(0)
		number += t.start - 1
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		switch {
		case len(cells) == 0, len(cells) == 1 && isBlank(cells[0]):
			continue
		case len(cells) > width:
			return nil, d.errorf(number, "the row has %d cells, but the table has %d columns", len(cells), width)
		case slices.ContainsFunc(cells, totalLabel.MatchString):
			return nil, d.errorf(number, "the row looks like a total, not a customer: remove or rename it")
		case len(records) == maxListed:
			return nil, d.errorf(number, "the file lists more than %d nodes", maxListed)
		}
		r := record{depot: slices.ContainsFunc(cells, depotLabel.MatchString)}
		for c, i := range t.columns {
			if r.cells[c].number = number; i >= 0 && i < len(cells) {
				r.cells[c].text = cells[i]
			}
		}
		if t.columns[columnID] < 0 {
			r.cells[columnID].text = strconv.Itoa(len(records) + 1)
		}
		records = append(records, r)
	}
}

// checkHeader refuses columns that hold constraints, and warns of the other unused ones.
func (d *draft) checkHeader(t table) error {
	var ignored []string
	for i, cell := range t.header {
		name := heading(cell)
		if name == "" || slices.Contains(t.columns[:], i) {
			continue
		}
		if constraint := unsupported(name + "_"); constraint != "" {
			return d.errorf(t.start, "%s, and this file has %s (column %s)", plainOnly, constraint, textfile.Quote(cell))
		}
		for c := columnX; c <= columnDemand; c++ {
			if columnNames[c][name] {
				return d.errorf(t.start, "columns %s and %s mean the same: keep one", textfile.Quote(t.header[t.columns[c]]), textfile.Quote(cell))
			}
		}
		ignored = append(ignored, textfile.Quote(cell))
	}
	if ignored != nil {
		d.warnf("columns that are ignored: %.200s", strings.Join(ignored, ", "))
	}
	return nil
}

// mayBeGrouped matches numbers whose point or comma may separate thousands.
var mayBeGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([.,]\d{3})+$`)

// normaliseDecimals rewrites decimal commas as points. The first number that can be read only one
// way shows the file's decimal mark; failing that, semicolons between cells imply commas.
func (d *draft) normaliseDecimals(records []record, separator rune) error {
	var shown, implied string
	for _, r := range records {
		for _, cell := range r.cells[columnX:] {
			if i := strings.LastIndexAny(cell.text, ".,"); shown == "" && i >= 0 && !mayBeGrouped.MatchString(cell.text) {
				shown = cell.text[i : i+1]
			}
		}
	}
	if implied = "."; separator == ';' {
		implied = ","
	}
	mark, other := cmp.Or(shown, implied), ","
	if mark == "," {
		other = "."
	}
	for i := range records {
		for c := columnX; c <= columnDemand; c++ {
			cell := &records[i].cells[c]
			if strings.Contains(cell.text, other) {
				return d.errorf(cell.number, "%s is ambiguous where the decimal mark is %q: use that mark only, and no thousands separators",
					textfile.Quote(cell.text), mark)
			}
			cell.text = strings.Replace(cell.text, ",", ".", 1)
		}
	}
	return nil
}

// findDepot returns the row marked "depot", else the first row if it has no demand, else the only
// row that has none.
func (d *draft) findDepot(records []record) (int, error) {
	var marked, empty []int
	for i, r := range records {
		if r.depot {
			marked = append(marked, i)
		}
		if demand, err := parseNumber(cmp.Or(r.cells[columnDemand].text, "0")); err == nil && demand == 0 {
			empty = append(empty, i)
		}
	}
	switch {
	case len(records) == 0:
		return 0, d.errorf(0, "the table has no rows")
	case len(marked) > 1:
		return 0, d.errorf(records[marked[1]].cells[0].number, "%s, and this file has several depots", plainOnly)
	case len(marked) == 1:
		return marked[0], nil
	case len(empty) == 1:
		return empty[0], nil
	case len(empty) > 1 && empty[0] == 0:
		d.warnf("%d rows have no demand: the first is taken as the depot, and the others as customers", len(empty))
		return 0, nil
	}
	return 0, d.errorf(0, `cannot tell which row is the depot: give it the id "depot" and demand 0`)
}
