package dense

import (
	"math"
	"math/bits"
	"math/cmplx"
)

const (
	laneBits = 3
	lanes    = 1 << laneBits
)

// A vector is the amplitudes at eight adjacent places. With the real parts apart from the
// imaginary ones, complex products need no shuffles.
type vector struct{ re, im [lanes]float64 }

var ones = vector{re: [lanes]float64{1, 1, 1, 1, 1, 1, 1, 1}}

func (v *vector) at(lane mask) complex128 { return complex(v.re[lane%lanes], v.im[lane%lanes]) }

func (v *vector) set(lane mask, a complex128) { v.re[lane%lanes], v.im[lane%lanes] = real(a), imag(a) }

func allZero(vectors []vector) bool {
	for i := range vectors {
		var union uint64
		for lane := range lanes {
			union |= math.Float64bits(vectors[i].re[lane]) | math.Float64bits(vectors[i].im[lane])
		}
		if union<<1 != 0 { // −0 is 0 too
			return false
		}
	}
	return true
}

type vectorWeights struct{ stay, move vector }

// A position is a vector of a block, and the entry of a table that goes with it.
type position struct{ vector, entry mask }

func (p position) plus(q position) position { return position{p.vector ^ q.vector, p.entry ^ q.entry} }

// A walk visits every sum of some positions, in the order of counting in binary.
// The assembly knows where its fields lie.
type walk struct {
	count    int                     // of visits: a power of two
	partner  position                // the way to the vector that each one mixes with
	laneFlip mask                    // and to the lane within it
	carries  [blockBits + 1]position // the move after visit n = 1, 2, …, by n's trailing zeros
}

// extend doubles the walk with a further direction.
func (w *walk) extend(direction position) {
	digit := bits.TrailingZeros(uint(w.count))
	if digit > 0 {
		direction = direction.plus(w.carries[digit-1])
	}
	w.carries[digit] = direction
	w.count *= 2
}

func (w *walk) after(visit int, p position) position {
	return p.plus(w.carries[bits.TrailingZeros(uint(visit+1))])
}

// kernels are the inner loops for one instruction set.
type kernels struct {
	name string
	// mixPairs mixes each vector visited with its partner. The walk starts at the table's entry first.
	mixPairs func(block []vector, table []vectorWeights, w *walk, first mask)
	// mixReal does the same in half the arithmetic, where every weight is real.
	mixReal func(block []vector, table []vectorWeights, w *walk, first mask)
	// mixLanes does the same where each vector is its own partner.
	mixLanes func(block []vector, table []vectorWeights, w *walk, first mask)
	// scale multiplies each vector visited by its entry.
	scale func(block, table []vector, w *walk)
	// butterflies takes each a, b that differ in the index bit stride to a·b, a·conj(b).
	butterflies func(table []vector, stride int)
}

// portable runs anywhere, and is the oracle for the others.
var portable = kernels{"portable", mixGo, mixGo, mixGo, scaleGo, butterfliesGo}

func mixGo(block []vector, table []vectorWeights, w *walk, first mask) {
	p := position{entry: first}
	for visit := range w.count {
		q := p.plus(w.partner)
		a, b := block[p.vector], block[q.vector]
		block[p.vector].mix(&table[p.entry], &a, &b, w.laneFlip)
		if q != p {
			block[q.vector].mix(&table[q.entry], &b, &a, w.laneFlip)
		}
		p = w.after(visit, p)
	}
}

func (v *vector) mix(w *vectorWeights, own, other *vector, laneFlip mask) {
	for lane := range mask(lanes) {
		v.set(lane, w.stay.at(lane)*own.at(lane)+w.move.at(lane)*other.at(lane^laneFlip))
	}
}

func scaleGo(block, table []vector, w *walk) {
	var p position
	for visit := range w.count {
		v, phases := &block[p.vector], &table[p.entry]
		for lane := range mask(lanes) {
			v.set(lane, v.at(lane)*phases.at(lane))
		}
		p = w.after(visit, p)
	}
}

func butterfliesGo(table []vector, stride int) {
	for i := 0; i < len(table); i = (i + stride + 1) &^ stride {
		low, high := &table[i], &table[i+stride]
		for lane := range mask(lanes) {
			a, b := low.at(lane), high.at(lane)
			low.set(lane, a*b)
			high.set(lane, a*cmplx.Conj(b))
		}
	}
}
