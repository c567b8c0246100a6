package cvrp

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"qwoac/internal/textfile"
)

// applyDemands gives the nodes the demands of the options, if they have any, and leaves in the
// options the plain list that a circuit's header can hold.
func (d *draft) applyDemands() error {
	if d.options.Demands == "" {
		switch {
		case d.lacksDemands && d.mapped:
			return d.errorf(0, `the file gives no demands: add a column "demand", or give them with Options.Demands`)
		case d.lacksDemands:
			return d.errorf(0, `the file is a distance matrix of %d places, with no demands: give them with Options.Demands, or in a column labelled "demand"`, len(d.nodes))
		}
		return nil
	}
	given := *d
	given.source = "Options.Demands"
	demands, err := given.readDemands(d.options.Demands)
	if err != nil {
		return err
	}
	d.warnings = given.warnings
	if first := slices.Index(demands, 0); d.depotAssumed && first > 0 && !slices.Contains(demands[first+1:], 0) {
		d.depot = first
	}
	list, had, differ := make([]string, len(demands)), false, false
	for i, demand := range demands {
		had, differ = had || d.nodes[i].demand != 0, differ || d.nodes[i].demand != demand
		d.nodes[i].demand, d.nodes[i].line, list[i] = demand, 0, decimal(demand)
	}
	if had && differ {
		d.warnf("Options.Demands replaces the file's demands")
	}
	d.options.Demands = strings.Join(list, ",")
	return nil
}

// readDemands returns a demand for each node, from a list in a row, a list in a column, or a table.
func (d *draft) readDemands(text string) ([]float64, error) {
	head := firstLines(text)
	if len(head) < 2 {
		var words []line
		for l := range lines(text, 0) {
			for word := range strings.FieldsFuncSeq(l.text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;[]", r) }) {
				words = append(words, line{text: word})
			}
		}
		return d.demandsInOrder(words)
	}
	separator := commonSeparator(head)
	if separator == ',' && hasDecimalCommas(head) {
		separator = ';'
	}
	rows, err := d.readRows(text, separator, 1)
	if rows = withoutMargins(rows); err != nil || len(rows) == 0 {
		return nil, cmp.Or(err, d.errorf(0, "the table has no rows"))
	}
	header := rows[0]
	id, column := 0, len(header.cells)-1
	if named := demandRole.find(header.cells); named >= 0 {
		id, column, rows = max(0, idRole.find(header.cells)), named, rows[1:]
		if name := nameRole.find(header.cells); name >= 0 && len(rows) > 0 && !slices.ContainsFunc(d.nodes, func(n node) bool { return n.id == rows[0].cell(id).text }) {
			id = name
		}
	}
	for _, r := range rows {
		if len(r.cells) > len(header.cells) {
			return nil, d.errorf(r.number, "the row has %d cells, but the table has %d columns", len(r.cells), len(header.cells))
		}
	}
	if err := cmp.Or(d.checkSole(demandRole, header), d.normaliseNumerals(separator, d.demandsIn(rows, column))); err != nil {
		return nil, err
	}
	if id != column {
		return d.demandsByID(rows, id, column)
	}
	words := make([]line, len(rows))
	for i, r := range rows {
		words[i] = r.cell(column)
	}
	return d.demandsInOrder(words)
}

// hasDecimalCommas reports whether lines are a single column, and their commas are parts of numbers.
func hasDecimalCommas(head []line) bool {
	single := func(l line) bool { return !strings.Contains(l.text, ",") }
	return slices.ContainsFunc(head, single) && !slices.ContainsFunc(head, func(l line) bool { return !single(l) && isText(l.text) })
}

// demandsInOrder reads a demand for each node, or for each but the depot.
func (d *draft) demandsInOrder(words []line) (demands []float64, err error) {
	customers := len(d.nodes) - 1
	if len(words) != customers && len(words) != customers+1 {
		return nil, d.errorf(0, "there are %d numbers, but the file needs %d, one for each customer, or %d with the depot's 0", len(words), customers, customers+1)
	}
	demands = make([]float64, len(words))
	for i, word := range words {
		if demands[i], err = d.amount(word, "demand"); err != nil {
			return nil, err
		}
	}
	if len(demands) > customers {
		return demands, nil
	}
	if customers > 0 && demands[0] == 0 {
		d.warnf("the first of Options.Demands is 0 and goes to a customer: if it is the depot's, the list is one short")
	}
	return slices.Insert(demands, d.depot, 0), nil
}

// demandsByID reads a row for each node, in any order. The depot's may be left out.
func (d *draft) demandsByID(rows []row, id, column int) (demands []float64, err error) {
	nodes := map[string]int{}
	for i, n := range d.nodes {
		nodes[n.id] = i
	}
	demands, seen := make([]float64, len(d.nodes)), make([]bool, len(d.nodes))
	for _, r := range rows {
		name := plainText(r.cell(id).text)
		i, known := nodes[name]
		switch {
		case !known:
			return nil, d.errorf(r.number, "the instance has no node %s: its first is %s", textfile.Quote(name), textfile.Quote(d.nodes[0].id))
		case seen[i]:
			return nil, d.errorf(r.number, "node %s is given twice", textfile.Quote(name))
		case i != d.depot || !isGap(r.cell(column).text):
			if demands[i], err = d.amount(r.cell(column), "demand"); err != nil {
				return nil, err
			}
		}
		seen[i] = true
	}
	seen[d.depot] = true
	if i := slices.Index(seen, false); i >= 0 {
		return nil, d.errorf(0, "there is no row for node %s", textfile.Quote(d.nodes[i].id))
	}
	return demands, nil
}

// mostPlaces is how many decimal places a demand or a capacity may have.
const mostPlaces = 9

// settleDemands turns the demands into whole loads. It returns the least power of ten that makes
// them and the capacities whole.
func (d *draft) settleDemands(in *Instance, kept []int) (scale float64, err error) {
	places := 0
	admit := func(x float64, what string, number int) {
		if places = max(places, decimalPlaces(withoutNoise(x))); places > mostPlaces && err == nil {
			err = d.errorf(number, "%s %v has more than %d decimal places, so loads cannot be exact: round it", what, x, mostPlaces)
		}
	}
	for _, i := range kept {
		admit(d.nodes[i].demand, "demand", d.nodes[i].line)
	}
	admit(d.model.capacity, "capacity", 0)
	for _, v := range d.fleet {
		admit(v.capacity, "capacity", 0)
	}
	if err != nil {
		return 0, err
	}
	scale = math.Pow10(places)
	in.LoadUnit = 1 / scale
	var total float64
	for _, i := range kept {
		load := math.Round(withoutNoise(d.nodes[i].demand) * scale)
		if total += load; total >= float64(maxLoad) {
			return 0, d.errorf(d.nodes[i].line, "the total demand reaches the limit of 2^40 units of %s: use coarser units", decimal(in.LoadUnit))
		}
		in.Demand = append(in.Demand, Load(load))
	}
	return scale, nil
}

func decimalPlaces(x float64) int {
	_, fraction, _ := strings.Cut(decimal(x), ".")
	return len(fraction)
}

// withoutNoise returns the short decimal that binary arithmetic has blurred, or else x. So it gives
// 3.3 for 3.3000000000000003, which is 1.1 + 2.2, and for 3.299999952316284, which was a float32.
func withoutNoise(x float64) float64 {
	const short, noise = 6, 1e-13 // digits that a float32 keeps; some hundred roundings of a float64
	if decimalPlaces(x) <= short {
		return x
	}
	rounded := func(format byte) float64 {
		r, _ := strconv.ParseFloat(strconv.FormatFloat(x, format, short, 64), 64)
		return r
	}
	if r := rounded('f'); r != 0 && math.Abs(r-x) <= noise*max(1, x) {
		return r
	}
	if r := rounded('g'); float64(float32(r)) == x && decimalPlaces(x) > mostPlaces {
		return r
	}
	return x
}
