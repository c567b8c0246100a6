package cvrp

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

var knownKeys = setOf(`NAME COMMENT TYPE DIMENSION EOF DISTANCE SERVICE_TIME
	EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT EDGE_WEIGHT_SECTION EDGE_WEIGHT_UNIT_OF_MEASUREMENT NODE_COORD_TYPE NODE_COORD_SECTION
	DISPLAY_DATA_TYPE DISPLAY_DATA_SECTION DEMAND_SECTION DEPOT_SECTION SERVICE_TIME_SECTION
	VEHICLES CAPACITY VEHICLES_FIXED_COST VEHICLES_UNIT_DISTANCE_COST
	CAPACITY_SECTION VEHICLES_FIXED_COST_SECTION VEHICLES_UNIT_DISTANCE_COST_SECTION
	VEHICLE_KINDS CAPACITIES FIXED_COSTS VARIABLE_COSTS NUMBER_OF_VEHICLES`)

var knownTypes = setOf("CVRP ACVRP DCVRP VRP HFVRP HVRP HCVRP TSP ATSP")

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// vrplib reads the entries of a VRPLIB or TSPLIB file into a draft.
type vrplib struct {
	*draft
	keys    map[string]entry
	firstID int   // 1, or 0 in a file that counts from there
	demands []row // as they are written

	depotLeftOut bool // of the sections with a row for each node
}

func (d *draft) parseVRPLIB(text string) error {
	entries, err := d.entries(text)
	if err != nil {
		return err
	}
	if err := d.refuseUnsupported(entries); err != nil {
		return err
	}
	f := &vrplib{draft: d, keys: map[string]entry{}}
	if err := f.index(entries); err != nil {
		return err
	}
	for _, read := range []func() error{f.readHeader, f.readDistances, f.readDemands, f.readDepot, f.readFleet} {
		if err := read(); err != nil {
			return err
		}
	}
	// The format has no thousands separators, but a file that was pasted from a spreadsheet may.
	if e := d.demandsIn(f.demands, 0).weigh(); e.suspect && e.open.text != "" {
		d.warnf("the demand %s on line %d is read with a decimal point: if it means %s, write it so", e.open.text, e.open.number, asThousands(e.open.text))
	}
	return nil
}

// refuseUnsupported names all the constraints of the file that the model lacks.
func (d *draft) refuseUnsupported(entries []entry) error {
	var causes []string
	named, first := map[string]bool{}, 0
	for _, e := range entries {
		constraint, sign := constraintIn(e.key), e.key
		switch {
		case e.key == "TYPE":
			constraint, sign = constraintInType(e.label()), "TYPE "+plainText(e.label())
		case e.key == "DEPOT_SECTION" && len(depotIDs(e)) > 1 && !mayHoldPoint(e):
			constraint = "several depots"
		}
		if constraint != "" && !named[constraint] {
			causes = append(causes, fmt.Sprintf("%s (%s)", constraint, sign))
			named[constraint], first = true, cmp.Or(first, e.line)
		}
	}
	if causes == nil {
		return nil
	}
	return d.errorf(first, "%s, and this file has %s", plainOnly, strings.Join(causes, " and "))
}

func (f *vrplib) index(entries []entry) error {
	for _, e := range entries {
		earlier, repeated := f.keys[e.key]
		switch {
		case e.key == "EOF" && e.label() != "":
			for l := range e.lines() {
				return f.errorf(l.number, "%s follows EOF", textfile.Quote(l.text))
			}
		case e.key == "COMMENT", e.key == "EOF":
		case e.key == "TOUR_SECTION":
			return f.errorf(e.line, "this is a tour, not an instance")
		case repeated:
			return f.errorf(e.line, "%s is given twice, first on line %d", e.key, earlier.line)
		case knownKeys[e.key]:
			f.keys[e.key] = e
		case strings.HasSuffix(e.key, "_SECTION"):
			return f.errorf(e.line, "%s, and this file has the unknown section %s", plainOnly, e.key)
		default:
			f.warnf("the unknown key %s on line %d is ignored", e.key, e.line)
		}
	}
	return nil
}

func (f *vrplib) has(key string) bool { return f.keys[key].key != "" }

// count reads the whole number of a key, or gives 0 if the file lacks the key.
func (f *vrplib) count(key string) (int, error) {
	if !f.has(key) {
		return 0, nil
	}
	word, err := f.value(f.keys[key])
	if err != nil {
		return 0, err
	}
	return f.whole(word, key, 1, maxListed)
}

// scalar reads the number of a key into x, if the file has the key.
func (f *vrplib) scalar(key string, x *float64) error {
	if !f.has(key) {
		return nil
	}
	word, err := f.value(f.keys[key])
	if err == nil {
		*x, err = f.amount(word, key)
	}
	return err
}

func (f *vrplib) readHeader() error {
	name, _, _ := strings.Cut(f.keys["NAME"].body, "\n")
	f.name = plainText(name)
	if kind := f.keys["TYPE"].label(); kind != "" && !knownTypes[kind] {
		return f.errorf(f.keys["TYPE"].line, "%s, and this file has TYPE %s", plainOnly, textfile.Quote(kind))
	}
	size, err := f.count("DIMENSION")
	if err != nil {
		return err
	}
	if size == 0 {
		return f.errorf(0, "DIMENSION is missing")
	}
	if f.depotLeftOut = f.leavesDepotOut(size); f.depotLeftOut {
		size--
	}
	f.firstID = 1
	for word := range cmp.Or(f.keys["NODE_COORD_SECTION"], f.keys["DEMAND_SECTION"]).words() {
		if word.text == "0" || word.text == "2" && f.depotLeftOut {
			f.firstID, _ = strconv.Atoi(word.text)
		}
		break
	}
	f.nodes = make([]node, size)
	for i := range f.nodes {
		f.nodes[i].id = strconv.Itoa(f.firstID + i)
	}
	if e, ok := f.keys["SERVICE_TIME_SECTION"]; ok {
		if f.has("DISTANCE") {
			return f.errorf(e.line, "%s, and this file has a route-length limit (DISTANCE) with service times", plainOnly)
		}
		f.warnf("%s is ignored: without a route-length limit it changes nothing", e.key)
	}
	f.limit.line = f.keys["DISTANCE"].line
	return cmp.Or(f.scalar("DISTANCE", &f.limit.length), f.scalar("SERVICE_TIME", &f.limit.service))
}

// table reads a section that has one row for each of size ids, in any order.
func (f *vrplib) table(e entry, firstID, size int, columns []string, read func(i int, values []line) error) error {
	seen := make([]int, size)
	for l := range e.lines() {
		words, err := f.row(withoutName(l, len(columns)), columns...)
		if err != nil {
			return err
		}
		id, err := f.whole(words[0], "the "+columns[0]+" in "+e.key, firstID, firstID+size-1)
		if err != nil {
			return err
		}
		i := id - firstID
		if seen[i] != 0 {
			return f.errorf(l.number, "%s lists %s %d twice, first on line %d", e.key, columns[0], id, seen[i])
		}
		seen[i] = l.number
		if err := read(i, words[1:]); err != nil {
			return err
		}
	}
	if i := slices.Index(seen, 0); i >= 0 {
		return f.errorf(e.line, "%s has no row for %s %d of %d", e.key, columns[0], firstID+i, size)
	}
	return nil
}

// withoutName drops the name of a place that follows the numbers of a row.
func withoutName(l line, numbers int) line {
	var words []string
	for word := range l.words() {
		if len(words) == numbers {
			if !startsWithNumber(word.text) {
				l.text = strings.Join(words, " ")
			}
			break
		}
		words = append(words, word.text)
	}
	return l
}

func (f *vrplib) readDistances() error {
	kind, matrix := f.keys["EDGE_WEIGHT_TYPE"], f.keys["EDGE_WEIGHT_SECTION"]
	if f.metric = kind.label(); f.metric == "" && f.has("EDGE_WEIGHT_SECTION") {
		f.metric = explicit
	}
	switch {
	case f.metric == "":
		return f.errorf(kind.line, "EDGE_WEIGHT_TYPE is missing")
	case f.metric == explicit:
		if err := f.readMatrix(); err != nil {
			return err
		}
	case !isMetric(f.metric):
		return f.errorf(kind.line, "unknown EDGE_WEIGHT_TYPE %s: the known ones are %s and %s", textfile.Quote(f.metric), knownMetrics(), explicit)
	case f.has("EDGE_WEIGHT_SECTION"):
		return f.errorf(matrix.line, "EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE %s, not %s", explicit, f.metric)
	case !f.has("NODE_COORD_SECTION"):
		return f.errorf(kind.line, "%s distances need a NODE_COORD_SECTION", f.metric)
	}
	points := cmp.Or(f.keys["NODE_COORD_SECTION"], f.keys["DISPLAY_DATA_SECTION"])
	if f.mapped = points.key != ""; !f.mapped {
		return nil
	}
	columns := []string{"node", "x", "y"}
	threeInMatrix := f.metric == explicit && f.keys["NODE_COORD_TYPE"].label() == "THREED_COORDS" && f.has("NODE_COORD_SECTION")
	if metrics[f.metric].space == solid || threeInMatrix {
		columns = append(columns, "z")
	}
	return f.table(points, f.firstID, len(f.nodes), columns, func(i int, values []line) (err error) {
		f.nodes[i].at, err = f.position(xyz, values...)
		return err
	})
}

func (f *vrplib) readMatrix() error {
	format, matrix := f.keys["EDGE_WEIGHT_FORMAT"], f.keys["EDGE_WEIGHT_SECTION"]
	shape, known := layouts[format.label()]
	switch {
	case matrix.key == "":
		return f.errorf(f.keys["EDGE_WEIGHT_TYPE"].line, "%s distances need an EDGE_WEIGHT_SECTION", explicit)
	case format.key == "":
		return f.errorf(matrix.line, "EDGE_WEIGHT_SECTION needs an EDGE_WEIGHT_FORMAT, such as FULL_MATRIX")
	case !known:
		return f.errorf(format.line, "unknown EDGE_WEIGHT_FORMAT %s for a matrix", textfile.Quote(format.label()))
	}
	size, found := len(f.nodes), 0
	for range matrix.words() {
		found++
	}
	if found != shape.count(size) {
		return f.errorf(matrix.line, "EDGE_WEIGHT_SECTION has %d numbers, but %s needs %d for DIMENSION %d%s",
			found, format.label(), shape.count(size), size, layoutsWith(found, size))
	}
	numbers := make([]float64, 0, found)
	for word := range matrix.words() {
		x, err := f.amount(word, "distance")
		if err != nil {
			// The diagonal is never used, and some files mark that with infinity.
			mark, _ := strconv.ParseFloat(word.text, 64)
			if !shape.below || !shape.above || len(numbers)%(size+1) != 0 || !(mark > 0) {
				return f.badDistance(word, "distance")
			}
		}
		numbers = append(numbers, x)
	}
	f.explicit = func(from, to int) float64 { return numbers[shape.index(size, from, to)] }
	return nil
}

// layoutsWith suggests the layouts that take the count of numbers found.
func layoutsWith(count, size int) string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(layouts)), func(name string) bool { return layouts[name].count(size) != count })
	if len(names) == 0 {
		return ""
	}
	return "; that count fits " + strings.Join(names, ", ")
}

func (f *vrplib) readDemands() error {
	f.model.unitCost = 1
	if e, ok := f.keys["DEMAND_SECTION"]; ok {
		return f.table(e, f.firstID, len(f.nodes), []string{"node", "demand"}, func(i int, values []line) (err error) {
			f.nodes[i].line, f.demands = values[0].number, append(f.demands, row{values[0].number, []string{values[0].text}})
			f.nodes[i].demand, err = f.amount(values[0], "demand")
			return err
		})
	}
	if f.options.Demands != "" {
		return nil
	}
	if !strings.HasSuffix(f.keys["TYPE"].label(), "TSP") {
		return f.errorf(0, "DEMAND_SECTION is missing, and TYPE is not TSP or ATSP; Options.Demands can stand in for it")
	}
	f.model.capacity = math.Inf(1)
	return nil
}
