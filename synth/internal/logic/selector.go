package logic

import (
	"math/bits"
	"slices"

	"qwoac/circuit"
)

// literal demands a value of one bit of a word.
type literal struct {
	bit int
	set bool
}

// Cube is a condition on a word: some of its bits, highest first, have given values.
type Cube []literal

// Either returns the shortest cube that, among the codes below count, holds for exactly x and y.
// They must be equal or differ in one bit.
func Either(x, y, count int) (cube Cube) {
	for bit := bits.Len(uint(count-1)) - 1; bit >= 0; bit-- {
		if (x^y)>>bit&1 == 0 && x&y|1<<bit < count {
			cube = append(cube, literal{bit, x>>bit&1 == 1})
		}
	}
	return cube
}

// GrayPath lists the codes below count so that each differs from the one before in one bit.
func GrayPath(count int) []int {
	if count == 1 {
		return []int{0}
	}
	// Walk the codes with the top bit first. The rest are a whole cube, entered wherever that ends.
	top := 1 << (bits.Len(uint(count-1)) - 1)
	path := GrayPath(count - top)
	entry := path[len(path)-1]
	for i := range path {
		path[i] |= top
	}
	for i := range top {
		path = append(path, entry^i^i>>1)
	}
	return path
}

// Selector tests one word against a series of cubes, and keeps the ANDs that one shares with the
// next. It adds no phase. Until Clear, bits of the word may be left flipped.
type Selector struct {
	b     *Builder
	word  Word
	held  Cube
	flags Word // flags[l] is 1 when held[:l+1] holds
}

// Selector returns a selector for a word.
func (b *Builder) Selector(word Word) *Selector { return &Selector{b: b, word: word} }

// Select returns a qubit that is 1 when a cube, which is not empty, holds. It lasts until the next call.
func (s *Selector) Select(cube Cube) circuit.Qubit {
	shared := 0
	for shared < min(len(cube), len(s.held)) && cube[shared] == s.held[shared] {
		shared++
	}
	if shared < min(len(cube), len(s.held)) && cube[shared].bit == s.held[shared].bit {
		keep := shared + 1
		if keep < min(len(cube), len(s.held)) && cube[keep] == s.held[keep] {
			keep++
		}
		s.truncate(keep)
		s.negate(shared)
	} else {
		s.truncate(shared)
	}
	for _, l := range cube[len(s.held):] {
		s.push(l)
	}
	return s.flags[len(s.flags)-1]
}

// Clear restores the word and returns the work qubits.
func (s *Selector) Clear() { s.truncate(0) }

func (s *Selector) push(l literal) {
	flag := s.word[l.bit]
	if !l.set {
		s.b.X(flag)
	}
	if depth := len(s.flags); depth > 0 {
		flag = s.b.Borrow()
		s.b.Toffoli(s.word[l.bit], s.flags[depth-1], flag)
	}
	s.held, s.flags = append(s.held, l), append(s.flags, flag)
}

func (s *Selector) truncate(depth int) {
	for level, l := range slices.Backward(s.held) {
		if level < depth {
			break
		}
		if level > 0 {
			s.b.Toffoli(s.word[l.bit], s.flags[level-1], s.flags[level])
			s.b.Release(s.flags[level])
		}
		if !l.set {
			s.b.X(s.word[l.bit])
		}
	}
	s.held, s.flags = s.held[:depth], s.flags[:depth]
}

// negate flips the literal at a level that has at most one more above it. Each flag changes by
// its own AND with that literal left out.
func (s *Selector) negate(level int) {
	if next := level + 1; next < len(s.held) {
		if bit := s.word[s.held[next].bit]; level == 0 {
			s.b.CX(bit, s.flags[next])
		} else {
			s.b.Toffoli(bit, s.flags[level-1], s.flags[next])
		}
	}
	if level > 0 {
		s.b.CX(s.flags[level-1], s.flags[level])
	}
	s.b.X(s.word[s.held[level].bit])
	s.held[level].set = !s.held[level].set
}
