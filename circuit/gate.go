package circuit

import (
	"fmt"
	"slices"
)

// Qubit is a wire, numbered from 0.
type Qubit int32

// Gate is one elementary operation. Operands past the kind's arity are 0.
type Gate struct {
	Kind   Kind
	Qubits [3]Qubit
	Angle  Angle
}

// On returns the gate of this kind on the given qubits.
func (k Kind) On(qubits ...Qubit) Gate {
	g := Gate{Kind: k}
	copy(g.Qubits[:], qubits)
	return g
}

// By returns the rotation of this kind by an angle, on the given qubits.
func (k Kind) By(angle Angle, qubits ...Qubit) Gate {
	g := k.On(qubits...)
	g.Angle = angle
	return g
}

// Operands returns the qubits the gate acts on. The slice shares the gate's memory.
func (g *Gate) Operands() []Qubit { return g.Qubits[:g.Kind.Arity()] }

// Inverse returns the gate that undoes g.
func (g Gate) Inverse() Gate {
	g.Kind = table[g.Kind].inverse
	if g.Kind.HasAngle() {
		g.Angle = g.Angle.Scale(-1)
	}
	return g
}

// Placed returns g with each operand q on qubits[q], and argument in place of its symbol.
// A nil qubits leaves the operands alone.
func (g Gate) Placed(qubits []Qubit, argument Angle) Gate {
	if qubits != nil {
		for i, q := range g.Operands() {
			g.Qubits[i] = qubits[q]
		}
	}
	g.Angle = g.Angle.Substitute(argument)
	return g
}

// String returns the gate in a short form for messages.
func (g Gate) String() string {
	switch {
	case !g.Kind.HasAngle():
		return fmt.Sprint(g.Kind, g.Operands())
	case g.Angle.IsConst():
		return fmt.Sprintf("%v(%g) %v", g.Kind, g.Angle.Const, g.Operands())
	}
	return fmt.Sprintf("%v(%g%+g·s%d) %v", g.Kind, g.Angle.Const, g.Angle.Coeff, g.Angle.Symbol, g.Operands())
}

// Inverse returns the gates that undo the given ones.
func Inverse(gates []Gate) []Gate {
	inverse := make([]Gate, len(gates))
	for i, g := range slices.Backward(gates) {
		inverse[len(gates)-1-i] = g.Inverse()
	}
	return inverse
}

var cxCounts = func() (counts [KindCount]int) {
	for kind := range KindCount {
		counts[kind] = kind.cxCount()
	}
	return counts
}()

// CXCount returns how many CX the gates take when lowered.
func CXCount(gates []Gate) int {
	count := 0
	for i := range gates {
		count += cxCounts[gates[i].Kind]
	}
	return count
}
