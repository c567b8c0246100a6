package sparse

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"qwoac/circuit"
	"qwoac/internal/parallel"
)

// errFull is the ErrSpread that a shorter piece would not cure.
var errFull = fmt.Errorf("%w", ErrSpread)

// piece is some gates, and what they do to each distinct input that a state gives them.
type piece struct {
	gates   []circuit.Gate
	support Basis // the qubits the gates touch
	before  *terms
	inputs  basisSet
	inputOf []int32 // by term
	images  []image // by batch of inputs
	lost    float64
	room    atomic.Int64 // how many more terms the result may have
}

// image holds the results of a batch: those of lane i run from starts[i] to starts[i+1].
type image struct {
	terms
	starts []int32
	lost   float64
}

func newPiece(before *terms, gates []circuit.Gate) *piece {
	p := &piece{gates: gates, before: before, support: make(Basis, before.stride), inputs: basisSet{stride: before.stride}}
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
		return func(i int) error {
			batch.Load(batches[i])
			if err := batch.Apply(p.gates, values); err != nil {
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

// outside writes the part of a term that the gates do not touch.
func (p *piece) outside(term int, rest Basis) {
	for w, word := range p.before.at(term) {
		rest[w] = word &^ p.support[w]
	}
}

// shards groups the terms so that only those of one group can interfere.
func (p *piece) shards() [][]int32 {
	shards := make([][]int32, 1+len(p.inputOf)/shardTerms)
	rest := make(Basis, len(p.support))
	for term := range p.inputOf {
		p.outside(term, rest)
		shard := &shards[uint64(uint32(rest.hash()>>8))*uint64(len(shards))>>32]
		*shard = append(*shard, int32(term))
	}
	return shards
}

// adder adds up the images of terms.
type adder struct {
	set  basisSet
	sums []complex128
}

// sum returns what a shard becomes, and the probability it dropped as noise.
func (a *adder) sum(p *piece, shard []int32) (result terms, lost float64, err error) {
	a.set.clear()
	a.sums = a.sums[:0]
	rest, basis := make(Basis, a.set.stride), make(Basis, a.set.stride)
	room, largest := p.room.Load(), 0.0
	for _, term := range shard {
		p.outside(int(term), rest)
		factor := p.before.amplitudes[term]
		if norm(factor) > largest {
			largest = norm(factor)
		}
		out, lane := &p.images[p.inputOf[term]/batchLanes], p.inputOf[term]%batchLanes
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
			return terms{}, 0, errFull
		}
	}
	if p.room.Add(-int64(len(a.sums))) < 0 {
		return terms{}, 0, errFull
	}
	result = terms{a.set.stride, make([]uint64, 0, len(a.set.states)), make([]complex128, 0, len(a.sums))}
	for i, sum := range a.sums {
		if norm(sum) > negligible*negligible*largest {
			result.add(a.set.at(i), sum)
		} else {
			lost += norm(sum)
		}
	}
	return result, lost, nil
}
