// Package signal finds the angles of the qubitized walk: quantum signal processing in which both
// reflections of the walk operator are partial, so that it needs no signal qubit and every query
// raises the degree by one.
package signal

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// Sequence is the angles φ₁, ψ₂, φ₂, … ψ_d, φ_d in the order applied. Each φ is a rotation
// exp(−iφS), and each ψ a phase exp(−iψ) on the prepared state.
type Sequence []float64

// Degree returns d, the number of queries.
func (s Sequence) Degree() int { return (len(s) + 1) / 2 }

const (
	maxStride    = 4.0 // longer times are walked in equal strides, which share the error
	maxStrides   = 500
	minError     = 1e-7 // of a stride: the search is unreliable below this
	extraDegrees = 6    // how far above the least possible degree to search before shortening the stride
)

// Solve returns a short sequence that is within tolerance of exp(−iτx) for all x in [−1, 1].
func Solve(ctx context.Context, tau, tolerance float64) (Sequence, error) {
	fewest := max(1, math.Ceil(math.Abs(tau)/maxStride))
	if fewest > maxStrides {
		return nil, fmt.Errorf("the time is too long for the qubitized walk: t·n/(n−1) is %.4g, and the limit is %g", tau, maxStrides*maxStride)
	}
	if tolerance < minError*fewest {
		return nil, fmt.Errorf("at this walk time the qubitized walk's error must be at least %.3g, not %g", minError*fewest, tolerance)
	}
	for strides := fewest; strides <= 16*fewest; strides *= 2 {
		stride, allowed := tau/strides, tolerance/strides
		// No polynomial does much better than the Chebyshev series, whose terms are Bessel functions.
		least := max(1, int(math.Abs(stride)))
		for math.Abs(math.Jn(least+1, stride)) > allowed {
			least++
		}
		least += least / 5 // and leakage, the square root of a loss of norm, takes more
		for degree := least; degree <= least+extraDegrees; degree++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if s, reached := fit(stride, degree, allowed); reached <= allowed {
				return s.repeat(int(strides)), nil
			}
		}
	}
	return nil, fmt.Errorf("found no angles for a qubitized walk within %g: allow a larger error", tolerance)
}

// repeat joins copies of a sequence. The rotations that meet at a joint are one.
func (s Sequence) repeat(times int) Sequence {
	whole := slices.Clone(s)
	for range times - 1 {
		whole[len(whole)-1] += s[0]
		whole = append(whole, s[1:]...)
	}
	return whole
}

// vector is a state of the plane that an eigenvector of eigenvalue x stays in.
type vector [2]complex128

// generate applies the generator of the i-th angle: S for a φ, and the projector for a ψ.
func (v vector) generate(i int, x, y complex128) vector {
	if i%2 == 0 {
		return vector{x*v[0] + y*v[1], y*v[0] - x*v[1]}
	}
	return vector{v[0], 0}
}

// turn applies the i-th step, given exp(−i·angle).
func (v vector) turn(i int, x, y, phase complex128) vector {
	if i%2 == 1 {
		return vector{phase * v[0], v[1]}
	}
	cos, sin, s := complex(real(phase), 0), complex(0, imag(phase)), v.generate(i, x, y)
	return vector{cos*v[0] + sin*s[0], cos*v[1] + sin*s[1]}
}

// run applies all the steps to the prepared state.
func run(phases []complex128, x, y complex128) vector {
	v := vector{1, 0}
	for i, phase := range phases {
		v = v.turn(i, x, y, phase)
	}
	return v
}

func phasesOf(angles []float64) []complex128 {
	phases := make([]complex128, len(angles))
	for i, angle := range angles {
		phases[i] = cmplx.Rect(1, -angle)
	}
	return phases
}

// sample returns the i-th of count points x in [−1, 1], denser at the ends, and √(1−x²).
func sample(i, count int) (x, y complex128) {
	sin, cos := math.Sincos(math.Pi * float64(i) / float64(count-1))
	return complex(cos, 0), complex(sin, 0)
}

// worstError bounds the distance from the target over [−1, 1], with α taken at x = 0.
func (s Sequence) worstError(tau float64) (worst float64) {
	const perDegree, margin = 64, 1.01 // a smooth error cannot rise by the margin between samples so close
	phases, count := phasesOf(s), perDegree*(s.Degree()+4)
	alpha := cmplx.Phase(run(phases, 0, 1)[0])
	for i := range count {
		x, y := sample(i, count)
		v := run(phases, x, y)
		worst = max(worst, math.Hypot(cmplx.Abs(v[0]-cmplx.Rect(1, alpha-tau*real(x))), cmplx.Abs(v[1])))
	}
	return margin * worst
}
