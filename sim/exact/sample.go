package exact

import (
	"context"
	"math/rand/v2"

	"qwoac/internal/multinomial"
)

func (s *product) sample(ctx context.Context, shots int, rng *rand.Rand) ([]Count, error) {
	mass := make([]vector, s.panels) // by column
	err := s.each(ctx, s.panels, func(_ *worker, p int) {
		var sum vector
		for i, panel := 0, s.panel(p); i < len(panel); i++ {
			for l := range sum {
				sum[l] += panel[i].probability(l)
			}
		}
		mass[p] = sum
	})
	if err != nil {
		return nil, err
	}
	// The shots are split among the assignments, and each one's share among the permutations.
	var counts []Count
	var assignments, perms multinomial.Weights
	for _, column := range s.assignments.column {
		assignments.Add(mass[column/lanes][column%lanes])
	}
	for assignment, share := range assignments.Split(rng, shots) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		column := int(s.assignments.column[assignment])
		perms.Reset()
		for i, panel := 0, s.panel(column/lanes); i < len(panel); i++ {
			perms.Add(panel[i].probability(column % lanes))
		}
		for perm, hits := range perms.Split(rng, share) {
			state := newState(s.n)
			unrank(state.Perm, perm)
			s.assignments.decode(state.Assign, assignment)
			counts = append(counts, Count{state, hits})
		}
	}
	return counts, nil
}
