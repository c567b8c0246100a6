package main

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/sim/compare"
)

const circuitsData = "docs/data/circuits.csv"

// variant is an algorithm and a reading of routes, as compile builds them by default.
type variant struct {
	name, label string // in the data, and on the page
	algorithm   ansatz.Algorithm
	routes      ansatz.Reading
}

var (
	joined   = variant{"ps-joined", "PS-QWOA joined", ansatz.PS, ansatz.Joined}
	byRuns   = variant{"ps-runs", "PS-QWOA runs", ansatz.PS, ansatz.Runs}
	indexed  = variant{"indexed", "indexed QWOA", ansatz.Indexed, ansatz.Joined}
	variants = []variant{joined, byRuns, indexed}
)

func (v variant) of(problem ansatz.Problem) ansatz.Problem {
	problem.Algorithm, problem.Routes = v.algorithm, v.routes
	return problem
}

// simulated returns the variant with the walk that its circuit has.
func (v variant) simulated(ctx context.Context, problem ansatz.Problem) *compare.Algorithm {
	if v == indexed {
		return must(compare.Indexed(ctx, problem))
	}
	return must(compare.ProductSpace(ctx, v.of(problem), ansatz.DefaultWalk()))
}

// reach returns the most layers that a variant is tuned for: fewer where a run is slow.
func (v variant) reach(e size) int {
	switch {
	case v == indexed:
		return 32
	case e.States() < 1e6:
		return 16
	case v == byRuns:
		return 2 * budgetDepth
	}
	return budgetDepth
}

// circuitRecipes leaves out the one instance that stands alone in its class.
func circuitRecipes() []cvrp.Recipe {
	return slices.DeleteFunc(recipes(), func(r cvrp.Recipe) bool { return r.Customers > 7 })
}

// tuneCircuits tunes the linear schedule of each variant. None of it depends on the gates.
func tuneCircuits(ctx context.Context) {
	var all records
	for _, recipe := range circuitRecipes() {
		problem := generate(recipe)
		for _, v := range variants {
			algorithm := sync.OnceValue(func() *compare.Algorithm { return v.simulated(ctx, problem) })
			for p := 0; p <= v.reach(problem.Encoding()); p = max(1, 2*p) {
				job := fmt.Sprintf("circuits-%dx%d-%s-s%d-%s-p%d", recipe.Customers, recipe.Vehicles, fleet(recipe), recipe.Seed, v.name, p)
				all = append(all, cached(job, func() record {
					row := must(algorithm().Tune(ctx, compare.Plan{Layers: p}))[0]
					row.Algorithm = v.name
					return record{recipe, problem.Penalty, algorithm().Limits.Optimum, row}
				}))
			}
		}
	}
	all.save(circuitsData)
}
