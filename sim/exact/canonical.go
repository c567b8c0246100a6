package exact

import (
	"context"
	"math/cmplx"
	"slices"

	"qwoac/ansatz"
)

// canonicalBytes is a state's amplitude, its cost and a bit, and its chance in Likeliest.
const canonicalBytes = 33

// canonical is the space of the indexed QWOA: the M canonical solutions.
type canonical struct {
	*list
	index *index
}

func newCanonical(p ansatz.Problem) *canonical {
	x := newIndex(p)
	return &canonical{newList(p, x), x}
}

func (s *canonical) run(ctx context.Context, layers []ansatz.Layer, _ ansatz.Walk, progress func(done, total int)) error {
	defer s.track(progress, len(layers)+1)()
	// The walk adds one number to every amplitude, so it shares a pass with the next layer's phase.
	next := s.start()
	for _, layer := range layers {
		next.gamma = layer.Gamma
		mean, err := s.pass(ctx, s.rows, next)
		if err != nil {
			return err
		}
		next = s.walk(layer.Time, mean)
	}
	_, err := s.pass(ctx, s.rows, next)
	return err
}

func (s *canonical) apply(ctx context.Context, stage ansatz.Stage) (err error) {
	var do pass
	switch stage.Operation {
	case ansatz.CanonicalState:
		do = s.start()
	case ansatz.Diagonal:
		do.gamma = stage.Angle
	case ansatz.CompleteWalk:
		mean, err := s.pass(ctx, s.rows, pass{})
		if err != nil {
			return err
		}
		do = s.walk(stage.Angle, mean)
	default:
		return errNoKernel
	}
	_, err = s.pass(ctx, s.rows, do)
	return err
}

// walk returns the pass that runs the walk on amplitudes with this mean. The walk is
// exp(it/(M−1))·(1 + (exp(−itM/(M−1)) − 1)·ss†), and ss† puts their mean in place of each.
func (s *canonical) walk(t float64, mean complex128) pass {
	if s.count == 1 {
		return pass{}
	}
	others := cmplx.Rect(1, t/float64(s.count-1))
	s.globalPhase *= others
	return pass{shift: (cmplx.Rect(1, -t)*cmplx.Conj(others) - 1) * mean}
}

func (s *canonical) gradient(ctx context.Context, layers []ansatz.Layer, _ ansatz.Walk) ([]ansatz.Layer, error) {
	return s.backwards(ctx, layers, func(t float64) (float64, error) {
		if s.count == 1 {
			return 0, nil
		}
		var means [2]complex128
		for i, state := range [][]row{s.bra, s.rows} {
			var err error
			if means[i], err = s.pass(ctx, state, pass{}); err != nil {
				return 0, err
			}
			if _, err = s.pass(ctx, state, s.walk(-t, means[i])); err != nil {
				return 0, err
			}
		}
		m := float64(s.count) // ⟨bra|ss†|ket⟩ is M times the product of the means
		return m * m / (m - 1) * imag(cmplx.Conj(means[0])*means[1]), nil
	})
}

func (s *canonical) overlap(ctx context.Context, with space) (complex128, error) {
	other, alike := with.(*canonical)
	if !alike || !slices.EqualFunc(s.index.finishes, other.index.finishes, slices.Equal) {
		return 0, errLayout
	}
	return s.overlapWith(ctx, other.list)
}
