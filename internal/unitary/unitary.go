// Package unitary applies gates straight from their matrices. It is slow and obvious, for tests.
package unitary

import (
	"math"
	"math/cmplx"

	"qwoac/circuit"
)

// State is a sparse state vector of at most 64 qubits.
type State map[uint64]complex128

// Apply returns the state after the gates, whose symbols take the given values.
func (s State) Apply(gates []circuit.Gate, values ...float64) State {
	for _, g := range gates {
		matrix, size := g.Kind.Matrix(g.Angle.Value(values)), 1<<g.Kind.Arity()
		next := make(State, len(s))
		for basis, amplitude := range s {
			column := 0
			for i, q := range g.Operands() {
				column |= int(basis>>q&1) << i
			}
			for row := range size {
				if entry := matrix[row*size+column]; entry != 0 {
					image := basis
					for i, q := range g.Operands() {
						image ^= uint64((row^column)>>i&1) << q
					}
					next[image] += entry * amplitude
				}
			}
		}
		for basis, amplitude := range next {
			if real(amplitude)*real(amplitude)+imag(amplitude)*imag(amplitude) < 1e-28 {
				delete(next, basis)
			}
		}
		s = next
	}
	return s
}

// Distance returns the largest difference between two states' amplitudes, up to global phase.
func (s State) Distance(other State) float64 {
	var overlap complex128
	for basis, amplitude := range s {
		overlap += amplitude * cmplx.Conj(other[basis])
	}
	phase, worst := cmplx.Rect(1, cmplx.Phase(overlap)), 0.0
	for _, state := range []State{s, other} {
		for basis := range state {
			worst = max(worst, cmplx.Abs(s[basis]-phase*other[basis]))
		}
	}
	if math.IsNaN(worst) { // which no comparison would notice
		return math.Inf(1)
	}
	return worst
}

// Distance returns the largest difference between the matrices of two lists of gates on width
// qubits, up to global phase.
func Distance(width int, a, b []circuit.Gate, values ...float64) float64 {
	identity := State{}
	for basis := range uint64(1) << width {
		identity[basis<<width|basis] = 1
	}
	return identity.Apply(a, values...).Distance(identity.Apply(b, values...))
}
