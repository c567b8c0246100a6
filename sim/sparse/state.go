package sparse

import (
	"context"
	"errors"
	"iter"
	"maps"
	"math"

	"qwoac/circuit"
	"qwoac/internal/parallel"
)

const (
	batchLanes = 4096
	shardTerms = 4096 // so that a shard's sums stay in cache

	pieceAmplitudes = 1 << 16 // in one cluster, beyond which a cut is cheaper

)

// State is a superposition of basis states. After an error it holds nothing of use.
type State struct {
	// Progress, if set, is told how many gates of each Apply are done.
	Progress func(done, total int)

	width, limit int
	terms
	frames frames // empty between calls of Apply
	lost   float64
	shards []shard // kept for its memory
}

// terms lists basis states with their amplitudes.
type terms struct {
	stride     int
	states     []uint64
	amplitudes []complex128
}

func (t *terms) at(i int) Basis { return t.states[i*t.stride:][:t.stride] }

func (t *terms) clear() { t.states, t.amplitudes = t.states[:0], t.amplitudes[:0] }

func (t *terms) add(basis Basis, amplitude complex128) {
	for _, word := range basis { // quicker than a call to copy one or two
		t.states = append(t.states, word)
	}
	t.amplitudes = append(t.amplitudes, amplitude)
}

// NewState returns a state of so many qubits with no terms yet, which may grow to limit terms.
func NewState(width, limit int) *State {
	return &State{width: width, limit: limit, terms: terms{stride: Words(width)}, frames: frames{}}
}

// Clear removes every term, and keeps the memory for the next ones.
func (s *State) Clear() {
	s.clear()
	clear(s.frames)
	s.lost = 0
}

// Add gives an amplitude to a basis state that has none.
func (s *State) Add(basis Basis, amplitude complex128) { s.add(basis[:s.stride], amplitude) }

// All yields each basis state that has an amplitude. The basis must not be changed.
func (s *State) All() iter.Seq2[Basis, complex128] {
	return func(yield func(Basis, complex128) bool) {
		for i, a := range s.amplitudes {
			if !yield(s.at(i), a) {
				return
			}
		}
	}
}

// Lost adds up the norms of what has been dropped as rounding noise, for a state of norm 1.
func (s *State) Lost() float64 { return s.lost }

// Apply runs the gates, in whose angles each symbol s has the value values[s−1]. Give it as many
// gates at a time as possible. The error wraps ErrSpread if the state outgrows its limit.
func (s *State) Apply(ctx context.Context, gates []circuit.Gate, values []float64) error {
	for total := len(gates); len(gates) > 0 && len(s.amplitudes) > 0; {
		length, err := s.applyPrefix(ctx, gates, values)
		if err != nil {
			return err
		}
		if gates = gates[length:]; s.Progress != nil {
			s.Progress(total-len(gates), total)
		}
	}
	if len(s.frames) == 0 {
		return nil
	}
	return s.applyPiece(ctx, nil, nil, nil)
}

// applyPrefix runs some of the gates, and returns how many.
func (s *State) applyPrefix(ctx context.Context, gates []circuit.Gate, values []float64) (int, error) {
	for {
		length, err := s.nextCut(gates, values)
		if err == nil {
			err = s.applyPiece(ctx, gates[:length], values, s.framesAfter(gates[:length], values))
		}
		if !errors.Is(err, ErrSpread) || length <= 1 {
			return length, err
		}
		gates = gates[:length/2] // the probe's few lanes missed what others do
	}
}

// applyPiece runs the gates, and leaves the qubits that they touch in the given frames. With no
// gates, it empties every frame. It changes nothing unless it succeeds.
func (s *State) applyPiece(ctx context.Context, gates []circuit.Gate, values []float64, after frames) error {
	p := newPiece(&s.terms, gates, s.frames, after)
	if err := p.run(ctx, s.width, values, s.limit); err != nil {
		return err
	}
	s.shards = p.deal(s.shards)
	err := parallel.Each(ctx, len(s.shards), func() func(int) error {
		adder := adder{set: basisSet{stride: s.stride}}
		return func(i int) error { return adder.sum(p, &s.shards[i]) }
	})
	if err != nil {
		return err
	}
	s.clear()
	var dropped float64
	for _, sum := range s.shards {
		s.states, s.amplitudes = append(s.states, sum.states...), append(s.amplitudes, sum.amplitudes...)
		dropped += sum.lost
	}
	maps.DeleteFunc(s.frames, func(q circuit.Qubit, _ matrix) bool { return p.support.Bit(q) })
	maps.Copy(s.frames, after)
	s.lost += math.Sqrt(dropped) + p.lost
	return nil
}
