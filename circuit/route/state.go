package route

// vacant is the holder of a site that has no wire, and so is 0.
const vacant wire = -1

// opSet is a set of ops within reach: bit k stands for the op k after the current one.
type opSet = uint64

// state is one way to have come this far.
type state struct {
	cost   price   // so far, above what the gates would take on ordinary couplers with no routing
	score  price   // and a guess at the swaps to come
	hash   uint64  // of the layout of the wires that are needed soon
	done   opSet   // the ops that have run ahead of their turn
	trail  int32   // the last of its moves
	heirs  int32   // the chosen candidates that have yet to take their copy
	memory []int16 // place and holder together, so that one copy takes both
	place  []site  // by wire
	holder []wire  // by site
	last   []past  // by wire
}

// past is what last happened to a wire, which sets the price of swapping it.
type past struct {
	partner wire // that it shared its last op with, if a swap of the two can still merge into that op
	crossCX int8 // what the swap would then add
	zero    bool // nothing has happened, or the wire is back at 0
}

var (
	sealed    = past{partner: vacant}
	stillZero = past{partner: vacant, zero: true}
)

func newState(wires, sites int) *state {
	memory := make([]int16, wires+sites+1)
	return &state{memory: memory, place: memory[:wires], holder: memory[wires:], last: make([]past, wires)}
}

func (s *state) copyFrom(other *state) {
	s.cost, s.score, s.hash, s.done, s.trail = other.cost, other.score, other.hash, other.done, other.trail
	copy(s.memory, other.memory)
	copy(s.last, other.last)
}

// put moves a wire to a site, and leaves its old site to the caller.
func (s *state) put(x wire, at site) {
	s.holder[at] = x
	if x != vacant {
		s.place[x] = at
	}
}

func (s *state) swap(a, b site) {
	x, y := s.holder[a], s.holder[b]
	s.put(x, b)
	s.put(y, a)
}

func (s *state) isZero(x wire) bool { return x == vacant || s.last[x].zero }

// seal notes that something has come after a wire's last op.
func (s *state) seal(x wire) {
	if !s.isZero(x) {
		s.last[x] = sealed
	}
}

// crossable reports whether the last thing that happened to each of two wires was one op on both.
func (s *state) crossable(x, y wire) bool {
	return x != vacant && y != vacant && s.last[x].partner == y && s.last[y].partner == x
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

// firstState has the fixed wires at their starting sites.
func firstState(g *graph, p *program, start []site) *state {
	st := newState(p.width, len(g.qubits))
	st.trail = -1
	for i := range st.holder {
		st.holder[i] = vacant
	}
	for x := range st.place {
		st.place[x], st.last[x] = g.nowhere, sealed
		if p.zeroed[x] {
			st.last[x] = stillZero
		}
	}
	for _, x := range p.fixed {
		st.put(x, start[x])
	}
	return st
}

// release takes their places from the wires that an op has left 0.
func (s *state) release(o *op, nowhere site) {
	for i, x := range o.wires {
		if o.dies[i] {
			s.holder[s.place[x]], s.last[x] = vacant, stillZero
			s.put(x, nowhere)
		}
	}
}

// change makes a move, when o is the current op.
func (s *state) change(action action, a, b int16, o *op) {
	switch action {
	case swap, cross:
		s.seal(s.holder[a])
		s.seal(s.holder[b])
		s.swap(a, b)
	case bridge:
		s.seal(s.holder[a])
		s.last[o.wires[0]], s.last[o.wires[1]] = sealed, sealed
		s.done |= 1
	case settle:
		s.put(b, a)
	case exchange:
		for _, pair := range o.exchange {
			s.last[pair[0]], s.last[pair[1]] = sealed, sealed
			s.swap(s.place[pair[0]], s.place[pair[1]])
		}
	}
}
