package dense

import (
	"context"
	"fmt"
	"math/bits"
	"runtime"

	"qwoac/circuit"
	"qwoac/internal/parallel"
)

// Gates are fused and scheduled a window at a time, so that long circuits take no more memory.
const (
	windowGates = 1 << 15
	windowSteps = 1 << 10
)

// Apply runs the gates, in whose angles each symbol s has the value values[s−1]. Give it as many
// gates at a time as possible: it fuses them.
//
// If a gate does not fit the state or the values, nothing is changed. If ctx ends first, Apply
// returns its error and the amplitudes mean nothing.
func (s *State) Apply(ctx context.Context, gates []circuit.Gate, values []float64) error {
	for i := range gates {
		if err := gates[i].CheckAt(s.width, values); err != nil {
			return fmt.Errorf("gate %d: %w", i+1, err)
		}
	}
	// Tables of weights must stay small beside the state, or filling them costs more than they save.
	f := fuser{frame: &s.frame, maxParities: min(max(s.width-8, maxArity), 7)}
	for i := range gates {
		f.add(&gates[i], values)
		if len(f.steps) >= windowSteps || (i+1)%windowGates == 0 || i == len(gates)-1 {
			f.flush()
			if err := s.run(ctx, f.steps); err != nil {
				return err
			}
			f.steps = f.steps[:0]
		}
	}
	return nil
}

func (s *State) vectorBits() int { return bits.TrailingZeros(uint(len(s.vectors))) }

func (s *State) run(ctx context.Context, steps []*fused) error {
	if s.vectorBits() <= blockBits {
		s.runInPlace(steps)
		return ctx.Err()
	}
	for len(steps) > 0 && ctx.Err() == nil {
		var p pass
		p, steps = nextPass(steps, s.vectorBits())
		s.runPass(ctx, &p)
	}
	return ctx.Err()
}

// runInPlace serves a state that is a single block.
func (s *State) runInPlace(steps []*fused) {
	directions := newFrame(s.vectorBits()).flips
	w, spare := &s.reserveSweeps(1)[0], s.reserveWorkspaces(1)[0].spare
	for _, step := range steps {
		w.layOut(step, directions)
		w.run(s.kernels, s.vectors, spare, 0)
	}
}

// runPass shares the blocks among all cores. They are the same blocks, with the same arithmetic,
// however many cores there are.
func (s *State) runPass(ctx context.Context, p *pass) {
	sweeps := s.reserveSweeps(len(p.steps))
	for i, step := range p.steps {
		sweeps[i].layOut(step, p.directions)
	}
	corners := p.corners(s.vectorBits())
	blocks := 1 << len(corners)
	spaces := s.reserveWorkspaces(min(runtime.GOMAXPROCS(0), blocks))
	parallel.For(ctx, len(spaces), blocks, func(worker, i int) {
		s.runBlock(p, sweeps, combine(corners, mask(i)), spaces[worker])
	})
}

// runBlock works on a copy, since vectors that lie a power of two apart evict each other from a cache.
func (s *State) runBlock(p *pass, sweeps []sweep, corner mask, space workspace) {
	runs := mask(1) << (blockBits - p.run)
	inState := func(run mask) []vector { return s.vectors[corner^combine(p.directions[p.run:], run):][:1<<p.run] }

	empty := true
	for run := mask(0); empty && run < runs; run++ {
		empty = allZero(inState(run))
	}
	if empty {
		s.traffic.Add(blockBytes)
		return
	}
	for run := range runs {
		copy(space.block[run<<p.run:], inState(run))
	}
	for i := range sweeps {
		sweeps[i].run(s.kernels, space.block, space.spare, corner)
	}
	for run := range runs {
		copy(inState(run), space.block[run<<p.run:])
	}
	s.traffic.Add(2 * blockBytes)
}

// A workspace is one core's own memory.
type workspace struct{ block, spare []vector }

func (s *State) reserveWorkspaces(count int) []workspace {
	for size := min(len(s.vectors), 1<<blockBits); len(s.workspaces) < count; {
		s.workspaces = append(s.workspaces, workspace{make([]vector, size), make([]vector, size)})
	}
	return s.workspaces[:count]
}

func (s *State) reserveSweeps(count int) []sweep {
	s.sweeps = append(s.sweeps, make([]sweep, max(0, count-len(s.sweeps)))...)
	return s.sweeps[:count]
}
