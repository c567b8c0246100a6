// Package lower rewrites gates in the small sets that targets take. It keeps the unitary up to
// global phase, and never drops a rotation that has a symbol.
package lower

import (
	"qwoac/circuit"
	"qwoac/circuit/opt"
)

// ToCX returns the gates as cx, rz, sx and x, with runs of one-qubit gates fused.
func ToCX(gates []circuit.Gate) []circuit.Gate {
	merger := opt.Merger{Out: make([]circuit.Gate, 0, 4*len(gates))}
	for _, g := range gates {
		expand(&merger, g)
	}
	return merger.Finish()
}

func expand(merger *opt.Merger, g circuit.Gate) {
	if g.Kind.Arity() == 1 || g.Kind == circuit.CX {
		merger.Add(g)
		return
	}
	for _, part := range g.Kind.Parts() {
		expand(merger, part.Placed(g.Qubits[:], g.Angle))
	}
}
