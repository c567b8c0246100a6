package synth

import (
	"context"
	"iter"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/parallel"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/signal"
)

// qubitizedWalk builds exp(−itG_π) to within the stages' error, by the calls that
// ansatz/qubitized.go lays down. It knows only their own walk times.
func (p *program) qubitizedWalk(ctx context.Context, stages []ansatz.Stage) (construction, error) {
	var times []float64
	for _, stage := range stages {
		if !slices.Contains(times, stage.Angle) {
			times = append(times, stage.Angle)
		}
	}
	sequences := make([]signal.Sequence, len(times))
	solve := func(i int) (err error) {
		sequences[i], err = signal.Solve(ctx, ansatz.QubitizedTime(times[i], p.Customers), stages[0].Walk.Error)
		return err
	}
	if err := parallel.Each(ctx, len(times), func() func(int) error { return solve }); err != nil {
		return construction{}, err
	}
	size := p.PermBits()
	i, j := logic.Span(p.DataBits(), size), logic.Span(p.DataBits()+size, size)
	prepare := gadget("any_position", "from 0 to the uniform superposition of the positions", size, func(b *logic.Builder) {
		addUniform(b, logic.Span(0, size), p.Customers)
	})
	unprepare := &circuit.Block{Name: "undo_any_position", Doc: "the inverse of any_position", Part: prepare.Name, Width: size, Gates: circuit.Inverse(prepare.Gates)}
	reflect := gadget("phase_on_zero", "exp(-i theta) where both positions are 0", 2*size, func(b *logic.Builder) {
		addPhaseOnZero(b, logic.Span(0, 2*size), circuit.Parameter.Times(1), p.spare-2*size)
	})
	query := gadget("swap_selected", "exp(-i theta SWAP) on the blocks at the two positions", p.DataBits()+2*size, func(b *logic.Builder) {
		p.addSelectedSwap(b, i, j)
	})
	p.need(max(reflect.Width, query.Width-p.DataBits()))
	query.Width = 0 // it spans the whole circuit, so it is written in place

	return construction{calls: func(time circuit.Angle) iter.Seq[circuit.Call] {
		var calls []circuit.Call
		for k, angle := range sequences[slices.Index(times, time.Const)] {
			if k%2 == 1 {
				calls = append(calls, p.call(reflect, circuit.Radians(angle), 2*size, i, j))
				continue
			}
			calls = append(calls,
				circuit.Call{Block: prepare, Qubits: i}, circuit.Call{Block: prepare, Qubits: j},
				circuit.Call{Block: query, Angle: circuit.Radians(angle)},
				circuit.Call{Block: unprepare, Qubits: i}, circuit.Call{Block: unprepare, Qubits: j})
		}
		return slices.Values(calls)
	}}, nil
}

// addSelectedSwap applies exp(−iθ·SWAP) to the blocks at the positions that words i and j hold.
//
// Swapping two blocks is adding their XOR to both, and leaves that XOR as it was. So it is read
// once, added under a control in |+⟩, and rx on the control does the rest. Reading puts a sign
// on the swap for each bit that differs, and adding puts the same sign on the control's 0 side,
// so three-CX Toffolis are exact here.
func (l layout) addSelectedSwap(b *logic.Builder, i, j logic.Word) {
	selected := b.BorrowWord(l.Customers)
	var control circuit.Qubit
	b.Around(func() {
		for _, position := range []logic.Word{i, j} {
			selector := b.Selector(position)
			for _, k := range logic.GrayPath(l.Customers) {
				b.CX(selector.Select(logic.Either(k, k, l.Customers)), selected[k])
			}
			selector.Clear()
		}
		control = b.Borrow()
		b.Add(circuit.H.On(control))
		for bit := range l.PermBits() {
			difference := b.Borrow()
			for k, flag := range selected {
				b.Toffoli(circuit.Qubit(l.PermBit(k, bit)), flag, difference)
			}
			b.WithAnd(logic.Word{control, difference}, func(added circuit.Qubit) {
				for k, flag := range selected {
					b.Toffoli(added, flag, circuit.Qubit(l.PermBit(k, bit)))
				}
			})
		}
	}, func() { b.Add(circuit.RX.By(circuit.Parameter.Times(2), control)) })
}
