package equal

import (
	"cmp"
	"slices"
)

// An exported file does not say where each qubit starts. So a track gets its slot when it is first
// used, by trying which lets the runs after it match one for one.
const (
	// horizon is how many runs a trial looks at. Runs come as late as they can, so a qubit meets
	// the rest soon after it is first touched, and a wrong slot shows by then.
	horizon    = 96
	trialSteps = 8 * horizon // since a trial has to make guesses of its own
	trialTries = 8           // of the original's runs, for each step
)

// place gives slots to the tracks of the run at a position, if they have none and any are likely.
func (c *comparison) place(position int) bool {
	pairs := c.likelySlots(c.runAt(position))
	if len(pairs) == 0 {
		return false
	}
	best, furthest, end := pairs[0], position, min(position+horizon, len(c.order))
	for _, pair := range pairs {
		if len(pairs) == 1 || furthest == end {
			break
		}
		t := trial{comparison: c, end: end, tangle: c.tangle}
		if reached := t.try(position, pair); reached > furthest {
			best, furthest = pair, reached
		}
	}
	c.claimBoth(position, best)
	return true
}

func (c *comparison) claimBoth(position int, pair [2]slot) {
	for side, t := range c.runAt(position).tracks {
		c.claim(t, pair[side])
	}
}

// trial looks ahead, and leaves the comparison as it was.
type trial struct {
	*comparison
	end, tangle, steps int
}

// try returns the furthest position that is reached with no more tangle, if a run has these slots.
func (t *trial) try(position int, pair [2]slot) (reached int) {
	defer t.rewind(t.now())
	t.claimBoth(position, pair)
	if t.steps++; !t.step(t.runAt(position), trialTries) || t.residual.tangle > t.tangle {
		return position
	}
	if reached = position + 1; reached == t.end {
		return reached
	}
	for _, pair := range t.likelySlots(t.runAt(position + 1)) {
		if reached < t.end && t.steps < trialSteps {
			reached = max(reached, t.try(position+1, pair))
		}
	}
	return reached
}

// likelySlots returns where a run's two tracks may have started, likeliest first.
func (c *comparison) likelySlots(next *run) (pairs [][2]slot) {
	if pair := [2]slot{c.slotOf[next.tracks[0]], c.slotOf[next.tracks[1]]}; pair[0] != none && pair[1] != none {
		return [][2]slot{pair}
	}
	for side, t := range next.tracks {
		if known := c.slotOf[t]; known != none {
			for _, partner := range c.freePartners(c.byOutput[known]) {
				pair := [2]slot{partner, partner}
				pair[side] = known
				pairs = append(pairs, pair)
			}
			return pairs
		}
	}
	// Both are new, so this is one of the original's first runs: likely the one with most after it.
	for _, index := range c.roots {
		if tracks := c.original.runs[index].tracks; !c.claimed[tracks[0]] && !c.claimed[tracks[1]] {
			pairs = append(pairs, [2]slot{slot(tracks[0]), slot(tracks[1])}, [2]slot{slot(tracks[1]), slot(tracks[0])})
		}
	}
	// Where only the measurements tell like qubits apart, go by those.
	if bit := slices.Index(c.rewritten.measured, next.tracks[0]); bit >= 0 {
		elsewhere := func(pair [2]slot) int { return min(1, int(pair[0]^slot(c.original.measured[bit]))) }
		slices.SortStableFunc(pairs, func(p, q [2]slot) int { return cmp.Compare(elsewhere(p), elsewhere(q)) })
	}
	return pairs
}

// freePartners returns the unclaimed slots that a factor has, or that the original will soon join to it.
func (c *comparison) freePartners(f *factor) (slots []slot) {
	add := func(f *factor) {
		for _, s := range f.outputs {
			if !c.claimed[s] && !slices.Contains(slots, s) {
				slots = append(slots, s)
			}
		}
	}
	add(f)
	for _, t := range f.inputs {
		for index, ahead := c.cursor[t], 0; index != none && ahead < maxCatchUp; ahead++ {
			r := &c.original.runs[index]
			add(c.byInput[r.tracks[1-r.side(t)]])
			index = r.next[r.side(t)]
		}
	}
	return slots
}
