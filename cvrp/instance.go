package cvrp

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"
	"strconv"
)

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

	FleetSource FleetSource // what settled the size of the fleet
	Options     Options     // what the file was read with
	Warnings    []string    // what the user should know about how the file was read

	// What the file said beyond the problem. All are zero if the instance was not read from one.
	ids    []string   // by node
	rows   []int      // by node, its place among the file's nodes
	listed int        // how many nodes the file has
	at     []position // by node
	metric string     // that measured the distances; empty for a matrix
	limit  routeLimit // zero unless Options.AllowRouteLimit let one in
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

// ID returns what the instance's file calls a node.
func (in *Instance) ID(node int) string {
	if in.ids == nil {
		return strconv.Itoa(node + 1)
	}
	return in.ids[node]
}

// Amount returns a load in the file's own units.
func (in *Instance) Amount(load Load) float64 {
	// Dividing by 10 gives the decimal that the file held; multiplying by 0.1 may not.
	if scale := math.Round(1 / in.LoadUnit); 1/scale == in.LoadUnit {
		return float64(load) / scale
	}
	return float64(load) * in.LoadUnit
}

// EqualFleet reports whether all the vehicles are alike.
func (in *Instance) EqualFleet() bool { return allEqual(in.Fleet) }

func allEqual[T comparable](items []T) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return item != items[0] })
}

// Digest identifies the problem: it is the SHA-256, in hexadecimal, of the distances, demands and
// fleet. The name, the map and the way the file was written play no part. Circuit files store it,
// so the bytes that are hashed must never change.
func (in *Instance) Digest() string {
	hash := sha256.New()
	pending := []byte("qwoac instance 1\n")
	whole := func(x int64) { pending = binary.LittleEndian.AppendUint64(pending, uint64(x)) }
	float := func(x float64) { whole(int64(math.Float64bits(x + 0))) } // −0 + 0 is +0
	whole(int64(in.Customers()))
	whole(int64(len(in.Fleet)))
	float(in.LoadUnit)
	for _, demand := range in.Demand {
		whole(int64(demand))
	}
	for _, v := range in.Fleet {
		whole(int64(v.Capacity))
		float(v.UnitCost)
		float(v.FixedCost)
	}
	for _, row := range in.Distance {
		for _, distance := range row {
			float(distance)
		}
		hash.Write(pending)
		pending = pending[:0]
	}
	return hex.EncodeToString(hash.Sum(nil))
}
