package opt

import (
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/internal/rotations"
)

// reach is how many commuting gates on one wire Cancel looks past.
const reach = 24

// Cancel removes pairs of inverse gates and adds up rotations, wherever the gates between them
// commute. The runs are consecutive parts of one circuit; each is shortened in place, and gates
// that survive stay in their own run.
func Cancel(runs [][]circuit.Gate) {
	total := 1
	for _, run := range runs {
		total += len(run)
	}
	w := wires{nodes: make([]node, 1, total)}
	for _, run := range runs {
		for i := range run {
			w.add(&run[i])
		}
	}
	for i, run := range runs {
		runs[i] = slices.DeleteFunc(run, func(g circuit.Gate) bool { return g.Kind == removed })
	}
}

// removed marks a gate for deletion.
const removed = circuit.KindCount

// wires threads the gates seen so far on each qubit, latest first. Node 0 ends every thread.
type wires struct {
	nodes  []node
	latest []int32
}

type node struct {
	gate   *circuit.Gate
	qubits [3]circuit.Qubit // −1 past the arity; they outlast the gate's removal
	before [3]int32
}

func (w *wires) add(g *circuit.Gate) {
	n := node{gate: g, qubits: [3]circuit.Qubit{-1, -1, -1}}
	for i, q := range g.Operands() {
		if int(q) >= len(w.latest) {
			w.latest = append(w.latest, make([]int32, int(q)+1-len(w.latest))...)
		}
		n.qubits[i], n.before[i] = q, w.latest[q]
	}
	if partner := w.partner(g); partner != nil {
		partner.Angle, _ = partner.Angle.Add(g.Angle)
		if rotations.Vanishes(partner.Angle) {
			partner.Kind = removed
		}
		g.Kind = removed
		return
	}
	for _, q := range g.Operands() {
		w.latest[q] = int32(len(w.nodes))
	}
	w.nodes = append(w.nodes, n)
}

// partner returns an earlier gate that g can move next to and combine with, or nil.
func (w *wires) partner(g *circuit.Gate) *circuit.Gate {
	var found *circuit.Gate
	for i := g.Kind.Arity() - 1; i >= 0; i-- { // targets first: their wires block soonest
		match := w.search(g, i)
		if match == nil || found != nil && match != found {
			return nil
		}
		found = match
	}
	return found
}

// search follows the wire of one operand back, past gates that commute with g on it.
func (w *wires) search(g *circuit.Gate, operand int) *circuit.Gate {
	q, axis := g.Qubits[operand], g.Kind.Axis(operand)
	for at, passed := w.latest[q], 0; at != 0 && passed < reach; {
		n := &w.nodes[at]
		slot := slices.Index(n.qubits[:], q)
		at = n.before[slot]
		switch {
		case n.gate.Kind == removed:
			continue
		case combines(n.gate, g):
			return n.gate
		case axis == circuit.NoAxis || n.gate.Kind.Axis(slot) != axis:
			return nil
		}
		passed++
	}
	return nil
}

// combines reports whether two adjacent gates are inverses, or rotations that add.
func combines(a, b *circuit.Gate) bool {
	turned := a.Kind.Symmetric() && a.Qubits == [3]circuit.Qubit{b.Qubits[1], b.Qubits[0]}
	if a.Qubits != b.Qubits && !turned || a.Inverse().Kind != b.Kind {
		return false
	}
	_, ok := a.Angle.Add(b.Angle)
	return ok
}
