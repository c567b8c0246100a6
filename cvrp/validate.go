package cvrp

import (
	"errors"
	"fmt"
	"math"
)

// Validate reports the first thing that is wrong with an instance built by hand. One that was
// read from a file is always valid.
func (in *Instance) Validate() error {
	if in == nil || in.Customers() < 1 || len(in.Fleet) < 1 {
		return errors.New("the instance needs at least one customer and one vehicle")
	}
	switch nodes := len(in.Demand); {
	case !isAmount(in.LoadUnit) || in.LoadUnit == 0:
		return fmt.Errorf("the instance's LoadUnit is %v, and must be above 0: 1 if demands are whole numbers", in.LoadUnit)
	case len(in.Distance) != nodes:
		return fmt.Errorf("the instance's Distance has %d rows, and its Demand has %d nodes with the depot", len(in.Distance), nodes)
	case in.Points != nil && len(in.Points) != nodes:
		return fmt.Errorf("the instance has %d Points for %d nodes", len(in.Points), nodes)
	case in.Demand[Depot] != 0:
		return fmt.Errorf("the instance's Demand[0] is %d, but node 0 is the depot and must have none", in.Demand[Depot])
	}
	for k, v := range in.Fleet {
		if v.Capacity < 0 || v.Capacity > Unlimited || !isAmount(v.UnitCost) || !isAmount(v.FixedCost) {
			return fmt.Errorf("the instance's Fleet[%d] is %+v: each must be finite, and 0 or more", k, v)
		}
	}
	return in.validateNodes()
}

func (in *Instance) validateNodes() error {
	var total Load
	for from, row := range in.Distance {
		demand := in.Demand[from]
		if total += demand; demand < 0 || demand >= maxLoad || total >= maxLoad {
			return fmt.Errorf("the instance's Demand[%d] is %d: each must be 0 or more, and their sum below 2^40", from, demand)
		}
		if len(row) != len(in.Distance) {
			return fmt.Errorf("the instance's Distance[%d] has %d entries for %d nodes", from, len(row), len(in.Distance))
		}
		for to, distance := range row {
			if !isAmount(distance) || to == from && distance != 0 {
				return fmt.Errorf("the instance's Distance[%d][%d] is %v: each must be finite and 0 or more, and the diagonal 0", from, to, distance)
			}
		}
	}
	return nil
}

func isAmount(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }
