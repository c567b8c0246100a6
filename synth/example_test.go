package synth_test

import (
	"context"
	"fmt"
	"log"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/synth"
)

func ExampleBuild() {
	instance, _ := cvrp.Generate(cvrp.Recipe{Customers: 8, Vehicles: 4, Seed: 1})
	result, err := synth.Build(context.Background(), ansatz.Spec{
		Problem: ansatz.Problem{Instance: instance, Penalty: 20},
		Layers:  []ansatz.Layer{{Gamma: -0.01, Time: 1.5}},
		Walk:    ansatz.DefaultWalk(),
		Only:    ansatz.MixerOnly,
	}, synth.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, stage := range result.Circuit.Stages {
		calls, cx := 0, 0
		for call := range stage.Calls {
			calls, cx = calls+1, cx+circuit.CXCount(call.Block.Gates)
		}
		fmt.Println(stage.Name, calls, "calls,", cx, "CX")
	}
	// Output:
	// transposition 28 calls, 616 CX
	// hamming 8 calls, 16 CX
}
