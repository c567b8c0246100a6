package equal

import (
	"context"
	"slices"

	"qwoac/circuit"
)

const (
	roundingOnly = 1e-13 // what arithmetic alone leaves in a run
	// A first pass splits factors only where they are products but for angles cut to ten digits or
	// so. If that gets nowhere, a second finds out whether small differences are all there is.
	exactly = 1e-8
	roughly = 0.05
)

// Lines is a place in both files. A circuit that is in no file has line 0.
type Lines struct{ Original, Rewritten int }

func (l Lines) earlier(other Lines) Lines {
	if l.Rewritten == 0 || other.Rewritten != 0 && other.Rewritten < l.Rewritten {
		return other
	}
	return l
}

// Outcome is what Compare found.
type Outcome struct {
	// Followed says that the circuits were matched to the end. If not, only At counts.
	Followed bool
	// Distance bounds how far apart their final states are on any input, but for phases that
	// depend only on what is measured. Phases bounds what those add.
	Distance, Phases float64
	Worst            float64 // the largest part of Distance that arose in one place
	// At is where the circuits were lost from view, or else where they differ most.
	At Lines
}

// Compare holds a rewritten circuit against its original. Both must measure as many bits.
//
// Qubits start at 0, so that any may stand for any other, except for the inputs: in each of those
// pairs, a qubit of the original and one of the rewritten circuit start with the same content.
func Compare(ctx context.Context, original, rewritten *Circuit, inputs [][2]circuit.Qubit, progress func(done, total int)) (Outcome, error) {
	first := newComparison(ctx, original, rewritten, inputs, exactly).run(progress)
	if !first.Followed && ctx.Err() == nil {
		if second := newComparison(ctx, original, rewritten, inputs, roughly).run(progress); second.Followed {
			return second, ctx.Err()
		}
	}
	return first, ctx.Err()
}

// comparison takes the runs of the rewritten circuit in turn, and lets the original catch up.
type comparison struct {
	residual
	ctx       context.Context
	rewritten *Circuit
	order     []int32 // of its runs
	slotOf    []slot  // by track of the rewritten circuit; none until it is used
	claimed   []bool  // by slot
	roots     []int32 // the original's runs that follow no other
}

func newComparison(ctx context.Context, original, rewritten *Circuit, inputs [][2]circuit.Qubit, tolerance float64) *comparison {
	width := len(original.first)
	c := &comparison{
		residual: residual{
			original: original, cursor: slices.Clone(original.first), tolerance: tolerance,
			byInput: make([]*factor, width), byOutput: make([]*factor, width),
		},
		ctx: ctx, rewritten: rewritten, order: slices.Clone(rewritten.order),
		slotOf: slices.Repeat([]slot{none}, len(rewritten.first)), claimed: make([]bool, width),
	}
	for t := range width {
		c.install(&factor{inputs: []track{track(t)}, outputs: []slot{slot(t)}, entries: singleIdentity[:]})
	}
	for _, pair := range inputs {
		c.claim(track(pair[1]), slot(pair[0]))
	}
	for _, index := range original.order {
		if original.runs[index].prev == [2]int32{none, none} {
			c.roots = append(c.roots, index)
		}
	}
	return c
}

func (c *comparison) claim(t track, s slot) {
	set(&c.residual, &c.slotOf[t], s)
	set(&c.residual, &c.claimed[s], true)
}

func (c *comparison) run(progress func(done, total int)) Outcome {
	for done := 0; done < len(c.order); {
		if done%1024 == 0 {
			progress(done, len(c.order))
		}
		next := c.runAt(done)
		if c.undo = c.undo[:0]; c.ctx.Err() != nil || !c.place(done) {
			return Outcome{At: c.lostAt(next)}
		}
		if c.match(next, maxTried) {
			done++
		} else if taken := c.overtake(done); taken > 0 {
			done += taken
		} else if done++; !c.step(next, maxTried) {
			return Outcome{At: c.lostAt(next)}
		}
	}
	return c.end()
}

func (c *comparison) runAt(position int) *run { return &c.rewritten.runs[c.order[position]] }

// match takes in a run if the original can undo it there and then.
func (c *comparison) match(next *run, tries int) bool {
	before, a, b := c.now(), c.slotOf[next.tracks[0]], c.slotOf[next.tracks[1]]
	if a != none && b != none && c.step(next, tries) && c.byOutput[a] != c.byOutput[b] {
		return true
	}
	c.rewind(before)
	return false
}

// overtake takes in the runs that match and need not wait for the one at a position, moves them
// ahead of it, and returns how many there were. Where a tool has cancelled gates, a run may come
// long before the original is ready for it.
func (c *comparison) overtake(position int) (taken int) {
	const window, tries = 1024, 40
	waiting := map[track]bool{}
	for i := position; i < min(position+window, len(c.order)); i++ {
		index, next := c.order[i], c.runAt(i)
		if i == position || waiting[next.tracks[0]] || waiting[next.tracks[1]] || !c.match(next, tries) {
			waiting[next.tracks[0]], waiting[next.tracks[1]] = true, true
			continue
		}
		copy(c.order[position+taken+1:i+1], c.order[position+taken:])
		c.order[position+taken] = index
		taken++
	}
	return taken
}

// step takes in a run whose tracks have their slots, unless a factor would be too large.
func (c *comparison) step(next *run, tries int) bool {
	a, b, before := c.slotOf[next.tracks[0]], c.slotOf[next.tracks[1]], c.tangle
	if !c.applyRewritten(next, a, b) {
		return false
	}
	c.catchUp([2]slot{a, b}, before, tries)
	return true
}

// lostAt returns where the trouble began that has stopped a run from being taken in.
func (c *comparison) lostAt(next *run) Lines {
	at := Lines{c.original.lastLine, int(next.line)}
	for _, t := range next.tracks {
		if s := c.slotOf[t]; s != none {
			at.Original = min(at.Original, c.lineAhead(c.byOutput[s]))
		}
	}
	for _, f := range c.byInput {
		at = at.earlier(f.since)
	}
	return at
}
