package sparse

import (
	"context"
	"slices"
	"sync/atomic"

	"qwoac/circuit"
	"qwoac/internal/parallel"
)

// piece is some gates, and what they do to each distinct input that a state gives them.
type piece struct {
	gates    []circuit.Gate
	support  Basis // the qubits the gates touch
	before   *terms
	from, to frames
	inputs   basisSet
	inputOf  []int32 // by term
	images   []image // by batch of inputs
	lost     float64
	room     atomic.Int64 // how many more terms the result may have
}

// image holds the results of a batch: those of lane i run from starts[i] to starts[i+1].
type image struct {
	terms
	starts []int32
	lost   float64
}

func newPiece(before *terms, gates []circuit.Gate, from, to frames) *piece {
	p := &piece{gates: gates, before: before, from: from, to: to, support: make(Basis, before.stride)}
	p.inputs.stride = before.stride
	if len(gates) == 0 {
		for q := range from {
			p.support.Flip(q)
		}
	}
	for i := range gates {
		for _, q := range gates[i].Operands() {
			p.support[q>>6] |= 1 << (q & 63)
		}
	}
	p.inputOf = make([]int32, len(before.amplitudes))
	input := make(Basis, before.stride)
	for i := range p.inputOf {
		for w, word := range before.at(i) {
			input[w] = word & p.support[w]
		}
		p.inputOf[i] = int32(p.inputs.number(input))
	}
	return p
}

// run finds the image of every input.
func (p *piece) run(ctx context.Context, width int, values []float64, limit int) error {
	stride := p.inputs.stride
	batches := slices.Collect(slices.Chunk(p.inputs.states, batchLanes*stride))
	p.images = make([]image, len(batches))
	p.room.Store(int64(limit))
	var held atomic.Int64
	err := parallel.Each(ctx, len(batches), func() func(int) error {
		batch := NewBatch(width)
		batch.maxAmplitudes = pieceAmplitudes
		return func(i int) error {
			batch.Load(batches[i])
			if err := p.apply(batch, values); err != nil {
				return err
			}
			out := image{terms: terms{stride: stride}, starts: make([]int32, len(batches[i])/stride+1)}
			err := batch.Results(func(lane int, basis Basis, amplitude complex128) {
				out.add(basis, amplitude)
				out.starts[lane+1] = int32(len(out.amplitudes))
			})
			if held.Add(int64(len(out.amplitudes))) > 2*int64(limit)+maxResults {
				return ErrSpread
			}
			out.lost = batch.Lost()
			p.images[i] = out
			return err
		}
	})
	for _, out := range p.images {
		p.lost = max(p.lost, out.lost)
	}
	return err
}

func (p *piece) apply(batch *Batch, values []float64) error {
	for q, frame := range p.from {
		if p.support.Bit(q) {
			*batch.wires[q].frame() = frame
		}
	}
	err := batch.Apply(p.gates, values)
	for q, frame := range p.to {
		undo := frame.inverse()
		batch.wires[q].frame().then(&undo)
	}
	return err
}

// shard is some terms that can interfere with no others. It holds the part of each that the
// piece does not touch, and then what they have become.
type shard struct {
	terms
	inputs []int32 // by term
	lost   float64 // the probability dropped as noise
}

// deal divides the terms among shards, in the memory of the given ones.
func (p *piece) deal(shards []shard) []shard {
	shards = resize(shards, 1+len(p.inputOf)/shardTerms)
	for i := range shards {
		shards[i].clear()
		shards[i].stride, shards[i].inputs, shards[i].lost = len(p.support), shards[i].inputs[:0], 0
	}
	rest := make(Basis, len(p.support))
	for term, input := range p.inputOf {
		for w, word := range p.before.at(term) {
			rest[w] = word &^ p.support[w]
		}
		s := &shards[uint64(uint32(rest.hash()>>8))*uint64(len(shards))>>32]
		s.add(rest, p.before.amplitudes[term])
		s.inputs = append(s.inputs, input)
	}
	return shards
}

// adder adds up the images of terms.
type adder struct {
	set  basisSet
	sums []complex128
}

// sum replaces the terms of a shard with what they become.
func (a *adder) sum(p *piece, s *shard) error {
	a.set.clear()
	a.sums = a.sums[:0]
	basis := make(Basis, s.stride)
	room, largest := p.room.Load(), 0.0
	for term, input := range s.inputs {
		rest, factor := s.at(term), s.amplitudes[term]
		if norm(factor) > largest {
			largest = norm(factor)
		}
		out, lane := &p.images[input/batchLanes], input%batchLanes
		for i := out.starts[lane]; i < out.starts[lane+1]; i++ {
			for w, word := range out.at(int(i)) {
				basis[w] = word | rest[w]
			}
			if number := a.set.number(basis); number < len(a.sums) {
				a.sums[number] += factor * out.amplitudes[i]
			} else {
				a.sums = append(a.sums, factor*out.amplitudes[i])
			}
		}
		if int64(len(a.sums)) > room {
			return ErrSpread
		}
	}
	if p.room.Add(-int64(len(a.sums))) < 0 {
		return ErrSpread
	}
	s.clear()
	for i, sum := range a.sums {
		if norm(sum) > negligible*negligible*largest {
			s.add(a.set.at(i), sum)
		} else {
			s.lost += norm(sum)
		}
	}
	return nil
}
