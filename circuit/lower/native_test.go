package lower_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/lower"
	"qwoac/internal/unitary"
)

var nativeSets = map[string]struct {
	lower    func([]circuit.Gate) []circuit.Gate
	twoQubit []circuit.Kind
}{
	"cz":         {lower.ToCZ, []circuit.Kind{circuit.CZ}},
	"ecr":        {lower.ToECR, []circuit.Kind{circuit.ECR}},
	"rzz":        {func(g []circuit.Gate) []circuit.Gate { return lower.ToRZZ(g, circuit.RZZ) }, []circuit.Kind{circuit.RZZ}},
	"rzz and cz": {func(g []circuit.Gate) []circuit.Gate { return lower.ToRZZ(g, circuit.CZ) }, []circuit.Kind{circuit.RZZ, circuit.CZ}},
}

// randomGates favours cx and rz, so that ZZ rotations, and near misses, are common.
func randomGates(random *rand.Rand) (gates []circuit.Gate) {
	for range 12 {
		kind := []circuit.Kind{circuit.CX, circuit.CX, circuit.RZ, circuit.Kind(random.IntN(int(circuit.KindCount)))}[random.IntN(4)]
		qubits := []circuit.Qubit{0, 1, 2}
		if i := random.IntN(5); i < 3 {
			qubits[0], qubits[i] = qubits[i], qubits[0]
		}
		g := kind.On(qubits[:kind.Arity()]...)
		if kind.HasAngle() {
			g.Angle = []circuit.Angle{
				circuit.Radians(8 * random.NormFloat64()), circuit.Radians(math.Pi / 2 * float64(random.IntN(9)-4)), circuit.Parameter.Times(2),
			}[random.IntN(3)]
		}
		gates = append(gates, g)
	}
	return gates
}

func TestNativeSetsKeepTheUnitary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, set := range nativeSets {
		allowed := append([]circuit.Kind{circuit.RZ, circuit.SX, circuit.X}, set.twoQubit...)
		for range 150 {
			gates := randomGates(random)
			got := set.lower(gates)
			if d := unitary.Distance(3, gates, got, 0.4); !(d < 1e-12) {
				t.Fatalf("%s: %v is off by %g", name, gates, d)
			}
			for _, g := range got {
				inRange := g.Angle.IsConst() && 0 < g.Angle.Const && g.Angle.Const <= math.Pi/2
				if !slices.Contains(allowed, g.Kind) || g.Kind == circuit.RZZ && !inRange {
					t.Fatalf("%s: %v leaves %v", name, gates, g)
				}
			}
		}
	}
}

func TestAZZRotationTakesOneFractionalGate(t *testing.T) {
	cx, rz := circuit.CX.On(1, 0), circuit.RZ.By(circuit.Radians(0.3), 0)
	got := lower.ToRZZ([]circuit.Gate{cx, rz, cx}, circuit.CZ)
	if want := []circuit.Gate{circuit.RZZ.By(rz.Angle, 1, 0)}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestECRKeepsTheDirection(t *testing.T) {
	for _, g := range lower.ToECR([]circuit.Gate{circuit.CX.On(1, 0), circuit.CZ.On(1, 0), circuit.ECR.On(1, 0)}) {
		if g.Kind.Arity() == 2 && g != circuit.ECR.On(1, 0) {
			t.Errorf("got %v", g)
		}
	}
}
