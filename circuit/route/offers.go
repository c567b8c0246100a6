package route

import "math/bits"

func (s *search) offerStay(st *state) {
	s.candidates = append(s.candidates, candidate{from: st, score: st.score, hash: st.hash})
}

// offerSites offers a wire the vacant sites nearest to its first partner.
func (s *search) offerSites(st *state, x wire) {
	anchor := s.nowhere
	for _, pulls := range [][]pull{s.window.byWire[x], s.window.pulls} {
		for i := 0; i < len(pulls) && anchor == s.nowhere; i++ {
			anchor = st.place[pulls[i].b]
		}
	}
	if anchor == s.nowhere {
		anchor = st.place[0] % s.nowhere
	}
	offered := int32(0)
	for at := range s.flood.nearest(s.graph, anchor, nil) {
		if st.holder[at] != vacant {
			continue
		}
		s.candidates = append(s.candidates, candidate{
			from: st, action: settle, a: at, b: x,
			score: st.score + s.window.shift(s.graph, st, x, at, st.done),
			hash:  st.hash ^ mark(x, s.nowhere) ^ mark(x, at),
		})
		if offered++; offered == tSites {
			break
		}
	}
}

// offerSteps offers each swap that brings an op's wires closer, so that the search always ends.
func (s *search) offerSteps(st *state, o *op) {
	ready := s.ready(st)
	for i, x := range o.wires {
		from := st.place[x]
		toOther := s.detours[st.place[o.wires[1-i]]]
		for _, l := range s.links[from] {
			if toOther[l.to] >= toOther[from] {
				continue
			}
			s.offerSwap(st, from, l.to, l.price, ready)
			if i == 0 && o.cx == 1 && toOther[from] == 1 && tBridge > 0 {
				s.offerBridge(st, l, s.gatePrice(l.to, st.place[o.wires[1]]))
			}
		}
	}
}

// ready returns the later ops that could run now, where their wires stand.
func (s *search) ready(st *state) (ready uint64) {
	if tFlush == 0 {
		return 0
	}
	blocked := uint64(1) // as an op's after counts them, the nearest first
	ops := s.ops[s.step:min(s.step+reach, len(s.ops))]
	for k := 1; k < len(ops) && ops[k].group == ops[0].group; k++ {
		o := &ops[k]
		switch {
		case st.done>>k&1 == 1:
			blocked <<= 1
		case o.after&blocked == 0 && !o.born[0] && !o.born[1] && !o.dies[0] && !o.dies[1] &&
			st.place[o.wires[0]] != s.nowhere && st.place[o.wires[1]] != s.nowhere &&
			s.detours[st.place[o.wires[0]]][st.place[o.wires[1]]] == 0:
			ready |= 1 << k
			blocked <<= 1
		default:
			blocked = blocked<<1 | 1
		}
	}
	return ready
}

// due returns the ready ops on two wires, and those that they wait for.
func (s *search) due(ready uint64, x, y wire) (due uint64) {
	for wanted := uint64(0); ready != 0; {
		k := bits.Len64(ready) - 1
		ready &^= 1 << k
		if o := &s.ops[s.step+k]; wanted>>k&1 == 1 || o.wires[0] == x || o.wires[1] == x || o.wires[0] == y || o.wires[1] == y {
			due |= 1 << k
			wanted |= bits.Reverse64(o.after) >> (64 - k)
		}
	}
	return due
}

// offerSwap offers to swap two neighbours. Ops that are ready on them run first, while they still can.
func (s *search) offerSwap(st *state, a, b site, each price, ready uint64) {
	x, y := st.holder[a], st.holder[b]
	c := candidate{from: st, action: swap, a: a, b: b, hash: st.hashAfterSwap(a, b)}
	if st.crossable(x, y) {
		c.action, c.cost = cross, price(st.last[x]&1)*each
	} else if c.cost = st.swapCX(x, y) * each; c.cost == 3*each && ready != 0 {
		c.first = s.due(ready, x, y)
		if c.first != 0 {
			if o := &s.ops[s.step+bits.Len64(c.first)-1]; o.wires == [2]wire{x, y} || o.wires == [2]wire{y, x} {
				c.action, c.cost = cross, price(o.cross)*each
			}
		}
	}
	skip := st.done | c.first
	c.score = st.score + c.cost + s.window.shift(s.graph, st, x, b, skip) + s.window.shift(s.graph, st, y, a, skip)
	s.candidates = append(s.candidates, c)
}

// offerBridge offers to run the current op's CX across the site between its wires.
func (s *search) offerBridge(st *state, first link, second price) {
	cost := 2*first.price + 2*second - unit
	if st.isZero(st.holder[first.to]) {
		cost -= second
	}
	s.candidates = append(s.candidates, candidate{
		from: st, action: bridge, a: first.to, cost: cost,
		score: st.score + cost - price(tFront), hash: st.hash + 1,
	})
}

func (s *search) offerExchange(st *state, o *op) {
	s.offerStay(st)
	flip := func() {
		for _, pair := range o.exchange {
			st.swap(st.place[pair[0]], st.place[pair[1]])
		}
	}
	before := s.window.strain(s.graph, st)
	flip()
	s.candidates = append(s.candidates, candidate{
		from: st, action: exchange, score: st.score - before + s.window.strain(s.graph, st), hash: st.hash,
	})
	flip()
}
