// Package logic builds reversible circuits: work qubits, Toffoli logic, decoders, and a network
// that sorts a permutation.
//
// Its Toffolis are Margolus gates, which are off by a sign on one input. That is harmless in
// anything undone around a diagonal, and wherever that input cannot occur.
package logic

import (
	"context"
	"slices"

	"qwoac/circuit"
)

// Word is a number held on qubits, low bit first.
type Word []circuit.Qubit

// Span returns the word on size consecutive qubits.
func Span(first, size int) Word {
	return circuit.Register{First: circuit.Qubit(first), Size: size}.Qubits()
}

// blockGates bounds the size of a block, so that blocks can be lowered and written in parallel.
const blockGates = 1 << 13

// value is what is known of a qubit at compile time.
type value uint8

const (
	unknown value = iota
	zero
	one
)

// Builder collects gates. It hands out work qubits, and simplifies logic on qubits whose value it knows.
type Builder struct {
	blocks []*circuit.Block // the last one is open
	inputs int
	known  []value
	free   []circuit.Qubit
	stop   <-chan struct{} // see Until
	ledger *ledger         // nil if work qubits are placed as they are borrowed
}

// NewBuilder returns a builder whose first qubits are inputs. Work qubits follow them.
func NewBuilder(inputs int) *Builder {
	return &Builder{inputs: inputs, known: make([]value, inputs), blocks: []*circuit.Block{{}}}
}

// stopped is the panic that takes a cancelled build back to Until.
type stopped struct{}

// Until runs build, and gives it up within a block of gates once ctx is done. That spares every
// construction an error that it could only pass on. After an error the builder is of no use.
func (b *Builder) Until(ctx context.Context, build func()) (err error) {
	b.stop = ctx.Done()
	defer func() {
		if cause := recover(); cause != nil && cause != (stopped{}) {
			panic(cause)
		}
		b.stop, err = nil, ctx.Err()
	}()
	build()
	return nil
}

// Width returns how many qubits have been used, inputs included.
func (b *Builder) Width() int { return len(b.known) }

// Section names the gates that follow.
func (b *Builder) Section(name, doc string) {
	b.blocks = append(b.blocks, &circuit.Block{Name: name, Doc: doc})
}

// Blocks returns the sections that have gates, long ones in several pieces.
func (b *Builder) Blocks() []*circuit.Block {
	return slices.DeleteFunc(slices.Clone(b.blocks), func(block *circuit.Block) bool { return len(block.Gates) == 0 })
}

// Gates returns all the gates as one list.
func (b *Builder) Gates() (gates []circuit.Gate) {
	for _, block := range b.blocks {
		gates = append(gates, block.Gates...)
	}
	return gates
}

// Borrow returns a qubit that is 0.
func (b *Builder) Borrow() circuit.Qubit {
	if len(b.free) == 0 {
		b.known = append(b.known, zero)
		q := circuit.Qubit(len(b.known) - 1)
		if b.ledger != nil {
			b.ledger.note(borrowed, q)
		}
		return q
	}
	q := b.free[len(b.free)-1]
	b.free = b.free[:len(b.free)-1]
	return q
}

// BorrowWord returns a word that is 0.
func (b *Builder) BorrowWord(size int) Word {
	word := make(Word, size)
	for i := range word {
		word[i] = b.Borrow()
	}
	return word
}

// Release offers qubits that the caller knows are 0, inputs too, to later calls of Borrow.
func (b *Builder) Release(qubits ...circuit.Qubit) {
	b.AssumeZero(qubits...)
	for _, q := range slices.Backward(qubits) {
		if b.ledger != nil {
			b.ledger.note(released, q)
		} else {
			b.free = append(b.free, q)
		}
	}
}

// AssumeZero tells the builder that qubits are 0.
func (b *Builder) AssumeZero(qubits ...circuit.Qubit) {
	for _, q := range qubits {
		b.known[q] = zero
	}
}

// ReleaseAll is for when everything has been undone: inputs are inputs again, and work qubits free.
func (b *Builder) ReleaseAll() {
	clear(b.known)
	if b.ledger != nil {
		b.ledger.noteAllUndone()
		return
	}
	b.free = b.free[:0]
	b.Release(Span(b.inputs, b.Width()-b.inputs)...)
}

// Add appends gates as they are.
func (b *Builder) Add(gates ...circuit.Gate) {
	for _, g := range gates {
		for i, q := range g.Operands() {
			if g.Kind == circuit.X && b.known[q] != unknown {
				b.known[q] ^= zero ^ one
			} else if g.Kind.Axis(i) != circuit.AxisZ {
				b.known[q] = unknown
			}
		}
		if b.ledger != nil && g.Kind.Arity() > 1 {
			b.ledger.advance(&g)
		}
		open := b.blocks[len(b.blocks)-1]
		if len(open.Gates) == blockGates {
			select {
			case <-b.stop:
				panic(stopped{})
			default:
			}
			open = &circuit.Block{Name: open.Name, Part: open.Part, Gates: make([]circuit.Gate, 0, blockGates)}
			b.blocks = append(b.blocks, open)
		}
		open.Gates = append(open.Gates, g)
	}
}

// Recording is a stretch of gates that can be undone.
type Recording []circuit.Block

// Record runs build and returns the gates it added.
func (b *Builder) Record(build func()) (recording Recording) {
	first := len(b.blocks) - 1
	skip := len(b.blocks[first].Gates)
	build()
	for _, block := range b.blocks[first:] {
		recording = append(recording, circuit.Block{Name: block.Name, Gates: block.Gates[skip:]})
		skip = 0
	}
	return recording
}

// Undo adds the inverse of a recording to the current section.
func (b *Builder) Undo(recording Recording) {
	for _, block := range slices.Backward(recording) {
		for _, g := range slices.Backward(block.Gates) {
			b.Add(g.Inverse())
		}
	}
}

// UndoSections is Undo with a section of its own, for each that it undoes. The two count as one part.
func (b *Builder) UndoSections(recording Recording) {
	for _, block := range slices.Backward(recording) {
		if name := "undo_" + block.Name; name != b.blocks[len(b.blocks)-1].Name {
			b.Section(name, "")
			b.blocks[len(b.blocks)-1].Part = block.Name
		}
		b.Undo(Recording{block})
	}
}

// Around runs compute, then use, then undoes compute.
func (b *Builder) Around(compute, use func()) {
	recording := b.Record(compute)
	use()
	b.Undo(recording)
}
