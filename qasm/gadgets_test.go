package qasm_test

import (
	"slices"
	"strings"
	"testing"

	"qwoac/circuit"
	"qwoac/internal/unitary"
)

// A gate's parameter is an angle, so a definition may hold only whole multiples of it.
func TestDefinitionsHoldOnlyWholeMultiples(t *testing.T) {
	number, input := circuit.Radians(-9), circuit.Symbol(1).Times(1)
	for _, test := range []struct {
		factors  []float64
		argument circuit.Angle
		want     string
	}{
		{[]float64{-1, 2}, number, "gate g(theta) q0 {\n  rx(-theta + 0.5) q0;\n  rx(2*theta + 0.5) q0;\n}"},
		{[]float64{0.25, -0.75}, number, "(phi = 0.25*theta)\ngate g(phi) q0 {\n  rx(phi + 0.5) q0;\n  rx(-(3*phi) + 0.5) q0;\n}"},
		{[]float64{0.25, -0.75}, number, "\ng(-2.25) q[1];"},
		{[]float64{0.5, 0.75}, number, "// call: g\nrx(-4.0) q[1];\nrx(-6.25) q[1];"},
		{[]float64{0.5}, input, "// call: g\nrx(0.5*a + 0.5) q[1];"},
	} {
		block := &circuit.Block{Name: "g", Width: 1}
		for _, factor := range test.factors {
			block.Gates = append(block.Gates, circuit.RX.By(circuit.Angle{Const: 0.5, Coeff: factor, Symbol: circuit.Parameter}, 0))
		}
		c := oneCall(circuit.Call{Block: block, Qubits: []circuit.Qubit{1}, Angle: test.argument})
		c.Symbols = []string{"a"}
		text := write(t, c, "qasm3")
		if !strings.Contains(text, test.want) || strings.Contains(text, "gate g") == strings.Contains(text, "// call: g") {
			t.Errorf("%v: got\n%s\nwant %s", test.factors, text, test.want)
		}
		if d := unitary.Distance(2, read(t, text).gates, slices.Collect(c.Gates()), 0.7); !(d < 1e-12) {
			t.Errorf("%v: the unitary is off by %g", test.factors, d)
		}
	}
}
