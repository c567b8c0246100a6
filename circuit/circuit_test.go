package circuit_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"qwoac/circuit"
)

func Example() {
	// A gadget is built once, on its own qubits and with one parameter.
	zz := &circuit.Block{Name: "zz", Width: 2, Gates: []circuit.Gate{
		circuit.CX.On(0, 1), circuit.RZ.By(circuit.Parameter.Times(2), 1), circuit.CX.On(0, 1),
	}}
	c := circuit.Circuit{Width: 3, Stages: []circuit.Stage{{Name: "chain", Calls: slices.Values([]circuit.Call{
		{Block: zz, Qubits: []circuit.Qubit{0, 1}, Angle: circuit.Radians(0.1)},
		{Block: zz, Qubits: []circuit.Qubit{1, 2}, Angle: circuit.Radians(0.2)},
	})}}}
	fmt.Println(slices.Collect(c.Gates()))
	// Output: [cx [0 1] rz(0.2) [1] cx [0 1] cx [1 2] rz(0.4) [2] cx [1 2]]
}

func TestCheckNamesTheFault(t *testing.T) {
	inPlace := func(g circuit.Gate) circuit.Call {
		return circuit.Call{Block: &circuit.Block{Gates: []circuit.Gate{g}}}
	}
	pair := &circuit.Block{Width: 2}
	for fault, call := range map[string]circuit.Call{
		"not among":      inPlace(circuit.X.On(2)),
		"used twice":     inPlace(circuit.CX.On(1, 1)),
		"not finite":     inPlace(circuit.RZ.By(circuit.Radians(math.NaN()), 0)),
		"takes 2 qubits": {Block: pair, Qubits: []circuit.Qubit{0}},
		"not declared":   {Block: pair, Qubits: []circuit.Qubit{0, 1}, Angle: circuit.Symbol(1).Times(1)},
	} {
		c := circuit.Circuit{Width: 2, Stages: []circuit.Stage{{Calls: slices.Values([]circuit.Call{call})}}}
		if err := c.Check(); err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("%s: got %v", fault, err)
		}
	}
}
