package ansatz_test

import (
	"fmt"

	"qwoac/ansatz"
	"qwoac/internal/fixture"
)

func ExampleSpec_Plan() {
	spec := ansatz.Spec{
		Problem: ansatz.Problem{Instance: fixture.Plain(3, 1, 1)},
		Layers:  []ansatz.Layer{{Gamma: -0.1, Time: 2}, {Gamma: -0.2, Time: 1}}, Walk: ansatz.DefaultWalk(),
	}
	plan := spec.Plan()
	fmt.Println(plan.Registers)
	for _, stage := range plan.Stages[1:] {
		fmt.Printf("%v: %s = %v\n", stage, stage.Symbol, stage.Angle)
	}
	// Output:
	// [{perm 0 6}]
	// phase of layer 1: gamma_01 = -0.1
	// transposition of layer 1: time_01 = 2
	// phase of layer 2: gamma_02 = -0.2
	// transposition of layer 2: time_02 = 1
}
