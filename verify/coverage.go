package verify

import (
	"fmt"
	"slices"
	"strings"

	"qwoac/ansatz"
	"qwoac/cvrp"
)

// coverage counts what of an instance some routes have used.
type coverage struct {
	in      *cvrp.Instance
	groups  [][]int // the vehicles that share each unit cost
	groupOf []int
	pairs   int // of a customer and a vehicle that can serve it

	arcs, visits, empty []bool         // sets of (group, from, to), (vehicle, customer) and vehicle
	gaps                [][3]cvrp.Load // by vehicle: the nearest load under, at and over capacity
}

func newCoverage(problem ansatz.Problem) *coverage {
	in := problem.Instance
	c := &coverage{in: in}
	for vehicle, v := range in.Fleet {
		c.pairs += in.Customers()
		if problem.OrdersRoutes() {
			c.pairs -= min(vehicle, in.Customers())
		}
		group := slices.IndexFunc(c.groups, func(group []int) bool { return in.Fleet[group[0]].UnitCost == v.UnitCost })
		if group < 0 {
			group, c.groups = len(c.groups), append(c.groups, nil)
		}
		c.groups[group], c.groupOf = append(c.groups[group], vehicle), append(c.groupOf, group)
		c.gaps = append(c.gaps, [3]cvrp.Load{cvrp.Unlimited, cvrp.Unlimited, cvrp.Unlimited})
	}
	nodes := len(in.Demand)
	c.arcs = make([]bool, len(c.groups)*nodes*nodes)
	c.visits, c.empty = make([]bool, len(in.Fleet)*nodes), make([]bool, len(in.Fleet))
	return c
}

func (c *coverage) add(routes cvrp.Routes) {
	nodes := len(c.in.Demand)
	for vehicle, route := range routes {
		side, gap := sideOf(c.in.Load(route), c.in.Fleet[vehicle].Capacity)
		c.gaps[vehicle][side] = min(c.gaps[vehicle][side], gap)
		if len(route) == 0 {
			c.empty[vehicle] = true
			continue
		}
		arcs, at := c.arcs[c.groupOf[vehicle]*nodes*nodes:], cvrp.Depot
		for _, next := range route {
			arcs[at*nodes+next], c.visits[vehicle*nodes+next], at = true, next != cvrp.Depot, next
		}
		arcs[at*nodes+cvrp.Depot] = true
	}
}

func (c *coverage) String() string {
	n, vehicles := c.in.Customers(), len(c.in.Fleet)
	parts := []string{fmt.Sprintf("%d/%d arcs", count(c.arcs), len(c.groups)*n*(n+1))}
	if len(c.groups) > 1 {
		parts[0] += fmt.Sprintf(" at %d unit costs", len(c.groups))
	}
	if vehicles == 1 {
		return parts[0]
	}
	parts = append(parts, fmt.Sprintf("%d/%d customer-vehicle pairs", count(c.visits), c.pairs))
	loads := fmt.Sprintf("of %d vehicles %d empty", vehicles, count(c.empty))
	for side, name := range [...]string{"under", "at", "over"} {
		reached, widest := 0, cvrp.Load(0)
		for vehicle, gaps := range c.gaps {
			if gaps[side] < cvrp.Unlimited && c.in.Fleet[vehicle].Capacity < c.in.TotalDemand() {
				reached, widest = reached+1, max(widest, gaps[side])
			}
		}
		if loads += fmt.Sprintf(", %d %s", reached, name); widest > 0 {
			loads += fmt.Sprintf(" (within %g)", float64(widest)*c.in.LoadUnit)
		}
	}
	return strings.Join(append(parts, loads+" capacity"), ", ")
}

func count(set []bool) (members int) {
	for _, member := range set {
		if member {
			members++
		}
	}
	return members
}
