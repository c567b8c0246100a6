package logic

import (
	"math"
	"slices"

	"qwoac/circuit"
)

// Counter is an integer modulo 2^Bits, held in the Fourier basis: bit r is |0⟩ + ω^count|1⟩, with ω
// a 2^(r+1)-th root of unity. Adding a constant under a flag then takes one CX a bit and no carries.
// Its qubits never entangle with each other, so it can still be simulated at any width.
//
// AddEach leaves a phase on its flags, which is gone once all it added has been taken away again.
type Counter struct {
	b    *Builder
	word Word
}

// NewCounter returns a counter at 0.
func (b *Builder) NewCounter(size int) *Counter {
	c := &Counter{b: b, word: b.BorrowWord(size)}
	c.hadamards()
	return c
}

// Close returns the qubits of a counter that is back at 0.
func (c *Counter) Close() {
	c.hadamards()
	c.b.Release(c.word...)
}

// Bits returns the counter's size.
func (c *Counter) Bits() int { return len(c.word) }

// Add adds a constant.
func (c *Counter) Add(amount int64) {
	for r, q := range c.word {
		if angle := turn(amount, r); angle != 0 {
			c.b.Add(circuit.RZ.By(circuit.Radians(angle), q))
		}
	}
}

// AddEach adds count amounts, each if its flag is 1. A flag must last until window + 1 more have been
// asked for, or until the end.
//
// A rotation controlled by a flag is a rotation of the bit XOR the flag. A bit goes straight from
// one flag to the next with a single CX from their XOR, which all the bits share.
//
// That XOR replaces the earlier flag, and the next cannot be made once it is being undone. So a window of
// them is undone together. Within it, each flag follows the one before across the bits, a step behind.
func (c *Counter) AddEach(count, window int, term func(i int) (flag circuit.Qubit, amount int64)) {
	var held circuit.Qubit
	var xors [][2]circuit.Qubit // the control and target of each CX that is still to be undone
	restoreFlags := func() {
		for _, xor := range slices.Backward(xors) {
			c.b.CX(xor[0], xor[1])
		}
		xors = xors[:0]
	}
	joined := len(c.word) // the bits from here up have held added to them
	halves := make([]float64, len(c.word))
	for i := range count {
		flag, amount := term(i)
		if bits := c.word[joined:]; len(bits) > 2 {
			c.b.CX(flag, held)
			c.fanOut(held, bits)
			if xors = append(xors, [2]circuit.Qubit{flag, held}); len(xors) == window {
				restoreFlags()
			}
		} else {
			c.fanOut(held, bits)
			c.fanOut(flag, bits)
		}
		for ; joined > 0 && turn(amount, joined-1) != 0; joined-- {
			c.b.CX(flag, c.word[joined-1])
		}
		for r := joined; r < len(c.word); r++ {
			if half := turn(amount, r) / 2; half != 0 {
				c.b.Add(circuit.RZ.By(circuit.Radians(-half), c.word[r]))
				halves[r] = math.Remainder(halves[r]+half, 2*math.Pi)
			}
		}
		held = flag
	}
	restoreFlags()
	c.fanOut(held, c.word[joined:])
	for r := joined; r < len(c.word); r++ {
		c.b.Add(circuit.RZ.By(circuit.Radians(halves[r]), c.word[r]))
	}
}

// Read calls use with a word that holds sign·count + offset, which use must not change. Sign is ±1.
func (c *Counter) Read(sign, offset int64, use func(Word)) {
	c.b.Around(func() {
		if sign < 0 { // ω^−x is ω^x with |0⟩ and |1⟩ exchanged
			c.b.XorConst(c.word, -1)
		}
		c.Add(offset)
		for r, q := range c.word {
			for lower, control := range c.word[:r] {
				c.b.Add(circuit.CP.By(circuit.Radians(-turn(1<<lower, r)), control, q))
			}
			c.b.Add(circuit.H.On(q))
		}
	}, func() { use(c.word) })
}

func (c *Counter) fanOut(control circuit.Qubit, targets Word) {
	for _, q := range slices.Backward(targets) {
		c.b.CX(control, q)
	}
}

func (c *Counter) hadamards() {
	for _, q := range c.word {
		c.b.Add(circuit.H.On(q))
	}
}

// turn returns the angle that adding an amount gives bit r. It is odd in the amount.
func turn(amount int64, r int) float64 { return math.Ldexp(float64(amount%(2<<r)), -r) * math.Pi }
