package tune

import (
	"math"
	"math/rand/v2"
	"slices"

	"qwoac/ansatz"
	"qwoac/cvrp"
)

const (
	subInstances   = 8
	maxSubVehicles = 3
	maxSubStates   = 1e6 // for PS-QWOA, n = 9, 7 and 6 for one, two and three vehicles
)

// planCarryOver returns the sub-instances to tune on, or nil to tune on the instance itself.
func planCarryOver(problem ansatz.Problem, options Options) *CarryOver {
	e := problem.Encoding()
	c := &CarryOver{Instances: subInstances, Customers: options.SubCustomers, Vehicles: min(e.Vehicles, maxSubVehicles), Seed: options.Seed}
	if c.Customers >= e.Customers || c.Customers == 0 && problem.States() <= MaxStates {
		return nil
	}
	if c.Customers == 0 {
		tooLarge := func(sub ansatz.Problem) bool { return sub.States() > maxSubStates }
		for c.Customers = min(e.Customers, 10); slices.ContainsFunc(c.draw(problem), tooLarge); {
			c.Customers--
		}
	}
	return c
}

// draw returns sub-instances of random customers and vehicles, with the problem's own settings.
func (c CarryOver) draw(problem ansatz.Problem) []ansatz.Problem {
	in := problem.Instance
	rng := rand.New(rand.NewPCG(c.Seed, uint64(c.Customers)))
	problems := make([]ansatz.Problem, c.Instances)
	for i := range problems {
		nodes := []int{cvrp.Depot}
		for _, code := range rng.Perm(in.Customers())[:c.Customers] {
			nodes = append(nodes, code+1)
		}
		problems[i] = problem
		problems[i].Instance = subInstance(in, nodes, rng.Perm(len(in.Fleet))[:c.Vehicles])
	}
	return problems
}

// subInstance keeps some nodes and vehicles. Capacities shrink with the demand for each vehicle and
// fixed costs with the customers for each, so that both weigh as much as they did in the whole.
func subInstance(in *cvrp.Instance, nodes, vehicles []int) *cvrp.Instance {
	sub := &cvrp.Instance{Name: in.Name, LoadUnit: in.LoadUnit}
	for _, from := range nodes {
		row := make([]float64, len(nodes))
		for i, to := range nodes {
			row[i] = in.Distance[from][to]
		}
		sub.Distance, sub.Demand = append(sub.Distance, row), append(sub.Demand, in.Demand[from])
	}
	fleetShare := float64(len(vehicles)) / float64(len(in.Fleet))
	for _, k := range vehicles {
		v := in.Fleet[k]
		v.FixedCost *= float64(sub.Customers()) / float64(in.Customers()) / fleetShare
		if demand := in.TotalDemand(); v.Capacity < demand {
			v.Capacity = cvrp.Load(math.Ceil(float64(v.Capacity) * float64(sub.TotalDemand()) / float64(demand) / fleetShare))
		}
		sub.Fleet = append(sub.Fleet, v)
	}
	return sub
}
