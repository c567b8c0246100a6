package cvrp

import (
	"fmt"
	"math"
	"slices"
)

// Assessment is the verdict on a solution.
type Assessment struct {
	Cost     float64
	Routes   []RouteSummary
	Faults   []string // why the solution is not feasible; empty if it is
	Mismatch string   // how the stated cost differs from Cost, and the likely cause; empty if they agree
}

// RouteSummary describes a route that serves someone. Amounts are in the file's units.
type RouteSummary struct {
	Number    int     `json:"route"`     // from 1; in an unequal fleet, also the vehicle's
	Customers []int   `json:"customers"` // with Depot between two trips
	Load      float64 `json:"load"`
	Capacity  float64 `json:"capacity,omitempty"` // 0 if there is no limit
	Length    float64 `json:"length"`
	Cost      float64 `json:"cost"`
}

// Assess costs a solution and checks that it serves each customer once and overloads no vehicle.
// The number of routes is held against the fleet only if the file or the options set its size.
func (in *Instance) Assess(solution *Solution) Assessment {
	var a Assessment
	a.checkVisits(in, solution.Routes)
	for k, route := range solution.Routes {
		if len(route) > 0 {
			a.addRoute(in, k, route)
		}
	}
	if len(a.Routes) > len(in.Fleet) && in.FleetSource.IsLimit() {
		a.faultf("%d routes are more than the fleet of %d, %v", len(a.Routes), len(in.Fleet), in.FleetSource)
	}
	if solution.StatedCost != nil && !solution.states(a.Cost) {
		a.Mismatch = fmt.Sprintf("the file states a cost of %s, not %.10g: %s", decimal(*solution.StatedCost), a.Cost, in.likelyCause(solution, a))
	}
	return a
}

func (a *Assessment) faultf(format string, args ...any) {
	a.Faults = append(a.Faults, fmt.Sprintf(format, args...))
}

func (a *Assessment) checkVisits(in *Instance, routes Routes) {
	visits := make([]int, len(in.Demand))
	for _, route := range routes {
		for _, customer := range route {
			visits[customer]++
		}
	}
	var repeated, missing []int
	for customer := 1; customer < len(visits); customer++ {
		if visits[customer] > 1 {
			repeated = append(repeated, customer)
		} else if visits[customer] == 0 {
			missing = append(missing, customer)
		}
	}
	if repeated != nil {
		a.faultf("customers visited more than once: %s", listNumbers(repeated))
	}
	if missing != nil {
		a.faultf("customers never visited: %s", listNumbers(missing))
	}
}

// vehicleOf returns the vehicle of route k. Only an equal fleet has more routes than vehicles.
func (in *Instance) vehicleOf(k int) Vehicle { return in.Fleet[min(k, len(in.Fleet)-1)] }

func (a *Assessment) addRoute(in *Instance, k int, route []int) {
	v, load := in.vehicleOf(k), in.Load(route)
	r := RouteSummary{Number: k + 1, Customers: route, Load: in.Amount(load), Length: in.Length(route)}
	r.Cost = v.FixedCost + v.UnitCost*r.Length
	if v.Capacity != Unlimited {
		r.Capacity = in.Amount(v.Capacity)
	}
	if load > v.Capacity {
		a.faultf("route %d carries %s, over the capacity of %s", r.Number, decimal(r.Load), decimal(r.Capacity))
	}
	if span := r.Length + in.limit.service*float64(len(slices.Concat(Trips(route)...))); in.limit.length > 0 && span > in.limit.length*(1+1e-12) {
		a.faultf("route %d takes %.10g with its service times, over the DISTANCE of %s", r.Number, span, decimal(in.limit.length))
	}
	a.Routes = append(a.Routes, r)
	a.Cost += r.Cost
}

func (solution *Solution) states(cost float64) bool {
	return math.Abs(cost-*solution.StatedCost) <= solution.precision
}

// likelyCause tries the conventions that published solutions use without saying so.
func (in *Instance) likelyCause(solution *Solution, a Assessment) string {
	const times100 = "the instance stores its costs times 100"
	if solution.states(a.Cost / 100) {
		return times100
	}
	if m := metrics[in.metric]; m.nearest {
		other, cause := RoundNone, "it was costed without rounding (Options.Round none)"
		if in.Options.Round == RoundNone {
			other, cause = RoundNearest, "it was costed with distances rounded to whole numbers (Options.Round nearest)"
		}
		twin := *in
		twin.Distance = m.measure(in.at, other)
		switch cost := twin.Assess(&Solution{Routes: solution.Routes}).Cost; {
		case solution.states(cost):
			return cause
		case solution.states(cost / 100):
			return cause + ", and " + times100
		}
	}
	var length float64
	for _, r := range a.Routes {
		length += r.Length
	}
	switch {
	case solution.states(length):
		return "that is the distance alone, without the vehicles' unit and fixed costs"
	case a.Faults != nil:
		return "the routes are faulty, so they may not be the ones that were costed"
	}
	return "neither rounding nor scale explains that, so it may be stale or belong to another instance"
}
