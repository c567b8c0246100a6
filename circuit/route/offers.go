package route

import "math/bits"

// sitesOffered is how many places a work qubit may choose from.
const sitesOffered = 6

// propose returns a candidate for a move at some cost, which has yet to shift any wire.
func propose(st *state, action action, a, b int16, cost price) candidate {
	return candidate{from: st, action: action, a: a, b: b, cost: cost, score: st.score + cost, hash: st.hash}
}

func (s *search) offerStay(st *state) {
	s.candidates = append(s.candidates, propose(st, stay, 0, 0, 0))
}

// offerSites offers a wire the vacant sites nearest to its first partner.
func (s *search) offerSites(st *state, x wire) {
	anchor := s.nowhere
	for _, pulls := range [][]pull{s.window.wires[x].pulls, s.window.pulls} {
		for i := 0; i < len(pulls) && anchor == s.nowhere; i++ {
			anchor = st.place[pulls[i].b]
		}
	}
	if anchor == s.nowhere { // any wire will do, or else site 0
		anchor = st.place[0] % s.nowhere
	}
	offered := 0
	for at := range s.flood.nearest(s.graph, anchor, nil) {
		if st.holder[at] != vacant {
			continue
		}
		c := propose(st, settle, at, x, 0)
		s.window.shift(s.graph, &c, x, at)
		s.candidates = append(s.candidates, c)
		if offered++; offered == sitesOffered {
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
			if i == 0 && o.cx == 1 && toOther[from] == 1 {
				s.offerBridge(st, l, s.gatePrice(l.to, st.place[o.wires[1]]))
			}
		}
	}
}

// ready returns the later ops that could run now: their wires are neighbours, and all that they wait
// for has run or is ready too. An op that frees a work qubit keeps its turn.
func (s *search) ready(st *state) (ready opSet) {
	ops := s.ops[s.step:min(s.step+reach, len(s.ops))]
	for k := 1; k < len(ops) && ops[k].group == ops[0].group; k++ {
		o := &ops[k]
		if st.done>>k&1 == 1 || o.waitsFor(k)&^(st.done|ready) != 0 || o.dies != [2]bool{} {
			continue
		}
		if a, b := st.place[o.wires[0]], st.place[o.wires[1]]; a != s.nowhere && b != s.nowhere && s.detours[a][b] == 0 {
			ready |= 1 << k
		}
	}
	return ready
}

// due returns the ready ops on two wires, and those that they wait for.
func (s *search) due(ready opSet, x, y wire) (due opSet) {
	var awaited opSet
	for ready != 0 { // from the last op back
		k := bits.Len64(ready) - 1
		ready &^= 1 << k
		if o := &s.ops[s.step+k]; awaited>>k&1 == 1 || o.has(x) || o.has(y) {
			due |= 1 << k
			awaited |= o.waitsFor(k)
		}
	}
	return due
}

// offerSwap offers to swap two neighbours. Ops that are ready on them run first, while they still can.
func (s *search) offerSwap(st *state, a, b site, each price, ready opSet) {
	x, y := st.holder[a], st.holder[b]
	action, cx, first := swap, st.swapCX(x, y), opSet(0)
	if st.crossable(x, y) {
		action, cx = cross, price(st.last[x].crossCX)
	} else if cx == 3 { // an op might leave a qubit no longer 0
		if first = s.due(ready, x, y); first != 0 {
			if last := &s.ops[s.step+bits.Len64(first)-1]; last.joins(x, y) {
				action, cx = cross, price(last.cross)
			}
		}
	}
	c := propose(st, action, a, b, cx*each)
	c.first = first
	s.window.shift(s.graph, &c, x, b)
	s.window.shift(s.graph, &c, y, a)
	s.candidates = append(s.candidates, c)
}

// offerBridge offers to run the current op's CX across the site between its wires.
func (s *search) offerBridge(st *state, first link, second price) {
	cost := 2*first.price + 2*second - unit
	if st.isZero(st.holder[first.to]) {
		cost -= second
	}
	c := propose(st, bridge, first.to, 0, cost)
	c.score, c.hash = c.score-currentPull, ^c.hash
	s.candidates = append(s.candidates, c)
}

// offerExchange offers the state with and without the exchange of the call that an op ends.
func (s *search) offerExchange(st *state, o *op) {
	for _, action := range []action{exchange, stay} { // the second flip undoes the first
		for _, pair := range o.exchange {
			st.swap(st.place[pair[0]], st.place[pair[1]])
		}
		s.window.assess(s.graph, st)
		s.candidates = append(s.candidates, propose(st, action, 0, 0, 0))
	}
}
