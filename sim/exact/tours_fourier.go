package exact

import (
	"context"
	"slices"
)

// lineByLine is the true transposition walk on a list of amplitudes. An induction is the same for
// every copy of its shape, so eight copies at a time are brought together to fill the lanes.
type lineByLine struct {
	spectrum
	lower, top []copiedLine // the levels below n, in order, and level n
	mostSlots  int
}

// copiedLine is an induction, compiled on its slots, and where its copies are.
type copiedLine struct {
	level             int
	modules           []module // in a block of (level−1)! amplitudes
	forward, backward program
	phases            []span
}

func (c *copiedLine) slots() int { return c.level * len(c.modules[0]) }

func newLineByLine(n int) *lineByLine {
	f := &lineByLine{spectrum: newSpectrum(n)}
	eachInduction(n, func(m int, from shape, line induction, modules []module) {
		c := copiedLine{level: m, modules: modules}
		f.translate(m, from, line, &c.forward, &c.backward, func(p *program, constant int, slots ...int) {
			*p = append(*p, instruction(len(slots), constant))
			for _, slot := range slots {
				*p = append(*p, uint32(slot))
			}
		})
		c.phases, f.mostSlots = c.forward.phases(), max(f.mostSlots, c.slots())
		switch m {
		case 1: // one amplitude is its own transform
		case n:
			f.top = append(f.top, c)
		default:
			f.lower = append(f.lower, c)
		}
	})
	return f
}

// trueWalk applies exp(−itG_π) to the state. If there is a bra it takes that along, and returns the slope.
func (s *tours) trueWalk(ctx context.Context, t float64, bra []row) (slope float64, err error) {
	f := s.fourier()
	f.setTime(t)
	for i := range s.workers {
		if w := &s.workers[i]; w.bra.rows == nil {
			w.ket.rows, w.bra.rows = make([]row, max(chunkRows, f.mostSlots)), make([]row, f.mostSlots)
		}
	}
	step := 0
	transform := func(c *copiedLine, p program) {
		s.meter.show(step, 2*len(f.lower)+len(f.top))
		slope += s.transformCopies(ctx, f, c, p, bra)
		step++
	}
	for _, c := range slices.Concat(f.lower, f.top) {
		transform(&c, c.forward)
	}
	for _, c := range slices.Backward(f.lower) {
		transform(&c, c.backward)
	}
	return slope, ctx.Err()
}

// transformCopies runs one of a line's programs on all its copies, and returns their part of the slope.
func (s *tours) transformCopies(ctx context.Context, f *lineByLine, c *copiedLine, p program, bra []row) float64 {
	const slotsPerTask = 1024
	copies, perTask := s.count/factorial(c.level)*len(c.modules), lanes*max(1, slotsPerTask/c.slots())
	byTask := make([]float64, (copies+perTask-1)/perTask)
	_ = s.share(ctx, len(byTask), func(w *worker, task int) { // trueWalk looks at ctx
		w.sum = vector{}
		for first, end := task*perTask, min(copies, (task+1)*perTask); first < end; first += lanes {
			some := span{first, min(end, first+lanes)}
			c.move(s.rows, w.ket.rows, some, true)
			if bra == nil {
				kernel.transform(w.ket.rows, p, f.constants)
			} else {
				c.move(bra, w.bra.rows, some, true)
				f.transformBoth(w.bra.rows, w.ket.rows, p, c.phases, &w.sum)
				c.move(bra, w.bra.rows, some, false)
			}
			c.move(s.rows, w.ket.rows, some, false)
		}
		byTask[task] = w.sum.total()
	})
	return addUp(byTask, itself)
}

// move takes some copies from a list into the lanes of a row for each slot, or puts them back.
func (c *copiedLine) move(list, slots []row, copies span, take bool) {
	if take && copies.size() < lanes {
		clear(slots[:c.slots()])
	}
	part := factorial(c.level - 1)
	block, which := copies.first/len(c.modules), copies.first%len(c.modules)
	for lane := range uint(copies.size()) {
		places := c.modules[which]
		for d := range c.level {
			first, rows := uint((block*c.level+d)*part), slots[d*len(places):][:len(places)]
			for i, place := range places {
				at := first + uint(place)
				if x, l, slot := &list[at/lanes], at%lanes, &rows[i]; take {
					slot.re[lane%lanes], slot.im[lane%lanes] = x.re[l], x.im[l]
				} else {
					x.re[l], x.im[l] = slot.re[lane%lanes], slot.im[lane%lanes]
				}
			}
		}
		if which++; which == len(c.modules) {
			block, which = block+1, 0
		}
	}
}
