package synth

import (
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// These are the steps that insert a customer into the routes of equal vehicles. ansatz.PrepAction
// says what each does, and Preparation.Fields in which order it has its qubits.

func (r *preparer) enter(step ansatz.PrepStep) *circuit.Block {
	doc := fmt.Sprintf("choose whether customer %d opens a route, follows a customer, or takes a front", step.M+1)
	return r.cheapest(step, step.M, doc, func(b *logic.Builder, f []logic.Word) {
		count, head, moving, fronting, flag := f[0], f[1], f[2][0], f[3], f[4][0]
		var outcomes []outcome
		for k := range r.MostRoutes(step.M) {
			open, follow, front := r.EntryChances(step.M, k+1)
			given := uint64(k)
			outcomes = append(outcomes, outcome{given, follow}, outcome{given | 2<<len(count), front})
			if open > 0 {
				outcomes = append(outcomes, outcome{given | 1<<len(count), open})
			}
		}
		place(b, tabulate(outcomes, len(count), len(count)+2, anyParity), count, head, fronting)
		b.Increment(head[0], count)
		b.CX(head[0], flag)
		b.CX(head[0], moving)
		b.X(moving)
	})
}

func (r *preparer) pickRoute(step ansatz.PrepStep) *circuit.Block {
	routes := r.MostRoutes(step.M)
	even := func(most int) []float64 { return slices.Repeat([]float64{1}, most+1) }
	forms := []form{func(b *logic.Builder, f []logic.Word) {
		count, fronting, counter := f[0], f[1][0], f[2]
		most := b.BorrowWord(len(count))
		b.Around(func() {
			for i := range most {
				b.Toffoli(fronting, count[i], most[i])
			}
		}, func() { addDraw(b, most, counter, routes, even) })
		for _, q := range counter {
			b.CX(fronting, q)
		}
	}}
	if routes <= maxTabulatedDraw {
		forms = append(forms, func(b *logic.Builder, f []logic.Word) {
			size := len(f[0])
			var outcomes []outcome
			for count := range uint64(1) << size {
				outcomes = append(outcomes, outcome{count, 1})
				for heads := uint64(0); heads <= count && count < uint64(routes); heads++ {
					outcomes = append(outcomes, outcome{count | 1<<size | (1<<size-1-heads)<<(size+1), 1})
				}
			}
			b.Add(tabulate(outcomes, size+1, 2*size+1, anyParity)...)
		})
	}
	return r.cheapest(step, step.M, "if fronting, choose one of the routes", forms...)
}

func addStop(b *logic.Builder, f []logic.Word) {
	head, moving, fronting, flag := f[0][0], f[1][0], f[2][0], f[3][0]
	tilt := circuit.Parameter.Times(1)
	// The two CX cancel for a customer that is fronting.
	b.Add(circuit.RY.By(tilt, flag), circuit.CX.On(moving, flag), circuit.CX.On(fronting, flag), circuit.RY.By(tilt.Scale(-1), flag))
	// A flag that was already set belongs to a customer at the head of a route.
	b.Around(func() { b.X(head) }, func() { b.Toffoli(head, flag, moving) })
}

func (r *preparer) shift(step ansatz.PrepStep) *circuit.Block {
	if entered := step; step.J < step.M { // the first shift of a round does for all
		entered.J = step.M
		return r.gadgets[r.Shape(entered)]
	}
	return r.cheapest(step, step.M, fmt.Sprintf("if moving, take code %d down a position", step.M), func(b *logic.Builder, f []logic.Word) {
		before, here, moving, flag := f[0], f[1], f[2][0], f[3][0]
		addSwapWithCode(b, moving, before, here, step.M, false)
		addClearOn(b, here, step.M, flag)
	})
}

func addPass(b *logic.Builder, f []logic.Word) {
	before, here, moving, fronting, flag, counter := f[0], f[1], f[2][0], f[3][0], f[4], f[5]
	b.AssumeZero(flag...)
	b.WithAnd(logic.Word{fronting, before[0]}, func(counts circuit.Qubit) { b.Increment(counts, slices.Concat(counter, flag)) })
	b.CX(flag[0], fronting)
	b.CX(flag[0], moving)
	b.CSwap(moving, before, here)
}

func (r *preparer) arrive(step ansatz.PrepStep) *circuit.Block {
	return r.cheapest(step, step.M, fmt.Sprintf("clear the markers if code %d has come first", step.M), func(b *logic.Builder, f []logic.Word) {
		first, moving := f[0], f[1][0]
		for _, q := range slices.Concat(f[2:]...) {
			b.CX(moving, q)
		}
		addClearOn(b, first, step.M, moving)
	})
}

func addNumber(b *logic.Builder, f []logic.Word) {
	count, block := f[0], f[1]
	b.Xor(count[1:], block[1:])
	b.Around(func() { b.XorConst(count, -1) }, func() { b.Increment(block[0], count) })
	b.CX(count[0], block[0]) // the head, plus the low bit of the count without it
}
