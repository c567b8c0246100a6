package logic

import "qwoac/circuit"

// X flips a qubit.
func (b *Builder) X(q circuit.Qubit) { b.Add(circuit.X.On(q)) }

// XorConst flips the bits of a word that are set in a constant.
func (b *Builder) XorConst(word Word, constant int) {
	for i, q := range word {
		if constant>>i&1 == 1 {
			b.X(q)
		}
	}
}

// CX flips target if control is 1.
func (b *Builder) CX(control, target circuit.Qubit) {
	switch b.known[control] {
	case zero:
	case one:
		b.X(target)
	default:
		b.Add(circuit.CX.On(control, target))
	}
}

// Xor adds the bits of source to the low bits of target, modulo 2.
func (b *Builder) Xor(source, target Word) {
	for i, q := range source {
		b.CX(q, target[i])
	}
}

// Toffoli flips target if both controls are 1, in three CX. It may put a sign on
// guard = 0, other = 1, target = 1, so it is exact wherever target = 1 implies guard = 1.
func (b *Builder) Toffoli(guard, other, target circuit.Qubit) {
	switch {
	case b.known[guard] == zero || b.known[other] == zero:
	case b.known[guard] == one:
		b.CX(other, target)
	case b.known[other] == one:
		b.CX(guard, target)
	default:
		b.Add(circuit.Margolus.On(guard, other, target))
	}
}

// CSwap exchanges two words if control is 1, in five CX a bit, or four where one side is known.
// It may put a sign on control = 1 with both bits 1.
func (b *Builder) CSwap(control circuit.Qubit, first, second Word) {
	for i := range first {
		x, y := first[i], second[i]
		if b.known[x] != unknown {
			if b.known[x] == b.known[y] {
				continue
			}
			x, y = y, x
		}
		b.CX(y, x)
		b.Toffoli(x, control, y)
		b.CX(y, x)
	}
}

// WithAnd calls use with a qubit that holds the AND of one or more others, which use must not change.
// The ANDs form a balanced tree, which takes as many gates and qubits as a chain.
func (b *Builder) WithAnd(qubits Word, use func(and circuit.Qubit)) {
	if len(qubits) == 1 {
		use(qubits[0])
		return
	}
	half := (len(qubits) + 1) / 2
	b.WithAnd(qubits[:half], func(low circuit.Qubit) {
		b.WithAnd(qubits[half:], func(high circuit.Qubit) {
			and := b.Borrow()
			b.Around(func() { b.Toffoli(high, low, and) }, func() { use(and) })
			b.Release(and)
		})
	})
}

// Increment adds control to a word, modulo its size. It adds no sign, and returns its work qubits on any input.
func (b *Builder) Increment(control circuit.Qubit, word Word) {
	switch {
	case len(word) > 2:
		b.WithAnd(Word{control, word[0]}, func(carry circuit.Qubit) { b.Increment(carry, word[1:]) })
	case len(word) == 2 && b.known[word[1]] == zero:
		b.Toffoli(control, word[0], word[1])
	case len(word) == 2:
		b.Add(circuit.CCX.On(control, word[0], word[1]))
	}
	b.CX(control, word[0])
}
