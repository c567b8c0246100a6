package ansatz

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"qwoac/cvrp"
)

const (
	maxExactWork = 4e6  // K·3ⁿ: the steps that the exact spread takes
	spreadSample = 8192 // states drawn otherwise, which gives σ to about 1%
)

// Spread describes the penalised cost over all n!·Kⁿ states, taken as equally likely.
type Spread struct {
	Mean, Sigma float64
	Exact       bool // false if estimated from a sample
}

// Spread returns the mean and population standard deviation of the cost: exact where that is
// cheap, and else from a sample drawn with the seed.
func (p Problem) Spread(seed uint64) Spread {
	e := p.Encoding()
	if float64(e.Vehicles)*math.Pow(3, float64(e.Customers)) <= maxExactWork {
		return p.exactSpread()
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	costs := make([]float64, spreadSample)
	order := rng.Perm(e.Customers)
	routes := make(cvrp.Routes, e.Vehicles)
	for i := range costs {
		rng.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
		for k := range routes {
			routes[k] = routes[k][:0]
		}
		for _, code := range order {
			k := rng.IntN(e.Vehicles)
			routes[k] = append(routes[k], code+1)
		}
		costs[i] = p.routesCost(routes)
	}
	return newSpread(stat.PopMeanVariance(costs, nil))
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
	for _, v := range in.Fleet {
		for set := len(served) - 1; set > 0; set-- {
			for own := set; own > 0; own = (own - 1) & set {
				rest := served[set&^own]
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
