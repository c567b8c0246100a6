package sparse

import (
	"math"

	"qwoac/circuit"
)

// maxResults is the most terms that the lanes of a batch may end with, all together.
const maxResults = 1 << 22

// Column returns the qubit's value in lane i as bit i%64 of word i/64, unless it is in
// superposition in some lane. The slice is valid until the next gate.
func (b *Batch) Column(q circuit.Qubit) (bits []uint64, ok bool) {
	if !b.settle(q) {
		return nil, false
	}
	return b.wires[q].column, true
}

// superposed returns the clusters of the qubits, with no gate left pending.
func (b *Batch) superposed(qubits []circuit.Qubit) (clusters []*cluster) {
	for _, q := range qubits {
		if c := b.flushed(q); c.qubits[0] == q {
			clusters = append(clusters, c)
		}
	}
	return clusters
}

// spread bounds the number of terms that a lane has in these clusters.
func spread(clusters []*cluster) float64 {
	terms := 1.0
	for _, c := range clusters {
		most := 0
		for class := range c.count {
			count := 0
			for _, a := range c.vector(class) {
				if norm(a) > negligible*negligible {
					count++
				}
			}
			most = max(most, count)
		}
		terms *= float64(most)
	}
	return terms
}

// Results calls visit for each term of each lane's state, lane by lane. The basis is valid during
// the call. If the terms number in the millions, it returns ErrSpread instead.
func (b *Batch) Results(visit func(lane int, basis Basis, amplitude complex128)) error {
	var unsettled []circuit.Qubit
	for q := range circuit.Qubit(len(b.wires)) {
		if !b.settle(q) {
			unsettled = append(unsettled, q)
		}
	}
	clusters := b.superposed(unsettled)
	if spread(clusters)*float64(b.lanes) > maxResults {
		return ErrSpread
	}
	for _, c := range clusters {
		c.label()
		for _, q := range c.qubits {
			clear(b.wires[q].column)
		}
	}
	stride := Words(len(b.wires))
	b.states = resize(b.states, 64*stride)
	var lost float64
	for lane := range b.lanes {
		if lane%64 == 0 {
			b.gather(lane / 64)
		}
		basis, phase := Basis(b.states[lane%64*stride:][:stride]), b.phases.of(lane)
		if len(clusters) == 0 {
			visit(lane, basis, phase)
		} else {
			lost = math.Max(lost, expand(clusters, lane, basis, phase, visit))
		}
	}
	b.drop(lost)
	return nil
}

// gather reads one word of every column into 64 basis states.
func (b *Batch) gather(w int) {
	stride := Words(len(b.wires))
	for part := range stride {
		var square [64]uint64
		for i := range min(64, len(b.wires)-64*part) {
			square[i] = b.wires[64*part+i].column[w]
		}
		transpose(&square)
		for i, word := range square {
			b.states[i*stride+part] = word
		}
	}
}

// expand visits the terms of a product of clusters, and returns the probability it left out.
func expand(clusters []*cluster, lane int, basis Basis, factor complex128, visit func(int, Basis, complex128)) (lost float64) {
	if len(clusters) == 0 {
		visit(lane, basis, factor)
		return 0
	}
	c := clusters[0]
	flip := func(index int) {
		for i, q := range c.qubits {
			basis[q>>6] ^= uint64(index>>i&1) << (q & 63)
		}
	}
	for index, a := range c.vector(int(c.labels[lane])) {
		if norm(a) <= negligible*negligible {
			lost += norm(factor * a)
			continue
		}
		flip(index)
		lost += expand(clusters[1:], lane, basis, factor*a, visit)
		flip(index)
	}
	return lost
}
