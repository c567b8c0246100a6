package sparse

import (
	"errors"
	"fmt"
	"math/cmplx"

	"qwoac/circuit"
)

// ErrSpread says that a circuit takes a basis state to more basis states than can be followed.
var ErrSpread = errors.New("the state spreads over too many basis states to follow")

// Batch runs a circuit on many basis states at once. A few thousand lanes use it best.
// After an error it holds nothing of use until the next Load.
type Batch struct {
	// MaxEntangled is the most qubits that may be entangled together. Each one more can double the
	// time that a gate takes.
	MaxEntangled int
	// Noise is an amplitude that may be dropped, beyond the rounding of the gates themselves. Angles
	// of many turns call for it. What is dropped counts in Lost.
	Noise float64

	maxAmplitudes int // in one cluster, over all its classes

	lanes  int
	wires  []wire
	phases phases
	lost   float64
	cxs    int // since Load

	// Memory kept for reuse.
	columns, states []uint64
	scratch         [2]column
	unused          []*cluster
	values, slots   []int32
	turns           []complex128
}

// wire is one qubit. Its state is its cluster's if it has one, and else its column's, followed by
// the pending gates.
type wire struct {
	column  column
	cluster *cluster
	rotated bool // whether pending is in use; if not, it stands for the identity
	pending matrix
}

// NewBatch returns a batch of so many qubits, ready for Load, with a MaxEntangled of 12.
func NewBatch(width int) *Batch {
	return &Batch{wires: make([]wire, width), MaxEntangled: 12, maxAmplitudes: 1 << 20}
}

// Load starts afresh with one lane for each of the basis states, which lie end to end. There
// must be at least one.
func (b *Batch) Load(states []uint64) {
	stride := Words(len(b.wires))
	b.lanes, b.lost, b.cxs = len(states)/stride, 0, 0
	words := Words(b.lanes)
	b.phases.reset(words)
	b.columns = resize(b.columns, (len(b.wires)+2)*words)
	for q := range b.wires {
		b.wires[q] = wire{column: b.columns[(q+2)*words:][:words]}
	}
	b.scratch = [2]column{b.columns[:words], b.columns[words : 2*words]}
	var square [64]uint64
	for w := range words {
		for part := range stride {
			for i := range square {
				square[i] = states[min(64*w+i, b.lanes-1)*stride+part] // spare lanes repeat the last
			}
			transpose(&square)
			for i := range min(64, len(b.wires)-64*part) {
				b.wires[64*part+i].column[w] = square[i]
			}
		}
	}
}

// Lost bounds the norm of what any one lane has dropped as rounding noise.
func (b *Batch) Lost() float64 { return b.lost }

// Apply runs the gates, in whose angles each symbol s has the value values[s−1]. The error wraps
// ErrSpread if more than MaxEntangled qubits become entangled, or fewer in lanes that all differ.
func (b *Batch) Apply(gates []circuit.Gate, values []float64) error {
	for i := range gates {
		g := &gates[i]
		if err := g.CheckAt(len(b.wires), values); err != nil {
			return err
		}
		if !b.apply(g.Kind, g.Qubits, g.Angle.Value(values)) {
			return fmt.Errorf("at %v, %w", g, ErrSpread)
		}
	}
	return nil
}

func (b *Batch) apply(kind circuit.Kind, on [3]circuit.Qubit, angle float64) bool {
	switch {
	case kind == circuit.CX:
		return b.cx(on[0], on[1])
	case kind.Arity() == 1:
		b.wires[on[0]].frame().apply(kind, angle)
		return true
	case kind == circuit.Swap:
		b.swap(on[0], on[1])
		return true
	case (kind == circuit.CCX || kind == circuit.Margolus) && b.settle(on[0]) && b.settle(on[1]) && b.settle(on[2]):
		b.toffoli(on, kind == circuit.Margolus)
		return true
	}
	for _, part := range kind.Parts() {
		part = part.Placed(on[:], circuit.Radians(angle))
		if !b.apply(part.Kind, part.Qubits, part.Angle.Const) {
			return false
		}
	}
	return true
}

// frame returns the pending gates.
func (w *wire) frame() *matrix {
	if !w.rotated {
		w.rotated, w.pending = true, identity
	}
	return &w.pending
}

func (b *Batch) toffoli(on [3]circuit.Qubit, signed bool) {
	target := b.wires[on[2]].column
	first, second := b.wires[on[0]].column[:len(target)], b.wires[on[1]].column[:len(target)]
	if signed {
		signs := b.phases.eighths[2][:len(target)]
		for w := range target {
			signs[w] ^= second[w] & target[w] &^ first[w]
		}
	}
	for w := range target {
		target[w] ^= first[w] & second[w]
	}
}

func (b *Batch) swap(p, q circuit.Qubit) {
	b.wires[p], b.wires[q] = b.wires[q], b.wires[p]
	first, second := b.wires[p].cluster, b.wires[q].cluster
	first.exchange(p, q)
	if second != first {
		second.exchange(p, q)
	}
}

func (b *Batch) cx(control, target circuit.Qubit) bool {
	b.cxs++
	if b.settle(control) {
		b.flipWhere(b.wires[control].column, target)
		return b.fits(b.wires[target].cluster)
	}
	// Between Hadamards the two qubits change roles.
	c, t := &b.wires[control], &b.wires[target]
	before := *t.frame()
	t.pending.then(&hadamard)
	if b.settle(target) {
		c.frame().then(&hadamard)
		b.flipWhere(t.column, control)
		c.frame().then(&hadamard)
		t.frame().then(&hadamard)
		return b.fits(c.cluster)
	}
	t.pending = before
	return b.entangle(control, target)
}

func (b *Batch) fits(c *cluster) bool { return c == nil || len(c.amplitudes) <= b.maxAmplitudes }

// flipWhere applies X to a qubit in the lanes that are set.
func (b *Batch) flipWhere(lanes column, q circuit.Qubit) {
	w := &b.wires[q]
	if b.settle(q) {
		w.column.xor(lanes)
		return
	}
	flip := w.frame().flipBefore()
	if flips, zero, one, ok := flip.monomial(); ok && w.cluster == nil {
		ones := b.scratch[0]
		for i, word := range lanes {
			ones[i] = word & w.column[i]
		}
		b.phases.turn(lanes, zero)
		b.phases.turn(ones, one*cmplx.Conj(zero))
		if flips {
			w.column.xor(lanes)
		}
		return
	}
	c := b.clusterOf(q)
	if c.count >= c.mergeAt {
		b.mergeClasses(c)
	}
	c.rotateWhere(lanes, q, &flip)
}
