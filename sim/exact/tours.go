package exact

import (
	"context"
	"math/rand/v2"
	"sync"

	"qwoac/ansatz"
	"qwoac/internal/multinomial"
)

// tourBytes is a state's amplitude, its cost and a bit, and its part of the tables of the walks.
const tourBytes = 40

// tours is the space of PS-QWOA with one vehicle: a list of the n! permutations. As a matrix it would
// have one column, and leave seven lanes in eight empty.
type tours struct {
	*list
	fourier func() *lineByLine // built on first use
	swaps   func() swaps       // likewise
}

// permutations numbers the states of so many customers and one vehicle.
type permutations int

func (n permutations) size() int                  { return factorial(int(n)) }
func (permutations) rank(s ansatz.State) int      { return rank(s.Perm) }
func (permutations) unrank(s ansatz.State, r int) { unrank(s.Perm, r) }

func newTours(p ansatz.Problem) *tours {
	n := p.Instance.Customers()
	return &tours{
		list:    newList(p, permutations(n)),
		fourier: sync.OnceValue(func() *lineByLine { return newLineByLine(n) }),
		swaps:   sync.OnceValue(func() swaps { return newSwaps(n, inRuns) }),
	}
}

func (s *tours) run(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk, progress func(done, total int)) error {
	defer s.track(progress, 2*len(layers)+1)()
	if _, err := s.pass(ctx, s.rows, s.start()); err != nil {
		return err
	}
	for _, layer := range layers {
		if _, err := s.pass(ctx, s.rows, pass{gamma: layer.Gamma}); err != nil {
			return err
		}
		if err := s.transposition(ctx, layer.Time, walk); err != nil {
			return err
		}
	}
	return nil
}

func (s *tours) apply(ctx context.Context, stage ansatz.Stage) (err error) {
	switch stage.Operation {
	case ansatz.UniformState:
		_, err = s.pass(ctx, s.rows, s.start())
	case ansatz.Diagonal:
		_, err = s.pass(ctx, s.rows, pass{gamma: stage.Angle})
	case ansatz.PartialSwaps:
		err = s.transposition(ctx, stage.Angle, stage.Walk)
	case ansatz.TranspositionWalk:
		err = s.transposition(ctx, stage.Angle, TrueWalk)
	case ansatz.BlockWalks: // there is no other vehicle to go to
	default:
		err = errNoKernel
	}
	return err
}

func (s *tours) transposition(ctx context.Context, t float64, walk ansatz.Walk) (err error) {
	defer s.meter.endPass()
	if walk.Method == ansatz.Trotter {
		_, err = s.partialSwaps(ctx, appendFormula(nil, walk, s.n, t), nil)
	} else {
		_, err = s.trueWalk(ctx, t, nil)
	}
	return err
}

func (s *tours) gradient(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk) ([]ansatz.Layer, error) {
	return s.backwards(ctx, layers, func(t float64) (float64, error) {
		if walk.Method == ansatz.Trotter {
			return s.partialSwaps(ctx, inverseFormula(walk, s.n, t), s.bra)
		}
		return s.trueWalk(ctx, -t, s.bra)
	})
}

// partialSwaps runs a formula on the state. If there is a bra it takes that along, and returns the slope.
func (s *tours) partialSwaps(ctx context.Context, formula []partialSwap, bra []row) (slope float64, err error) {
	const pairsPerTask = 1 << 12
	for step, f := range formula {
		s.meter.show(step, len(formula))
		x := s.swaps()[f.j][f.i]
		runs, perTask := s.count/2/x.run, max(1, pairsPerTask/x.run)
		byTask := make([]float64, (runs+perTask-1)/perTask)
		err := s.share(ctx, len(byTask), func(_ *worker, task int) {
			for next, end := task*perTask, min(runs, (task+1)*perTask); next < end; {
				block, pairs := next/len(x.pairs)*x.block, x.pairs[next%len(x.pairs):]
				pairs = pairs[:min(len(pairs), end-next)]
				if bra != nil {
					byTask[task] += swapSlope(bra, s.rows, block, pairs, x.run)
					f.applyInList(bra, block, pairs, x.run)
				}
				f.applyInList(s.rows, block, pairs, x.run)
				next += len(pairs)
			}
		})
		if err != nil {
			return 0, err
		}
		slope += f.weight * addUp(byTask, itself)
	}
	return slope, nil
}

// applyInList is the swap kernel for runs of single amplitudes, in the block that starts at first.
func (f partialSwap) applyInList(rows []row, first int, pairs [][2]uint32, run int) {
	for _, pair := range pairs {
		for k := range uint(run) {
			a, b := uint(first)+uint(pair[0])+k, uint(first)+uint(pair[1])+k
			x, i, y, j := &rows[a/lanes], a%lanes, &rows[b/lanes], b%lanes
			y.im[j], x.re[i] = times(y.im[j], x.re[i], f.cos, f.sin)
			x.im[i], y.re[j] = times(x.im[i], y.re[j], f.cos, f.sin)
		}
	}
}

// swapSlope returns the part of Im⟨bra|SWAP|ket⟩ that comes from the same amplitudes.
func swapSlope(bra, ket []row, first int, pairs [][2]uint32, run int) (sum float64) {
	term := func(a, b uint) float64 {
		x, i, y, j := &bra[a/lanes], a%lanes, &ket[b/lanes], b%lanes
		return x.re[i]*y.im[j] - x.im[i]*y.re[j]
	}
	for _, pair := range pairs {
		for k := range uint(run) {
			a, b := uint(first)+uint(pair[0])+k, uint(first)+uint(pair[1])+k
			sum += term(a, b) + term(b, a)
		}
	}
	return sum
}

func (s *tours) overlap(ctx context.Context, with space) (complex128, error) {
	other, alike := with.(*tours)
	if !alike || s.n != other.n {
		return 0, errLayout
	}
	return s.overlapWith(ctx, other.list)
}

func (s *tours) sample(ctx context.Context, shots int, source *rand.PCG) (counts []Count, err error) {
	var perms multinomial.Weights
	for rank := range s.count {
		perms.Add(s.probability(rank))
	}
	for rank, hits := range perms.Split(rand.New(source), shots) {
		state := newState(s.n)
		s.unrank(state, rank)
		counts = append(counts, Count{state, hits})
	}
	return counts, ctx.Err()
}

func (s *tours) likeliest(ctx context.Context, count int, _ grain) ([]Outcome, error) {
	return s.likeliestBy(s.probability, count), ctx.Err()
}
