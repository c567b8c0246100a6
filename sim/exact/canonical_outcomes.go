package exact

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"qwoac/ansatz"
	"qwoac/internal/multinomial"
)

// sample splits the shots among the chunks, and each one's share among its states.
func (s *canonical) sample(ctx context.Context, shots int, source *rand.PCG) (counts []Count, err error) {
	rng := rand.New(source)
	mass := make([]float64, s.batches())
	err = s.each(ctx, len(mass), func(_ *worker, chunk int) {
		from, to := s.chunk(chunk)
		for rank := from * lanes; rank < to*lanes; rank++ {
			mass[chunk] += s.probability(rank)
		}
	})
	if err != nil {
		return nil, err
	}
	var chunks, states multinomial.Weights
	for _, weight := range mass {
		chunks.Add(weight)
	}
	for chunk, share := range chunks.Split(rng, shots) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		from, to := s.chunk(chunk)
		states.Reset()
		for rank := from * lanes; rank < min(to*lanes, s.count); rank++ {
			states.Add(s.probability(rank))
		}
		for i, hits := range states.Split(rng, share) {
			state := newState(s.n)
			s.unrank(state, from*lanes+i)
			counts = append(counts, Count{state, hits})
		}
	}
	return counts, nil
}

func (s *canonical) likeliest(ctx context.Context, count int, _ grain) ([]Outcome, error) {
	probability, state := s.probability, newState(s.n)
	if classes := fleetClasses(s.problem.Instance.Fleet); !s.index.equal && len(classes) < s.index.vehicles {
		// Only some vehicles are alike, so the solutions in which those trade routes are distinct states.
		merged := make([]float64, s.count)
		for rank := range merged {
			if rank%chunkRows == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			s.unrank(state, rank)
			merged[s.rank(s.traded(state, classes))] += s.probability(rank)
		}
		probability = func(rank int) float64 { return merged[rank] }
	}
	return s.likeliestBy(probability, count), ctx.Err()
}

// traded returns the solution in which each class gives its routes to its first vehicles, in the
// order of their first customers.
func (s *canonical) traded(state ansatz.State, classes [][]int) ansatz.State {
	routes := s.problem.Trips(state)
	for _, class := range classes {
		var held [][]int
		for _, k := range class {
			if len(routes[k]) > 0 {
				held, routes[k] = append(held, routes[k]), nil
			}
		}
		slices.SortFunc(held, func(a, b []int) int { return cmp.Compare(a[0], b[0]) })
		for i, route := range held {
			routes[class[i]] = route
		}
	}
	state.Perm, state.Assign = state.Perm[:0], state.Assign[:0]
	for k, route := range routes {
		for _, customer := range route {
			state.Perm, state.Assign = append(state.Perm, customer-1), append(state.Assign, k)
		}
	}
	return state
}
