package lower_test

import (
	"fmt"
	"slices"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/lower"
	"qwoac/internal/unitary"
)

func TestToCXOnEveryKind(t *testing.T) {
	basis := []circuit.Kind{circuit.CX, circuit.RZ, circuit.SX, circuit.X}
	for kind := range circuit.KindCount {
		g := kind.On([]circuit.Qubit{2, 0, 1}[:kind.Arity()]...)
		if kind.HasAngle() {
			g.Angle = circuit.Angle{Const: 0.2, Coeff: 3, Symbol: 1}
		}
		got := lower.ToCX([]circuit.Gate{g})
		if d := unitary.Distance(3, []circuit.Gate{g}, got, 0.4); !(d <= 1e-12) {
			t.Errorf("%v is off by %g", kind, d)
		}
		for _, part := range got {
			if !slices.Contains(basis, part.Kind) {
				t.Errorf("%v leaves %v", kind, part)
			}
		}
	}
}

func ExampleToCX() {
	fmt.Println(lower.ToCX([]circuit.Gate{circuit.RZZ.By(circuit.Radians(0.5), 0, 1)}))
	// Output: [cx [0 1] rz(0.5) [1] cx [0 1]]
}
