package equal

import (
	"cmp"
	"slices"

	"qwoac/circuit"
)

// track follows one qubit's content from where it starts, through every swap.
type track int32

// none stands for no run, and for no track.
const none = -1

// run is a longest sequence of gates on one pair of tracks, with the one-qubit gates that precede it.
type run struct {
	matrix     double
	tracks     [2]track
	prev, next [2]int32 // the neighbouring runs on each track
	height     int32    // the most runs on a path from here to the end; 0 if the run has been taken out
	line       int32    // of its first two-qubit gate
}

func (r *run) side(t track) int {
	if r.tracks[0] == t {
		return 0
	}
	return 1
}

// BytesPerGate is about what a Circuit takes, at most, for each two-qubit gate.
const BytesPerGate = 600

// Circuit is gates grouped into runs. A run that is only a swap or one-qubit gates is taken out, so
// that a routed circuit has nearly the same runs as its original.
type Circuit struct {
	runs     []run
	trackAt  []track  // by qubit
	last     []int32  // by track: its latest run
	tails    []single // by track: the one-qubit gates since
	dropped  float64
	lastLine int

	// Set by Finish.
	first    []int32 // by track
	order    []int32 // of the runs, each as late as it can be
	measured []track
}

// NewCircuit returns a circuit with no gates.
func NewCircuit(width int) *Circuit {
	c := &Circuit{
		trackAt: make([]track, width), last: slices.Repeat([]int32{none}, width),
		tails: slices.Repeat([]single{singleIdentity}, width),
	}
	for q := range c.trackAt {
		c.trackAt[q] = track(q)
	}
	return c
}

// Add appends a gate with a constant angle, which stands on a line of its file.
func (c *Circuit) Add(g circuit.Gate, line int) {
	c.lastLine = line
	switch g.Kind.Arity() {
	case 1:
		tail := &c.tails[c.trackAt[g.Qubits[0]]]
		*tail = single(g.Kind.Matrix(g.Angle.Const)).after(*tail)
	case 2:
		r := c.runOn(g.Qubits[0], g.Qubits[1])
		for side, t := range r.tracks {
			applySingle(r.matrix[:], &c.tails[t], 2+side)
			c.tails[t] = singleIdentity
		}
		side := r.side(c.trackAt[g.Qubits[0]])
		applyDouble(r.matrix[:], (*double)(g.Kind.Matrix(g.Angle.Const)), 2+side, 3-side)
	default:
		for _, part := range g.Kind.Parts() {
			c.Add(part.Placed(g.Qubits[:], g.Angle), line)
		}
	}
}

// runOn returns the run that a gate on two qubits belongs to.
func (c *Circuit) runOn(a, b circuit.Qubit) *run {
	for {
		s, t := c.trackAt[a], c.trackAt[b]
		if c.last[s] != none && c.last[s] == c.last[t] {
			return &c.runs[c.last[s]]
		}
		if !c.takeOut(c.last[s]) && !c.takeOut(c.last[t]) {
			c.runs = append(c.runs, run{
				matrix: doubleIdentity, tracks: [2]track{s, t}, prev: [2]int32{c.last[s], c.last[t]},
				height: 1, line: int32(c.lastLine),
			})
			c.last[s], c.last[t] = int32(len(c.runs)-1), int32(len(c.runs)-1)
		}
	}
}

// takeOut removes a run that is the latest on both its tracks, if it does not entangle them.
func (c *Circuit) takeOut(index int32) bool {
	if index == none {
		return false
	}
	r := &c.runs[index]
	s, t := r.tracks[0], r.tracks[1]
	if c.last[s] != index || c.last[t] != index {
		return false
	}
	for exit := range 2 { // the side on which track s leaves
		var rest single
		own, dropped := peel(r.matrix[:], rest[:], largestEntry(r.matrix[:]), 0, 2+exit, roundingOnly)
		if dropped > roundingOnly {
			continue
		}
		if exit == 1 {
			a, b := slices.Index(c.trackAt, s), slices.Index(c.trackAt, t)
			c.trackAt[a], c.trackAt[b], c.tails[s], c.tails[t] = t, s, c.tails[t], c.tails[s]
		}
		c.tails[s], c.tails[t] = c.tails[s].after(own), c.tails[t].after(rest)
		c.last[s], c.last[t], r.height = r.prev[0], r.prev[1], 0
		c.dropped += dropped
		return true
	}
	return false
}

// Finish ends the circuit with measurements of these qubits, which must all differ.
func (c *Circuit) Finish(measured []circuit.Qubit) {
	for index := range slices.Backward(c.runs) {
		c.takeOut(int32(index))
	}
	for _, q := range measured {
		c.measured = append(c.measured, c.trackAt[q])
	}
	c.first = slices.Repeat([]int32{none}, len(c.last))
	for index := len(c.runs) - 1; index >= 0; index-- {
		r := &c.runs[index]
		if r.height == 0 {
			continue
		}
		for side, t := range r.tracks {
			if r.next[side], c.first[t] = c.first[t], int32(index); r.next[side] != none {
				r.height = max(r.height, 1+c.runs[r.next[side]].height)
			}
		}
		c.order = append(c.order, int32(index))
	}
	slices.SortFunc(c.order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(c.runs[b].height, c.runs[a].height), cmp.Compare(a, b))
	})
}
