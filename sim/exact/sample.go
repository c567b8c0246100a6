package exact

import (
	"context"
	"math/rand/v2"

	"qwoac/ansatz"
	"qwoac/internal/multinomial"
)

// Count is how often one state was measured.
type Count struct {
	State ansatz.State
	Shots int
}

// Sample measures the current state so many times, and returns the states that came up. The same
// seed gives the same counts. The time depends on how many states come up, not on the shots.
func (s *Simulator) Sample(ctx context.Context, shots int, seed uint64) ([]Count, error) {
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
	rng := rand.New(rand.NewPCG(seed, 0))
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
			state := s.newState()
			unrank(state.Perm, perm)
			s.assignments.decode(state.Assign, assignment)
			counts = append(counts, Count{state, hits})
		}
	}
	return counts, nil
}
