package sparse

import (
	"slices"

	"qwoac/circuit"
)

// Basis is a basis state: qubit q is bit q%64 of word q/64.
type Basis []uint64

// Words returns the length of a Basis of so many qubits.
func Words(width int) int { return max(1, (width+63)/64) }

// Bit reports whether the qubit is 1.
func (b Basis) Bit(q circuit.Qubit) bool { return b[q>>6]>>(q&63)&1 == 1 }

// Flip changes the qubit from 0 to 1, or back.
func (b Basis) Flip(q circuit.Qubit) { b[q>>6] ^= 1 << (q & 63) }

func (b Basis) hash() uint64 {
	var h uint64
	for _, word := range b {
		h = (h ^ word) * 0x9e3779b97f4a7c15
		h ^= h >> 32
	}
	return h * 0xd6e8feb86659fd93
}

// basisSet numbers distinct basis states in the order it first sees them.
type basisSet struct {
	stride, count int
	states        []uint64 // stride words each
	slots         []int32  // open addressing: a state's number plus 1
}

func (s *basisSet) at(i int) Basis { return s.states[i*s.stride:][:s.stride] }

func (s *basisSet) clear() {
	const oversized = 64 // slots for each state: one large set must not slow the small ones after it
	if len(s.slots) > oversized*max(s.count, shardTerms) {
		s.slots = nil
	}
	s.states, s.count = s.states[:0], 0
	clear(s.slots)
}

// number returns the state's number, adding it if it is new.
func (s *basisSet) number(b Basis) int {
	if 4*s.count >= len(s.slots) {
		s.slots = make([]int32, max(256, 4*len(s.slots)))
		for i := range s.count {
			*s.slot(s.at(i)) = int32(i + 1)
		}
	}
	slot := s.slot(b)
	if *slot == 0 {
		for _, word := range b { // quicker than a call to copy one or two
			s.states = append(s.states, word)
		}
		s.count++
		*slot = int32(s.count)
	}
	return int(*slot - 1)
}

func (s *basisSet) slot(b Basis) *int32 {
	for i := int(b.hash() >> 33); ; i++ {
		slot := &s.slots[i&(len(s.slots)-1)]
		if *slot == 0 || slices.Equal(s.at(int(*slot-1)), b) {
			return slot
		}
	}
}

// transpose exchanges the rows and columns of a square of bits.
func transpose(square *[64]uint64) {
	swapCorners(square, 32, 0x00000000ffffffff)
	swapCorners(square, 16, 0x0000ffff0000ffff)
	swapCorners(square, 8, 0x00ff00ff00ff00ff)
	swapCorners(square, 4, 0x0f0f0f0f0f0f0f0f)
	swapCorners(square, 2, 0x3333333333333333)
	swapCorners(square, 1, 0x5555555555555555)
}

// swapCorners exchanges the two off-diagonal blocks of that size, in every block of twice the size.
func swapCorners(square *[64]uint64, size int, mask uint64) {
	for i := 0; i < 64; i = (i + size + 1) &^ size {
		moved := (square[i&63]>>size ^ square[(i+size)&63]) & mask
		square[i&63] ^= moved << size
		square[(i+size)&63] ^= moved
	}
}
