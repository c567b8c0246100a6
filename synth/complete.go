package synth

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// completeWalk is a phase on the start state: undo the preparation, put a phase on 0, and prepare again.
func (p *program) completeWalk(ctx context.Context, _ []ansatz.Stage) (construction, error) {
	r, err := p.preparation(ctx)
	if err != nil {
		return construction{}, err
	}
	reflection, rate := r.Reflection(), p.spec.Problem.CompleteRate()
	p.need(reflection.Held)
	fold := gadget("fold", "flip q2 unless q0 and q1 are 0, up to a sign", 3, func(b *logic.Builder) {
		b.Around(func() { b.XorConst(logic.Span(0, 2), -1) }, func() { b.Toffoli(0, 1, 2) })
		b.X(2)
	})
	size := len(reflection.Last)
	phase := gadget("phase_on_zero", "exp(-i theta) where every qubit is 0", size, func(b *logic.Builder) {
		addPhaseOnZero(b, logic.Span(0, size), circuit.Parameter.Times(1), 0)
	})
	inverses := map[*circuit.Block]*circuit.Block{fold: inverse(fold)}
	for call := range r.calls {
		if inverses[call.Block] == nil {
			inverses[call.Block] = inverse(call.Block)
		}
	}
	undo := func(call circuit.Call) circuit.Call {
		call.Block = inverses[call.Block]
		return call
	}
	var folds []circuit.Call
	for _, f := range reflection.Folds {
		folds = append(folds, circuit.Call{Block: fold, Qubits: wordOn(f.A, f.B, f.Into)})
	}
	calls := func(time circuit.Angle) iter.Seq[circuit.Call] {
		return func(yield func(circuit.Call) bool) {
			for step := range r.Backward() {
				if !yield(undo(r.call(step))) {
					return
				}
			}
			middle := append(slices.Clip(folds), circuit.Call{Block: phase, Qubits: wordOn(reflection.Last...), Angle: time.Scale(rate)})
			for _, call := range slices.Backward(folds) {
				middle = append(middle, undo(call))
			}
			for _, call := range middle {
				if !yield(call) {
					return
				}
			}
			r.calls(yield)
		}
	}
	return construction{calls, circuit.Promises{CleanCalls: true, Held: reflection.Held}}, nil
}

// inverse returns the block that undoes another, and is counted with it.
func inverse(block *circuit.Block) *circuit.Block {
	return &circuit.Block{
		Name: "undo_" + block.Name, Doc: "the inverse of " + block.Name, Part: cmp.Or(block.Part, block.Name),
		Width: block.Width, Gates: circuit.Inverse(block.Gates),
	}
}

func wordOn(qubits ...int) (word logic.Word) {
	for _, q := range qubits {
		word = append(word, circuit.Qubit(q))
	}
	return word
}
