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
	s := sampler{&samples{problem: problem}, problem.Encoding(), rng, newCoverage(problem.Instance)}
	if s.complete = s.States() <= maxEnumerated; s.complete {
		s.addAll()
		s.coverage = fmt.Sprintf("all %d basis states", len(s.states))
	} else {
		s.addArcs()
		s.addEnds()
		s.addLoads()
		// Small circuits are cheap, and their position-by-position tables have the most entries to reach.
		total := max(len(s.states)+minRandom, min(batchLanes, 1<<17/s.Customers))
		for len(s.states) < total || len(s.states)%64 != 0 {
			s.add(randomState(rng, s.Encoding))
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
		s.reached.add(s.Routes(state))
	}
}

// addRoutes adds a state with these routes, interleaved at random.
func (s *sampler) addRoutes(routes [][]int) {
	var state ansatz.State
	for vehicle, route := range routes {
		state.Assign = append(state.Assign, slices.Repeat([]int{vehicle}, len(route))...)
	}
	s.rng.Shuffle(s.Customers, func(a, b int) { state.Assign[a], state.Assign[b] = state.Assign[b], state.Assign[a] })
	taken := make([]int, s.Vehicles)
	for _, vehicle := range state.Assign {
		state.Perm = append(state.Perm, routes[vehicle][taken[vehicle]])
		taken[vehicle]++
	}
	s.add(state)
}

func (s *sampler) addAll() {
	state := ansatz.State{Perm: make([]int, s.Customers), Assign: make([]int, s.Customers)}
	for index := range int(s.States()) {
		for j := range s.Customers {
			other := index % (j + 1)
			state.Perm[j] = state.Perm[other]
			state.Perm[other] = j
			index /= j + 1
			state.Assign[j] = index % s.Vehicles
			index /= s.Vehicles
		}
		s.add(state)
	}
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
	near := map[cvrp.Load][3][]int{}
	for vehicle, v := range s.problem.Instance.Fleet {
		if _, known := near[v.Capacity]; !known {
			near[v.Capacity] = s.nearCapacity(v.Capacity)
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
// Any that it does not find is nil.
func (s *sampler) nearCapacity(capacity cvrp.Load) (routes [3][]int) {
	demands := s.problem.Instance.Demand[1:]
	gaps := [3]cvrp.Load{cvrp.Unlimited, cvrp.Unlimited, cvrp.Unlimited}
	for try := range 3 * loadTries {
		var route []int
		var load cvrp.Load
		for _, code := range s.rng.Perm(s.Customers) {
			with := load + demands[code]
			if side, gap := sideOf(with, capacity); gap < gaps[side] {
				gaps[side], routes[side] = gap, append(slices.Clone(route), code)
			}
			if with < capacity+cvrp.Load(try%3) {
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
