package exact

import (
	"context"
	"errors"
	"iter"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qwoac/ansatz"
)

// Amplitude returns the amplitude of a valid state.
func (s *Simulator) Amplitude(state ansatz.State) complex128 {
	return s.at(rank(state.Perm), s.assignments.encode(state.Assign))
}

func (s *Simulator) at(perm, assignment int) complex128 {
	column := int(s.assignments.column[assignment])
	return s.globalPhase * s.panel(column / lanes)[perm].at(column%lanes)
}

// All yields each of the n!·Kⁿ states with its amplitude, in a fixed order. The state's slices
// are reused, and must not be changed.
func (s *Simulator) All() iter.Seq2[ansatz.State, complex128] {
	return func(yield func(ansatz.State, complex128) bool) {
		s.visit(func(state ansatz.State, perm, assignment int) bool { return yield(state, s.at(perm, assignment)) })
	}
}

// visit calls f with every state and its two numbers, until f returns false.
func (s *Simulator) visit(f func(state ansatz.State, perm, assignment int) bool) {
	state := s.newState()
	for perm := range s.perms {
		unrank(state.Perm, perm)
		for assignment := range s.assignments.column {
			if !f(state, perm, assignment) {
				return
			}
			for j := s.n - 1; j >= 0; j-- {
				if state.Assign[j]++; state.Assign[j] < s.assignments.vehicles {
					break
				}
				state.Assign[j] = 0
			}
		}
	}
}

func (s *Simulator) newState() ansatz.State {
	return ansatz.State{Perm: make([]int, s.n), Assign: make([]int, s.n)}
}

// Load sets every amplitude, calling the function in the order of All. It needs
// Options.NoSymmetry, and does not normalise.
func (s *Simulator) Load(amplitude func(ansatz.State) complex128) error {
	if !s.options.NoSymmetry {
		return errors.New("exact: Load needs Options.NoSymmetry")
	}
	s.globalPhase = 1
	s.visit(func(state ansatz.State, perm, column int) bool {
		r, value := &s.panel(column / lanes)[perm], amplitude(state)
		r.re[column%lanes], r.im[column%lanes] = real(value), imag(value)
		return true
	})
	return nil
}

// Overlap returns ⟨s|other⟩. The two must have the same n, K and equal vehicles, and agree on
// Options.NoSymmetry.
func (s *Simulator) Overlap(ctx context.Context, other *Simulator) (complex128, error) {
	if s.n != other.n || !slices.Equal(s.assignments.column, other.assignments.column) {
		return 0, errors.New("exact: the two states are laid out differently")
	}
	members := s.assignments.members
	parts := make([]complex128, s.panels)
	err := s.each(ctx, s.panels, func(_ *worker, p int) {
		var sums [lanes]complex128
		bra, ket := s.panel(p), other.panel(p)
		for perm := range bra {
			for l := range sums {
				sums[l] += cmplx.Conj(bra[perm].at(l)) * ket[perm].at(l)
			}
		}
		for l, count := range members[p*lanes : min(len(members), (p+1)*lanes)] {
			parts[p] += complex(count, 0) * sums[l]
		}
	})
	return cmplx.Conj(s.globalPhase) * other.globalPhase * cmplxs.Sum(parts), err
}

// Fidelity returns the squared size of Overlap.
func (s *Simulator) Fidelity(ctx context.Context, other *Simulator) (float64, error) {
	overlap, err := s.Overlap(ctx, other)
	return real(overlap * cmplx.Conj(overlap)), err
}
