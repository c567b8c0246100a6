package dense

import "math/bits"

// A mask is a vector over GF(2): a place in memory, the difference of two places, or a parity of
// a place's bits.
type mask uint64

// dot is the parity of the bits that two masks share.
func (m mask) dot(other mask) int { return bits.OnesCount64(uint64(m&other)) & 1 }

// top is the highest bit of a mask that is not 0.
func (m mask) top() mask { return 1 << (bits.Len64(uint64(m)) - 1) }

// A span is a basis in which no mask has the top bit of an earlier one. It only grows, so
// coordinates stay valid.
type span []mask

// reduce splits m into a member of the span, given by its coordinates, and a rest.
func (s span) reduce(m mask) (coordinates, rest mask) {
	for i, b := range s {
		if m^b < m {
			m ^= b
			coordinates |= 1 << i
		}
	}
	return coordinates, m
}

func (s span) contains(m mask) bool {
	_, rest := s.reduce(m)
	return rest == 0
}

// add grows the span to hold m, and returns m's coordinates.
func (s *span) add(m mask) mask {
	coordinates, rest := s.reduce(m)
	if rest != 0 {
		coordinates |= 1 << len(*s)
		*s = append(*s, rest)
	}
	return coordinates
}

func (s *span) addAll(masks []mask) {
	for _, m := range masks {
		s.add(m)
	}
}

// dots has, in bit i, the dot product of m with masks[i].
func dots(masks []mask, m mask) mask {
	var products mask
	for i, b := range masks {
		products |= mask(b.dot(m)) << i
	}
	return products
}

// combine sums masks[i] over the bits i of coordinates.
func combine(masks []mask, coordinates mask) mask {
	var sum mask
	for ; coordinates != 0; coordinates &= coordinates - 1 {
		sum ^= masks[bits.TrailingZeros64(uint64(coordinates))]
	}
	return sum
}
