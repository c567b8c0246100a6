// Command exact times the exact simulator for bench_exact.py, and prints the result as JSON.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"log"
	"math"
	"os"
	"time"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/sim/exact"
)

func main() {
	recipe := cvrp.Recipe{Seed: 1, Asymmetric: true}
	flag.IntVar(&recipe.Customers, "customers", 7, "n")
	flag.IntVar(&recipe.Vehicles, "vehicles", 3, "K")
	flag.BoolVar(&recipe.Unequal, "unequal", true, "make the vehicles differ")
	depth := flag.Int("layers", 1, "p")
	repeats := flag.Int("repeats", 1, "runs, of which the quickest counts")
	trotter := flag.Bool("trotter", false, "use one first-order step for the walk")
	flag.Parse()

	walk := exact.TrueWalk
	if *trotter {
		walk = ansatz.DefaultWalk()
	}
	ctx := context.Background()
	in, err := cvrp.Generate(recipe)
	check(err)
	problem := ansatz.Problem{Instance: in, Penalty: 20}
	layers := ansatz.Schedule{Gamma: -1.25, Time: 1.5, Beta: 0.375}.Layers(*depth, problem.Spread(1).Sigma)

	begin := time.Now()
	simulator, err := exact.New(ctx, problem, exact.Options{})
	check(err)
	overhead, best := time.Since(begin), time.Duration(math.MaxInt64)
	for range *repeats {
		start := time.Now()
		check(simulator.Run(ctx, layers, walk))
		best = min(best, time.Since(start))
	}
	begin = time.Now()
	summary, err := simulator.Summary(ctx)
	check(err)
	_, err = simulator.Likeliest(ctx, 5)
	check(err)
	overhead += time.Since(begin)

	check(json.NewEncoder(os.Stdout).Encode(map[string]any{
		"seconds": best.Seconds(), "overhead": overhead.Seconds(), "expectation": summary.Expectation,
		"layers": layers, "penalty": problem.PenaltyPerLoad(), "distance": in.Distance, "demand": in.Demand, "fleet": in.Fleet,
	}))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
