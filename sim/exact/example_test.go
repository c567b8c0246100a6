package exact_test

import (
	"context"
	"fmt"
	"log"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/sim/exact"
)

func Example() {
	ctx := context.Background()
	in, err := cvrp.ReadFile("../../testdata/reference/mixed-4x2.vrp", cvrp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	problem := ansatz.Problem{Instance: in, Penalty: 20}
	simulator, err := exact.New(ctx, problem, exact.Options{})
	if err != nil {
		log.Fatal(err)
	}
	layers := ansatz.Schedule{Gamma: -1.25, Time: 1.5, Beta: 0.375}.Layers(4, problem.Spread(1).Sigma)
	if err := simulator.Run(ctx, layers, exact.TrueWalk); err != nil {
		log.Fatal(err)
	}
	summary, err := simulator.Summary(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("expected cost %.2f, down from %.2f\n", summary.Expectation, summary.Uniform.Expectation)
	fmt.Printf("the optimum, %v, has probability %.4f\n", summary.Optimum, summary.POptimal)
	// Output:
	// expected cost 283.43, down from 370.68
	// the optimum, 251.5, has probability 0.1326
}
