package cvrp

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"qwoac/internal/words"
)

// This file warns of numbers that are legal but almost surely not meant. None of it changes an instance.

// doubtCoordinates looks for coordinates that do not suit their metric.
func (d *draft) doubtCoordinates(in *Instance) {
	switch m := metrics[d.metric]; {
	case m.nearest && d.options.Round == "":
		d.doubtRounding(in)
	case d.metric == degreesMinutes && d.options.Metric == "":
		d.doubtMinutes(in)
	case m.space == globe:
		// Geocoders answer 0, 0 for an address that they cannot find.
		if node := slices.Index(in.at, position{}); node >= 0 {
			d.warnf("node %s lies at latitude 0 and longitude 0, in the Atlantic: was its address not found?", in.ID(node))
		}
	}
}

func (d *draft) doubtRounding(in *Instance) {
	var length, lost float64
	for customer, rounded := range in.Distance[Depot] {
		unrounded := metrics[d.metric].length(in.at[Depot], in.at[customer])
		length += unrounded
		lost += math.Abs(rounded - unrounded)
	}
	if lost <= length/20 {
		return
	}
	advice := "Options.Round none keeps them"
	if !slices.ContainsFunc(in.at, func(p position) bool { return !p.onGlobe() }) && in.at[Depot].x != math.Trunc(in.at[Depot].x) {
		advice += ", and Options.Metric " + greatCircle + " reads x and y as latitude and longitude"
	}
	d.warnf("rounding to whole numbers changes the distances from the depot by %.0f%%; %s", 100*lost/length, advice)
}

// doubtMinutes looks for decimal degrees, which show in 60 minutes or more, or in a third decimal place.
func (d *draft) doubtMinutes(in *Instance) {
	for node, p := range in.at {
		if math.Abs(p.x) > 90 {
			d.warnf("GEO takes the latitude first, and node %s has %s there", in.ID(node), decimal(p.x))
			return
		}
		for _, x := range []float64{p.x, p.y} {
			degrees, fraction, _ := strings.Cut(decimal(x), ".")
			if fraction >= "6" || len(fraction) > 2 {
				minutes, _ := parseNumber("0." + fraction + "e2")
				d.warnf("GEO means degrees and minutes, so %s is read as %s° %s′; for decimal degrees use Options.Metric %s",
					decimal(x), degrees, decimal(minutes), greatCircle)
				return
			}
		}
	}
}

// outlier is how many times longer than all ordinary roads a closed one is at least.
const outlier = 10

// doubtClosedRoads looks for a huge distance that stands for "do not go this way". A classical
// solver does not mind its size, but here it sets the scale of the phases, and the differences
// between good solutions vanish beside it.
func (d *draft) doubtClosedRoads(in *Instance) {
	closed := leastOutlier(in.Distance)
	open := func(from, to int) bool { return in.Distance[from][to] < closed }
	reversed := func(from, to int) bool { return open(to, from) }
	longest := longestFromEach(in.Distance, closed)
	// Where there is no way round them, the long roads lead to a far place.
	if slices.Max(longest) == 0 || !reachesAll(len(longest), open) || !reachesAll(len(longest), reversed) {
		return
	}
	var first string
	count := 0
	for from, distances := range in.Distance {
		for to, x := range distances {
			if x >= closed {
				if count++; count == 1 {
					first = fmt.Sprintf("the distance from %s to %s is %s", in.ID(from), in.ID(to), decimal(x))
				}
			}
		}
	}
	if count > 1 {
		first += fmt.Sprintf(" (with %s like it)", words.Count(count-1, "other"))
	}
	modest := decimal(math.Ceil(1.5 * slices.Max(longest)))
	advice := "try " + modest + ", and check that the best routes avoid it"
	if enough := deterrent(in, longest); enough < closed/2 {
		advice = decimal(enough) + " is enough to keep the best routes off it, and " + modest + " is better if it does too"
	}
	d.warnf("%s, and no ordinary one is over %s. If that forbids the arc, so large a value drowns the other costs and lowers the chance of the optimum: %s",
		first, decimal(slices.Max(longest)), advice)
}

// leastOutlier returns the shortest distance above the highest gap of a factor of outlier.
func leastOutlier(matrix [][]float64) float64 {
	least := slices.Max(longestFromEach(matrix, math.Inf(1)))
	for previous := 0.0; least != previous; {
		previous = least
		for _, distances := range matrix {
			for _, x := range distances {
				if x*outlier > previous {
					least = min(least, x)
				}
			}
		}
	}
	return least
}

// reachesAll reports whether open roads lead from the depot to every node.
func reachesAll(size int, open func(from, to int) bool) bool {
	reached, seen := []int{Depot}, make([]bool, size)
	seen[Depot] = true
	for i := 0; i < len(reached); i++ {
		for to := range size {
			if !seen[to] && open(reached[i], to) {
				reached, seen[to] = append(reached, to), true
			}
		}
	}
	return len(reached) == size
}

// deterrent returns a distance that alone costs more than any solution on open roads. Such a
// solution leaves each customer once, and the depot once for each vehicle.
func deterrent(in *Instance, longest []float64) float64 {
	length := longest[Depot] * float64(min(len(in.Fleet), in.Customers()))
	for _, x := range longest[1:] {
		length += x
	}
	fixed, dearest, cheapest := 0.0, 0.0, math.Inf(1)
	for _, v := range in.Fleet {
		fixed, dearest, cheapest = fixed+v.FixedCost, max(dearest, v.UnitCost), min(cheapest, v.UnitCost)
	}
	return math.Floor((fixed+dearest*length)/cheapest) + 1
}

// doubtCut warns if keeping only the first customers has taken the capacity out of the problem.
func (d *draft) doubtCut(in *Instance) {
	total := in.TotalDemand()
	matters := func(v Vehicle) bool { return v.Capacity < total || v.Capacity == Unlimited }
	if in.Customers() == len(d.nodes)-1 || slices.ContainsFunc(in.Fleet, matters) {
		return
	}
	outcome := "no vehicle can be overloaded and there is no penalty; Options.Capacity can set a tighter one"
	if len(in.Fleet) == 1 {
		outcome = "this is a one-vehicle tour with no penalty; Options.Capacity can set a tighter one, and Options.Vehicles a fleet"
	}
	d.warnf("Options.Customers %d leaves a demand of %s, which is within the capacity of one vehicle, so %s",
		in.Customers(), decimal(in.Amount(total)), outcome)
}
