package synth

import (
	"context"
	"iter"
	"math"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// trotterWalk builds the product formula for exp(−itG_π).
func (p *program) trotterWalk(_ context.Context, stages []ansatz.Stage) (construction, error) {
	swap := partialSwap(p.PermBits(), p.spare)
	p.need(swap.Width - 2*p.PermBits())
	blocks := p.customerBlocks()
	calls := func(time circuit.Angle) iter.Seq[circuit.Call] {
		return func(yield func(circuit.Call) bool) {
			for f := range stages[0].Walk.Factors(p.Customers) {
				if !yield(p.call(swap, time.Scale(f.Weight), 0, blocks[f.I], blocks[f.J])) {
					return
				}
			}
		}
	}
	return construction{calls, circuit.Promises{CleanCalls: true}}, nil
}

func (l layout) customerBlocks() []logic.Word {
	blocks := make([]logic.Word, l.Customers)
	for j := range blocks {
		blocks[j] = l.customer(j)
	}
	return blocks
}

// maxTabulatedSwap is the largest block whose partial swap may do without a work qubit.
const maxTabulatedSwap = 3

// partialSwap returns exp(−iθ·SWAP) on two blocks that hold different codes.
//
// CX and H take each pair of qubits to the Bell basis, where their swap is a sign on 11. The
// blocks' swap is then the parity of those ANDs.
func partialSwap(size, spare int) *circuit.Block {
	x, y := logic.Span(0, size), logic.Span(size, size)
	doc := "exp(-i theta SWAP) on two blocks that hold different customers"
	block := gadget("partial_swap", doc, 2*size, func(b *logic.Builder) {
		b.Around(func() {
			for i := range size {
				b.Add(circuit.CX.On(x[i], y[i]), circuit.H.On(x[i]))
			}
		}, func() {
			if size <= 2 || size <= maxTabulatedSwap && spare < 1 {
				place(b, swapSigns(size).SearchPhases(), x, y)
			} else {
				addParityOfAnds(b, x, y)
			}
		})
	})
	// exp(−i(θ + π/2)·SWAP) = −i·SWAP·exp(−iθ·SWAP)
	block.Exchange = &circuit.Exchange{Shift: math.Pi / 2}
	for i := range size {
		block.Exchange.Pairs = append(block.Exchange.Pairs, [2]circuit.Qubit{x[i], y[i]})
	}
	return block
}

// swapSigns is the eigenvalue of SWAP on each Bell state. Equal codes, y = 0, are left free.
func swapSigns(size int) *parity.Table {
	table := parity.NewTable(2 * size)
	for code := 1 << size; code < 1<<(2*size); code++ {
		sign := 1.0
		for both := code & (code >> size); both != 0; both &= both - 1 {
			sign = -sign
		}
		table.Set(code, sign)
	}
	return table
}

// addParityOfAnds applies exp(−iθ·(−1)^(x·y)). The last AND needs no Toffoli, since
// (−1)^(xy) = (1 + Zx + Zy − ZxZy)/2 takes four CX where computing and undoing it would take six.
func addParityOfAnds(b *logic.Builder, x, y logic.Word) {
	sum, last := b.Borrow(), len(x)-1
	b.Around(func() {
		for i := range last {
			b.Toffoli(x[i], y[i], sum)
		}
	}, func() {
		theta := circuit.Parameter.Times(1)
		b.Add(
			circuit.RZ.By(theta, sum), circuit.CX.On(x[last], sum),
			circuit.RZ.By(theta, sum), circuit.CX.On(y[last], sum),
			circuit.RZ.By(theta.Scale(-1), sum), circuit.CX.On(x[last], sum),
			circuit.RZ.By(theta, sum), circuit.CX.On(y[last], sum),
		)
	})
}
