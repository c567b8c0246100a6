package ansatz

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"qwoac/cvrp"
)

const (
	maxExactWork     = 4e6  // K·3ⁿ: the steps that the exact spread takes
	maxExactRunsWork = 5e7  // Kⁿ(n+1)²: the lighter steps that it takes with Runs
	spreadSample     = 8192 // states drawn otherwise, which gives σ to about 1%
)

// Spread describes the penalised cost over the algorithm's states, taken as equally likely.
type Spread struct {
	Mean, Sigma float64
	Exact       bool // false if estimated from a sample
}

// Spread returns the mean and population standard deviation of the cost: exact where that is
// cheap, and else from a sample drawn with the seed.
func (p Problem) Spread(seed uint64) Spread {
	e := p.Encoding()
	n, vehicles := float64(e.Customers), float64(e.Vehicles)
	switch runs := p.Algorithm == PS && p.Routes == Runs && e.Vehicles > 1; {
	case runs && math.Pow(vehicles, n)*(n+1)*(n+1) <= maxExactRunsWork:
		return p.exactRunsSpread()
	case !runs && vehicles*math.Pow(3, n) <= maxExactWork:
		return p.exactSpread()
	}
	draw := p.randomRoutes(rand.New(rand.NewPCG(seed, 0)))
	costs := make([]float64, spreadSample)
	for i := range costs {
		costs[i] = p.routesCost(draw())
	}
	return newSpread(stat.PopMeanVariance(costs, nil))
}

// randomRoutes returns a function that draws the routes of a state. They may be reused.
func (p Problem) randomRoutes(rng *rand.Rand) func() cvrp.Routes {
	if p.Algorithm != PS || p.Routes != Joined {
		return func() cvrp.Routes { return p.Trips(p.RandomState(rng)) }
	}
	// The default angles of large circuits depend on these very draws.
	e := p.Encoding()
	order := rng.Perm(e.Customers)
	routes := make(cvrp.Routes, e.Vehicles)
	return func() cvrp.Routes {
		rng.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
		for k := range routes {
			routes[k] = routes[k][:0]
		}
		for _, code := range order {
			k := rng.IntN(e.Vehicles)
			routes[k] = append(routes[k], code+1)
		}
		return routes
	}
}

func newSpread(mean, variance float64) Spread {
	sigma := math.Sqrt(max(0, variance))
	if sigma <= 1e-12*math.Abs(mean) {
		sigma = 0 // rounding noise on equal costs
	}
	return Spread{Mean: mean, Sigma: sigma}
}

// moments summarises a weighted population without subtracting large squares.
type moments struct{ weight, mean, variance float64 }

// pool adds another population to m.
func (m *moments) pool(o moments) {
	if o.weight == 0 {
		return
	}
	m.weight += o.weight
	share, gap := o.weight/m.weight, o.mean-m.mean
	m.mean += share * gap
	m.variance = (1-share)*m.variance + share*o.variance + share*(1-share)*gap*gap
}

// exactSpread uses that, once each vehicle has its set of customers, the routes are independent
// and every order of a set is equally likely.
func (p Problem) exactSpread() Spread {
	in := p.Instance
	lengths, loads := routeMoments(in)
	served := make([]moments, len(lengths)) // by set: the cost of serving it with the vehicles so far
	served[0].weight = 1
	// Equal vehicles have no names in a canonical solution: the next one takes the smallest customer left.
	unnamed := p.Algorithm == Indexed && in.EqualFleet()
	for _, v := range in.Fleet {
		for set := len(served) - 1; set > 0; set-- {
			if unnamed {
				served[set] = moments{}
			}
			for own := set; own > 0; own = (own - 1) & set {
				if unnamed && own&(set&-set) == 0 {
					continue
				}
				rest := served[set&^own]
				if p.Algorithm == Indexed {
					rest.weight *= lengths[own].weight // a state for each order, where PS has n! for all together
				}
				overload := float64(max(0, loads[own]-v.Capacity))
				served[set].pool(moments{
					weight:   rest.weight,
					mean:     rest.mean + v.FixedCost + v.UnitCost*lengths[own].mean + p.PenaltyPerLoad()*overload,
					variance: rest.variance + v.UnitCost*v.UnitCost*lengths[own].variance,
				})
			}
		}
	}
	all := served[len(served)-1]
	spread := newSpread(all.mean, all.variance)
	spread.Exact = true
	return spread
}

// routeMoments returns, for each set of customers, its route length over all orders, and its load.
func routeMoments(in *cvrp.Instance) ([]moments, []cvrp.Load) {
	n := in.Customers()
	lengths, loads := make([]moments, 1<<n), make([]cvrp.Load, 1<<n)
	paths := make([]moments, n<<n) // by set and last customer: the length from the depot
	extend := func(m moments, from, to int) moments {
		m.mean += in.Distance[from][to]
		return m
	}
	for set := 1; set < 1<<n; set++ {
		loads[set] = loads[set&(set-1)] + in.Demand[bits.TrailingZeros(uint(set))+1]
		for last := range n {
			before := set &^ (1 << last)
			if before == set {
				continue
			}
			path := &paths[set*n+last]
			if before == 0 {
				*path = extend(moments{weight: 1}, cvrp.Depot, last+1)
			}
			for previous := range n {
				path.pool(extend(paths[before*n+previous], previous+1, last+1))
			}
			lengths[set].pool(extend(*path, last+1, cvrp.Depot))
		}
	}
	return lengths, loads
}
