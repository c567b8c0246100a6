package equal

import (
	"math"
	"slices"
)

// maxFactor is the most qubits that a factor may have.
const maxFactor = 6

// slot is a qubit on the rewritten side of the residual. Slot i is where track i of the original
// starts, and a track of the rewritten circuit claims one when it is first used.
type slot int32

// factor is a unitary from some tracks of the original to as many slots. It never changes.
type factor struct {
	inputs  []track
	outputs []slot
	entries []complex128
	since   Lines // where its qubits were last apart
}

// join returns the tensor product of two factors, or a copy if they are the same one.
func join(f, g *factor) *factor {
	if f == g {
		return &factor{f.inputs, f.outputs, slices.Clone(f.entries), f.since}
	}
	low, high := len(f.inputs), len(g.inputs)
	product := &factor{
		inputs: slices.Concat(f.inputs, g.inputs), outputs: slices.Concat(f.outputs, g.outputs),
		entries: make([]complex128, len(f.entries)*len(g.entries)), since: f.since.earlier(g.since),
	}
	for j, y := range g.entries {
		for i, x := range f.entries {
			row, column := i>>low|j>>high<<low, i&(1<<low-1)|j&(1<<high-1)<<low
			product.entries[row<<(low+high)|column] = x * y
		}
	}
	return product
}

// residual is R, and how far it has come through the original. Its changes can be taken back.
type residual struct {
	original *Circuit
	cursor   []int32   // by track of the original: its next run
	byInput  []*factor // by track of the original
	byOutput []*factor // by slot
	tally
	tolerance float64 // the most that one split may drop
	undo      []func()
}

// tally is the part of a residual that is cheap to copy.
type tally struct {
	tangle  int // the sum over the factors of their qubits less one: 0 when all are apart
	dropped float64
	worst   float64 // the most that one split dropped
	worstAt Lines
}

// moment is a state of the residual to go back to.
type moment struct {
	tally
	changes int
}

func (r *residual) now() moment { return moment{r.tally, len(r.undo)} }

func (r *residual) rewind(to moment) {
	for _, undo := range slices.Backward(r.undo[to.changes:]) {
		undo()
	}
	r.tally, r.undo = to.tally, r.undo[:to.changes]
}

// set changes one entry of the residual's tables in a way that rewind takes back.
func set[T any](r *residual, entry *T, value T) {
	old := *entry
	*entry, r.undo = value, append(r.undo, func() { *entry = old })
}

func (r *residual) install(f *factor) {
	for i := range f.inputs {
		set(r, &r.byInput[f.inputs[i]], f)
		set(r, &r.byOutput[f.outputs[i]], f)
	}
}

// merge returns a new factor for the caller to change and install, or nil if it would be too large.
func (r *residual) merge(f, g *factor) *factor {
	if f != g {
		if len(f.inputs)+len(g.inputs) > maxFactor {
			return nil
		}
		r.tangle++
	}
	return join(f, g)
}

// applyRewritten multiplies R by a run of the rewritten circuit, unless a factor would be too large.
func (r *residual) applyRewritten(next *run, a, b slot) bool {
	f := r.merge(r.byOutput[a], r.byOutput[b])
	if f == nil {
		return false
	}
	size := len(f.inputs)
	applyDouble(f.entries, &next.matrix, size+slices.Index(f.outputs, a), size+slices.Index(f.outputs, b))
	if f.since.Rewritten == 0 {
		f.since = Lines{Original: r.lineAhead(f), Rewritten: int(next.line)}
	}
	r.install(f)
	return true
}

// lineAhead returns the line of the original's next run on a factor's inputs.
func (r *residual) lineAhead(f *factor) int {
	line := r.original.lastLine
	for _, t := range f.inputs {
		if r.cursor[t] != none {
			line = min(line, int(r.original.runs[r.cursor[t]].line))
		}
	}
	return line
}

// applyOriginal multiplies R by the inverse of a run of the original, which must be next on both
// its tracks, unless a factor would be too large.
func (r *residual) applyOriginal(index int32) bool {
	next := &r.original.runs[index]
	s, t := next.tracks[0], next.tracks[1]
	f := r.merge(r.byInput[s], r.byInput[t])
	if f == nil {
		return false
	}
	inverse := next.matrix
	conjugate(inverse[:])
	applyDouble(f.entries, &inverse, slices.Index(f.inputs, s), slices.Index(f.inputs, t))
	set(r, &r.cursor[s], next.next[0])
	set(r, &r.cursor[t], next.next[1])
	r.split(f)
	return true
}

// split installs a factor, after peeling off every qubit that it only passes through.
func (r *residual) split(f *factor) {
	for len(f.inputs) > 1 {
		one, rest := r.peelOne(f)
		if one == nil {
			break
		}
		r.install(one)
		f = rest
	}
	r.install(f)
}

// peelOne tries each input with each output, which is how swaps are followed.
func (r *residual) peelOne(f *factor) (one, rest *factor) {
	size, pivot, entries := len(f.inputs), largestEntry(f.entries), make([]complex128, len(f.entries)/4)
	for in := range size {
		for out := range size {
			u, dropped := peel(f.entries, entries, pivot, in, size+out, r.tolerance)
			if math.IsInf(dropped, 1) {
				continue
			}
			rest = &factor{without(f.inputs, in), without(f.outputs, out), entries, f.since}
			if size == 2 { // so that rounding cannot build up along a track
				last := single(entries).nearestUnitary()
				dropped += distance(entries, last[:])
				rest.entries, rest.since = last[:], Lines{}
			}
			if r.tangle, r.dropped = r.tangle-1, r.dropped+dropped; dropped > r.worst {
				r.worst, r.worstAt = dropped, f.since
			}
			return &factor{inputs: f.inputs[in : in+1], outputs: f.outputs[out : out+1], entries: u[:]}, rest
		}
	}
	return nil, nil
}

func without[T any](items []T, i int) []T { return slices.Concat(items[:i], items[i+1:]) }

func distance(a, b []complex128) float64 {
	var squares float64
	for i := range a {
		squares += norm(a[i] - b[i])
	}
	return math.Sqrt(squares)
}
