package route

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"qwoac/internal/parallel"
)

const (
	openingOps  = 600 // how much of a program the first layout is chosen for
	narrowBeam  = 4
	widestBeam  = 128
	stateBudget = 1 << 20 // a beam's width times its ops
	// runnableOps is the size up to which a circuit may survive a real device's noise.
	runnableOps = 500
)

// effort is how hard to search.
type effort struct{ trials, finals, width int }

// effortFor spends in proportion to a program's size, but more on those that are about to be run.
func effortFor(ops int, calibrated bool) effort {
	if calibrated && ops <= runnableOps {
		return effort{trials: 64, finals: 16, width: widestBeam}
	}
	e := effort{trials: max(4, 256/(8+ops)), finals: 2, width: max(1, min(max(ops/4, 32), widestBeam, stateBudget/(1+ops)))}
	if calibrated { // there is a region to choose as well
		e.trials *= 4
	}
	return e
}

// bestPlans tries many first layouts with a narrow beam, and the best of them with a wide one.
// Running the opening forwards and then backwards leaves a layout that suits its first gates.
func bestPlans(ctx context.Context, g *graph, p *program, e effort, seed uint64) ([]*plan, error) {
	forward, backward := p.opening(openingOps)
	trials, err := inParallel(ctx, g, e.trials, func(s *search, trial int) *plan {
		route := &plan{end: g.scatter(p, rand.New(rand.NewPCG(seed, uint64(trial))))}
		if trial%2 == 1 { // keep one wire's place, and let the others settle around it as they are needed
			for _, x := range p.fixed[min(1, len(p.fixed)):] {
				route.end[x] = g.nowhere
			}
		}
		for _, pass := range []*program{forward, backward} {
			if route = s.run(ctx, pass, route.end, narrowBeam); route == nil {
				return nil
			}
		}
		g.placeRest(p, route.end)
		return route
	})
	if err != nil {
		return nil, err
	}
	return inParallel(ctx, g, e.finals, func(s *search, i int) *plan { return s.run(ctx, p, trials[i].end, e.width) })
}

// inParallel runs jobs on all cores, and returns their plans, the cheapest first.
func inParallel(ctx context.Context, g *graph, jobs int, job func(s *search, i int) *plan) ([]*plan, error) {
	plans := make([]*plan, jobs)
	err := parallel.Each(ctx, jobs, func() func(int) error {
		s := &search{graph: g}
		return func(i int) error {
			plans[i] = job(s, i)
			return ctx.Err()
		}
	})
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(plans, func(a, b *plan) int { return cmp.Compare(a.cost, b.cost) })
	return plans, nil
}

// placeRest gives the fixed wires that have no site the vacant ones nearest to the first.
func (g *graph) placeRest(p *program, layout []site) {
	rest := slices.DeleteFunc(slices.Clone(p.fixed), func(x wire) bool { return layout[x] != g.nowhere })
	if len(rest) == 0 {
		return
	}
	for at := range new(flood).nearest(g, layout[0], nil) {
		if len(rest) > 0 && !slices.Contains(layout, at) {
			layout[rest[0]], rest = at, rest[1:]
		}
	}
}

// scatter places the fixed wires at random in a compact patch. Of a few patches it takes the one
// with the most and the best couplers.
func (g *graph) scatter(p *program, rng *rand.Rand) []site {
	var f flood
	var best []site
	var lowest price
	for range 8 {
		var patch []site
		var cost price
		centre := site(rng.IntN(len(g.qubits)))
		for at := range f.nearest(g, centre, nil) {
			if len(patch) == p.width {
				break
			}
			patch = append(patch, at)
			cost += price(g.detours[centre][at])*unit + g.readout[at]
			if at != centre {
				cost += 8 * g.gatePrice(at, f.from[at])
			}
		}
		if best == nil || cost < lowest {
			best, lowest = patch, cost
		}
	}
	rng.Shuffle(len(p.fixed), func(i, j int) { best[i], best[j] = best[j], best[i] })
	return best
}
