package cvrp

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

const jsonVersion = 1

// jsonInstance is the JSON form of an instance.
type jsonInstance struct {
	Version   jsonNumber     `json:"version"`
	Name      string         `json:"name"`
	Comment   string         `json:"comment"`
	Metric    string         `json:"metric"`
	Depot     jsonNode       `json:"depot"`
	Customers []jsonNode     `json:"customers"`
	Distances [][]jsonNumber `json:"distances"`
	Capacity  jsonNumber     `json:"capacity"`
	Vehicles  []jsonVehicle  `json:"vehicles"`
}

type jsonNode struct {
	ID     any        `json:"id"`
	X      jsonNumber `json:"x"`
	Y      jsonNumber `json:"y"`
	Z      jsonNumber `json:"z"`
	Demand jsonNumber `json:"demand"`

	Lat       jsonNumber `json:"lat"`
	Latitude  jsonNumber `json:"latitude"`
	Lon       jsonNumber `json:"lon"`
	Lng       jsonNumber `json:"lng"`
	Longitude jsonNumber `json:"longitude"`
}

func (n jsonNode) latitude() jsonNumber { return cmp.Or(n.Lat, n.Latitude) }

func (n jsonNode) longitude() jsonNumber { return cmp.Or(n.Lon, n.Lng, n.Longitude) }

type jsonVehicle struct {
	Count     jsonNumber `json:"count"`
	Capacity  jsonNumber `json:"capacity"`
	UnitCost  jsonNumber `json:"unit_cost"`
	FixedCost jsonNumber `json:"fixed_cost"`
}

// jsonNumber is the text of a value, or "" if its key is missing. Unlike a float64 it shows a null,
// and it is checked in the same way as the numbers of the other formats.
type jsonNumber string

func (n *jsonNumber) UnmarshalJSON(text []byte) error {
	*n = jsonNumber(strings.Trim(string(text), `"`))
	if *n == "" {
		*n = "empty"
	}
	return nil
}

func (n jsonNumber) word() line { return line{text: string(n)} }

// or returns the number, or the fallback if it is missing.
func (n jsonNumber) or(fallback jsonNumber) line { return cmp.Or(n, fallback).word() }

// parseJSON tells the forms of JSON apart by the keys at the top.
func (d *draft) parseJSON(text string) error {
	const mostValues = (MaxCustomers+1)*(MaxCustomers+1) + 8*maxListed
	if strings.Count(text, "{") > 2*maxListed || strings.Count(text, ",") > mostValues {
		return d.errorf(0, "the file holds more than an instance within the limit of %d customers can", MaxCustomers)
	}
	if strings.HasPrefix(strings.TrimSpace(text), "[") {
		return d.parseJSONList(text)
	}
	var keys map[string]json.RawMessage
	if err := textfile.UnmarshalJSON(string(d.source), text, &keys); err != nil {
		return err
	}
	lacks := func(key string) bool { return keys[key] == nil }
	for _, format := range foreignJSON {
		if !slices.ContainsFunc(strings.Fields(format.keys), lacks) {
			return d.errorf(0, "this is %s, which is not read: %s", format.name, format.advice)
		}
	}
	if lacks("customers") && (!lacks("distance_matrix") || !lacks("time_matrix") || !lacks("locations")) {
		return d.parseORTools(text, keys)
	}
	err := d.parseOwnJSON(text)
	if err != nil && lacks("version") && lacks("customers") {
		return fmt.Errorf(`%w; an instance in JSON has "version" and "customers", or OR-Tools' "distance_matrix" and "demands"`, err)
	}
	return err
}

// parseJSONList reads a file that is a matrix and no more.
func (d *draft) parseJSONList(text string) error {
	if strings.Contains(text, "{") {
		return d.errorf(0, "a JSON list of records is not read: %s", asTable)
	}
	var matrix [][]jsonNumber
	if err := textfile.UnmarshalJSON(string(d.source), text, &matrix); err != nil {
		return err
	}
	d.numberNodes(len(matrix))
	d.model.unitCost, d.lacksDemands, d.depotAssumed = 1, true, true
	return d.readJSONMatrix(matrix, "the matrix")
}

func (d *draft) parseOwnJSON(text string) error {
	var file jsonInstance
	err := textfile.UnmarshalStrictJSON(string(d.source), text, &file)
	switch version, _ := parseNumber(string(file.Version)); {
	case version != 0 && version != jsonVersion: // its keys may well be unknown to us
		return d.errorf(0, "the file has version %v of the JSON form, and this program reads version %d", version, jsonVersion)
	case err != nil:
		return err
	case version == 0:
		return d.errorf(0, `"version": %d is missing`, jsonVersion)
	}
	d.name = plainText(file.Name)
	for _, read := range []func(*jsonInstance) error{d.readJSONMetric, d.readJSONNodes, d.readJSONDistances, d.readJSONFleet} {
		if err := read(&file); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) readJSONMetric(file *jsonInstance) error {
	usual := euclidean
	if file.Depot.latitude() != "" {
		usual = greatCircle
	}
	switch d.metric = cmp.Or(strings.ToUpper(file.Metric), usual); {
	case file.Metric != "" && file.Distances != nil:
		return d.errorf(0, `"metric" and "distances" both give the distances: keep one`)
	case !isMetric(d.metric):
		return d.errorf(0, "unknown metric %s: the known ones are %s", textfile.Quote(file.Metric), knownMetrics())
	}
	return nil
}

// readJSONPosition reads the coordinates of a node, which must be of the same kind as the depot's.
func (d *draft) readJSONPosition(given jsonNode, inDegrees bool, whose string) (at position, err error) {
	var errX, errY, errZ error
	if inDegrees {
		at.x, errX = d.signed(given.latitude().word(), whose+"lat")
		at.y, errY = d.signed(given.longitude().word(), whose+"lon")
	} else {
		at.x, errX = d.signed(given.X.word(), whose+"x")
		at.y, errY = d.signed(given.Y.word(), whose+"y")
	}
	if metrics[d.metric].space == solid {
		at.z, errZ = d.signed(given.Z.word(), whose+"z")
	} else if given.Z != "" {
		errZ = d.errorf(0, `%sz needs a "metric" in three dimensions, such as EUC_3D`, whose)
	}
	return at, cmp.Or(errX, errY, errZ)
}

func (d *draft) readJSONNodes(file *jsonInstance) error {
	file.Depot.Demand = cmp.Or(file.Depot.Demand, "0")
	inDegrees := file.Depot.latitude() != ""
	if inDegrees && file.Depot.X != "" {
		return d.errorf(0, `"x" and "lat" both give the depot's place: keep one`)
	}
	d.mapped = file.Distances == nil || file.Depot.X != "" || inDegrees
	for i, given := range append([]jsonNode{file.Depot}, file.Customers...) {
		n, whose := node{id: strconv.Itoa(i)}, fmt.Sprintf("customer %d's ", i)
		if i == Depot {
			whose = "the depot's "
		}
		switch id := given.ID.(type) {
		case string:
			n.id = plainText(id)
		case float64:
			n.id = decimal(id)
		}
		var errPosition, errDemand error
		if d.mapped {
			n.at, errPosition = d.readJSONPosition(given, inDegrees, whose)
		}
		if given.Demand != "" || d.options.Demands == "" {
			n.demand, errDemand = d.amount(given.Demand.word(), whose+"demand")
		}
		if err := cmp.Or(errPosition, errDemand); err != nil {
			return err
		}
		d.nodes = append(d.nodes, n)
	}
	return nil
}

func (d *draft) readJSONDistances(file *jsonInstance) error {
	if file.Distances == nil {
		return nil
	}
	if len(file.Distances) != len(d.nodes) {
		return d.errorf(0, `"distances" has %d rows, but the depot and the customers need %d`, len(file.Distances), len(d.nodes))
	}
	return d.readJSONMatrix(file.Distances, `"distances"`)
}

// readJSONMatrix reads a square, or a triangle with or without its diagonal.
func (d *draft) readJSONMatrix(matrix [][]jsonNumber, key string) error {
	size, rows := len(matrix), make([]row, len(matrix))
	for from, numbers := range matrix {
		rows[from].cells = make([]string, len(numbers))
		for to, number := range numbers {
			rows[from].cells[to] = string(number)
		}
	}
	switch {
	case hasWidths(rows, size, -1), hasWidths(rows, size-1, -1):
		alignRight(rows)
	case !hasWidths(rows, size, 0) && !hasWidths(rows, 1, 1) && !hasWidths(rows, 0, 1):
		from := slices.IndexFunc(rows, func(r row) bool { return len(r.cells) != size })
		return d.errorf(0, `row %d of %s has %d numbers, not %d`, from, key, len(rows[from].cells), size)
	}
	return d.readSquare(rows)
}

func (d *draft) readJSONFleet(file *jsonInstance) (err error) {
	d.model.unitCost = 1
	if file.Capacity != "" {
		if d.model.capacity, err = d.capacity(file.Capacity.word()); err != nil {
			return err
		}
	}
	for _, given := range file.Vehicles {
		v := vehicle{capacity: cmp.Or(d.model.capacity, math.Inf(1))}
		var errCapacity, errUnit, errFixed error
		if given.Capacity != "" {
			v.capacity, errCapacity = d.capacity(given.Capacity.word())
		}
		v.unitCost, errUnit = d.amount(given.UnitCost.or("1"), "unit_cost")
		v.fixedCost, errFixed = d.amount(given.FixedCost.or("0"), "fixed_cost")
		count, errCount := d.whole(given.Count.or("1"), "count", 1, maxListed)
		if err := cmp.Or(errCapacity, errUnit, errFixed, errCount, d.addVehicles(v, count, 0)); err != nil {
			return err
		}
	}
	return nil
}
