package cvrp

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"qwoac/internal/textfile"
)

// draft is what a file says, in any format, and the options that are yet to be applied to it.
type draft struct {
	source
	options  Options
	name     string
	nodes    []node // in file order
	depot    int    // index into nodes
	metric   string
	explicit func(from, to int) float64 // the distances, by index into nodes, if metric is explicit
	fleet    []vehicle                  // all the vehicles, if the file says how many there are
	model    vehicle                    // otherwise, what each is like
	limit    routeLimit
	warnings []string

	mapped       bool // the nodes have coordinates
	lacksDemands bool // only the options can give them
	depotAssumed bool // nothing marks the depot, so the demands of the options may move it
}

type node struct {
	id        string
	at        position
	demand    float64
	line      int  // of the demand
	saysDepot bool // a cell of its row does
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

// warnIgnored names the columns or keys that play no part.
func (d *draft) warnIgnored(what string, names []string) {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = textfile.Quote(name)
	}
	if len(names) > 0 {
		d.warnf("%s that are ignored: %.200s", what, strings.Join(quoted, ", "))
	}
}

// settle makes the instance that the file and the options describe.
func (d *draft) settle() (*Instance, error) {
	if err := cmp.Or(d.checkSize(), d.applyMetric()); err != nil {
		return nil, err
	}
	if err := d.applyDemands(); err != nil {
		return nil, err
	}
	if depot := d.nodes[d.depot]; depot.demand != 0 {
		return nil, d.errorf(depot.line, "the depot, node %s, has demand %v; it must have none", depot.id, depot.demand)
	}
	kept := d.keep()
	in := &Instance{Name: plainText(d.name), Options: d.options, rows: kept, listed: len(d.nodes)}
	for _, i := range kept {
		in.ids = append(in.ids, d.nodes[i].id)
	}
	d.settleDistances(in, kept)
	if d.limitBinds(in) {
		if !d.options.AllowRouteLimit {
			return nil, d.errorf(d.limit.line, "%s, and this file has a route-length limit (DISTANCE %v)", plainOnly, d.limit.length)
		}
		in.limit = d.limit
	} else if d.limit.service > 0 {
		d.warnf("the service time is ignored: without a route-length limit it changes nothing")
	}
	if err := d.applyCapacity(d.options.Capacity); err != nil {
		return nil, err
	}
	scale, err := d.settleDemands(in, kept)
	if err != nil {
		return nil, err
	}
	if err := d.settleFleet(in, scale); err != nil {
		return nil, err
	}
	if d.metric == explicit {
		d.doubtClosedRoads(in)
	}
	d.doubtCut(in)
	in.Warnings = d.warnings
	return in, nil
}

func (d *draft) checkSize() error {
	switch listed, customers := len(d.nodes)-1, d.options.Customers; {
	case listed < 1:
		return d.errorf(0, "the instance has no customers")
	case len(d.nodes) > maxListed:
		return d.errorf(0, "the file lists more than %d nodes", maxListed)
	case customers > listed:
		return d.errorf(0, "Options.Customers is %d, but the file has only %d", customers, listed)
	case customers == 0 && listed > MaxCustomers:
		return d.errorf(0, "%d customers are beyond the limit of %d; Options.Customers keeps the first few", listed, MaxCustomers)
	}
	return nil
}

// keep returns the indices of the depot and then of the customers that stay.
func (d *draft) keep() []int {
	kept := []int{d.depot}
	for i := 0; len(kept) <= cmp.Or(d.options.Customers, len(d.nodes)-1); i++ {
		if i != d.depot {
			kept = append(kept, i)
		}
	}
	return kept
}

// applyMetric replaces the file's metric by that of the options, and checks that the coordinates suit it.
func (d *draft) applyMetric() error {
	name := strings.ToUpper(d.options.Metric)
	was, now := metrics[d.metric].space, metrics[name].space
	switch {
	case name == "":
	case d.metric == explicit:
		d.warnf("Options.Metric has no effect on %s distances", explicit)
	case now == solid && was != solid:
		return d.errorf(0, "Options.Metric %s needs three coordinates, and the file has two", name)
	default:
		if now == globe && was != globe && d.metric != degreesMinutes {
			d.warnf("x is taken as the latitude, and y as the longitude")
		}
		d.metric = name
	}
	for i, n := range d.nodes {
		switch space := metrics[d.metric].space; {
		case space == globe && !n.at.onGlobe():
			return d.errorf(n.line, "node %s has latitude %v and longitude %v, which is not on the globe: are they swapped, or not in degrees?", n.id, n.at.x, n.at.y)
		case space != solid:
			d.nodes[i].at.z = 0
		}
	}
	return nil
}

func (d *draft) settleDistances(in *Instance, kept []int) {
	m := metrics[d.metric]
	for _, i := range kept {
		if at := d.nodes[i].at; d.mapped {
			in.at, in.Points = append(in.at, at), append(in.Points, m.draw(at))
		}
	}
	if !m.nearest && d.options.Round != "" {
		d.warnf("Options.Round has no effect on %s distances", d.metric)
	}
	if d.metric == explicit {
		in.Distance = d.settleMatrix(kept)
		return
	}
	if d.options.Mirror {
		d.warnf("Options.Mirror has no effect on %s distances", d.metric)
	}
	in.metric, in.Distance = d.metric, m.measure(in.at, d.options.Round)
	d.doubtCoordinates(in)
}

// limitBinds reports whether the file limits routes. Files say "no limit" with 0, or with a row of
// nines that no route can reach.
func (d *draft) limitBinds(in *Instance) bool {
	const nines = 999999
	if d.limit.length < nines {
		return d.limit.length > 0
	}
	var longest float64
	for _, farthest := range longestFromEach(in.Distance, math.Inf(1)) {
		longest += farthest + d.limit.service
	}
	return longest > d.limit.length
}
