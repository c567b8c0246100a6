package sparse

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// column holds one bit for each lane.
type column []uint64

const diagonal = math.Sqrt2 / 2

var eighthTurns = [8]complex128{
	1, complex(diagonal, diagonal), 1i, complex(-diagonal, diagonal),
	-1, complex(-diagonal, -diagonal), -1i, complex(diagonal, -diagonal),
}

// phases holds each lane's phase as a product of three factors. Reversible logic only ever turns
// by eighths, and counting those in bit planes is exact and takes 64 lanes at a time.
type phases struct {
	common  complex128
	eighths [3]column
	own     []complex128
}

func (p *phases) reset(words int) {
	p.common = 1
	for i := range p.eighths {
		p.eighths[i] = resize(p.eighths[i], words)
		clear(p.eighths[i])
	}
	p.own = resize(p.own, 64*words)
	for lane := range p.own {
		p.own[lane] = 1
	}
}

func (p *phases) of(lane int) complex128 {
	w, i := lane>>6, lane&63
	turns := p.eighths[0][w]>>i&1 | p.eighths[1][w]>>i&1<<1 | p.eighths[2][w]>>i&1<<2
	return unit(p.common * eighthTurns[turns] * p.own[lane])
}

// turnAll gives every lane a phase, and returns its inverse.
func (p *phases) turnAll(phase complex128) complex128 {
	p.common = unit(p.common * phase)
	return cmplx.Conj(phase)
}

// turn gives a phase to the lanes that are set.
func (p *phases) turn(lanes column, phase complex128) {
	phase = unit(phase)
	turns := nearestEighth(phase)
	if norm(phase-eighthTurns[turns]) > roundoff*roundoff {
		for w, word := range lanes {
			for own := (*[64]complex128)(p.own[64*w:]); word != 0; word &= word - 1 {
				own[bits.TrailingZeros64(word)&63] *= phase
			}
		}
		return
	}
	if turns == 0 {
		return
	}
	ones, twos, fours := p.eighths[0][:len(lanes)], p.eighths[1][:len(lanes)], p.eighths[2][:len(lanes)]
	has1, has2, has4 := -(turns & 1), -(turns >> 1 & 1), -(turns >> 2)
	for w, word := range lanes {
		add1, add2 := word&has1, word&has2
		carry := ones[w] & add1
		fours[w] ^= word&has4 ^ (twos[w]&add2 | carry&(twos[w]^add2))
		twos[w] ^= add2 ^ carry
		ones[w] ^= add1
	}
}

func nearestEighth(phase complex128) uint64 {
	third := func(x float64) int { return int(x+1.5) & 3 } // 0, 1 or 2 near −1, 0 or 1
	return [4][4]uint64{{5, 4, 3}, {6, 0, 2}, {7, 0, 1}}[third(real(phase))][third(imag(phase))]
}

// resize returns a slice of that length, in the same memory if it fits. It may hold anything.
func resize[S ~[]E, E any](s S, length int) S {
	if length > cap(s) {
		return make(S, length, max(length, 2*cap(s)))
	}
	return s[:length]
}
