package verify

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/sim/sparse"
)

const (
	maxEnumerated = 50000 // states, up to which the samples are all of them
	minRandom     = 256   // random samples, however many others there are
	loadTries     = 64    // orders in which to fill a vehicle to a given load
)

// samples are the basis states that a phase separator is run on. Random states alone would miss
// one wrong distance among a million, so most are chosen to use some number of the instance.
type samples struct {
	problem     ansatz.Problem
	states      []sparse.Basis // data bits only
	costs       []float64
	largestCost float64
	complete    bool
	coverage    string
}

// sampler makes samples. Its routes hold customer codes.
type sampler struct {
	*samples
	ansatz.Encoding
	rng     *rand.Rand
	reached *coverage
}

func newSamples(problem ansatz.Problem, rng *rand.Rand) *samples {
	s := sampler{&samples{problem: problem}, problem.Encoding(), rng, newCoverage(problem)}
	if s.complete = problem.States() <= maxEnumerated; s.complete {
		for state := range problem.AllStates() {
			s.add(state)
		}
		s.coverage = fmt.Sprintf("all %d basis states", len(s.states))
	} else {
		s.addArcs()
		s.addEnds()
		s.addLoads()
		// Small circuits are cheap, and their position-by-position tables have the most entries to reach.
		total := max(len(s.states)+minRandom, min(batchLanes, 1<<17/s.Customers))
		for len(s.states) < total || len(s.states)%64 != 0 {
			s.add(problem.RandomState(rng))
		}
		s.coverage = fmt.Sprintf("%d basis states: %v", len(s.states), s.reached)
	}
	rng.Shuffle(len(s.states), func(a, b int) {
		s.states[a], s.states[b] = s.states[b], s.states[a]
		s.costs[a], s.costs[b] = s.costs[b], s.costs[a]
	})
	return s.samples
}

func (s *samples) format(sample int) string {
	state, _ := s.problem.Encoding().Decode(func(bit int) bool { return s.states[sample].Bit(circuit.Qubit(bit)) })
	return formatState(state)
}

func (s *sampler) add(state ansatz.State) {
	basis := make(sparse.Basis, sparse.Words(s.DataBits()))
	s.Encode(state, func(bit int) { basis.Flip(circuit.Qubit(bit)) })
	cost := s.problem.Cost(state)
	s.states, s.costs, s.largestCost = append(s.states, basis), append(s.costs, cost), max(s.largestCost, math.Abs(cost))
	if !s.complete {
		s.reached.add(s.problem.Trips(state))
	}
}

// addRoutes adds a state with these routes, laid out at random as far as the algorithm allows. It
// renumbers equal vehicles if it must.
func (s *sampler) addRoutes(routes [][]int) {
	if s.problem.OrdersRoutes() {
		routes = slices.DeleteFunc(routes, func(route []int) bool { return len(route) == 0 })
		slices.SortFunc(routes, func(a, b []int) int { return cmp.Compare(slices.Min(a), slices.Min(b)) })
	}
	var runs [][]int
	for vehicle, route := range routes {
		runs = append(runs, slices.Repeat([]int{vehicle}, len(route)))
	}
	if s.problem.Algorithm == ansatz.PS && s.problem.Routes == ansatz.Runs {
		s.rng.Shuffle(len(runs), func(a, b int) { runs[a], runs[b] = runs[b], runs[a] })
	}
	state := ansatz.State{Assign: slices.Concat(runs...)}
	if s.problem.Algorithm == ansatz.PS && s.problem.Routes == ansatz.Joined {
		s.rng.Shuffle(s.Customers, func(a, b int) { state.Assign[a], state.Assign[b] = state.Assign[b], state.Assign[a] })
	}
	taken := make([]int, s.Vehicles)
	for _, vehicle := range state.Assign {
		state.Perm = append(state.Perm, routes[vehicle][taken[vehicle]])
		taken[vehicle]++
	}
	s.add(state)
}

// addArcs drives every arc at every unit cost, and on every vehicle if that takes few samples.
// The n zigzags r, r+1, r−1, r+2, … modulo an even n hold each ordered pair once.
func (s *sampler) addArcs() {
	even := s.Customers + s.Customers%2
	groups := s.reached.groups
	if s.Vehicles*even <= batchLanes/8 {
		groups = nil
		for vehicle := range s.Vehicles {
			groups = append(groups, []int{vehicle})
		}
	}
	for _, group := range groups {
		for r := range max(even, len(group)) {
			routes, vehicle := make([][]int, s.Vehicles), group[r%len(group)]
			for i := range even {
				offset := (i + 1) / 2 * (i%2*2 - 1)
				if code := (r + offset + even) % even; code < s.Customers {
					routes[vehicle] = append(routes[vehicle], code)
				}
			}
			s.addRoutes(routes)
		}
	}
}

// addEnds makes every customer the first and the last of every vehicle.
func (s *sampler) addEnds() {
	order := s.rng.Perm(s.Customers)
	for first := 0; first < s.Vehicles; first += s.Customers {
		used := min(s.Customers, s.Vehicles-first)
		for r := range s.Customers {
			routes := make([][]int, s.Vehicles)
			for i := range s.Customers {
				vehicle := first + i*used/s.Customers
				routes[vehicle] = append(routes[vehicle], order[(i+r)%s.Customers])
			}
			s.addRoutes(routes)
		}
	}
}

// addLoads leaves each vehicle empty, loads it to near its capacity, and overloads it by degrees.
func (s *sampler) addLoads() {
	if s.Vehicles == 1 {
		return
	}
	if s.problem.OrdersRoutes() {
		s.addOrderedLoads()
		return
	}
	near := map[cvrp.Load][3][]int{}
	for vehicle, v := range s.problem.Instance.Fleet {
		if _, known := near[v.Capacity]; !known {
			near[v.Capacity] = s.nearCapacity(v.Capacity, func() []int { return s.rng.Perm(s.Customers) }, 0)
		}
		for _, route := range near[v.Capacity] {
			if route != nil {
				s.addOn(vehicle, route)
			}
		}
		s.addOn(vehicle, nil)
		s.addOn(vehicle, s.rng.Perm(s.Customers)[:1+s.rng.IntN(s.Customers)])
	}
}

// addOrderedLoads is addLoads where the routes stand in order. Each vehicle also takes all that it can.
func (s *sampler) addOrderedLoads() {
	for vehicle := range min(s.Customers, s.Vehicles) {
		kept := 1 - min(vehicle, 1) // the first vehicle always has code 0
		allowed := func() []int {
			codes := s.rng.Perm(s.Customers - vehicle - kept)
			for i := range codes {
				codes[i] += vehicle + kept
			}
			return append(make([]int, kept), codes...)
		}
		near, all := s.nearCapacity(s.problem.Instance.Fleet[vehicle].Capacity, allowed, kept), allowed()
		for _, route := range append(near[:], all, all[:1+s.rng.IntN(len(all))]) {
			if route != nil {
				s.addInOrder(vehicle, route)
			}
		}
	}
}

// addInOrder gives one vehicle a route, and leaves it that vehicle's: each one before it opens with its own code.
func (s *sampler) addInOrder(vehicle int, route []int) {
	routes := make([][]int, max(2, vehicle+1))
	routes[vehicle] = route
	for _, code := range s.rng.Perm(s.Customers) {
		other := 1
		if code < vehicle {
			other = code
		} else if vehicle > 0 {
			other = s.rng.IntN(vehicle)
		}
		if !slices.Contains(route, code) {
			routes[other] = append(routes[other], code)
		}
	}
	s.addRoutes(routes)
}

// addOn gives one vehicle a route, and the other customers to the others at random.
func (s *sampler) addOn(vehicle int, route []int) {
	routes := make([][]int, s.Vehicles)
	routes[vehicle] = route
	for _, code := range s.rng.Perm(s.Customers) {
		if !slices.Contains(route, code) {
			other := (vehicle + 1 + s.rng.IntN(s.Vehicles-1)) % s.Vehicles
			routes[other] = append(routes[other], code)
		}
	}
	s.addRoutes(routes)
}

// nearCapacity searches for the routes whose loads are nearest under, at and over a capacity.
// Any that it does not find is nil. Each try takes from some codes in order, and always the first few.
func (s *sampler) nearCapacity(capacity cvrp.Load, codes func() []int, always int) (routes [3][]int) {
	demands := s.problem.Instance.Demand[1:]
	gaps := [3]cvrp.Load{cvrp.Unlimited, cvrp.Unlimited, cvrp.Unlimited}
	for try := range 3 * loadTries {
		var route []int
		var load cvrp.Load
		for i, code := range codes() {
			with := load + demands[code]
			if side, gap := sideOf(with, capacity); gap < gaps[side] {
				gaps[side], routes[side] = gap, append(slices.Clone(route), code)
			}
			if i < always || with < capacity+cvrp.Load(try%3) {
				route, load = append(route, code), with
			}
		}
	}
	return routes
}

// sideOf returns 0, 1 or 2 for a load under, at or over a capacity, and by how much.
func sideOf(load, capacity cvrp.Load) (side int, gap cvrp.Load) {
	return 1 + cmp.Compare(load, capacity), max(load-capacity, capacity-load)
}
