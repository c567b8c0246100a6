package verify

import (
	"math"
	"math/cmplx"

	"qwoac/ansatz"
)

// signal follows an eigenvector of A through its plane, for every eigenvalue that A can have.
// Those of the sum of all swaps are whole numbers, from −C(n,2) to C(n,2).
type signal struct {
	points []point
}

type point struct {
	x, y          float64
	inside, apart complex128 // along |s⟩ and across it, over the true walk's phase
}

func newSignal(n int, t float64) *signal {
	pairs := n * (n - 1) / 2
	s := &signal{}
	for sum := -pairs; sum <= pairs; sum++ {
		x := (1 + float64(n-1)*float64(sum)/float64(pairs)) / float64(n)
		undo := cmplx.Rect(1, ansatz.QubitizedTime(t, n)*x)
		s.points = append(s.points, point{x: x, y: math.Sqrt(max(0, 1-x*x)), inside: undo})
	}
	return s
}

func (s *signal) selectBy(angle float64) {
	sin, cos := math.Sincos(angle)
	for i, p := range s.points {
		along, across := complex(0, -sin*p.x), complex(0, -sin*p.y)
		s.points[i].inside = (complex(cos, 0)+along)*p.inside + across*p.apart
		s.points[i].apart = across*p.inside + (complex(cos, 0)-along)*p.apart
	}
}

func (s *signal) reflectBy(turn complex128) {
	for i := range s.points {
		s.points[i].inside *= turn
	}
}

// distance returns the greatest distance from the true walk at the best global phase, and the
// eigenvalue that has it.
func (s *signal) distance() (distance, x float64) {
	at := func(phase float64) (worst, x float64) {
		want := cmplx.Rect(1, phase)
		for i := range s.points {
			p := &s.points[i]
			if d := norm(p.inside-want) + norm(p.apart); !(d <= worst) {
				worst, x = finite(d), p.x
			}
		}
		return math.Sqrt(worst), x
	}
	// The best phase is no further from any one point's than the distance allows.
	middle := cmplx.Phase(s.points[0].inside)
	reach, _ := at(middle)
	low, high := middle-reach, middle+reach
	for range 48 {
		left, right := low+0.49*(high-low), high-0.49*(high-low)
		leftDistance, _ := at(left)
		if rightDistance, _ := at(right); leftDistance < rightDistance {
			high = right
		} else {
			low = left
		}
	}
	return at(low)
}
