package ansatz

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The indexed QWOA has one state for each solution, which is called canonical. Its Assign never
// decreases. If all the vehicles are alike, those in use are also the first ones, and the routes
// stand in the order of their smallest customers.

// States returns how many states the algorithm has, which is +Inf for large n: n!·Kⁿ, or the number
// M of canonical solutions (Eqs. 4 and 5 of the paper).
func (p Problem) States() float64 {
	e := p.Encoding()
	switch {
	case p.Algorithm == PS:
		return e.States()
	case p.Instance.EqualFleet():
		return e.unnamedRouteSets()
	}
	states := 1.0
	for served := range e.Customers {
		states *= float64(served + e.Vehicles) // the places where one more customer can go
	}
	return states
}

// unnamedRouteSets returns the sum of the Lah numbers L(n, k) up to k = K.
func (e Encoding) unnamedRouteSets() float64 {
	lah := make([]float64, min(e.Customers, e.Vehicles)+1)
	lah[1] = 1
	for served := 1; served < e.Customers; served++ {
		for k := len(lah) - 1; k > 0; k-- {
			lah[k] = lah[k-1] + float64(served+k)*lah[k]
		}
	}
	return floats.Sum(lah)
}

// Holds reports whether a state is one of the algorithm's.
func (p Problem) Holds(s State) bool {
	switch {
	case !p.Encoding().valid(s):
		return false
	case p.Algorithm == PS:
		return true
	case !p.Instance.EqualFleet():
		return slices.IsSorted(s.Assign)
	}
	start, previous := 0, -1
	for k, run := range s.runs() {
		smallest := slices.Min(run)
		if s.Assign[start] != k || smallest < previous {
			return false
		}
		start, previous = start+len(run), smallest
	}
	return true
}

func (e Encoding) valid(s State) bool {
	if len(s.Perm) != e.Customers || len(s.Assign) != e.Customers {
		return false
	}
	seen := make([]bool, e.Customers)
	for j, code := range s.Perm {
		if code < 0 || code >= e.Customers || seen[code] || s.Assign[j] < 0 || s.Assign[j] >= e.Vehicles {
			return false
		}
		seen[code] = true
	}
	return true
}

// runs cuts Perm wherever the vehicle changes.
func (s State) runs() (runs [][]int) {
	start := 0
	for j := 1; j <= len(s.Perm); j++ {
		if j == len(s.Perm) || s.Assign[j] != s.Assign[start] {
			runs, start = append(runs, s.Perm[start:j]), j
		}
	}
	return runs
}

// RandomState draws one of the algorithm's states, each with the same chance, at any size.
func (p Problem) RandomState(rng *rand.Rand) State {
	e := p.Encoding()
	s := State{Perm: rng.Perm(e.Customers), Assign: make([]int, e.Customers)}
	switch {
	case p.Algorithm == PS:
		for j := range s.Assign {
			s.Assign[j] = rng.IntN(e.Vehicles)
		}
	case !p.Instance.EqualFleet():
		// n customers and K − 1 dividers stand in a row, and a customer's vehicle is the dividers before it.
		for j, place := range randomSubset(rng, e.Customers+e.Vehicles-1, e.Customers) {
			s.Assign[j] = place - j
		}
	default:
		// Each set of k routes comes from k! ways to order the customers and cut the row into k pieces.
		for _, cut := range randomSubset(rng, e.Customers-1, e.randomRouteCount(rng)-1) {
			for j := cut + 1; j < e.Customers; j++ {
				s.Assign[j]++
			}
		}
		return inOrderOfSmallest(s.runs())
	}
	return s
}

// randomSubset returns so many of 0 … from − 1, in rising order.
func randomSubset(rng *rand.Rand, from, size int) []int {
	subset := make([]int, 0, size)
	for i := 0; len(subset) < size; i++ {
		if rng.IntN(from-i) < size-len(subset) {
			subset = append(subset, i)
		}
	}
	return subset
}

// randomRouteCount draws k in proportion to L(n, k). It works with logarithms, since those overflow.
func (e Encoding) randomRouteCount(rng *rand.Rand) int {
	logs := make([]float64, min(e.Customers, e.Vehicles)) // of L(n, k)/L(n, 1), at k − 1
	for k := 1; k < len(logs); k++ {
		logs[k] = logs[k-1] + math.Log(float64(e.Customers-k)/float64(k*(k+1)))
	}
	total, left := floats.LogSumExp(logs), rng.Float64()
	for i, log := range logs {
		if left -= math.Exp(log - total); left < 0 {
			return i + 1
		}
	}
	return floats.MaxIdx(logs) + 1 // what rounding left over
}

// inOrderOfSmallest returns the canonical state in which equal vehicles drive routes, given as codes.
func inOrderOfSmallest(routes [][]int) (s State) {
	slices.SortFunc(routes, func(a, b []int) int { return cmp.Compare(slices.Min(a), slices.Min(b)) })
	for k, route := range routes {
		s.Perm, s.Assign = append(s.Perm, route...), append(s.Assign, slices.Repeat([]int{k}, len(route))...)
	}
	return s
}

// CompleteRate returns M/(M − 1). Up to global phase, CompleteWalk for a time t multiplies the
// uniform state by exp(−it·CompleteRate), and leaves alone all that is orthogonal to it.
func (p Problem) CompleteRate() float64 { return 1 + 1/max(1, p.States()-1) }
