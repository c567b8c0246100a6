package cvrp

import "slices"

// Routes lists, for each vehicle in fleet order, the customers it visits. A vehicle that makes
// several trips has Depot between them: it pays its fixed cost once, and its load is their sum.
type Routes [][]int

// Trips cuts a route at each Depot, and leaves out what would be empty.
func Trips(route []int) (trips [][]int) {
	for len(route) > 0 {
		end := slices.Index(route, Depot)
		if end < 0 {
			return append(trips, route)
		}
		if end > 0 {
			trips = append(trips, route[:end:end])
		}
		route = route[end+1:]
	}
	return trips
}

// Cost returns the travel and fixed costs of the routes. An empty route costs nothing.
func (in *Instance) Cost(routes Routes) float64 {
	var cost float64
	for k, route := range routes {
		cost += in.routeCost(k, route)
	}
	return cost
}

// routeCost returns what a route costs if vehicle k drives it.
func (in *Instance) routeCost(k int, route []int) float64 {
	if len(route) == 0 {
		return 0
	}
	return in.Fleet[k].FixedCost + in.Fleet[k].UnitCost*in.Length(route)
}

// Length returns the distance from the depot through the customers and back.
func (in *Instance) Length(route []int) float64 {
	length, at := 0.0, Depot
	for _, next := range route {
		length += in.Distance[at][next]
		at = next
	}
	return length + in.Distance[at][Depot]
}

// Load returns the demand of the customers on a route.
func (in *Instance) Load(route []int) Load {
	var load Load
	for _, customer := range route {
		load += in.Demand[customer]
	}
	return load
}

// Overload returns the load above capacity, summed over the routes.
func (in *Instance) Overload(routes Routes) Load {
	var excess Load
	for k, route := range routes {
		excess += max(0, in.Load(route)-in.Fleet[k].Capacity)
	}
	return excess
}
