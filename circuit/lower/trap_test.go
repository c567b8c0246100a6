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

func TestATrapGetsOnePulseBetweenTwoQubitGates(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 400 {
		gates, bound := randomGates(random), trial%2 == 0
		if bound {
			gates = circuit.Call{Block: &circuit.Block{Gates: gates}, Angle: circuit.Radians(-0.3)}.AppendGates(nil)
		}
		got := lower.ToTrap(gates)
		if d := unitary.Distance(3, gates, got, 0.4); !(d < 1e-12) {
			t.Fatalf("%v is off by %g", gates, d)
		}
		var pulses [3]int
		for _, g := range got {
			switch a, b := g.Qubits[0], g.Qubits[1]; {
			case g.Kind == circuit.RZZ && 0 < g.Angle.Const && g.Angle.Const <= math.Pi/2:
				pulses[a], pulses[b] = 0, 0
			case g.Kind == circuit.RX && (pulses[a] == 0 || !bound):
				pulses[a]++
			case g.Kind != circuit.RZ:
				t.Fatalf("%v has %v", got, g)
			}
		}
	}
}

func TestATrapNeedsNoPulseForANegatedControl(t *testing.T) {
	x := circuit.X.On(0)
	got := lower.ToTrap([]circuit.Gate{x, circuit.CX.On(0, 1), x})
	if slices.ContainsFunc(got, func(g circuit.Gate) bool { return g.Kind == circuit.RX && g.Qubits[0] == 0 }) {
		t.Errorf("got %v", got)
	}
}
