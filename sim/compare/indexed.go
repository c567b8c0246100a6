package compare

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/memory"
)

// Indexed returns the indexed QWOA: a walk on the complete graph over the canonical solutions,
// normalised by degree as the walks of PS-QWOA are. That walk treats all states alike, so states of
// equal cost keep equal amplitudes and are simulated as one. It shares neither its list of
// solutions nor its walk with package exact, so each is a check on the other.
func Indexed(ctx context.Context, problem ansatz.Problem) (*Algorithm, error) {
	problem.Algorithm = ansatz.Indexed
	in := problem.Instance
	bound := 1.0 // Eq. 4
	for i := range in.Customers() {
		bound *= float64(len(in.Fleet) + i)
	}
	if err := memory.Check(bound*bytesPerLevel, "listing the canonical solutions", "use fewer customers"); err != nil {
		return nil, err
	}
	s := new(spectrum)
	canonical(in, func(routes cvrp.Routes) bool {
		s.add(levelOf(problem, routes))
		return ctx.Err() == nil
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return fromLevels(Algorithm{Name: NameIndexed, GammaUnit: 1, TimeUnit: 1, Start: problem.DefaultSchedule}, s, s.walkComplete), nil
}

// walkComplete runs the layers and returns the chance of each level. For M states the generator is
// (M|s⟩⟨s| − 1)/(M − 1), so up to a global phase the walk only turns the uniform state |s⟩.
func (s *spectrum) walkComplete(ctx context.Context, layers []ansatz.Layer) ([]float64, error) {
	states := s.states()
	amplitudes := slices.Repeat([]complex128{complex(1/math.Sqrt(states), 0)}, len(s.costs))
	phases := make([]complex128, len(s.costs))
	for _, layer := range layers {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.phases(phases, layer.Gamma)
		var mean complex128
		for i := range amplitudes {
			amplitudes[i] *= phases[i]
			mean += amplitudes[i] * complex(s.counts[i]/states, 0)
		}
		shift := mean * (cmplx.Rect(1, -layer.Time*states/max(1, states-1)) - 1)
		for i := range amplitudes {
			amplitudes[i] += shift
		}
	}
	chances := make([]float64, len(amplitudes))
	for i, amplitude := range amplitudes {
		chances[i] = s.counts[i] * squared(amplitude)
	}
	return chances, nil
}

// canonical yields each solution once: Eq. 5 of them if all vehicles are equal, and else Eq. 4. It
// inserts one customer after another at every place. The routes are reused.
func canonical(in *cvrp.Instance, yield func(cvrp.Routes) bool) {
	equal := !slices.ContainsFunc(in.Fleet, func(v cvrp.Vehicle) bool { return v != in.Fleet[0] })
	routes := make(cvrp.Routes, len(in.Fleet))
	var insert func(customer int) bool
	insert = func(customer int) bool {
		if customer > in.Customers() {
			return yield(routes)
		}
		for k := range routes {
			for place := range len(routes[k]) + 1 {
				routes[k] = slices.Insert(routes[k], place, customer)
				if !insert(customer + 1) {
					return false
				}
				routes[k] = slices.Delete(routes[k], place, place+1)
			}
			if equal && len(routes[k]) == 0 {
				break // any other idle vehicle would give the same solutions
			}
		}
		return true
	}
	insert(1)
}
