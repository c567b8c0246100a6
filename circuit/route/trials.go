package route

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// openingOps is how much of a program the first layout is chosen for.
const openingOps = 1500

// bestPlan tries many first layouts with a narrow beam, and the best of them with a wide one.
func bestPlan(ctx context.Context, g *graph, p *program, seed uint64) (*plan, error) {
	forward, backward := p.opening(openingOps)
	narrow, wide := Tune["narrow"], max(1, min(Tune["wide"], 1<<20/(1+len(p.ops))))
	plans, err := inParallel(ctx, g, Tune["trials"], func(s *search, trial int) *plan {
		route := &plan{end: g.scatter(p, rand.New(rand.NewPCG(seed, uint64(trial))))}
		for range Tune["rounds"] {
			for _, pass := range []*program{forward, backward} {
				if route = s.run(ctx, pass, route.end, narrow); route == nil {
					return nil
				}
			}
		}
		return route
	})
	if err != nil {
		return nil, err
	}
	plans, err = inParallel(ctx, g, Tune["finals"], func(s *search, i int) *plan { return s.run(ctx, p, plans[i].end, wide) })
	if err != nil {
		return nil, err
	}
	return plans[0], nil
}

// inParallel runs jobs on all cores, and returns their plans, the cheapest first.
func inParallel(ctx context.Context, g *graph, jobs int, job func(s *search, i int) *plan) ([]*plan, error) {
	plans := make([]*plan, jobs)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(jobs, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			s := &search{graph: g}
			for i := int(next.Add(1)) - 1; i < jobs; i = int(next.Add(1)) - 1 {
				plans[i] = job(s, i)
			}
		})
	}
	workers.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(plans, func(a, b *plan) int { return cmp.Compare(a.cost, b.cost) })
	return plans, nil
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
