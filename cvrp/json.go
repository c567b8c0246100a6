package cvrp

import (
	"cmp"
	"fmt"
	"math"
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
	Demand jsonNumber `json:"demand"`
}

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

func (d *draft) parseJSON(text string) error {
	const mostValues = (MaxCustomers+1)*(MaxCustomers+1) + 8*maxListed
	if strings.Count(text, "{") > 2*maxListed || strings.Count(text, ",") > mostValues {
		return d.errorf(0, "the file holds more than an instance within the limit of %d customers can", MaxCustomers)
	}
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
	for _, read := range []func(*jsonInstance) error{d.readJSONNodes, d.readJSONDistances, d.readJSONFleet} {
		if err := read(&file); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) readJSONNodes(file *jsonInstance) error {
	file.Depot.Demand = cmp.Or(file.Depot.Demand, "0")
	d.mapped = file.Distances == nil || file.Depot.X != ""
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
		var errX, errY, errDemand error
		if d.mapped {
			n.at.X, errX = d.signed(given.X.word(), whose+"x")
			n.at.Y, errY = d.signed(given.Y.word(), whose+"y")
		}
		n.demand, errDemand = d.amount(given.Demand.word(), whose+"demand")
		if err := cmp.Or(errX, errY, errDemand); err != nil {
			return err
		}
		d.nodes = append(d.nodes, n)
	}
	return nil
}

func (d *draft) readJSONDistances(file *jsonInstance) error {
	if file.Distances == nil {
		if d.metric = cmp.Or(strings.ToUpper(file.Metric), euclidean); metrics[d.metric] == nil {
			return d.errorf(0, "unknown metric %s: the known ones are %s", textfile.Quote(file.Metric), knownMetrics)
		}
		return nil
	}
	size := len(d.nodes)
	if file.Metric != "" {
		return d.errorf(0, `"metric" and "distances" both give the distances: keep one`)
	}
	if len(file.Distances) != size {
		return d.errorf(0, `"distances" has %d rows, but the depot and the customers need %d`, len(file.Distances), size)
	}
	var numbers []float64
	for from, row := range file.Distances {
		if len(row) != size {
			return d.errorf(0, `row %d of "distances" has %d numbers, not %d`, from, len(row), size)
		}
		row[from] = "0"
		what := fmt.Sprintf(`in row %d of "distances",`, from)
		for _, number := range row {
			x, err := d.amount(number.word(), what)
			if err != nil {
				return err
			}
			numbers = append(numbers, x)
		}
	}
	d.metric, d.explicit = explicit, func(from, to int) float64 { return numbers[from*size+to] }
	return nil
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
