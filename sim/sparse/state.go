package sparse

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"

	"qwoac/circuit"
	"qwoac/internal/parallel"
)

const (
	batchLanes = 4096
	shardTerms = 4096 // so that a shard's sums stay in cache

	probeLanes   = 8
	probeCluster = 8 // qubits: larger clusters cost more than the cuts they save
)

// State is a superposition of basis states. After an error it holds nothing of use.
type State struct {
	// Progress, if set, is told how many gates of each Apply are done.
	Progress func(done, total int)

	width, limit int
	terms
	lost float64
}

// terms lists basis states with their amplitudes.
type terms struct {
	stride     int
	states     []uint64
	amplitudes []complex128
}

func (t *terms) at(i int) Basis { return t.states[i*t.stride:][:t.stride] }

func (t *terms) add(basis Basis, amplitude complex128) {
	t.states, t.amplitudes = append(t.states, basis...), append(t.amplitudes, amplitude)
}

// NewState returns a state of so many qubits with no terms yet, which may grow to limit terms.
func NewState(width, limit int) *State {
	return &State{width: width, limit: limit, terms: terms{stride: Words(width)}}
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
		length, err := s.nextCut(gates, values)
		if err != nil {
			return err
		}
		err = s.applyPiece(ctx, gates[:length], values)
		for errors.Is(err, ErrSpread) && !errors.Is(err, errFull) && length > 1 {
			length /= 2 // the probe's few lanes missed what others do
			err = s.applyPiece(ctx, gates[:length], values)
		}
		if err != nil {
			return err
		}
		if gates = gates[length:]; s.Progress != nil {
			s.Progress(total-len(gates), total)
		}
	}
	return nil
}

// nextCut follows a few of the state's terms through the gates, and returns the length of the
// piece that takes most gates for each term it makes of them. Any cut gives the same state.
func (s *State) nextCut(gates []circuit.Gate, values []float64) (int, error) {
	var sample []uint64
	for i := range uint64(probeLanes) {
		sample = append(sample, s.at(int(Basis{i}.hash()>>1%uint64(len(s.amplitudes))))...)
	}
	probe := NewBatch(s.width)
	probe.MaxEntangled = probeCluster
	probe.Load(sample)
	length, best := 1, 0.0
	var unsettled []circuit.Qubit
	for i := range gates {
		if err := probe.Apply(gates[i:i+1], values); errors.Is(err, ErrSpread) {
			break
		} else if err != nil {
			return 0, err
		}
		for _, q := range gates[i].Operands() {
			if !slices.Contains(unsettled, q) {
				unsettled = append(unsettled, q)
			}
		}
		unsettled = slices.DeleteFunc(unsettled, probe.settle)
		if gain := float64(i+1) / spread(probe.superposed(unsettled)); gain >= best {
			length, best = i+1, gain
		}
	}
	return length, nil
}

// applyPiece changes nothing unless it succeeds.
func (s *State) applyPiece(ctx context.Context, gates []circuit.Gate, values []float64) error {
	p := newPiece(&s.terms, gates)
	if err := p.run(ctx, s.width, values, s.limit); err != nil {
		return err
	}
	shards := p.shards()
	sums, lost := make([]terms, len(shards)), make([]float64, len(shards))
	err := parallel.Each(ctx, len(shards), func() func(int) error {
		adder := adder{set: basisSet{stride: s.stride}}
		return func(i int) (err error) {
			sums[i], lost[i], err = adder.sum(p, shards[i])
			return err
		}
	})
	if err != nil {
		return err
	}
	s.states, s.amplitudes = s.states[:0], s.amplitudes[:0]
	var dropped float64
	for i, sum := range sums {
		s.states, s.amplitudes = append(s.states, sum.states...), append(s.amplitudes, sum.amplitudes...)
		dropped += lost[i]
	}
	s.lost += math.Sqrt(dropped) + p.lost
	return nil
}
