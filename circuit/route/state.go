package route

import "math/bits"

// vacant is the holder of a site that has no wire, and so is 0.
const vacant wire = -1

// state is one way to have come this far.
type state struct {
	cost   price  // of the gates so far
	score  price  // and the strain
	hash   uint64 // of the layout
	done   uint64 // bit k: the op k after the current one has run
	trail  int32  // the last of its moves
	heirs  int32  // the chosen candidates that have yet to take their copy
	memory []int16
	place  []site // by wire
	holder []wire // by site
	// last is, by wire, what a swap would find there: a partner and the price of crossing their
	// last op, as partner<<1 | cross, or else one of the values below.
	last []int16
}

const (
	sealed    = -1 // nothing that a swap could merge with
	stillZero = -2
)

func newState(wires, sites int) *state {
	memory := make([]int16, 2*wires+sites+1)
	return &state{memory: memory, place: memory[:wires], last: memory[wires : 2*wires], holder: memory[2*wires:]}
}

func (s *state) copyFrom(other *state) {
	s.cost, s.score, s.hash, s.done, s.trail = other.cost, other.score, other.hash, other.done, other.trail
	copy(s.memory, other.memory)
}

// mark is a wire's share of the hash.
func mark(x wire, at site) uint64 {
	if x == vacant {
		return 0
	}
	high, low := bits.Mul64(uint64(x)<<32|uint64(at)+0x9e3779b97f4a7c15, uint64(at)<<32|uint64(x)+0xd1342543de82ef95)
	return high ^ low
}

// put moves a wire to a site, and leaves its old site to the caller.
func (s *state) put(x wire, at site) {
	s.holder[at] = x
	if x != vacant {
		s.hash ^= mark(x, s.place[x]) ^ mark(x, at)
		s.place[x] = at
	}
}

func (s *state) swap(a, b site) {
	x, y := s.holder[a], s.holder[b]
	s.put(x, b)
	s.put(y, a)
}

// hashAfterSwap returns the hash that swap would leave.
func (s *state) hashAfterSwap(a, b site) uint64 {
	x, y := s.holder[a], s.holder[b]
	return s.hash ^ mark(x, a) ^ mark(x, b) ^ mark(y, a) ^ mark(y, b)
}

func (s *state) isZero(x wire) bool { return x == vacant || s.last[x] == stillZero }

// seal notes that something has come after a wire's last op.
func (s *state) seal(x wire) {
	if !s.isZero(x) {
		s.last[x] = sealed
	}
}

// crossable reports whether the last thing that happened to each of two wires was one op on both.
func (s *state) crossable(x, y wire) bool {
	return x != vacant && y != vacant && s.last[x]>>1 == y && s.last[y]>>1 == x
}

// swapCX returns the CX that a swap takes, other than by crossing an op.
func (s *state) swapCX(x, y wire) price {
	switch first, second := s.isZero(x), s.isZero(y); {
	case first && second:
		return 0
	case first || second:
		return 2
	}
	return 3
}
