package lower

import (
	"math"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/internal/rotations"
)

// ToCZ returns the gates as cz, rz, sx and x, with runs of one-qubit gates fused.
func ToCZ(gates []circuit.Gate) []circuit.Gate {
	return basis{entangler: circuit.CZ}.rewrite(gates)
}

// ToECR returns the gates as ecr, rz, sx and x, with runs of one-qubit gates fused.
// Each cx or cz becomes one ecr with its operands in the same order.
func ToECR(gates []circuit.Gate) []circuit.Gate {
	return basis{entangler: circuit.ECR}.rewrite(gates)
}

// ToCXAndECR is ToCX, but for an ecr in place of each cx on the pairs that have one. The gates must
// act on at most two qubits.
func ToCXAndECR(gates []circuit.Gate, hasECR func(control, target circuit.Qubit) bool) []circuit.Gate {
	var merger rotations.Merger
	for _, g := range gates {
		b := basis{entangler: circuit.CX}
		if g.Kind.Arity() == 2 && hasECR(g.Qubits[0], g.Qubits[1]) {
			b.entangler = circuit.ECR
		}
		b.add(&merger, g)
	}
	return merger.Finish()
}

// ToRZZ returns the gates as rzz, rz, sx, x and the entangler, which is circuit.CZ or circuit.RZZ
// and stands in for each cx. Every rzz has a constant angle in (0, π/2], the range that hardware
// takes, so a ZZ rotation with a symbol costs two entanglers.
func ToRZZ(gates []circuit.Gate, entangler circuit.Kind) []circuit.Gate {
	return basis{entangler: entangler, fractional: true}.rewrite(gatherZZ(gates))
}

// basis is rz, sx and x with one fully entangling gate.
type basis struct {
	entangler  circuit.Kind // cx, cz, ecr, or rzz at π/2
	fractional bool         // smaller rzz angles are allowed too
}

var (
	quarterTurn = circuit.Radians(math.Pi / 2)

	// cxFrom spells cx with each entangler.
	cxFrom = [circuit.KindCount][]circuit.Gate{
		circuit.CZ:  {circuit.H.On(1), circuit.CZ.On(0, 1), circuit.H.On(1)},
		circuit.ECR: {circuit.Sdg.On(0), circuit.SXdg.On(1), circuit.ECR.On(0, 1), circuit.X.On(0)},
		circuit.RZZ: {circuit.H.On(1), circuit.RZZ.By(quarterTurn, 0, 1), circuit.Sdg.On(0), circuit.Sdg.On(1), circuit.H.On(1)},
	}
)

func (b basis) rewrite(gates []circuit.Gate) []circuit.Gate {
	merger := rotations.Merger{Out: make([]circuit.Gate, 0, 6*len(gates))}
	for _, g := range gates {
		b.add(&merger, g)
	}
	return merger.Finish()
}

func (b basis) add(merger *rotations.Merger, g circuit.Gate) {
	switch {
	case g.Kind == circuit.RZZ && b.fractional && g.Angle.IsConst():
		foldZZ(merger, g)
	case g.Kind.Arity() == 1 || g.Kind == b.entangler && g.Kind != circuit.RZZ:
		merger.Add(g)
	case g.Kind == circuit.CX:
		for _, part := range cxFrom[b.entangler] {
			merger.Add(part.Placed(g.Qubits[:], g.Angle))
		}
	default:
		for _, part := range g.Kind.Parts() {
			b.add(merger, part.Placed(g.Qubits[:], g.Angle))
		}
	}
}

// foldZZ adds a constant rzz with its angle brought into (0, π/2]. Half a turn is z on both qubits,
// and x on either side of one qubit changes the sign.
func foldZZ(merger *rotations.Merger, g circuit.Gate) {
	a, b := g.Qubits[0], g.Qubits[1]
	rest := math.Remainder(g.Angle.Const, math.Pi)
	if math.Mod(math.Round((g.Angle.Const-rest)/math.Pi), 2) != 0 {
		merger.Add(circuit.Z.On(a))
		merger.Add(circuit.Z.On(b))
	}
	switch g.Angle.Const = math.Abs(rest); {
	case rest > 0:
		merger.Add(g)
	case rest < 0:
		merger.Add(circuit.X.On(a))
		merger.Add(g)
		merger.Add(circuit.X.On(a))
	}
}

// gatherZZ returns the gates with one rzz for each rz that stands alone between two equal cx.
func gatherZZ(gates []circuit.Gate) []circuit.Gate {
	const spent = circuit.KindCount
	out := make([]circuit.Gate, 1, len(gates)+1)
	out[0].Kind = spent
	latest := map[circuit.Qubit][2]int{} // where in out a qubit's last two gates are, newest first
	for _, g := range gates {
		if g.Kind == circuit.CX {
			control, target := latest[g.Qubits[0]], latest[g.Qubits[1]]
			opening, middle := &out[target[1]], &out[target[0]]
			if *opening == g && control[0] == target[1] && (middle.Kind == circuit.RZ || middle.Kind == circuit.P) {
				opening.Kind, opening.Angle, middle.Kind = circuit.RZZ, middle.Angle, spent
				continue
			}
		}
		for _, q := range g.Operands() {
			latest[q] = [2]int{len(out), latest[q][0]}
		}
		out = append(out, g)
	}
	return slices.DeleteFunc(out, func(g circuit.Gate) bool { return g.Kind == spent })
}
