package count_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/count"
	"qwoac/circuit/lower"
)

func stage(name string, layer int, calls ...circuit.Call) circuit.Stage {
	return circuit.Stage{Name: name, Layer: layer, Calls: slices.Values(calls)}
}

func TestDepthFollowsThePlacementOfGadgets(t *testing.T) {
	pair := &circuit.Block{Name: "pair", Width: 2, Gates: []circuit.Gate{circuit.X.On(0), circuit.CX.On(0, 1), circuit.SX.On(1)}}
	on := func(a, b circuit.Qubit) circuit.Call { return circuit.Call{Block: pair, Qubits: []circuit.Qubit{a, b}} }
	c := &circuit.Circuit{Width: 5, Measured: []circuit.Qubit{0, 1, 2, 3}, Stages: []circuit.Stage{
		stage("side by side", 0, on(0, 1), on(2, 3)), // 3 steps
		stage("in a row", 1, on(0, 1), on(1, 2)),     // 6 steps, and the first x fits in the stage before
		stage("again", 2, on(2, 3)),
	}}
	costs, err := count.Circuit(t.Context(), c, lower.ToCX)
	if err != nil {
		t.Fatal(err)
	}
	got := []int64{
		costs.Stages[0].Depth, costs.Stages[1].Depth, costs.Layer.TwoQubit, int64(costs.Layer.Qubits),
		costs.Total.TwoQubit, costs.Total.TwoQubitDepth, costs.Total.Depth,
	}
	if want := []int64{3, 6, 2, 3, 5, 4, 12}; !slices.Equal(got, want) || len(costs.Stages) != 2 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func Example() {
	block := &circuit.Block{Gates: []circuit.Gate{
		circuit.Margolus.On(0, 1, 2),
		circuit.CP.By(circuit.Radians(math.Pi/2), 0, 1), // three T
		circuit.RY.By(circuit.Radians(0.1), 2),
	}}
	c := &circuit.Circuit{Width: 3, Stages: []circuit.Stage{stage("all", 0, circuit.Call{Block: block})}}
	costs, _ := count.Circuit(context.Background(), c, lower.ToCX)
	t, prices := costs.Total.Logical.EstimateT(1.0 / 1024)
	fmt.Printf("%d CX, %+v, %d T at %g a rotation\n", costs.Total.TwoQubit, costs.Total.Logical, t, prices.Rotation)
	// Output: 5 CX, {Toffolis:1 Rotations:1 T:3}, 37 T at 30 a rotation
}
