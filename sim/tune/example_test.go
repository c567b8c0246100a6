package tune_test

import (
	"context"
	"fmt"
	"log"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/sim/tune"
)

func ExampleTune() {
	ctx := context.Background()
	in, err := cvrp.ReadFile("../../examples/small.vrp", cvrp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	problem := ansatz.Problem{Instance: in, Penalty: ansatz.DefaultPenalty(in)}
	result, err := tune.Tune(ctx, problem, tune.Options{Layers: 4, Walk: ansatz.DefaultWalk()})
	if err != nil {
		log.Fatal(err)
	}
	summary, err := result.State.Summary(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(result.Layers), "layers beat guessing:", summary.POptimal > summary.Uniform.POptimal)
	// Output: 4 layers beat guessing: true
}
