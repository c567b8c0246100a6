package exact

import (
	"math/bits"
	"slices"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/memory"
)

// leg is a kind of vehicle and the positions it visits. With a permutation, that is a route.
type leg struct {
	vehicle   cvrp.Vehicle
	positions uint
}

// costs holds the cost of every state as a sum of a few route costs. There are at most K·2ⁿ legs
// to a permutation, against Kⁿ assignments.
type costs struct {
	problem    ansatz.Problem
	legs       []leg    // the first is empty, and pads the lists of terms
	terms      []uint32 // by column: width legs
	width      int
	strips     span     // that are priced
	price      []vector // by strip and leg, with a lane for each permutation
	overloaded []uint8  // likewise, with a bit for each
}

// newCosts lays the tables out. Each strip's part is still to be filled.
func newCosts(p ansatz.Problem, a *assignments, strips span) *costs {
	e := p.Encoding()
	c := &costs{problem: p, legs: []leg{{}}, width: min(e.Customers, e.Vehicles), strips: strips}
	c.terms = make([]uint32, c.width*len(a.first))
	numbers := map[leg]uint32{}
	assign, positions := make([]int, e.Customers), make([]uint, e.Vehicles)
	for column, first := range a.first {
		a.decode(assign, int(first))
		for j, k := range assign {
			positions[k] |= 1 << j
		}
		terms := c.terms[column*c.width:]
		for _, k := range assign {
			if positions[k] == 0 {
				continue
			}
			l := leg{vehicle: p.Instance.Fleet[k], positions: positions[k]}
			if numbers[l] == 0 {
				numbers[l] = uint32(len(c.legs))
				c.legs = append(c.legs, l)
			}
			terms[0], terms, positions[k] = numbers[l], terms[1:], 0
		}
	}
	c.price = memory.Allocate[vector](strips.size() * len(c.legs))
	c.overloaded = make([]uint8, len(c.price))
	return c
}

// typicalTerms returns the terms of some columns that have every cost between them. If routes are
// joined, a state costs the same as one whose positions are sorted by vehicle.
func (c *costs) typicalTerms(a *assignments) (terms []uint32) {
	if c.problem.Routes == ansatz.Runs {
		return c.terms
	}
	assign, taken := make([]int, c.problem.Instance.Customers()), make([]bool, len(a.first))
	for number, column := range a.column {
		if a.decode(assign, number); !taken[column] && slices.IsSorted(assign) {
			taken[column], terms = true, append(terms, c.terms[int(column)*c.width:][:c.width]...)
		}
	}
	return terms
}

// trail is the way through a set of positions, with a lane for each permutation.
type trail struct {
	outward, whole vector // its length to the last customer, and on to the depot
	load           [lanes]cvrp.Load
}

// fill prices the legs for the permutations of a strip. It needs room for a trail for each set of positions.
func (c *costs) fill(strip, permutations int, trails []trail) {
	c.trace(strip, permutations, trails)
	penalty := c.problem.PenaltyPerLoad()
	price, overloaded := c.strip(strip)
	for i := 1; i < len(c.legs); i++ {
		v, t := c.legs[i].vehicle, &trails[c.legs[i].positions]
		var mask uint8
		for lane, load := range t.load[:permutations] {
			excess := max(0, load-v.Capacity)
			price[i][lane] = v.FixedCost + v.UnitCost*t.whole[lane] + penalty*float64(excess)
			mask |= uint8(min(1, excess)) << lane
		}
		overloaded[i] = mask
	}
}

// trace works out each trail from the one without its last position.
func (c *costs) trace(strip, permutations int, trails []trail) {
	in := c.problem.Instance
	var stops [maxCustomers + 1][lanes]int // by position, counted from 1 after the depot
	var perm [maxCustomers]int
	for lane := range permutations {
		unrank(perm[:in.Customers()], strip*lanes+lane)
		for j, code := range perm {
			stops[j+1][lane] = code + 1
		}
	}
	for set := uint(1); set < uint(len(trails)); set++ {
		last := bits.Len(set)
		rest := set &^ (1 << (last - 1))
		t, before, previous := &trails[set], &trails[rest], bits.Len(rest)
		behind := &before.outward
		if c.problem.Routes == ansatz.Runs && previous < last-1 { // a new trip
			behind, previous = &before.whole, 0
		}
		for lane, next := range stops[last][:permutations] {
			t.outward[lane] = behind[lane] + in.Distance[stops[previous][lane]][next]
			t.whole[lane] = t.outward[lane] + in.Distance[next][cvrp.Depot]
			t.load[lane] = before.load[lane] + in.Demand[next]
		}
	}
}

func (c *costs) strip(strip int) (price []vector, overloaded []uint8) {
	first := (strip - c.strips.first) * len(c.legs)
	return c.price[first:][:len(c.legs)], c.overloaded[first:][:len(c.legs)]
}
