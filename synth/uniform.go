package synth

import (
	"math"
	"math/bits"

	"qwoac/circuit"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// addUniform takes a word from 0 to the uniform superposition of the codes below count, in at most
// two CX a bit.
//
// A code is below count when, at some set bit of count, it has a 0 and agrees with count above.
// The first loop chooses that bit, and the second frees the bits below it.
func addUniform(b *logic.Builder, word logic.Word, count int) {
	lowest := bits.TrailingZeros(uint(count))
	above := -1
	for rest := count; rest != 1<<lowest; {
		bit := bits.Len(uint(rest)) - 1
		agree := float64(rest-1<<bit) / float64(rest)
		if above < 0 {
			b.Add(circuit.RY.By(circuit.Radians(2*math.Asin(math.Sqrt(agree))), word[bit]))
		} else {
			addTiltedCX(b, word[above], word[bit], tiltFor(agree))
		}
		above, rest = bit, rest-1<<bit
	}
	for bit := range bits.Len(uint(count)) - 1 {
		if bit < lowest {
			b.Add(circuit.H.On(word[bit]))
			continue
		}
		control := word[bit+1+bits.TrailingZeros(uint(count>>(bit+1)))]
		b.X(control)
		addTiltedCX(b, control, word[bit], circuit.Radians(math.Pi/4))
		b.X(control)
	}
}

// tiltFor returns the tilt with which addTiltedCX sets its target with a given chance.
func tiltFor(chance float64) circuit.Angle { return circuit.Radians(math.Acos(math.Sqrt(chance))) }

// addTiltedCX takes target from |0⟩ to sin(tilt)|0⟩ + cos(tilt)|1⟩ if control is 1, in one CX.
func addTiltedCX(b *logic.Builder, control, target circuit.Qubit, tilt circuit.Angle) {
	b.Add(circuit.RY.By(tilt, target), circuit.CX.On(control, target), circuit.RY.By(tilt.Scale(-1), target))
}

// addPhaseOnZero applies exp(−i·angle) where a word is 0. A long word takes fewer gates with
// len(word) − 2 work qubits, which it borrows if there are that many to spare.
func addPhaseOnZero(b *logic.Builder, word logic.Word, angle circuit.Angle, spare int) {
	last := len(word) - 1
	if len(word) > 4 && spare >= last-1 {
		b.Around(func() { b.XorConst(word, -1) }, func() {
			b.WithAnd(word[:last], func(rest circuit.Qubit) { b.Add(circuit.CP.By(angle.Scale(-1), rest, word[last])) })
		})
		return
	}
	table := parity.NewTable(len(word))
	table.Set(0, 1)
	for code := 1; code < 1<<len(word); code++ {
		table.Set(code, 0)
	}
	for _, g := range table.Phases() {
		b.Add(g.Placed(word, angle))
	}
}
