package ansatz

import (
	"fmt"

	"qwoac/cvrp"
)

// Problem is an instance with the price of overloading a vehicle.
type Problem struct {
	Instance *cvrp.Instance
	Penalty  float64 // λ, for each unit of demand (in the file's units) above capacity
}

// Validate reports the first thing that is wrong with the instance or the penalty.
func (p Problem) Validate() error {
	if !finite(p.Penalty) || p.Penalty < 0 {
		return fmt.Errorf("the penalty must be a finite number, 0 or more, not %v", p.Penalty)
	}
	return p.Instance.Validate()
}

// Encoding returns the layout of the problem's states.
func (p Problem) Encoding() Encoding {
	return Encoding{Customers: p.Instance.Customers(), Vehicles: len(p.Instance.Fleet)}
}

// PenaltyPerLoad returns the price of one cvrp.Load above capacity.
func (p Problem) PenaltyPerLoad() float64 { return p.Penalty * p.Instance.LoadUnit }

// Cost returns the penalised cost of a state: Eq. 3 of the paper, plus fixed costs.
func (p Problem) Cost(s State) float64 { return p.routesCost(p.Encoding().Routes(s)) }

func (p Problem) routesCost(routes cvrp.Routes) float64 {
	return p.Instance.Cost(routes) + p.PenaltyPerLoad()*float64(p.Instance.Overload(routes))
}
