package exact

import (
	"context"
	"math"
	"math/rand/v2"

	"qwoac/ansatz"
)

// Count is how often one state was measured.
type Count struct {
	State ansatz.State
	Shots int
}

// Sample measures the current state so many times, and returns the states that came up. The same
// seed gives the same counts.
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
	var total float64
	for _, column := range s.assignments.column {
		total += mass[column/lanes][column%lanes]
	}
	// The draws come in rising order, so one pass serves them all, and skips what holds none.
	draws := risingDraws{rng: rand.New(rand.NewPCG(seed, 0)), left: shots, above: 1, scale: total}
	draws.advance()
	var counts []Count
	var before float64
	for assignment, column := range s.assignments.column {
		panel, lane := s.panel(int(column/lanes)), int(column%lanes)
		after, within := before+mass[column/lanes][lane], 0.0
		for perm := 0; draws.next < after; perm++ {
			within += panel[perm].probability(lane) // as mass was summed, so this reaches after
			hits := 0
			for ; draws.next < before+within; draws.advance() {
				if hits++; draws.left%(1<<16) == 0 && ctx.Err() != nil {
					return nil, ctx.Err()
				}
			}
			if hits > 0 {
				state := s.newState()
				unrank(state.Perm, perm)
				s.assignments.decode(state.Assign, assignment)
				counts = append(counts, Count{state, hits})
			}
		}
		before = after
	}
	return counts, ctx.Err()
}

// risingDraws yields independent uniform numbers from [0, scale) as if they had been sorted.
type risingDraws struct {
	rng          *rand.Rand
	left         int
	above, scale float64 // above is the share of the range beyond the latest draw
	next         float64 // +Inf after the last
}

func (d *risingDraws) advance() {
	if d.left <= 0 {
		d.next = math.Inf(1)
		return
	}
	d.above *= math.Exp(-d.rng.ExpFloat64() / float64(d.left))
	d.next = min(d.scale*(1-d.above), math.Nextafter(d.scale, 0))
	d.left--
}
