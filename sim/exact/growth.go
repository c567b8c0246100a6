package exact

import "slices"

// This file derives the Fourier transform of the symmetric group from Fomin's growth diagrams.
//
// The Robinson-Schensted correspondence turns a permutation matrix into a pair of tableaux by
// labelling the corners of its cells with shapes, one cell at a time. A cell's fourth shape is
// forced unless its two side shapes agree. Then the rule needs a one-to-one map from {the cell
// holds a point, each removable box} to {each addable box}. Putting the orthogonal matrix
// shape.branching in place of that map turns the correspondence into the Fourier transform in
// Young's orthogonal basis. It runs in place, with fewer than n small matrices per permutation.

// chain is a sequence of shapes. A tableau of m boxes is the chain of its m+1 stages of growth.
type chain [maxCustomers + 2]shape

// butterfly applies the branching matrix of a shape to some slots.
type butterfly struct {
	shape shape
	slots []int
}

// induction is one line of the growth diagram, above a tableau of a given shape of m−1 boxes.
// Slot d·(number of such tableaux) + i starts as tableau i with the new point in column d.
type induction struct {
	butterflies []butterfly
	slots       map[shape][]int // where each tableau of m boxes ends up, by shape and number
}

// tableaux numbers the tableaux of each shape, as they are met.
type tableaux struct {
	byShape map[shape][]chain
	number  map[chain]int
}

func newTableaux() *tableaux {
	return &tableaux{byShape: map[shape][]chain{{}: {{}}}, number: map[chain]int{}}
}

// induce works out line m of the diagram. All shapes of the line before must have been induced.
func (t *tableaux) induce(from shape, m int) induction {
	// A slot's frontier runs along the top of the cells that are done, and then along the bottom
	// of the others.
	var frontiers []chain
	for d := range m {
		for _, tableau := range t.byShape[from] {
			var frontier chain
			copy(frontier[1:], tableau[:d+1])
			copy(frontier[d+2:], tableau[d:m])
			frontiers = append(frontiers, frontier)
		}
	}
	line := induction{slots: map[shape][]int{}}
	for cell := 1; cell <= m; cell++ {
		line.butterflies = append(line.butterflies, grow(frontiers, cell)...)
	}
	for slot := range frontiers {
		frontiers[slot][m+1] = shape{}
		tableau := frontiers[slot]
		to := tableau[m]
		if _, known := t.number[tableau]; !known {
			t.number[tableau] = len(t.byShape[to])
			t.byShape[to] = append(t.byShape[to], tableau)
		}
		line.slots[to] = append(line.slots[to], slot)
	}
	for _, slots := range line.slots {
		slices.SortFunc(slots, func(a, b int) int { return t.number[frontiers[a]] - t.number[frontiers[b]] })
	}
	return line
}

// grow moves every frontier across one cell, and returns the butterflies that this takes.
func grow(frontiers []chain, cell int) (butterflies []butterfly) {
	slotOf := make(map[chain]int, len(frontiers))
	var points []int
	for slot := range frontiers {
		switch f := &frontiers[slot]; {
		case f[cell-1] != f[cell+1]:
			f[cell] = f[cell-1].union(f[cell+1])
		case f[cell] == f[cell-1]:
			points = append(points, slot)
		default:
			slotOf[*f] = slot
		}
	}
	for _, point := range points {
		f := frontiers[point]
		b := butterfly{shape: f[cell], slots: []int{point}}
		for _, removed := range b.shape.removable() {
			f[cell] = removed.shape
			b.slots = append(b.slots, slotOf[f])
		}
		for i, added := range b.shape.addable() {
			frontiers[b.slots[i]][cell] = added.shape
		}
		if len(b.slots) > 1 {
			butterflies = append(butterflies, b)
		}
	}
	// Runs of one size keep the kernel's branches predictable.
	slices.SortStableFunc(butterflies, func(a, b butterfly) int { return len(a.slots) - len(b.slots) })
	return butterflies
}
