package verify_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/verify"
)

// The start state for two customers is an even mix of the orders 01 and 10.
func ExampleCheck() {
	in := &cvrp.Instance{
		Distance: [][]float64{{0, 1, 2}, {1, 0, 3}, {2, 3, 0}},
		Demand:   []cvrp.Load{0, 1, 1}, LoadUnit: 1,
		Fleet: []cvrp.Vehicle{{Capacity: 2, UnitCost: 1}},
	}
	spec := ansatz.Spec{
		Problem: ansatz.Problem{Instance: in}, Only: ansatz.PrepOnly,
		Layers: make([]ansatz.Layer, 1), Walk: ansatz.DefaultWalk(),
	}
	right := []circuit.Gate{circuit.H.On(0), circuit.X.On(1), circuit.CX.On(0, 1)}
	for _, gates := range [][]circuit.Gate{right, right[1:]} {
		calls := slices.Values([]circuit.Call{{Block: &circuit.Block{Name: "orders", Gates: gates}}})
		c := &circuit.Circuit{Width: 2, Measured: []circuit.Qubit{0, 1}, Stages: []circuit.Stage{{Name: ansatz.StagePrep, Calls: calls}}}
		open := func() (circuit.Stream, error) { return c.Stream(), nil }
		report, err := verify.Check(context.Background(), open, spec, verify.Options{Method: verify.Dense})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(report.OK, report.Err())
	}
	// Output:
	// true <nil>
	// false circuit: wrong amplitude for customers [2 1] on vehicles [1 1]; input every qubit at 0; got (0+0i); want (0.707106781187+0i)
}
