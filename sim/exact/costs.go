package exact

import (
	"math/bits"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/memory"
)

// leg is a kind of vehicle and the positions it visits. With a permutation, that is a route.
type leg struct {
	vehicle   cvrp.Vehicle
	positions uint
	sorties   uint // the positions that it reaches from the depot, if it makes several trips
}

// costs holds the cost of every state as a sum of a few route costs. There are at most K·2ⁿ legs
// to a permutation, against Kⁿ assignments.
type costs struct {
	problem    ansatz.Problem
	legs       []leg    // the first is empty, and pads the lists of terms
	terms      []uint32 // by column: width legs
	width      int
	price      []vector // by strip and leg, with a lane for each permutation
	overloaded []uint8  // likewise, with a bit for each
}

// newCosts lays the tables out. Each strip's part is still to be filled.
func newCosts(p ansatz.Problem, a *assignments, strips int) *costs {
	e := p.Encoding()
	c := &costs{problem: p, legs: []leg{{}}, width: min(e.Customers, e.Vehicles)}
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
			if p.Routes == ansatz.Runs {
				l.sorties = l.positions &^ (l.positions << 1)
			}
			if numbers[l] == 0 {
				numbers[l] = uint32(len(c.legs))
				c.legs = append(c.legs, l)
			}
			terms[0], terms, positions[k] = numbers[l], terms[1:], 0
		}
	}
	c.price = memory.Allocate[vector](strips * len(c.legs))
	c.overloaded = make([]uint8, len(c.price))
	return c
}

// fill prices the legs for the permutations of a strip.
func (c *costs) fill(strip, permutations int) {
	in, penalty := c.problem.Instance, c.problem.PenaltyPerLoad()
	var buffer [maxCustomers]int
	perm := buffer[:in.Customers()]
	price, overloaded := c.strip(strip)
	for lane := range permutations {
		unrank(perm, strip*lanes+lane)
		for i := 1; i < len(c.legs); i++ {
			l := &c.legs[i]
			length, load, at := 0.0, cvrp.Load(0), cvrp.Depot
			for rest := l.positions; rest != 0; rest &= rest - 1 {
				next := perm[bits.TrailingZeros(rest)] + 1
				if rest&-rest&l.sorties != 0 {
					length, at = length+in.Distance[at][cvrp.Depot], cvrp.Depot
				}
				length, load, at = length+in.Distance[at][next], load+in.Demand[next], next
			}
			length += in.Distance[at][cvrp.Depot]
			excess := max(0, load-l.vehicle.Capacity)
			price[i][lane] = l.vehicle.FixedCost + l.vehicle.UnitCost*length + penalty*float64(excess)
			overloaded[i] |= uint8(min(1, excess)) << lane
		}
	}
}

func (c *costs) strip(strip int) (price []vector, overloaded []uint8) {
	from, to := strip*len(c.legs), (strip+1)*len(c.legs)
	return c.price[from:to], c.overloaded[from:to]
}
