package exact

// This file finds the gradient of ⟨C⟩ by the adjoint method. Call the final state the ket, and C times
// it the bra. Take both back through the stages. Where they pass a stage exp(−iθG), the derivative by
// its angle is 2·Im⟨bra|G|ket⟩. Im⟨bra|ket⟩ stays 0, so a multiple of the identity in G does not count.

import (
	"context"
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/internal/memory"
)

// PrepareGradient makes room for the second state that Gradient needs, or says why there is none.
// Gradient calls it if the caller has not.
func (s *Simulator) PrepareGradient(ctx context.Context) error {
	if s.hasGradient {
		return nil
	}
	room, err := roomOf(ctx, s.options.Ranks)
	if err != nil {
		return err
	}
	need := 16 * s.problem.States()
	if Spreads(s.problem) {
		need = s.options.footprint(s.problem, s.options.Ranks.Size()).state
	}
	e := s.problem.Encoding()
	if err := room.check(need, fmt.Sprintf("a second state at n = %d, K = %d", e.Customers, e.Vehicles), "a backward run needs it"); err != nil {
		return err
	}
	if err := s.tell(ctx, order{Verb: addSecondState}); err != nil {
		return err
	}
	s.space.addBra()
	s.hasGradient = true
	return nil
}

// Gradient returns the derivative of the expected cost by each angle of the layers, in that angle's
// place. It takes two states back through the layers, however many angles there are, after a Run unless
// the state is still that of the same one. The state is then undefined until the next Reset or Run.
func (s *Simulator) Gradient(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk) ([]ansatz.Layer, error) {
	if err := s.PrepareGradient(ctx); err != nil {
		return nil, err
	}
	if s.lastRun == nil || s.lastRun.walk != walk || !slices.Equal(s.lastRun.layers, layers) {
		if err := s.Run(ctx, layers, walk); err != nil {
			return nil, err
		}
	}
	s.lastRun = nil
	if err := s.tell(ctx, order{Verb: takeGradient, Layers: layers, Walk: walk}); err != nil {
		return nil, err
	}
	slopes, err := s.space.gradient(ctx, layers, walk)
	for l, half := range slopes {
		slopes[l] = ansatz.Layer{Gamma: 2 * half.Gamma, Time: 2 * half.Time}
	}
	return slopes, err
}

func (s *product) addBra() {
	s.bra = s.newMatrix()
	for i := range s.stripWorkers() {
		s.workers[i].bra = s.newScratch()
	}
}

// gradient undoes the passes of run. Sweep l undoes the phase of layer l and the Hamming walk of the
// layer before.
func (s *product) gradient(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk) ([]ansatz.Layer, error) {
	slopes := make([]ansatz.Layer, len(layers))
	for l := len(layers); l >= 0 && len(layers) > 0; l-- {
		byStrip, err := s.sweepBack(ctx, layers, l)
		if err != nil {
			return nil, err
		}
		if l < len(layers) {
			slopes[l].Gamma = addUp(byStrip, func(s ansatz.Layer) float64 { return s.Gamma })
		}
		if l == 0 {
			break
		}
		transposition, err := s.transpositionBack(ctx, layers[l-1].Time, walk)
		if err != nil {
			return nil, err
		}
		hamming := addUp(byStrip, func(s ansatz.Layer) float64 { return s.Time }) / float64(s.n*(s.assignments.vehicles-1))
		slopes[l-1].Time = hamming + transposition
	}
	return slopes, nil
}

// sweepBack returns to the leader each strip's term of the two slopes. The sweep after the last layer
// makes the bra, and the one before the first need not undo anything.
func (s *product) sweepBack(ctx context.Context, layers []ansatz.Layer, l int) ([]ansatz.Layer, error) {
	a, both := s.assignments, []*matrix{s.ket, s.bra}
	states := use{read: both, write: both}
	if l == len(layers) {
		states.read = both[:1]
	} else if l == 0 {
		states.write = nil
	}
	byStrip := make([]ansatz.Layer, s.ownStrips.size())
	err := s.eachStrip(ctx, states, func(w *worker, strip int) {
		slope, costs := &byStrip[strip-s.ownStrips.first], s.pricedRows(strip)
		slope.Gamma = costs.phaseBack(w, w.bra.rows, w.ket.rows, layers, l)
		if l == 0 {
			return
		}
		bra, ket, gain := s.unshare(w.bra), s.unshare(w.ket), s.gain(-layers[l-1].Time)
		w.sum = vector{}
		kernel.mixSlope(bra, ket, a.stars, a.starWeights, a.vehicles, &w.sum)
		slope.Time = w.sum.total()
		s.mix(w.bra, bra, gain)
		s.mix(w.ket, ket, gain)
	})
	if err != nil {
		return nil, err
	}
	return collect(ctx, s.ranks, byStrip)
}

// phaseBack takes some rows back through the phase of layer l, and returns their Im⟨bra|C|ket⟩. Beyond
// the last layer it makes the bra instead.
func (p pricedRows) phaseBack(w *worker, bra, ket []row, layers []ansatz.Layer, l int) float64 {
	if l == len(layers) {
		p.timesCost(bra, ket)
		return 0
	}
	w.sum = vector{}
	kernel.phaseSlope(bra, ket[:len(p.members)], p.price, p.terms, p.perRow, p.members, &w.sum)
	if l > 0 { // nothing comes before the first
		p.phase(bra, -layers[l].Gamma)
		p.phase(ket, -layers[l].Gamma)
	}
	return w.sum.total()
}

// transpositionBack undoes the transposition walk on both states, and returns its slope to the leader.
func (s *product) transpositionBack(ctx context.Context, t float64, walk ansatz.Walk) (float64, error) {
	var back func(bra, ket []row, sum *vector)
	switch {
	case s.n == 1:
		return 0, nil
	case walk.Method == ansatz.Trotter:
		formula, table := inverseFormula(walk, s.n, t), s.swaps()
		back = func(bra, ket []row, sum *vector) {
			inBlocks(ctx, formula, 0, s.n, func(f partialSwap, first int) {
				kernel.swapBack(bra[first:], ket[first:], table[f.j][f.i].pairs, f.cos, f.sin, f.weight, sum)
			})
		}
	default:
		plan := s.fourier()
		plan.setTime(-t)
		back = plan.walkBoth
	}
	byPanel := make([]float64, s.ownPanels.size())
	err := s.eachPanel(ctx, func(w *worker, p int) {
		w.sum = vector{}
		back(s.rowsOf(s.bra, p)[:s.perms], s.panel(p), &w.sum)
		for lane, members := range s.members(p) {
			byPanel[p-s.ownPanels.first] += members * w.sum[lane]
		}
	})
	if err != nil {
		return 0, err
	}
	return collectSum(ctx, s.ranks, byPanel)
}

func (s *list) addBra() { s.bra = memory.Allocate[row](len(s.rows)) }

// backwards is gradient, given a way to undo the walk on both states that returns its slope.
func (s *list) backwards(ctx context.Context, layers []ansatz.Layer, walkBack func(t float64) (float64, error)) (slopes []ansatz.Layer, err error) {
	slopes = make([]ansatz.Layer, len(layers)+1)
	byChunk := make([]float64, s.batches())
	for l := len(layers); l >= 0; l-- {
		if l < len(layers) {
			if slopes[l].Time, err = walkBack(layers[l].Time); err != nil {
				return nil, err
			}
		}
		err = s.each(ctx, len(byChunk), func(w *worker, chunk int) {
			from, to := s.chunk(chunk)
			byChunk[chunk] = s.pricedRows(from, to).phaseBack(w, s.bra[from:to], s.rows[from:to], layers, l)
		})
		if err != nil {
			return nil, err
		}
		slopes[l].Gamma = addUp(byChunk, itself)
	}
	return slopes[:len(layers)], nil
}
