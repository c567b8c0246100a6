package cvrp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Recipe describes a random instance.
type Recipe struct {
	Customers, Vehicles int
	Seed                uint64
	Unequal             bool // vehicles differ in capacity, unit cost and fixed cost
	Asymmetric          bool // each direction of a road is up to 30% longer than the straight line
}

// Generate returns the instance that a recipe stands for. The customers lie at different points of
// a square grid around the depot and need 1 to 9 units each. Capacities leave about a tenth of
// slack over one way of sharing them out, so a feasible solution always exists. The seed and the
// number of customers alone decide the map and the demands.
func Generate(recipe Recipe) (*Instance, error) {
	n := recipe.Customers
	if n < 1 || n > MaxCustomers {
		return nil, fmt.Errorf("Recipe.Customers must be from 1 to %d, not %d", MaxCustomers, n)
	}
	if recipe.Vehicles < 1 || recipe.Vehicles > MaxVehicles {
		return nil, fmt.Errorf("Recipe.Vehicles must be from 1 to %d, not %d", MaxVehicles, recipe.Vehicles)
	}
	rng := rand.New(rand.NewPCG(recipe.Seed, uint64(n)))
	side := 100
	if n > 100 {
		side = 1000
	}
	in := &Instance{
		Name:     fmt.Sprintf("random-%dx%d-s%d", n, recipe.Vehicles, recipe.Seed),
		Demand:   []Load{0},
		LoadUnit: 1,
		Points:   []Point{{float64(side / 2), float64(side / 2)}},
	}
	for in.Customers() < n {
		if at := (Point{float64(rng.IntN(side + 1)), float64(rng.IntN(side + 1))}); !slices.Contains(in.Points, at) {
			in.Points = append(in.Points, at)
			in.Demand = append(in.Demand, 1+Load(rng.IntN(9)))
		}
	}
	at := onPlane(in.Points)
	in.Distance = newMatrix(len(at), func(from, to int) float64 {
		percent := 100
		if recipe.Asymmetric {
			percent += rng.IntN(31)
		}
		return math.Round(straight(at[from], at[to]) * (float64(percent) / 100))
	})
	in.Fleet = plantFleet(in.Demand, recipe, float64(side/10))
	return in, nil
}

// plantFleet shares out the demands and sizes the vehicles to fit. An unequal fleet has three kinds,
// in sizes 2 : 3 : 4, and the larger kinds cost more.
func plantFleet(demands []Load, recipe Recipe, fixedCost float64) []Vehicle {
	kinds := 1
	if recipe.Unequal {
		kinds = 3
	}
	size := func(k int) Load { return Load(2 + k%kinds) }
	loads, capacities := make([]Load, recipe.Vehicles), make([]Load, kinds)
	for _, demand := range descending(demands) {
		emptiest := 0
		for k := range loads {
			if (loads[k]+demand)*size(emptiest) < (loads[emptiest]+demand)*size(k) {
				emptiest = k
			}
		}
		loads[emptiest] += demand
		capacities[emptiest%kinds] = max(capacities[emptiest%kinds], loads[emptiest]+loads[emptiest]/10)
	}
	capacities[0] = max(capacities[0], 1)
	for kind := 1; kind < kinds; kind++ {
		capacities[kind] = max(capacities[kind], capacities[kind-1]+1)
	}
	fleet := make([]Vehicle, recipe.Vehicles)
	for k := range fleet {
		fleet[k] = Vehicle{Capacity: capacities[k%kinds], UnitCost: 1 + float64(k%kinds)/4}
		if recipe.Unequal {
			fleet[k].FixedCost = fixedCost * float64(1+k%kinds)
		}
	}
	return fleet
}
