package exact

import (
	"context"
	"math/rand/v2"
	"slices"

	"qwoac/internal/cluster"
	"qwoac/internal/multinomial"
)

// hit is a Count, by the numbers of its state.
type hit struct{ Assignment, Perm, Shots int }

// sample splits the shots among the assignments, and each one's share among the permutations. All
// draws come from one stream, which the rank that holds a column takes over while it splits that.
func (s *product) sample(ctx context.Context, shots int, source *rand.PCG) ([]Count, error) {
	mass, err := s.columnMasses(ctx)
	if err != nil {
		return nil, err
	}
	var (
		rng                = rand.New(source)
		hits               []hit
		assignments, perms multinomial.Weights
	)
	for _, column := range s.assignments.column {
		assignments.Add(mass[column/lanes][column%lanes])
	}
	for assignment, share := range assignments.Split(rng, shots) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		column := int(s.assignments.column[assignment])
		if s.ownPanels.holds(column / lanes) {
			perms.Reset()
			for i, panel := 0, s.panel(column/lanes); i < len(panel); i++ {
				perms.Add(panel[i].probability(column % lanes))
			}
			for perm, count := range perms.Split(rng, share) {
				hits = append(hits, hit{assignment, perm, count})
			}
		}
		stream, err := cluster.Broadcast(ctx, s.ranks, s.holder(column/lanes), source)
		if err != nil {
			return nil, err
		}
		*source = *stream
	}
	hits, err = collect(ctx, s.ranks, hits)
	slices.SortStableFunc(hits, func(a, b hit) int { return a.Assignment - b.Assignment })
	var counts []Count
	for _, h := range hits {
		state := newState(s.n)
		unrank(state.Perm, h.Perm)
		s.assignments.decode(state.Assign, h.Assignment)
		counts = append(counts, Count{state, h.Shots})
	}
	return counts, err
}

// columnMasses returns to every rank the probability in each column, by panel.
func (s *product) columnMasses(ctx context.Context) ([]vector, error) {
	own := make([]vector, s.ownPanels.size())
	err := s.eachPanel(ctx, func(_ *worker, p int) {
		var sum vector
		for i, panel := 0, s.panel(p); i < len(panel); i++ {
			for l := range sum {
				sum[l] += panel[i].probability(l)
			}
		}
		own[p-s.ownPanels.first] = sum
	})
	if err != nil {
		return nil, err
	}
	all, err := cluster.GatherAll(ctx, s.ranks, own)
	return slices.Concat(all...), err
}
