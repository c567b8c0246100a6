package synth_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/fixture"
	"qwoac/internal/unitary"
	"qwoac/synth"
)

func qubitizedSpec(n int, time, walkError float64) ansatz.Spec {
	spec := specFor(fixture.Plain(n, 1, 1), ansatz.MixerOnly)
	spec.Layers[0].Time, spec.Walk = time, ansatz.Walk{Method: ansatz.Qubitized, Error: walkError}
	return spec
}

// trueWalk sums the Taylor series of exp(−itG_π) on a state.
func trueWalk(e ansatz.Encoding, state unitary.State, time float64) unitary.State {
	sum, b, pairs := unitary.State{}, e.PermBits(), float64(e.Customers*(e.Customers-1)/2)
	for order := 1; order < 30; order++ {
		next := unitary.State{}
		for index, amplitude := range state {
			sum[index] += amplitude
			for j := range e.Customers {
				for i := range j {
					difference := (index>>(i*b) ^ index>>(j*b)) & (1<<b - 1)
					next[index^difference<<(i*b)^difference<<(j*b)] += amplitude * complex(0, -time/pairs/float64(order))
				}
			}
		}
		state = next
	}
	return sum
}

func TestQubitizedWalkIsWithinItsError(t *testing.T) {
	for n := 2; n <= 4; n++ {
		spec := qubitizedSpec(n, 0.5, 0.01)
		e := spec.Problem.Encoding()
		start := unitary.State{basis(e, ansatz.State{Perm: []int{1, 0, 2, 3}[:n], Assign: make([]int, n)}): 1}
		var overlap complex128
		got := start.Apply(slices.Collect(build(t, spec, synth.Options{}).Gates()))
		for index, want := range trueWalk(e, start, 0.5) {
			overlap += cmplx.Conj(want) * got[index]
		}
		if distance := math.Sqrt(2 - 2*cmplx.Abs(overlap)); distance > spec.Walk.Error {
			t.Errorf("n = %d: off by %g", n, distance)
		}
	}
}

func TestQubitizedWalkHalvesATrotterStep(t *testing.T) {
	const n, b = 256, 8
	cx := circuit.CXCount(slices.Collect(build(t, qubitizedSpec(n, 1.5, 1e-3), synth.Options{}).Gates()))
	if trotter := n * (n - 1) / 2 * (8*b - 2); 2*cx > trotter {
		t.Errorf("%d CX, against %d for Trotter", cx, trotter)
	}
	t.Log(cx)
}
