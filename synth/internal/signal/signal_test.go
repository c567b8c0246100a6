package signal

import (
	"math"
	"math/cmplx"
	"testing"
)

// follow multiplies the sequence out from its definition.
func follow(s Sequence, x float64) (kept, leaked complex128) {
	y := math.Sqrt(1 - x*x)
	kept = 1
	for i, angle := range s {
		if i%2 == 1 {
			kept *= cmplx.Exp(complex(0, -angle))
			continue
		}
		sin, cos := math.Sincos(angle)
		kept, leaked = complex(cos, -sin*x)*kept+complex(0, -sin*y)*leaked, complex(0, -sin*y)*kept+complex(cos, sin*x)*leaked
	}
	return kept, leaked
}

func TestSolveMeetsItsTolerance(t *testing.T) {
	for _, c := range []struct{ tau, tolerance float64 }{{0, 1e-3}, {1.5, 1e-3}, {-0.4, 1e-5}, {9, 0.05}} {
		s, err := Solve(t.Context(), c.tau, c.tolerance)
		if err != nil {
			t.Fatal(err)
		}
		centre, _ := follow(s, 0)
		for i := -1000; i <= 1000; i++ {
			x := float64(i) / 1000
			kept, leaked := follow(s, x)
			if e := math.Hypot(cmplx.Abs(kept-cmplx.Rect(1, cmplx.Phase(centre)-c.tau*x)), cmplx.Abs(leaked)); !(e <= c.tolerance) {
				t.Fatalf("%+v: error %g at x = %g", c, e, x)
			}
		}
	}
}

func TestSolveRefusesWhatItCannotReach(t *testing.T) {
	for _, c := range [][2]float64{{1, 1e-12}, {1e6, 1e-3}} {
		if _, err := Solve(t.Context(), c[0], c[1]); err == nil {
			t.Errorf("%v was accepted", c)
		}
	}
}
