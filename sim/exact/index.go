package exact

import (
	"slices"

	"qwoac/ansatz"
)

// index numbers the canonical solutions by how they grow. Customers come in order. With k routes
// open, the one that finds m before it takes one of m + k places, after a customer or at the head of
// a route, or else opens a new last route. An unequal fleet has all its routes open from the start.
type index struct {
	n, vehicles int
	equal       bool
	finishes    [][]int // by m and routes opened on the way: the ways to place the other customers
}

func newIndex(p ansatz.Problem) *index {
	e := p.Encoding()
	x := &index{n: e.Customers, vehicles: e.Vehicles, equal: p.Instance.EqualFleet(), finishes: make([][]int, e.Customers+1)}
	x.finishes[x.n] = slices.Repeat([]int{1}, x.n+1)
	for m := x.n - 1; m >= 0; m-- {
		for opened := range m + 1 {
			ways := x.places(m, opened) * x.finishes[m+1][opened]
			if x.equal && opened < x.vehicles {
				ways += x.finishes[m+1][opened+1]
			}
			x.finishes[m] = append(x.finishes[m], ways)
		}
	}
	return x
}

func (x *index) places(m, opened int) int {
	if x.equal {
		return m + opened
	}
	return m + x.vehicles
}

// size returns M.
func (x *index) size() int { return x.finishes[0][0] }

// unrank fills a state with the solution of rank r.
func (x *index) unrank(s ansatz.State, r int) {
	opened := 0
	for m := range x.n {
		each, places := x.finishes[m+1][opened], x.places(m, opened)
		place := min(r/each, places)
		r -= place * each
		position, vehicle := m, opened
		switch {
		case place < m:
			position, vehicle = place+1, s.Assign[place]
		case place < places:
			vehicle = place - m
			position, _ = slices.BinarySearch(s.Assign[:m], vehicle)
		default:
			opened++
		}
		for j := m; j > position; j-- {
			s.Perm[j], s.Assign[j] = s.Perm[j-1], s.Assign[j-1]
		}
		s.Perm[position], s.Assign[position] = m, vehicle
	}
}

// rank returns the number of a canonical solution.
func (x *index) rank(s ansatz.State) (r int) {
	opened := 0
	for m := range x.n {
		at := slices.Index(s.Perm, m)
		before, follows := 0, false // among the customers that came earlier
		for j, code := range s.Perm[:at] {
			if code < m {
				before, follows = before+1, s.Assign[j] == s.Assign[at]
			}
		}
		place := m + s.Assign[at]
		if follows {
			place = before - 1
		}
		r += place * x.finishes[m+1][opened]
		if place == x.places(m, opened) {
			opened++
		}
	}
	return r
}
