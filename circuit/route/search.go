package route

import (
	"context"
	"math/bits"
	"slices"
)

type action uint8

const (
	stay     action = iota
	swap            // sites a and b
	cross           // swap sites a and b within their last op
	bridge          // run the current op across site a
	settle          // give wire b the site a
	exchange        // use the exchange of the current op's call
	early           // run the op a after the current one
)

// move is one decision. The ops that run where they stand, in their turn, need none.
type move struct {
	action action
	a, b   int16
	step   int32 // the current op
	before int32 // the move before it in the same trail, or −1
}

// candidate is a move that a state could make.
type candidate struct {
	from   *state
	action action
	a, b   int16
	cost   price
	score  price
	hash   uint64
	first  opSet // ops to run before the move
}

// search is a beam search for a way through programs on the same wires. It can be run many times, by one goroutine.
type search struct {
	*graph
	*program
	width  int
	step   int
	window window
	flood  flood

	beam, spare []*state
	candidates  []candidate
	ranks       []uint64
	seen        []uint64
	moves       []move
}

// plan is a way through a program.
type plan struct {
	cost       price
	start, end []site // by wire
	moves      []move
}

// run returns the best plan it finds from a layout, or nil if the context ends first.
func (s *search) run(ctx context.Context, p *program, start []site, width int) *plan {
	s.begin(p, start, width)
	for s.step = range p.ops {
		if s.step%256 == 0 && ctx.Err() != nil {
			return nil
		}
		s.advance(&p.ops[s.step])
	}
	var best *state
	for _, st := range s.beam {
		for _, q := range p.measured {
			if at := st.place[q]; at != s.nowhere {
				st.cost += s.readout[at]
			}
		}
		if best == nil || st.cost < best.cost {
			best = st
		}
	}
	result := &plan{cost: best.cost, start: start, end: slices.Clone(best.place)}
	for at := best.trail; at >= 0; at = s.moves[at].before {
		result.moves = append(result.moves, s.moves[at])
	}
	slices.Reverse(result.moves)
	return result
}

func (s *search) begin(p *program, start []site, width int) {
	s.program, s.width, s.moves = p, width, s.moves[:0]
	if s.window.wires == nil {
		s.window.wires = make([]outlook, p.width)
	}
	s.seen = make([]uint64, 4<<bits.Len(uint(width)))
	s.spare = append(s.spare, s.beam...)
	s.beam = append(s.beam[:0], firstState(s.graph, p, start))
}

// advance takes every state past an op.
func (s *search) advance(o *op) {
	s.window.slide(s.ops[s.step:])
	for _, st := range s.beam {
		s.window.assess(s.graph, st)
	}
	for _, x := range o.wires {
		if s.beam[0].place[x] == s.nowhere {
			s.round(func(st *state) { s.offerSites(st, x) })
		}
	}
	apart := func(st *state) bool {
		return st.done&1 == 0 && s.detours[st.place[o.wires[0]]][st.place[o.wires[1]]] > 0
	}
	for slices.ContainsFunc(s.beam, apart) {
		s.round(func(st *state) {
			if apart(st) {
				s.offerSteps(st, o)
			} else {
				s.offerStay(st)
			}
		})
	}
	for _, st := range s.beam {
		if st.done&1 == 0 {
			s.perform(st, 0)
		}
	}
	if x, y := o.wires[0], o.wires[1]; !o.lone() {
		s.round(func(st *state) {
			if s.offerStay(st); st.crossable(x, y) {
				s.offerSwap(st, st.place[x], st.place[y], s.gatePrice(st.place[x], st.place[y]), 0)
			}
		})
	}
	if o.exchange != nil {
		s.round(func(st *state) { s.offerExchange(st, o) })
	}
	for _, st := range s.beam {
		st.done >>= 1
		st.release(o, s.nowhere)
	}
}

// perform runs the op k after the current one, whose wires are neighbours.
func (s *search) perform(st *state, k int) {
	o := &s.ops[s.step+k]
	x, y := o.wires[0], o.wires[1]
	st.done |= 1 << k
	if o.lone() {
		st.last[x] = sealed
		return
	}
	surcharge := price(o.cx) * (s.gatePrice(st.place[x], st.place[y]) - unit)
	st.cost, st.score = st.cost+surcharge, st.score+surcharge
	st.last[x], st.last[y] = past{partner: y, crossCX: o.cross}, past{partner: x, crossCX: o.cross}
}

// round lets each state offer its moves, and keeps the best of them that differ in their layout.
func (s *search) round(offer func(*state)) {
	s.candidates = s.candidates[:0]
	for _, st := range s.beam {
		offer(st)
	}
	const indexBits = 20
	lowest := s.candidates[0].score
	for i := range s.candidates {
		lowest = min(lowest, s.candidates[i].score)
	}
	s.ranks = s.ranks[:0]
	for i := range s.candidates {
		s.ranks = append(s.ranks, uint64(s.candidates[i].score-lowest)<<indexBits|uint64(i))
	}
	slices.Sort(s.ranks)
	clear(s.seen)
	chosen := s.ranks[:0]
	for _, rank := range s.ranks {
		i := rank & (1<<indexBits - 1)
		if c := &s.candidates[i]; s.isNew(c.hash + (c.from.done|c.first)*0x9e3779b97f4a7c15) {
			c.from.heirs++
			if chosen = append(chosen, i); len(chosen) == s.width {
				break
			}
		}
	}
	for _, st := range s.beam {
		if st.heirs == 0 {
			s.spare = append(s.spare, st)
		}
	}
	s.beam = s.beam[:0]
	for _, i := range chosen {
		c := &s.candidates[i]
		s.beam = append(s.beam, s.inherit(c.from))
		s.apply(s.beam[len(s.beam)-1], c)
	}
}

func (s *search) isNew(hash uint64) bool {
	hash |= 1
	mask := uint64(len(s.seen) - 1)
	for i := hash >> 32 & mask; s.seen[i] != hash; i = (i + 1) & mask {
		if s.seen[i] == 0 {
			s.seen[i] = hash
			return true
		}
	}
	return false
}

// inherit returns a copy of a state, or the state itself to its last heir.
func (s *search) inherit(from *state) (st *state) {
	if from.heirs--; from.heirs == 0 {
		return from
	}
	if last := len(s.spare) - 1; last >= 0 {
		st, s.spare = s.spare[last], s.spare[:last]
	} else {
		st = newState(len(from.place), len(s.qubits))
	}
	st.copyFrom(from)
	return st
}

func (s *search) apply(st *state, c *candidate) {
	if c.action == stay {
		return
	}
	st.cost, st.score, st.hash = st.cost+c.cost, c.score, c.hash
	for rest := c.first; rest != 0; rest &= rest - 1 {
		k := bits.TrailingZeros64(rest)
		s.perform(st, k)
		s.record(st, early, int16(k), 0)
	}
	s.record(st, c.action, c.a, c.b)
	st.change(c.action, c.a, c.b, &s.ops[s.step])
}

func (s *search) record(st *state, action action, a, b int16) {
	s.moves = append(s.moves, move{action, a, b, int32(s.step), st.trail})
	st.trail = int32(len(s.moves) - 1)
}
