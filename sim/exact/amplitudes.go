package exact

import (
	"context"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qwoac/ansatz"
	"qwoac/internal/cluster"
)

func (s *product) amplitude(state ansatz.State) complex128 {
	return s.at(rank(state.Perm), s.assignments.encode(state.Assign))
}

func (s *product) at(perm, assignment int) complex128 {
	column := int(s.assignments.column[assignment])
	return s.globalPhase * s.panel(column / lanes)[perm].at(column%lanes)
}

func (s *product) all(yield func(ansatz.State, complex128) bool) {
	s.visit(func(state ansatz.State, perm, assignment int) bool { return yield(state, s.at(perm, assignment)) })
}

// visit calls f with every state and its two numbers, until f returns false.
func (s *product) visit(f func(state ansatz.State, perm, assignment int) bool) {
	state := newState(s.n)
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

func newState(n int) ansatz.State { return ansatz.State{Perm: make([]int, n), Assign: make([]int, n)} }

func (s *product) load(amplitude func(ansatz.State) complex128) {
	s.globalPhase = 1
	s.visit(func(state ansatz.State, perm, column int) bool {
		s.panel(column / lanes)[perm].set(column%lanes, amplitude(state))
		return true
	})
}

func (s *product) overlap(ctx context.Context, with space) (complex128, error) {
	other, alike := with.(*product)
	if !alike || s.n != other.n || !slices.Equal(s.assignments.column, other.assignments.column) {
		return 0, errLayout
	}
	parts := make([]complex128, s.panels)
	err := s.each(ctx, s.panels, func(_ *worker, p int) {
		var sums [lanes]complex128
		bra, ket := s.panel(p), other.panel(p)
		for perm := range bra {
			for l := range sums {
				sums[l] += cmplx.Conj(bra[perm].at(l)) * ket[perm].at(l)
			}
		}
		for l, count := range s.members(p) {
			parts[p] += complex(count, 0) * sums[l]
		}
	})
	return cmplx.Conj(s.globalPhase) * other.globalPhase * cmplxs.Sum(parts), err
}

// gather returns to the leader a copy of the whole state, to read amplitudes from.
func (s *product) gather(ctx context.Context) (*product, error) {
	if s.ranks.Rank() != cluster.Leader {
		return nil, s.ranks.Exchange(ctx, []cluster.Message{cluster.MessageOf(cluster.Leader, s.ket.rows)}, nil)
	}
	whole := &product{split: newSplit(cluster.Alone, s.panels, s.strips, 1), n: s.n, perms: s.perms, assignments: s.assignments, globalPhase: s.globalPhase}
	whole.ket = whole.newMatrix()
	copy(whole.ket.rows, s.ket.rows)
	var shares []cluster.Message
	for peer, perPanel := 1, s.strips*lanes; peer < s.ranks.Size(); peer++ {
		panels := s.portion(s.panels, peer)
		shares = append(shares, cluster.MessageOf(peer, whole.ket.rows[panels.first*perPanel:panels.end*perPanel]))
	}
	return whole, s.ranks.Exchange(ctx, nil, shares)
}
