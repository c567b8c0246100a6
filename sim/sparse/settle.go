package sparse

import (
	"math"

	"qwoac/circuit"
)

// entangle applies a CX whose qubits are both in superposition.
func (b *Batch) entangle(control, target circuit.Qubit) bool {
	c, other := b.flushed(control), b.flushed(target)
	if c != other {
		if len(c.qubits)+len(other.qubits) > b.MaxEntangled || !c.join(other, b.maxAmplitudes, b.scratch[0]) {
			return false
		}
		c.age = min(c.age, b.cxs) // two clusters that were once one have their gates in common
		for _, q := range other.qubits {
			b.wires[q].cluster = c
		}
		b.unused = append(b.unused, other)
	}
	c.cx(control, target)
	for _, q := range [...]circuit.Qubit{control, target} {
		if len(c.qubits) == 1 {
			break
		}
		alone := b.newCluster()
		lost, ok := c.detach(q, alone, b.noise(c))
		if !ok {
			b.unused = append(b.unused, alone)
			continue
		}
		b.drop(lost)
		b.wires[q].cluster = alone
		b.mergeClasses(alone)
		b.mergeClasses(c)
	}
	return true
}

// settle makes a qubit a plain column, if it is 0 or 1 in every lane. If not, it changes nothing.
func (b *Batch) settle(q circuit.Qubit) bool {
	w := &b.wires[q]
	if w.cluster != nil {
		return len(w.cluster.qubits) == 1 && b.collapse(w)
	}
	if !w.rotated || b.applyPending(w) {
		return true
	}
	if noise := b.Noise * b.Noise; norm(w.pending[0]) > noise && norm(w.pending[2]) > noise {
		return false
	}
	b.clusterOf(q)
	return b.collapse(w)
}

func (b *Batch) applyPending(w *wire) bool {
	flips, zero, one, ok := w.pending.monomial()
	if !ok {
		return false
	}
	b.phases.turn(w.column, one*b.phases.turnAll(zero))
	if flips {
		for i := range w.column {
			w.column[i] = ^w.column[i]
		}
	}
	w.rotated = false
	return true
}

func (b *Batch) collapse(w *wire) bool {
	c, frame := w.cluster, w.frame()
	b.values, b.turns = b.values[:0], b.turns[:0]
	lost, noise := 0.0, b.noise(c)
	for class := range c.count {
		kept, dropped := frame.times(c.amplitudes[2*class], c.amplitudes[2*class+1])
		var bit int32
		if norm(dropped) > noise {
			kept, dropped, bit = dropped, kept, 1
		}
		if norm(dropped) > noise {
			return false
		}
		if norm(dropped) > lost {
			lost = norm(dropped)
		}
		b.values, b.turns = append(b.values, bit), append(b.turns, unit(kept))
	}
	b.drop(lost)
	c.fill(w.column, b.values, 0)
	c.turn(&b.phases, b.turns)
	b.unused = append(b.unused, c)
	w.cluster, w.rotated = nil, false
	return true
}

// drop records the loss of an amplitude, given its squared size.
func (b *Batch) drop(lost float64) {
	if lost > roundoff*roundoff {
		b.lost += math.Sqrt(lost)
	}
}

func (b *Batch) newCluster() *cluster {
	if len(b.unused) == 0 {
		return new(cluster)
	}
	c := b.unused[len(b.unused)-1]
	b.unused = b.unused[:len(b.unused)-1]
	return c
}

// clusterOf returns a qubit's cluster, which it makes from the qubit's column if need be.
func (b *Batch) clusterOf(q circuit.Qubit) *cluster {
	w := &b.wires[q]
	if w.cluster == nil {
		c := b.newCluster()
		c.qubits, c.amplitudes, c.age, c.mergeAt = append(c.qubits[:0], q), c.amplitudes[:0], 0, maxMasks/2
		c.reset(len(w.column))
		for _, bit := range c.split(w.column) {
			c.amplitudes = append(c.amplitudes, complex(float64(1-bit), 0), complex(float64(bit), 0))
		}
		w.cluster = c
	}
	return w.cluster
}

// flushed returns a qubit's cluster, with the qubit's pending gates applied to it.
func (b *Batch) flushed(q circuit.Qubit) *cluster {
	w, c := &b.wires[q], b.clusterOf(q)
	if w.rotated {
		rotate(c.amplitudes, c.stride(q), &w.pending)
		w.rotated = false
	}
	return c
}
