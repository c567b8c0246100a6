package circuit_test

import (
	"math/cmplx"
	"testing"

	"qwoac/circuit"
	"qwoac/internal/unitary"
)

var operands = []circuit.Qubit{0, 1, 2}

func sample(kind circuit.Kind) circuit.Gate {
	if kind.HasAngle() {
		return kind.By(circuit.Radians(0.7), operands[:kind.Arity()]...)
	}
	return kind.On(operands[:kind.Arity()]...)
}

func TestEveryRowAgreesWithItsMatrix(t *testing.T) {
	for kind := range circuit.KindCount {
		t.Run(kind.String(), func(t *testing.T) {
			g := sample(kind)
			same := func(a, b []circuit.Gate) bool { return unitary.Distance(3, a, b) < 1e-12 }
			if !same([]circuit.Gate{g, g.Inverse()}, nil) {
				t.Error("the inverse does not undo it")
			}
			for _, form := range [][]circuit.Gate{kind.Parts(), kind.TiltedParts()} {
				parts := circuit.Call{Block: &circuit.Block{Gates: form}, Angle: g.Angle}.AppendGates(nil)
				if parts != nil && !same(parts, []circuit.Gate{g}) {
					t.Error("its parts are another gate")
				}
			}
			turned := g.Placed([]circuit.Qubit{1, 0, 2}, circuit.Angle{})
			if kind.Arity() == 2 && same([]circuit.Gate{g}, []circuit.Gate{turned}) != kind.Symmetric() {
				t.Errorf("Symmetric() = %v", kind.Symmetric())
			}
			about := map[circuit.Axis]circuit.Kind{circuit.AxisX: circuit.RX, circuit.AxisY: circuit.RY, circuit.AxisZ: circuit.RZ}
			for i, q := range g.Operands() {
				for axis, rotation := range about {
					r := rotation.By(circuit.Radians(0.3), q)
					if same([]circuit.Gate{g, r}, []circuit.Gate{r, g}) != (kind.Axis(i) == axis) {
						t.Errorf("operand %d has axis %d, which %v contradicts", i, kind.Axis(i), r)
					}
				}
			}
		})
	}
}

func TestRotationSigns(t *testing.T) {
	// exp(−iθY/2) turns |0⟩ towards +|1⟩, and exp(−iθZ/2) advances |1⟩ against |0⟩.
	if got := circuit.RY.Matrix(0.2)[2]; real(got) <= 0 {
		t.Errorf("⟨1|ry|0⟩ = %v", got)
	}
	if m := circuit.RZ.Matrix(0.2); !(cmplx.Abs(m[3]/m[0]-cmplx.Rect(1, 0.2)) <= 1e-15) {
		t.Errorf("rz = %v", m)
	}
}
