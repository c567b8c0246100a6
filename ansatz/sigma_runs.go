package ansatz

import "qwoac/cvrp"

// exactRunsSpread goes through the ways to give each customer a vehicle. Each fixes the loads and the
// price of every step, and leaves one tour through the depot and all customers, in a uniform order.
func (p Problem) exactRunsSpread() Spread {
	in, n := p.Instance, p.Instance.Customers()
	vehicle := make([]int, n+1) // by node; the depot's is not used
	loads, served := make([]cvrp.Load, len(in.Fleet)), make([]int, len(in.Fleet))
	steps := make([][]float64, n+1)
	for u := range steps {
		steps[u] = make([]float64, n+1)
	}
	var all moments
	// give tries every vehicle for customer u. Those before it have theirs, for so much beside the driving.
	var give func(u int, paid float64)
	give = func(u int, paid float64) {
		if u > n {
			tour := tourMoments(steps)
			tour.mean += paid
			all.pool(tour)
			return
		}
		for k, v := range in.Fleet {
			vehicle[u] = k
			steps[cvrp.Depot][u], steps[u][cvrp.Depot] = v.UnitCost*in.Distance[cvrp.Depot][u], v.UnitCost*in.Distance[u][cvrp.Depot]
			for w := 1; w < u; w++ {
				steps[u][w], steps[w][u] = v.UnitCost*in.Distance[u][w], v.UnitCost*in.Distance[w][u]
				if vehicle[w] != k {
					steps[u][w], steps[w][u] = steps[u][cvrp.Depot]+steps[cvrp.Depot][w], steps[w][cvrp.Depot]+steps[cvrp.Depot][u]
				}
			}
			more := p.PenaltyPerLoad() * float64(max(0, loads[k]+in.Demand[u]-v.Capacity)-max(0, loads[k]-v.Capacity))
			if served[k] == 0 {
				more += v.FixedCost
			}
			loads[k], served[k] = loads[k]+in.Demand[u], served[k]+1
			give(u+1, paid+more)
			loads[k], served[k] = loads[k]-in.Demand[u], served[k]-1
		}
	}
	give(1, 0)
	spread := newSpread(all.mean, all.variance)
	spread.Exact = true
	return spread
}

// tourMoments returns the mean and variance of the price of a uniform tour through N nodes. The tour
// takes a given step with chance 1/(N−1). It takes two given steps with chance 1/((N−1)(N−2)), unless
// they share their start or their end or are each other's reverse.
func tourMoments(steps [][]float64) moments {
	others := float64(len(steps) - 1)
	var total float64
	for _, row := range steps {
		for _, price := range row {
			total += price
		}
	}
	if len(steps) == 2 {
		return moments{weight: 1, mean: total}
	}
	// With prices taken about their mean, the products of all pairs of steps add up to 0.
	centre := total / (others * (others + 1))
	var squares, barred float64
	for u := range steps {
		var leaving, arriving float64
		for w := range steps {
			if w != u {
				there, back := steps[u][w]-centre, steps[w][u]-centre
				leaving, arriving, squares, barred = leaving+there, arriving+back, squares+there*there, barred+there*back
			}
		}
		barred += leaving*leaving + arriving*arriving
	}
	variance := squares/others - (barred-squares)/(others*(others-1))
	if variance <= 1e-12*squares {
		variance = 0 // rounding noise on equal prices
	}
	return moments{1, total / others, variance}
}
