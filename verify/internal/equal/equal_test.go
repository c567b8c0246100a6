package equal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"qwoac/circuit"
	"qwoac/internal/unitary"
)

const width = 6

func randomGates(rng *rand.Rand, count int) (gates []circuit.Gate) {
	for range count {
		kind, order := circuit.Kind(rng.IntN(int(circuit.KindCount))), rng.Perm(width)
		g := circuit.Gate{Kind: kind}
		for i := range kind.Arity() {
			g.Qubits[i] = circuit.Qubit(order[i])
		}
		if kind.HasAngle() {
			g.Angle = circuit.Radians(6 * rng.Float64())
		}
		gates = append(gates, g, circuit.RY.By(circuit.Radians(rng.Float64()), g.Qubits[0]))
	}
	return gates
}

// routed returns the gates in parts, from another layout and with swaps, and where each qubit ends.
func routed(rng *rand.Rand, gates []circuit.Gate) (out []circuit.Gate, layout []circuit.Qubit) {
	for _, q := range rng.Perm(width + 2) {
		layout = append(layout, circuit.Qubit(q))
	}
	for _, g := range gates {
		if a, b := rng.IntN(len(layout)), rng.IntN(len(layout)); a != b && rng.IntN(3) == 0 {
			out = append(out, circuit.CX.On(layout[a], layout[b]), circuit.CX.On(layout[b], layout[a]), circuit.CX.On(layout[a], layout[b]))
			layout[a], layout[b] = layout[b], layout[a]
		}
		if g = g.Placed(layout, circuit.Angle{}); g.Kind.Parts() == nil {
			out = append(out, g)
		}
		for _, part := range g.Kind.Parts() {
			out = append(out, part.Placed(g.Qubits[:], g.Angle))
		}
	}
	return out, layout[:width]
}

var inOrder = circuit.Register{Size: width}.Qubits()

func compare(t *testing.T, original, rewritten []circuit.Gate, measured []circuit.Qubit, inputs ...[2]circuit.Qubit) Outcome {
	t.Helper()
	load := func(gates []circuit.Gate, measured []circuit.Qubit) *Circuit {
		c := NewCircuit(width + 2)
		for i, g := range gates {
			c.Add(g, i+1)
		}
		c.Finish(measured)
		return c
	}
	outcome, err := Compare(t.Context(), load(original, inOrder), load(rewritten, measured), inputs, func(int, int) {})
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestRoutedCircuitsAreEqual(t *testing.T) {
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 0))
		gates := randomGates(rng, 80)
		rewritten, measured := routed(rng, gates)
		if o := compare(t, gates, rewritten, measured); !o.Followed || !(o.Distance+o.Phases < 1e-11) {
			t.Errorf("seed %d: %+v", seed, o)
		}
		measured[0], measured[1] = measured[1], measured[0]
		if o := compare(t, gates, rewritten, measured); o.Followed && !(o.Distance > 0.1) {
			t.Errorf("seed %d, with two measurements exchanged: %+v", seed, o)
		}
	}
}

// Whatever Compare says must bound the true distance, which is found here from the matrices.
func TestTheDistanceIsABound(t *testing.T) {
	var inputs [][2]circuit.Qubit
	for _, q := range inOrder {
		inputs = append(inputs, [2]circuit.Qubit{q, q})
	}
	followed := 0
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 1))
		gates := randomGates(rng, 25)
		turn := []circuit.Kind{circuit.RX, circuit.RY, circuit.RZ}[seed%3].By(circuit.Radians([]float64{1e-7, 1e-3}[seed%2]), 2)
		changed := slices.Insert(slices.Clone(gates), rng.IntN(len(gates)), turn)
		o := compare(t, gates, changed, inOrder, inputs...)
		if truly := unitary.Distance(width, gates, changed); o.Followed && !(o.Distance+o.Phases >= truly && o.Distance+o.Phases < 50*turn.Angle.Const) {
			t.Errorf("seed %d: %+v, where the matrices differ by %g", seed, o, truly)
		}
		if o.Followed {
			followed++
		}
	}
	if followed < 10 {
		t.Errorf("only %d were followed past their small rotation", followed)
	}
}

func TestGatesCancelledAtADistanceAreFollowed(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	before, after, pair := randomGates(rng, 30), randomGates(rng, 30), []circuit.Gate{circuit.CX.On(0, 1)}
	var between []circuit.Gate
	for i := range 40 {
		target := circuit.Qubit(2 + i%4)
		between = append(between, circuit.CX.On(0, target), circuit.T.On(target), circuit.H.On(target))
	}
	long, short := slices.Concat(before, pair, between, pair, after), slices.Concat(before, between, after)
	for _, o := range []Outcome{compare(t, long, short, inOrder), compare(t, short, long, inOrder)} {
		if !o.Followed || !(o.Distance+o.Phases < 1e-11) {
			t.Errorf("%+v", o)
		}
	}
	if o := compare(t, slices.Concat(before, pair, between, after), short, inOrder); o.Followed {
		t.Errorf("with one gate of the pair left: %+v", o)
	}
}

func TestPhasesAtTheEndAreKeptApart(t *testing.T) {
	gates := randomGates(rand.New(rand.NewPCG(1, 3)), 40)
	o := compare(t, append(slices.Clone(gates), circuit.CZ.On(0, 1), circuit.T.On(4)), gates, inOrder)
	if !o.Followed || !(o.Distance < 1e-11) || !(o.Phases > 1) {
		t.Errorf("%+v", o)
	}
}
