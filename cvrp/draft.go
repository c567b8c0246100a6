package cvrp

import (
	"cmp"
	"fmt"
	"math"
	"strings"
)

const plainOnly = "only plain CVRP is supported"

// draft is what a file says, in any format, before Options apply.
type draft struct {
	source
	name     string
	nodes    []node // in file order
	depot    int    // index into nodes
	mapped   bool   // the nodes have coordinates
	metric   string
	explicit func(from, to int) float64 // the distances, by index into nodes, if metric is explicit
	fleet    []vehicle                  // all the vehicles, if the file says how many there are
	model    vehicle                    // otherwise, what each is like
	limit    routeLimit
	warnings []string
}

type node struct {
	id     string
	at     Point
	demand float64
	line   int // of the demand
}

// vehicle is a Vehicle in the file's units. Its capacity is 0 if the file gives none.
type vehicle struct{ capacity, unitCost, fixedCost float64 }

// routeLimit bounds the length of a route, with service time added for each stop.
type routeLimit struct {
	length, service float64
	line            int
}

func (d *draft) warnf(format string, args ...any) {
	d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
}

// settle makes the instance that the file and the options describe.
func (d *draft) settle(options Options) (*Instance, error) {
	kept, err := d.keep(options.Customers)
	if err != nil {
		return nil, err
	}
	in := &Instance{Name: plainText(d.name), Options: options}
	for _, i := range kept {
		in.ids = append(in.ids, d.nodes[i].id)
		if d.mapped {
			in.Points = append(in.Points, d.nodes[i].at)
		}
	}
	d.settleDistances(in, kept, options.Round)
	if d.limitBinds(in) {
		if !options.AllowRouteLimit {
			return nil, d.errorf(d.limit.line, "%s, and this file has a route-length limit (DISTANCE %v)", plainOnly, d.limit.length)
		}
		in.limit = d.limit
	} else if d.limit.service > 0 {
		d.warnf("the service time is ignored: without a route-length limit it changes nothing")
	}
	if err := d.applyCapacity(options.Capacity); err != nil {
		return nil, err
	}
	scale, err := d.settleDemands(in, kept)
	if err != nil {
		return nil, err
	}
	if err := d.settleFleet(in, scale, options); err != nil {
		return nil, err
	}
	in.Warnings = d.warnings
	return in, nil
}

// keep returns the indices of the depot and then of the customers that stay.
func (d *draft) keep(customers int) ([]int, error) {
	listed := len(d.nodes) - 1
	switch {
	case listed < 1:
		return nil, d.errorf(0, "the instance has no customers")
	case d.nodes[d.depot].demand != 0:
		depot := d.nodes[d.depot]
		return nil, d.errorf(depot.line, "the depot, node %s, has demand %v; it must have none", depot.id, depot.demand)
	case customers > listed:
		return nil, d.errorf(0, "--customers is %d, but the file has only %d", customers, listed)
	case customers == 0 && listed > MaxCustomers:
		return nil, d.errorf(0, "%d customers are beyond the limit of %d; --customers keeps the first few", listed, MaxCustomers)
	}
	kept := []int{d.depot}
	for i := 0; len(kept) <= cmp.Or(customers, listed); i++ {
		if i != d.depot {
			kept = append(kept, i)
		}
	}
	return kept, nil
}

func (d *draft) settleDistances(in *Instance, kept []int, round Rounding) {
	switch d.metric {
	case explicit:
		in.Distance = newMatrix(len(kept), func(from, to int) float64 { return d.explicit(kept[from], kept[to]) })
	case euclidean:
		in.rounding = cmp.Or(round, RoundNearest)
		in.Distance = measure(in.Points, in.rounding.metric())
	default:
		in.Distance = measure(in.Points, metrics[d.metric])
	}
	if d.metric != euclidean && round != "" {
		d.warnf("--round has no effect on %s distances", d.metric)
	}
	if d.metric == euclidean && round == "" {
		var length, lost float64
		for customer, rounded := range in.Distance[Depot] {
			unrounded := straight(in.Points[Depot], in.Points[customer])
			length += unrounded
			lost += math.Abs(rounded - unrounded)
		}
		if lost > length/20 {
			d.warnf("rounding to whole numbers changes the distances from the depot by %.0f%%; --round none keeps them", 100*lost/length)
		}
	}
}

// limitBinds reports whether the file limits routes. Files say "no limit" with 0, or with a row of
// nines that no route can reach.
func (d *draft) limitBinds(in *Instance) bool {
	const nines = 999999
	if d.limit.length < nines {
		return d.limit.length > 0
	}
	var longest float64
	for _, row := range in.Distance {
		var farthest float64
		for _, distance := range row {
			farthest = max(farthest, distance)
		}
		longest += farthest + d.limit.service
	}
	return longest > d.limit.length
}

// settleDemands turns the demands into whole loads. It returns the least power of ten that makes
// them and the capacities whole.
func (d *draft) settleDemands(in *Instance, kept []int) (scale float64, err error) {
	const mostPlaces = 9
	places := 0
	admit := func(x float64, what string, number int) {
		_, fraction, _ := strings.Cut(decimal(x), ".")
		if places = max(places, len(fraction)); len(fraction) > mostPlaces && err == nil {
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
		load := math.Round(d.nodes[i].demand * scale)
		if total += load; total >= float64(maxLoad) {
			return 0, d.errorf(d.nodes[i].line, "the total demand reaches the limit of 2^40 units of %s: use coarser units", decimal(in.LoadUnit))
		}
		in.Demand = append(in.Demand, Load(load))
	}
	return scale, nil
}
