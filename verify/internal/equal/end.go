package equal

import (
	"math"
	"math/cmplx"
	"slices"
)

// end applies what is left of both circuits, and measures how far R is from only moving qubits.
func (c *comparison) end() Outcome {
	last := Lines{c.original.lastLine, c.rewritten.lastLine}
	for _, index := range c.original.order {
		r := &c.original.runs[index]
		if c.cursor[r.tracks[0]] == index && !c.applyOriginal(index) {
			return Outcome{At: Lines{int(r.line), last.Rewritten}.earlier(c.byInput[r.tracks[0]].since)}
		}
	}
	wanted := slices.Repeat([]slot{none}, len(c.cursor)) // by track of the original, if it is measured
	for bit, t := range c.rewritten.measured {
		source := c.original.measured[bit]
		if s := c.byInput[source].outputs[0]; c.slotOf[t] == none && !c.claimed[s] { // it never met another qubit
			c.claim(t, s)
		}
		if wanted[source] = c.slotOf[t]; !slices.Contains(c.byInput[source].outputs, c.slotOf[t]) {
			return Outcome{At: last}
		}
	}
	outcome := Outcome{Followed: true, Distance: c.dropped + c.original.dropped + c.rewritten.dropped, At: c.worstAt}
	add := func(distance float64) {
		if outcome.Distance += distance; distance > c.worst {
			c.worst, outcome.At = distance, last
		}
	}
	tails := slices.Repeat([]single{singleIdentity}, len(c.cursor)) // by slot
	for t, s := range c.slotOf {
		if s != none {
			tails[s] = c.rewritten.tails[t]
		} else {
			moved, phases := offIdentity(c.rewritten.tails[t][:], []int{0})
			add(moved + phases)
		}
	}
	for t, f := range c.byInput {
		if f.inputs[0] != track(t) {
			continue
		}
		entries, size := slices.Clone(f.entries), len(f.inputs)
		images := make([]int, size)
		for i, input := range f.inputs {
			inverse := c.original.tails[input]
			conjugate(inverse[:])
			applySingle(entries, &inverse, i)
			applySingle(entries, &tails[f.outputs[i]], size+i)
			if images[i] = slices.Index(f.outputs, wanted[input]); images[i] < 0 && size > 1 {
				return Outcome{At: f.since.earlier(last)}
			}
		}
		if images[0] < 0 { // a work qubit
			moved, phases := offIdentity(entries, []int{0})
			add(moved + phases)
			continue
		}
		moved, phases := offIdentity(entries, images)
		if size > 1 && moved > c.worst {
			c.worst, outcome.At = moved, f.since.earlier(last)
		}
		add(moved)
		outcome.Phases += phases
	}
	outcome.Worst, outcome.Followed = c.worst, outcome.Distance < 1 // beyond that, it bounds nothing
	return outcome
}

// offIdentity compares a unitary with the one that takes column bit i to row bit images[i]. It
// returns how far it is from that one times a diagonal, and how far the diagonal is from a constant.
func offIdentity(entries []complex128, images []int) (moved, phases float64) {
	size := len(images)
	var squares float64
	for i, entry := range entries {
		row, column, image := i>>size, i&(1<<size-1), 0
		for bit, to := range images {
			image |= column >> bit & 1 << to
		}
		if row != image {
			squares += norm(entry)
			continue
		}
		squares += math.Pow(1-cmplx.Abs(entry), 2)
		phases = max(phases, math.Abs(cmplx.Phase(entry*cmplx.Conj(entries[0]))))
	}
	return math.Sqrt(squares), phases
}
