package cvrp

import (
	"cmp"
	"iter"
	"slices"
	"strconv"

	"qwoac/internal/textfile"
)

// taillard reads the two layouts of bare numbers in which the instances of Golden et al. and
// Taillard circulate. The first fault sticks, and later reads give zeros.
type taillard struct {
	*draft
	next func() (line, bool)
	last int // the number of the line read last
	err  error
}

func (d *draft) parseTaillard(text string) error {
	next, stop := iter.Pull(lines(text, 1))
	defer stop()
	f := &taillard{draft: d, next: next}
	d.metric, d.mapped = euclidean, true
	first, _ := next()
	f.last = first.number
	if words, err := d.row(first, "customers"); err == nil {
		f.readFleetLast(words[0])
	} else if words, err := d.row(first, "customers", "kinds", "range", "service time", "lower bound", "best cost"); err == nil {
		f.readFleetFirst(words)
	} else if words, err := d.row(first, "type", "vehicles", "customers", "depots"); err == nil && len(words[0].text) == 1 && words[0].text != "0" {
		return d.errorf(first.number, "%s, and this looks like Cordeau's layout for periods, several depots or time windows; a table of nodes needs commas between its cells", plainOnly)
	} else {
		return d.errorf(first.number, "no known instance format starts with %s", textfile.Quote(first.text))
	}
	if extra, ok := next(); ok {
		f.note(d.errorf(extra.number, "%s follows the end of the instance", textfile.Quote(extra.text)))
	}
	if len(d.fleet) == 0 {
		f.note(d.errorf(0, "the fleet has no vehicles"))
	}
	return f.err
}

func (f *taillard) readFleetFirst(header []line) {
	customers, kinds := f.count(header[0], "the number of customers", 1), f.count(header[1], "the number of kinds", 1)
	f.limit = routeLimit{f.number(header[2], "range"), f.number(header[3], "service time"), f.last}
	for i := 0; i < kinds && f.err == nil; i++ {
		words := f.nextRow("count", "capacity", "fixed cost", "unit cost")
		f.addKind(words[1], words[2], words[3], words[0])
	}
	depot := f.nextRow("the depot's x", "y")
	f.addNode(depot[0], depot[1], line{f.last, "0"})
	for i := 0; i < customers && f.err == nil; i++ {
		words := f.nextRow("x", "y", "demand")
		f.addNode(words[0], words[1], words[2])
	}
}

func (f *taillard) readFleetLast(header line) {
	customers := f.count(header, "the number of customers", 1)
	for i := 0; i <= customers && f.err == nil; i++ {
		words := f.nextRow("id", "x", "y", "demand")
		if id := f.count(words[0], "the id", 0); id != i {
			f.note(f.errorf(f.last, "expected node %d, found %d", i, id))
		}
		f.addNode(words[1], words[2], words[3])
	}
	kinds := f.count(f.nextRow("the number of kinds")[0], "the number of kinds", 1)
	for i := 0; i < kinds && f.err == nil; i++ {
		words := f.nextRow("capacity", "fixed cost", "unit cost", "least count", "most count")
		if f.count(words[3], "the least count", 0) > 0 {
			f.note(f.errorf(f.last, "%s, and this file has a least number of vehicles to use", plainOnly))
		}
		f.addKind(words[0], words[1], words[2], words[4])
	}
}

func (f *taillard) note(err error) { f.err = cmp.Or(f.err, err) }

func (f *taillard) nextRow(columns ...string) []line {
	l, ok := f.next()
	if !ok {
		f.note(f.errorf(f.last, "the file ends before all the rows that it announces"))
	}
	f.last = l.number
	words, err := f.row(l, columns...)
	if f.note(err); err != nil {
		return slices.Repeat([]line{l}, len(columns))
	}
	return words
}

func (f *taillard) count(word line, what string, least int) int {
	count, err := f.whole(word, what, least, maxListed)
	f.note(err)
	return count
}

func (f *taillard) number(word line, what string) float64 {
	x, err := f.amount(word, what)
	f.note(err)
	return x
}

func (f *taillard) addNode(x, y, demand line) {
	at, err := f.position(xyz, x, y)
	f.note(err)
	f.nodes = append(f.nodes, node{id: strconv.Itoa(len(f.nodes)), at: at, demand: f.number(demand, "demand"), line: f.last})
}

func (f *taillard) addKind(capacity, fixedCost, unitCost, count line) {
	holds, err := f.capacity(capacity)
	f.note(err)
	v := vehicle{capacity: holds, fixedCost: f.number(fixedCost, "fixed cost"), unitCost: f.number(unitCost, "unit cost")}
	f.note(f.addVehicles(v, f.count(count, "the count", 0), f.last))
}
