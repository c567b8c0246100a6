package route

import "math/bits"

const (
	// reach is how many ops ahead a state may run, and the size of its mask of them.
	reach = 64
	// horizon is how many ops ahead steer the search.
	horizon = 112
	// foreground is how many ops ahead tell states apart. States that differ only in wires needed
	// later count as one, or the beam would fill with variants of its best state.
	foreground = 12
)

// The price of each swap that separates an op's wires, as a share of unit. These were set by
// measurement, and none is delicate: a third more or less changes gate counts by about 1%.
const (
	currentPull = 2500 // the op whose turn it is
	firstPull   = 1600 // a later op that is the next on both its wires
	faintPull   = 32   // not worth the time

	// What is left of a pull, in 256ths,
	perLayer  = 210 // after each op before it on its wires, which may well have moved by then
	perOp     = 254 // after each op before it
	perRepeat = 128 // if the same pair met within the last few ops of a wire
)

// pull is a coming op's wish that its wires be neighbours.
type pull struct {
	a, b   wire
	weight int32
	bit    opSet // the op itself; empty beyond reach
}

// outlook is what the window holds for one wire.
type outlook struct {
	pulls    []pull // each with this wire as a
	weight   int32  // what its next op inherits; 0 if it has had none
	unplaced bool   // its present place says nothing about its next op
	near     bool   // it is in the foreground
}

// window is the ops that steer the search at one step. All states share it.
type window struct {
	pulls   []pull
	wires   []outlook
	touched []wire // the near ones first
	near    int
}

// slide sets the window on some ops, of which the first is the current one. Each op pulls its wires
// together, and the less so the more comes before it.
func (w *window) slide(ops []op) {
	for _, x := range w.touched {
		w.wires[x] = outlook{pulls: w.wires[x].pulls[:0]}
	}
	w.pulls, w.touched = w.pulls[:0], w.touched[:0]
	const whole = 1 << 12 // fade is a fraction of this
	fade := int32(whole)
	for k := range min(len(ops), horizon) {
		o := &ops[k]
		a, b := w.touch(o.wires[0], k), w.touch(o.wires[1], k)
		if k > 0 { // a work qubit picks its place when its turn comes
			a.unplaced, b.unplaced = a.unplaced || o.born[0], b.unplaced || o.born[1]
		}
		inherited := min(a.weight, b.weight)
		weight := inherited * fade / whole
		if k == 0 {
			weight = currentPull
		} else if a.metLately(o.wires[1]) {
			weight = share(weight, perRepeat)
		}
		if weight > faintPull && !a.unplaced && !b.unplaced && !o.lone() {
			p := pull{o.wires[0], o.wires[1], weight, 1 << k}
			w.pulls, a.pulls, b.pulls = append(w.pulls, p), append(a.pulls, p), append(b.pulls, pull{p.b, p.a, weight, p.bit})
		}
		fade = share(fade, perOp)
		a.weight = max(1, share(inherited, perLayer))
		b.weight = a.weight
		a.unplaced, b.unplaced = a.unplaced || o.dies[0], b.unplaced || o.dies[1]
	}
}

// share returns so many 256ths of a weight.
func share(weight, parts int32) int32 { return weight * parts >> 8 }

// touch returns the outlook of a wire of the op k after the current one.
func (w *window) touch(x wire, k int) *outlook {
	o := &w.wires[x]
	if o.weight == 0 {
		o.weight, o.near, w.touched = firstPull, k < foreground, append(w.touched, x)
		if o.near {
			w.near = len(w.touched)
		}
	}
	return o
}

func (o *outlook) metLately(partner wire) bool {
	for _, p := range o.pulls[max(0, len(o.pulls)-3):] {
		if p.b == partner {
			return true
		}
	}
	return false
}

// assess sets a state's score and hash afresh.
func (w *window) assess(g *graph, s *state) {
	score, hash := s.cost, uint64(0)
	for _, p := range w.pulls {
		if s.done&p.bit == 0 {
			score += price(p.weight) * price(g.detours[s.place[p.a]][s.place[p.b]])
		}
	}
	for _, x := range w.touched[:w.near] {
		hash ^= mark(x, s.place[x])
	}
	s.score, s.hash = score, hash
}

// shift changes a candidate's score and hash for a wire's move to a site. It holds for each half of
// a swap too, since a site is no detour from itself or from its neighbour.
func (w *window) shift(g *graph, c *candidate, x wire, to site) {
	if x == vacant {
		return
	}
	place, skip, change := c.from.place, c.from.done|c.first, price(0)
	before, after := g.detours[place[x]], g.detours[to]
	for _, p := range w.wires[x].pulls {
		if skip&p.bit == 0 {
			change += price(p.weight) * (price(after[place[p.b]]) - price(before[place[p.b]]))
		}
	}
	if c.score += change; w.wires[x].near {
		c.hash ^= mark(x, place[x]) ^ mark(x, to)
	}
}

// mark is a wire's share of the hash.
func mark(x wire, at site) uint64 {
	high, low := bits.Mul64(uint64(x)<<32+uint64(at)+0x9e3779b97f4a7c15, uint64(at)<<32+uint64(x)+0xd1342543de82ef95)
	return high ^ low
}
