package equal

import "slices"

// The limits of the search for the runs of the original that match one of the rewritten circuit.
// Nearly always one run does. It takes more where the tool has cancelled gates or moved them.
const (
	maxCatchUp = 8   // runs in one answer
	maxTried   = 300 // runs tried in all
	// A try counts for more if it leaves a factor with more entries than this: such a search is slow,
	// and seldom ends well.
	cheapEntries = 128
)

// catchUp applies those next runs of the original that best undo a run of the rewritten circuit on
// two slots. It looks no further once they are apart, with no more tangle than there was before.
func (r *residual) catchUp(slots [2]slot, before, tries int) {
	s := search{residual: r, slots: slots, watched: r.byOutput[slots[0]].inputs, tries: tries}
	start := r.now()
	r.split(r.byOutput[slots[0]])
	s.best = s.score()
	r.rewind(start)
	for s.depth = 1; s.depth <= maxCatchUp && s.tries > 0; s.depth++ {
		if s.extend(none); s.best.tangle <= before && s.best.apart {
			break
		}
	}
	if len(s.bestPath) == 0 {
		r.split(r.byOutput[slots[0]])
	}
	for _, index := range s.bestPath {
		r.applyOriginal(index)
	}
}

// search tries ever longer sequences of the original's runs.
type search struct {
	*residual
	slots        [2]slot
	watched      []track
	depth, tries int
	path         []int32

	best     score
	bestPath []int32
}

type score struct {
	tally
	apart bool // the two slots are in different factors
}

func (s *search) score() score {
	return score{s.tally, s.byOutput[s.slots[0]] != s.byOutput[s.slots[1]]}
}

func (s *search) extend(previous int32) {
	for _, index := range s.ready() {
		if s.tries <= 0 || index < previous && !s.shareTrack(index, previous) {
			continue // two runs that commute are tried in one order only
		}
		before := s.now()
		if s.tries--; !s.applyOriginal(index) {
			continue
		}
		s.tries -= len(s.byInput[s.original.runs[index].tracks[0]].entries) / cheapEntries
		s.path = append(s.path, index)
		if len(s.path) < s.depth {
			s.extend(index)
		} else if s.improves() {
			s.best, s.bestPath = s.score(), slices.Clone(s.path)
		}
		s.path = s.path[:len(s.path)-1]
		s.rewind(before)
	}
}

// improves prefers less tangle, then slots apart, then less error, and then one run for one run.
func (s *search) improves() bool {
	if s.tangle != s.best.tangle {
		return s.tangle < s.best.tangle
	}
	if apart := s.score().apart; apart != s.best.apart {
		return apart
	}
	return s.dropped < s.best.dropped-roundingOnly || len(s.bestPath) == 0 && len(s.path) == 1 && s.dropped < s.best.dropped+roundingOnly
}

// ready returns, for each watched track, its next run or else one that must come before that.
func (s *search) ready() (runs []int32) {
	add := func(t track) {
		index := s.cursor[t]
		for index != none {
			tracks := s.original.runs[index].tracks
			earlier := min(s.cursor[tracks[0]], s.cursor[tracks[1]])
			if earlier == index {
				break
			}
			index = earlier
		}
		if index != none && !slices.Contains(runs, index) {
			runs = append(runs, index)
		}
	}
	for _, t := range s.watched {
		for _, t := range s.byInput[t].inputs {
			add(t)
		}
	}
	return runs
}

func (s *search) shareTrack(a, b int32) bool {
	other := s.original.runs[b].tracks
	return slices.ContainsFunc(s.original.runs[a].tracks[:], func(t track) bool { return t == other[0] || t == other[1] })
}
