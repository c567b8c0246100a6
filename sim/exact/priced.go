package exact

import "math"

// pricedRows gives the costs of some rows of amplitudes. A row's cost is the sum of the prices of its
// perRow terms, and a lane is overloaded if its bit is set in one of them.
type pricedRows struct {
	price      []vector
	overloaded []uint8
	terms      []uint32
	perRow     int
	members    []float64 // by row: how many states each lane stands for
}

// overloads returns the lanes of a row in which a vehicle is overloaded.
func (p *pricedRows) overloads(row int) (mask uint8) {
	for _, term := range p.terms[row*p.perRow:][:p.perRow] {
		mask |= p.overloaded[term]
	}
	return mask
}

// phase applies exp(−iγC).
func (p pricedRows) phase(rows []row, gamma float64) {
	kernel.phase(rows[:len(p.members)], p.price, p.terms, p.perRow, -gamma/(2*math.Pi))
}

// timesCost sets bra to C·ket.
func (p pricedRows) timesCost(bra, ket []row) {
	for i := range p.members {
		cost := total(p.price, p.terms[i*p.perRow:][:p.perRow])
		for l := range lanes {
			bra[i].re[l], bra[i].im[l] = cost[l]*ket[i].re[l], cost[l]*ket[i].im[l]
		}
	}
}

// batch is some states, weighed: re holds their probabilities and im their costs.
type batch struct {
	pricedRows
	rows  []row
	width int // lanes from here on are padding, and cost 0

	task, worker int // batches of one task come in order, on one worker
}

// weigh turns the amplitudes in a worker's buffer into a batch.
func (p pricedRows) weigh(w *worker, task, width int) batch {
	rows := w.ket.rows[:len(p.members)]
	kernel.weigh(rows, p.price, p.terms, p.perRow)
	return batch{p, rows, width, task, w.id}
}
