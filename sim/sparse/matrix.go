package sparse

import (
	"math"
	"math/cmplx"

	"qwoac/circuit"
)

const (
	// roundoff is how far apart two amplitudes may be and still count as the same number.
	roundoff = 1e-14
	// negligible is the largest amplitude that one gate's rounding is taken to leave behind.
	negligible = 1e-13
)

// matrix is a one-qubit unitary, row by row.
type matrix [4]complex128

var (
	identity = matrix{1, 0, 0, 1}
	hadamard = matrix(circuit.H.Matrix(0))

	// fixedMatrices holds the one-qubit gates that have no angle.
	fixedMatrices = func() (all [circuit.KindCount]matrix) {
		for kind := range circuit.KindCount {
			if kind.Arity() == 1 && !kind.HasAngle() {
				all[kind] = matrix(kind.Matrix(0))
			}
		}
		return all
	}()
)

// apply follows m with a one-qubit gate.
func (m *matrix) apply(kind circuit.Kind, angle float64) {
	switch {
	case kind == circuit.RZ || kind == circuit.P:
		sin, cos := math.Sincos(angle)
		m[2] *= complex(cos, sin)
		m[3] *= complex(cos, sin)
	case kind.HasAngle():
		m.then((*matrix)(kind.Matrix(angle)))
	default:
		m.then(&fixedMatrices[kind])
	}
}

// then follows m with next.
func (m *matrix) then(next *matrix) {
	m[0], m[2] = next.times(m[0], m[2])
	m[1], m[3] = next.times(m[1], m[3])
}

func (m *matrix) times(zero, one complex128) (complex128, complex128) {
	return m[0]*zero + m[1]*one, m[2]*zero + m[3]*one
}

func (m *matrix) inverse() matrix {
	return matrix{cmplx.Conj(m[0]), cmplx.Conj(m[2]), cmplx.Conj(m[1]), cmplx.Conj(m[3])}
}

// flipBefore returns m†·X·m: what, done before m, amounts to an X after it.
func (m *matrix) flipBefore() matrix {
	across := cmplx.Conj(m[0])*m[3] + cmplx.Conj(m[2])*m[1]
	along := complex(2*real(cmplx.Conj(m[0])*m[2]), 0)
	return matrix{along, across, cmplx.Conj(across), -along}
}

// monomial says whether m takes basis states to basis states, and if so how: whether it flips
// the bit, and the phase it gives to an input of 0 and of 1.
func (m *matrix) monomial() (flips bool, zero, one complex128, ok bool) {
	if norm(m[2]) <= roundoff*roundoff {
		return false, m[0], m[3], true
	}
	return true, m[2], m[1], norm(m[0]) <= roundoff*roundoff
}

// norm returns the squared magnitude.
func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// unit removes the drift in the magnitude of a phase.
func unit(z complex128) complex128 { return scale(z, 1.5-0.5*norm(z)) }
