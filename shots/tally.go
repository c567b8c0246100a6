package shots

import (
	"cmp"
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/cvrp"
)

// Tally is what the shots say about a problem. Its amounts are in shots or, like the counts it
// comes from, in probability.
type Tally struct {
	Total       float64
	Valid       float64    // shots whose bits are the code of one of the algorithm's states
	Feasible    float64    // valid shots that overload no vehicle
	Expectation float64    // the mean penalised cost of the valid shots
	Solutions   []Solution // the feasible ones, cheapest first
}

// Solution is a set of routes that was measured.
type Solution struct {
	Routes cvrp.Routes
	Cost   float64
	Shots  float64
}

// Decode turns counts into routes. Many states stand for the same routes, and equal vehicles may
// trade them: such shots are added up, and shown as the state that was measured most.
func Decode(counts Counts, problem ansatz.Problem) Tally {
	in, encoding := problem.Instance, problem.Encoding()
	type entry struct {
		outcome Outcome
		count   float64
	}
	entries := make([]entry, 0, len(counts.Of))
	for outcome, count := range counts.Of {
		entries = append(entries, entry{outcome, count})
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(b.count, a.count), cmp.Compare(a.outcome, b.outcome)) })
	kinds := make([]int, len(in.Fleet))
	for k, vehicle := range in.Fleet {
		kinds[k] = slices.Index(in.Fleet, vehicle)
	}
	var tally Tally
	place := map[string]int{}
	for _, e := range entries {
		tally.Total += e.count
		state, valid := encoding.Decode(e.outcome.Bit)
		if !valid || !problem.Holds(state) {
			continue
		}
		count, routes := e.count, problem.Trips(state)
		tally.Valid += count
		tally.Expectation += count * problem.Cost(state)
		if in.Overload(routes) > 0 {
			continue
		}
		tally.Feasible += count
		key := identify(routes, kinds)
		if _, seen := place[key]; !seen {
			place[key] = len(tally.Solutions)
			tally.Solutions = append(tally.Solutions, Solution{Routes: routes, Cost: in.Cost(routes)})
		}
		tally.Solutions[place[key]].Shots += count
	}
	if tally.Valid > 0 {
		tally.Expectation /= tally.Valid
	}
	slices.SortStableFunc(tally.Solutions, func(a, b Solution) int {
		return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(b.Shots, a.Shots))
	})
	return tally
}

// AtBestCost returns how many shots gave feasible routes as cheap as the best. A route driven
// backwards counts, although its distances add up in another order.
func (t Tally) AtBestCost() (shots float64) {
	for _, solution := range t.Solutions {
		if solution.Cost <= t.Solutions[0].Cost*(1+1e-12) {
			shots += solution.Shots
		}
	}
	return shots
}

// identify gives the same text for routes that differ only in which of several equal vehicles
// drives them, or in the order of a vehicle's trips.
func identify(routes cvrp.Routes, kinds []int) string {
	var parts []string
	for k, route := range routes {
		if len(route) > 0 {
			trips := cvrp.Trips(route)
			slices.SortFunc(trips, slices.Compare)
			parts = append(parts, fmt.Sprint(kinds[k], trips))
		}
	}
	slices.Sort(parts)
	return fmt.Sprint(parts)
}
