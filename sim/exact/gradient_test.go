package exact

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"qwoac/ansatz"
	"qwoac/internal/fixture"
)

// centralDifferences returns the gradient from expectations alone, good to about 1e-8 of its size.
func centralDifferences(t *testing.T, s *Simulator, layers []ansatz.Layer, walk ansatz.Walk) (slopes []ansatz.Layer) {
	along := func(l int, step ansatz.Layer) (slope float64) {
		for _, sign := range []float64{1, -1} {
			moved := slices.Clone(layers)
			moved[l].Gamma, moved[l].Time = moved[l].Gamma+sign*step.Gamma, moved[l].Time+sign*step.Time
			check(t, s.Run(t.Context(), moved, walk))
			expectation, err := s.Expectation(t.Context())
			check(t, err)
			slope += sign * expectation / (2 * (step.Gamma + step.Time))
		}
		return slope
	}
	for l := range layers {
		slopes = append(slopes, ansatz.Layer{Gamma: along(l, ansatz.Layer{Gamma: 1e-7}), Time: along(l, ansatz.Layer{Time: 1e-5})})
	}
	return slopes
}

func TestGradientAgreesWithFiniteDifferences(t *testing.T) {
	layers := append(slices.Clone(someLayers), ansatz.Layer{Gamma: 0.007, Time: -0.9})
	for _, in := range append(smallInstances(), fixture.Mixed(6, 2, 1)) {
		for _, p := range variants(in) {
			s, err := New(t.Context(), p, Options{})
			check(t, err)
			for _, walk := range []ansatz.Walk{TrueWalk, ansatz.DefaultWalk(), {Method: ansatz.Trotter, Steps: 1, Order: 2}} {
				want := centralDifferences(t, s, layers, walk) // which leaves the state of other angles
				got, err := s.Gradient(t.Context(), layers, walk)
				check(t, err)
				for l := range want {
					// A cost is some hundreds, and γ goes with one more factor of it than t does.
					if !(math.Abs(got[l].Gamma-want[l].Gamma) <= 1e-4) || !(math.Abs(got[l].Time-want[l].Time) <= 1e-6) {
						t.Errorf("%s, %v, %v, %v: layer %d has %+v, want %+v", in.Name, p.Algorithm, p.Routes, walk, l+1, got[l], want[l])
					}
				}
			}
		}
	}
}

func TestGradientReusesOnlyTheStateOfTheSameRun(t *testing.T) {
	ctx, runs := t.Context(), 0
	s := build(t, fixture.Mixed(4, 2, 1), Options{Progress: func(done, total int) { runs += done / total }})
	want := fmt.Sprint(s.Gradient(ctx, someLayers, TrueWalk))
	for name, c := range map[string]struct {
		then func() error
		runs int
	}{
		"nothing":      {func() error { return nil }, 0},
		"a phase":      {func() error { return s.Phase(ctx, 1) }, 1},
		"a reset":      {func() error { return s.Reset(ctx) }, 1},
		"another walk": {func() error { return s.Run(ctx, someLayers, ansatz.DefaultWalk()) }, 1},
		"a gradient":   {func() error { _, err := s.Gradient(ctx, someLayers, TrueWalk); return err }, 1},
	} {
		check(t, s.Run(ctx, someLayers, TrueWalk))
		check(t, c.then())
		runs = 0
		if got := fmt.Sprint(s.Gradient(ctx, someLayers, TrueWalk)); got != want || runs != c.runs {
			t.Errorf("after %s: %s in %d runs, want %s in %d", name, got, runs, want, c.runs)
		}
	}
}
