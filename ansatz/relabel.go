package ansatz

import (
	"iter"
	"math/bits"
)

// FirstRelabelled is the first round that RelabellingShuffle takes otherwise than Shuffle.
const FirstRelabelled = 3

// RelabellingShuffle is Shuffle with a cheaper round wherever there are Shears for it. Such a round
// draws a code v ≤ m into block m, and relabels each earlier block by a permutation of 0 … m that
// takes m to v. It needs no markers. Files of format 1 follow Shuffle itself.
func RelabellingShuffle(n int) iter.Seq[ShuffleStep] { return eachRound(n, cheapestRound) }

// maxUnmarked is the largest n for which each round of RelabellingShuffle relabels or is in place.
const maxUnmarked = 9

func cheapestRound(m int) []ShuffleStep {
	if Shears(m) == nil {
		return shuffleRound(m)
	}
	steps := []ShuffleStep{{Action: Draw, M: m}}
	for j := range m {
		steps = append(steps, ShuffleStep{Relabel, m, j})
	}
	return steps
}

// Shear adds bit From of a code to its bit To, if bit If of the drawn code equals Is. It reads and
// writes the complements of both codes, in which the codes that occur are closed under such maps.
//
// With both an If and a From it is a Toffoli, and where it acts on From = 0 and To = 1 it adds a sign.
// The earlier blocks hold each code but one exactly once, and over all of them the signs cancel.
type Shear struct{ If, Is, From, To int }

// Always is the If or the From of a Shear that names no bit, and reads as 1.
const Always = -1

// Shears returns the relabelling of round m, or nil if it has none. With five codes there can be none:
// 0 … 3 are a plane, and no other four are.
func Shears(m int) (shears []Shear) {
	switch {
	case m == 5: // the complements are the words whose two high bits are not both 0
		return []Shear{{0, 1, Always, 0}, {2, 1, 1, 2}, {1, 0, 2, 1}}
	case m == 6: // they are all the words but 0; a search found none with fewer CX
		return []Shear{{1, 0, 0, 1}, {2, 0, 1, 2}, {Always, 1, 0, 1}, {Always, 1, 0, 2}, {0, 0, 2, 0}, {2, 0, 1, 2}}
	case m >= FirstRelabelled && m&(m+1) == 0: // every word is a code, so XOR will do
		for bit := range bits.Len(uint(m)) {
			shears = append(shears, Shear{bit, 1, Always, bit})
		}
	}
	return shears
}

// Relabelled returns what the shears make of a code, and whether they negate its amplitude.
func Relabelled(shears []Shear, drawn, code uint64) (image uint64, negated bool) {
	read := func(code uint64, bit int) int {
		if bit == Always {
			return 1
		}
		return int(^code >> bit & 1)
	}
	for _, s := range shears {
		switch {
		case read(drawn, s.If) != s.Is:
		case read(code, s.From) == 1:
			code ^= 1 << s.To
		case s.If != Always && read(code, s.To) == 1:
			negated = !negated
		}
	}
	return code, negated
}
