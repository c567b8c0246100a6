package cvrp

// Depot is the node every route starts from and returns to. Customers are nodes 1 … n.
const Depot = 0

// Load is a demand or a capacity, as a whole number of Instance.LoadUnit.
type Load int64

// Unlimited is the capacity of a vehicle that can carry anything.
const Unlimited Load = 1 << 62

// Vehicle is one member of the fleet.
type Vehicle struct {
	Capacity  Load
	UnitCost  float64 // α: the cost of one unit of distance
	FixedCost float64 // paid once if the vehicle serves anyone
}

// Point is a place on the map.
type Point struct{ X, Y float64 }

// Instance is a routing problem with its fleet settled.
type Instance struct {
	Name     string
	Distance [][]float64 // Distance[from][to] over nodes 0 … n, with a zero diagonal
	Demand   []Load      // by node; the depot's is 0
	LoadUnit float64     // one Load in the file's own units: 1 unless it had decimal demands
	Fleet    []Vehicle
	Points   []Point // by node, for pictures only; nil if the file has none
}

// Customers returns n.
func (in *Instance) Customers() int { return len(in.Demand) - 1 }

// TotalDemand returns the load of all customers together.
func (in *Instance) TotalDemand() Load {
	var total Load
	for _, d := range in.Demand {
		total += d
	}
	return total
}
