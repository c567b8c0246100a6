package synth

import (
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/opt"
	"qwoac/synth/internal/logic"
)

// layout names the qubits of a circuit.
type layout struct{ ansatz.Encoding }

// customer returns the permutation block at a position.
func (l layout) customer(position int) logic.Word {
	return logic.Span(l.PermBit(position, 0), l.PermBits())
}

// vehicle returns the assignment block at a position.
func (l layout) vehicle(position int) logic.Word {
	return logic.Span(l.AssignBit(position, 0), l.AssignBits())
}

// gadget returns a block on some inputs, followed by the work qubits that build borrows.
func gadget(name, doc string, inputs int, build func(b *logic.Builder)) *circuit.Block {
	b := logic.NewBuilder(inputs)
	build(b)
	runs := [][]circuit.Gate{b.Gates()}
	opt.Cancel(runs)
	return &circuit.Block{Name: name, Doc: doc, Width: b.Width(), Gates: runs[0]}
}

// call places a gadget's inputs on some words, and its own work qubits on the circuit's from
// number firstWork on.
func (l layout) call(block *circuit.Block, angle circuit.Angle, firstWork int, inputs ...logic.Word) circuit.Call {
	qubits := make([]circuit.Qubit, 0, block.Width)
	for _, word := range inputs {
		qubits = append(qubits, word...)
	}
	for q := l.DataBits() + firstWork; len(qubits) < block.Width; q++ {
		qubits = append(qubits, circuit.Qubit(q))
	}
	return circuit.Call{Block: block, Qubits: qubits, Angle: angle}
}

// place adds gates written for qubits 0, 1, … on the qubits of some words.
func place(b *logic.Builder, gates []circuit.Gate, words ...logic.Word) {
	qubits := slices.Concat(words...)
	for _, g := range gates {
		b.Add(g.Placed(qubits, circuit.Parameter.Times(1)))
	}
}
