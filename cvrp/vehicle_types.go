package cvrp

import (
	"maps"
	"regexp"
	"slices"
)

// typesLine starts the line with which the vrplib package's examples give each route a vehicle.
var typesLine = regexp.MustCompile(`(?i)^vehicle[ _-]?types?\b\s*[:=]?`)

// vehiclesLine matches any other list that may do so.
var vehiclesLine = regexp.MustCompile(`(?i)^(vehicle|truck)[a-z _]*[:=][\s\[(]*\d+[\s,]+\d`)

// kinds returns the vehicles of each kind, with the kinds in the order of the fleet.
func (in *Instance) kinds() [][]int {
	var kinds [][]int
	index := map[Vehicle]int{}
	for k, v := range in.Fleet {
		if _, known := index[v]; !known {
			index[v], kinds = len(kinds), append(kinds, nil)
		}
		kinds[index[v]] = append(kinds[index[v]], k)
	}
	return kinds
}

// assignByType gives each route a vehicle of the type that a line names for it. Some tools count
// types from 0 and some from 1, so the range of the numbers or the stated cost must tell which.
func (in *Instance) assignByType(s source, l line, routes map[int]numberedRoute, solution *Solution) error {
	const remedy = "drop the line, and give each route the number of its vehicle"
	kinds, numbers := in.kinds(), slices.Sorted(maps.Keys(routes))
	var types []int
	for word := range listed(l) {
		kind, err := s.whole(word, "the vehicle type", 0, len(kinds))
		if err != nil {
			return err
		}
		types = append(types, kind)
	}
	if len(types) != len(routes) {
		return s.errorf(l.number, `"Vehicle types" has %d numbers for %d routes`, len(types), len(routes))
	}
	firsts := slices.DeleteFunc([]int{0, 1}, func(first int) bool {
		return slices.Min(types) < first || slices.Max(types) >= first+len(kinds)
	})
	if len(firsts) > 1 {
		firsts = slices.DeleteFunc(firsts, func(first int) bool {
			var cost float64
			for i, number := range numbers {
				cost += in.routeCost(kinds[types[i]-first][0], routes[number].stops)
			}
			return solution.StatedCost == nil || !solution.states(cost)
		})
	}
	if len(firsts) != 1 {
		return s.errorf(l.number, `neither its numbers nor a stated cost tell whether "Vehicle types" counts from 0 or from 1: %s`, remedy)
	}
	solution.Routes = make(Routes, len(in.Fleet))
	for i, number := range numbers {
		free := &kinds[types[i]-firsts[0]]
		if stops := routes[number].stops; len(stops) > 0 {
			if len(*free) == 0 {
				return s.errorf(l.number, `"Vehicle types" uses more vehicles of type %d than the fleet has`, types[i])
			}
			solution.Routes[(*free)[0]], *free = stops, (*free)[1:]
		}
	}
	return nil
}
