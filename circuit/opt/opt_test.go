package opt_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/opt"
	"qwoac/internal/unitary"
)

// randomGates draws from a few kinds on three qubits, so that many gates meet their partners.
func randomGates(seed uint64) []circuit.Gate {
	rng := rand.New(rand.NewPCG(seed, 0))
	kinds := rng.Perm(int(circuit.KindCount))[:4]
	angles := []circuit.Angle{
		circuit.Radians(math.Pi / 2), circuit.Radians(-math.Pi / 2), circuit.Radians(1e-9), circuit.Radians(4),
		circuit.Symbol(1).Times(2), circuit.Symbol(1).Times(-2), circuit.Symbol(2).Times(1),
	}
	gates := make([]circuit.Gate, 30)
	for i := range gates {
		g := &gates[i]
		g.Kind = circuit.Kind(kinds[rng.IntN(len(kinds))])
		for j, q := range rng.Perm(3)[:g.Kind.Arity()] {
			g.Qubits[j] = circuit.Qubit(q)
		}
		if g.Kind.HasAngle() {
			g.Angle = angles[rng.IntN(len(angles))]
		}
	}
	return gates
}

func TestPassesKeepTheUnitary(t *testing.T) {
	for seed := range uint64(400) {
		gates := randomGates(seed)
		runs := [][]circuit.Gate{slices.Clone(gates[:10]), slices.Clone(gates[10:])}
		opt.Cancel(runs)
		for name, got := range map[string][]circuit.Gate{"Cancel": slices.Concat(runs...), "MergeRotations": opt.MergeRotations(gates)} {
			if d := unitary.Distance(3, gates, got, 0.3, 1.1); !(d <= 1e-12) {
				t.Fatalf("%s is off by %g on %v", name, d, gates)
			}
		}
	}
}

func TestCancelUndoesACircuitAndItsInverse(t *testing.T) {
	for seed := range uint64(50) {
		runs := [][]circuit.Gate{randomGates(seed), circuit.Inverse(randomGates(seed))}
		opt.Cancel(runs)
		if left := slices.Concat(runs...); len(left) > 0 {
			t.Fatalf("seed %d leaves %v", seed, left)
		}
	}
}

func ExampleCancel() {
	gamma := circuit.Symbol(1)
	runs := [][]circuit.Gate{{
		circuit.RZ.By(gamma.Times(2), 0), circuit.CX.On(0, 1), circuit.CX.On(2, 1),
		circuit.RZ.By(gamma.Times(3), 0), circuit.CX.On(0, 1),
	}}
	opt.Cancel(runs)
	fmt.Println(runs[0])
	// Output: [rz(0+5·s1) [0] cx [2 1]]
}

func ExampleMergeRotations() {
	fmt.Println(opt.MergeRotations([]circuit.Gate{circuit.H.On(0), circuit.Z.On(0), circuit.H.On(0)}))
	// Output: [x [0]]
}
