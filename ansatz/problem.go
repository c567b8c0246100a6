package ansatz

import (
	"cmp"
	"fmt"

	"qwoac/cvrp"
)

// Problem is an instance with the price of overloading a vehicle, the states that are searched, and
// how a state is read as routes.
type Problem struct {
	Instance  *cvrp.Instance
	Penalty   float64 // λ, for each unit of demand (in the file's units) above capacity
	Algorithm Algorithm
	Routes    Reading
}

// Validate reports the first thing that is wrong with the instance or the settings.
func (p Problem) Validate() error {
	if !finite(p.Penalty) || p.Penalty < 0 {
		return fmt.Errorf("the penalty must be a finite number, 0 or more, not %v", p.Penalty)
	}
	return cmp.Or(algorithms.validate(int(p.Algorithm)), readings.validate(int(p.Routes)), p.Instance.Validate())
}

// Encoding returns the layout of the problem's states.
func (p Problem) Encoding() Encoding {
	return Encoding{Customers: p.Instance.Customers(), Vehicles: len(p.Instance.Fleet)}
}

// PenaltyPerLoad returns the price of one cvrp.Load above capacity.
func (p Problem) PenaltyPerLoad() float64 { return p.Penalty * p.Instance.LoadUnit }

// Trips returns what each vehicle drives in a state. With Runs, cvrp.Depot stands between two trips.
func (p Problem) Trips(s State) cvrp.Routes {
	routes := make(cvrp.Routes, len(p.Instance.Fleet))
	for j, k := range s.Assign {
		if p.Routes == Runs && len(routes[k]) > 0 && s.Assign[j-1] != k {
			routes[k] = append(routes[k], cvrp.Depot)
		}
		routes[k] = append(routes[k], s.Perm[j]+1)
	}
	return routes
}

// Cost returns the penalised cost of a state: Eq. 3 of the paper, plus fixed costs.
func (p Problem) Cost(s State) float64 { return p.routesCost(p.Trips(s)) }

func (p Problem) routesCost(routes cvrp.Routes) float64 {
	return p.Instance.Cost(routes) + p.PenaltyPerLoad()*float64(p.Instance.Overload(routes))
}
