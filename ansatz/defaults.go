package ansatz

import "qwoac/cvrp"

// DefaultSchedule returns the schedule used for p layers when none is given.
func DefaultSchedule(p int) Schedule {
	if p == 1 {
		return Schedule{Gamma: -0.85, Time: 1.1, Beta: 1}
	}
	return Schedule{Gamma: -1.25, Time: 1.5, Beta: 0.375}
}

// DefaultPenalty returns the λ used when none is given: overloading by an average customer
// costs as much as an average round trip from the depot.
func DefaultPenalty(in *cvrp.Instance) float64 {
	var trips float64
	for u := 1; u <= in.Customers(); u++ {
		trips += in.Length([]int{u})
	}
	return trips * in.Fleet[0].UnitCost / (float64(max(1, in.TotalDemand())) * in.LoadUnit)
}
