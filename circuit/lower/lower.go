// Package lower rewrites gates in the small sets that targets take. It keeps the unitary up to
// global phase, and never drops a rotation that has a symbol.
package lower

import (
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/internal/rotations"
	"qwoac/circuit/opt"
)

// ToCX returns the gates as cx, rz, sx and x, with runs of one-qubit gates fused.
func ToCX(gates []circuit.Gate) []circuit.Gate {
	size := 0
	for i := range gates {
		size += len(recipes[gates[i].Kind])
	}
	merger := rotations.Merger{Out: make([]circuit.Gate, 0, size)}
	for i := range gates {
		g := &gates[i]
		for _, ingredient := range recipes[g.Kind] {
			part := circuit.Gate{Kind: ingredient.Kind, Angle: ingredient.Angle.Substitute(g.Angle)}
			if part.Qubits[0] = g.Qubits[ingredient.Qubits[0]]; ingredient.Kind == circuit.CX {
				part.Qubits[1] = g.Qubits[ingredient.Qubits[1]]
			}
			if ingredient.enclosed {
				merger.Out = append(merger.Out, part)
			} else {
				merger.Add(part)
			}
		}
	}
	return merger.Finish()
}

// ingredient is one of the gates that a kind comes down to.
type ingredient struct {
	circuit.Gate
	enclosed bool // a fixed rotation between two CX on its qubit, which nothing can fuse with
}

var recipes = func() (recipes [circuit.KindCount][]ingredient) {
	for kind := range circuit.KindCount {
		gates := opt.MergeRotations(expand(nil, circuit.Gate{Kind: kind, Qubits: [3]circuit.Qubit{0, 1, 2}, Angle: argument(kind)}))
		for i, g := range gates {
			meets := func(cx circuit.Gate) bool {
				return cx.Kind == circuit.CX && slices.Contains(cx.Operands(), g.Qubits[0])
			}
			between := slices.ContainsFunc(gates[:i], meets) && slices.ContainsFunc(gates[i:], meets)
			recipes[kind] = append(recipes[kind], ingredient{g, between && g.Kind != circuit.CX && g.Angle.IsConst()})
		}
	}
	return recipes
}()

func argument(kind circuit.Kind) circuit.Angle {
	if kind.HasAngle() {
		return circuit.Parameter.Times(1)
	}
	return circuit.Angle{}
}

// expand appends a gate as CX and one-qubit gates.
func expand(gates []circuit.Gate, g circuit.Gate) []circuit.Gate {
	if g.Kind.Arity() == 1 || g.Kind == circuit.CX {
		return append(gates, g)
	}
	for _, part := range g.Kind.Parts() {
		gates = expand(gates, part.Placed(g.Qubits[:], g.Angle))
	}
	return gates
}
