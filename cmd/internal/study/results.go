package main

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/sim/compare"
	"qwoac/sim/exact"
	"qwoac/sim/tune"
)

const resultsData = "docs/data/results.csv"

// restarted names a free schedule that was tuned from the best of many starts.
const restarted = "restarted"

var depths = []int{1, 2, 4, 8, 16}

// record is one row of `qwoac compare` on one instance.
type record struct {
	cvrp.Recipe
	Penalty, Optimum float64
	compare.Row
}

// recipes lists the instances, smallest first.
func recipes() []cvrp.Recipe {
	var all []cvrp.Recipe
	for n := 4; n <= 7; n++ {
		for vehicles := 2; vehicles <= 3; vehicles++ {
			for _, unequal := range []bool{false, true} {
				for seed := range uint64(5) {
					all = append(all, cvrp.Recipe{Customers: n, Vehicles: vehicles, Unequal: unequal, Seed: seed + 1})
				}
			}
		}
	}
	return append(all, cvrp.Recipe{Customers: 8, Vehicles: 3, Seed: 1})
}

// reach returns the deepest linear and free schedules that an algorithm is tuned for: less where a run is slow.
func reach(name string, e size) (linear, free int) {
	switch states, qubits := e.States(), e.DataBits(); {
	case name == compare.NameIndexed:
		return 16, 16
	case name == compare.NameProductSpace && states < 1e6, name == compare.NameQAOA && qubits <= 16:
		return 16, 8
	case name == compare.NameProductSpace, qubits <= 20:
		return 8, 0
	}
	return 0, 0
}

// testClaim compares the algorithms layer for layer, with their true walks.
func testClaim(ctx context.Context) {
	var all records
	for _, name := range []string{compare.NameProductSpace, compare.NameIndexed, compare.NameQAOA} {
		for _, recipe := range recipes() {
			all = append(all, measure(ctx, recipe, name)...)
		}
	}
	all.save(resultsData)
	all.publishTables()
	all.draw()
}

func fleet(r cvrp.Recipe) string {
	if r.Unequal {
		return "unequal"
	}
	return "equal"
}

// measure tunes one algorithm on one instance, at every depth in its reach.
func measure(ctx context.Context, recipe cvrp.Recipe, name string) (all records) {
	problem := generate(recipe)
	linear, free := reach(name, problem.Encoding())
	algorithm := sync.OnceValue(func() *compare.Algorithm { return build(ctx, problem, name) })
	for _, p := range slices.Concat([]int{0}, depths) {
		if p > linear || linear == 0 {
			break
		}
		job := fmt.Sprintf("results-%dx%d-%s-s%d-%s-p%d", recipe.Customers, recipe.Vehicles, fleet(recipe), recipe.Seed, name, p)
		all = append(all, cached(job, func() (found records) {
			a := algorithm()
			rows := must(a.Tune(ctx, compare.Plan{Layers: p, Free: p <= free}))
			if name == compare.NameIndexed && p > 0 {
				// In case its one start, or the budget, does it an injustice.
				search := tune.Search{Objective: a.Expectation, Sigma: a.Spread.Sigma}
				best := fromGrid(ctx, search, p, 8)
				if p == shownDepth {
					search.Budget = 6000
				}
				rows = append(rows, must(a.Measure(ctx, restarted, must(search.Free(ctx, best)))))
			}
			for _, row := range rows {
				found = append(found, record{recipe, problem.Penalty, a.Limits.Optimum, row})
			}
			return found
		})...)
	}
	return all
}

func build(ctx context.Context, problem ansatz.Problem, name string) *compare.Algorithm {
	switch name {
	case compare.NameIndexed:
		return must(compare.Indexed(ctx, problem))
	case compare.NameQAOA:
		return must(compare.QAOA(ctx, problem, compare.Margin))
	}
	return must(compare.ProductSpace(ctx, problem, exact.TrueWalk))
}
