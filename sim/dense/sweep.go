package dense

import (
	"cmp"
	"slices"
)

// A sweep is a step laid out for the kernels, for the blocks of one pass.
type sweep struct {
	walk walk

	// A mixing step has a table, indexed by parities of the vector's number.
	parities []mask
	table    []vectorWeights
	isReal   bool

	// A diagonal step builds a table of 2^rank vectors for each block.
	rank  int
	terms []vectorTerm
}

// A vectorTerm is the product of the terms whose parities differ only in their lane bits.
type vectorTerm struct {
	parity mask // of the vector's number
	slot   mask // the same within a block, as a parity of the table's index
	phases vector
}

// layOut makes the sweep do a step on the blocks with the given directions. It reuses its table.
func (w *sweep) layOut(s *fused, directions span) {
	w.parities, w.table, w.terms = w.parities[:0], w.table[:0], nil
	if s.flip == 0 {
		w.layOutDiagonal(s, directions)
	} else {
		w.layOutMix(s, directions)
	}
}

func (w *sweep) layOutMix(s *fused, directions span) {
	for _, parity := range s.parities {
		w.parities = append(w.parities, parity>>laneBits)
	}
	w.isReal = !slices.ContainsFunc(s.weights, func(w weights) bool { return imag(w.stay) != 0 || imag(w.move) != 0 })
	w.table = slices.Grow(w.table, len(s.weights))[:len(s.weights)]
	for lane := range mask(lanes) {
		offset := dots(s.parities, lane)
		for i := range w.table {
			entry := s.weights[mask(i)^offset]
			w.table[i].stay.set(lane, entry.stay)
			w.table[i].move.set(lane, entry.move)
		}
	}
	partner, _ := directions.reduce(s.flip >> laneBits)
	w.walk = walk{count: 1, partner: position{partner, dots(w.parities, s.flip>>laneBits)}, laneFlip: s.flip % lanes}
	for i, direction := range directions {
		if partner>>i != 1 { // which leaves out one of each pair
			w.walk.extend(position{1 << i, dots(w.parities, direction)})
		}
	}
}

func (w *sweep) layOutDiagonal(s *fused, directions span) {
	slices.SortStableFunc(s.terms, func(a, b term) int { return cmp.Compare(a.parity, b.parity) })
	var local span
	for i, t := range s.terms {
		if parity := t.parity >> laneBits; i == 0 || parity != s.terms[i-1].parity>>laneBits {
			w.terms = append(w.terms, vectorTerm{parity: parity, slot: local.add(dots(directions, parity)), phases: ones})
		}
		phases := &w.terms[len(w.terms)-1].phases
		for lane := range mask(lanes) {
			phases.set(lane, phases.at(lane)*t.at(lane))
		}
	}
	w.rank, w.walk = len(local), walk{count: 1}
	for i := range directions {
		w.walk.extend(position{1 << i, dots(local, 1<<i)})
	}
}

// run applies the sweep to a block whose first vector is the state's vector number corner.
// It may overwrite spare, which is as large as the block.
func (w *sweep) run(k *kernels, block, spare []vector, corner mask) {
	switch {
	case len(w.terms) > 0:
		k.scale(block, w.phases(k, spare[:1<<w.rank], corner), &w.walk)
	case w.walk.partner.vector == 0:
		k.mixLanes(block, w.table, &w.walk, dots(w.parities, corner))
	case w.isReal:
		k.mixReal(block, w.table, &w.walk, dots(w.parities, corner))
	default:
		k.mixPairs(block, w.table, &w.walk, dots(w.parities, corner))
	}
}

// phases fills the table of a diagonal step, by a Walsh transform with products in place of sums.
func (w *sweep) phases(k *kernels, table []vector, corner mask) []vector {
	for i := range table {
		table[i] = ones
	}
	for i := range w.terms {
		t := &w.terms[i]
		entry, sign := &table[t.slot], float64(1-2*t.parity.dot(corner))
		for lane := range mask(lanes) {
			entry.set(lane, entry.at(lane)*complex(t.phases.re[lane], sign*t.phases.im[lane]))
		}
	}
	for bit := range w.rank {
		k.butterflies(table, 1<<bit)
	}
	return table
}
