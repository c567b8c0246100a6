package synth

import (
	"fmt"
	"iter"
	"math"
	"math/bits"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// shuffleWork returns the work qubits that shuffling n blocks takes: the token, the flag, and the
// ANDs that recognise a code with many ones.
func shuffleWork(n int) (work int) {
	for s := range ansatz.RelabellingShuffle(n) {
		if s.Action == ansatz.Close {
			work = max(work, bits.OnesCount(uint(s.M)))
		}
	}
	return work
}

// shuffle returns one call for each step of ansatz.RelabellingShuffle.
func (l layout) shuffle() iter.Seq[circuit.Call] {
	call := l.shuffleCalls()
	return func(yield func(circuit.Call) bool) {
		for s := range ansatz.RelabellingShuffle(l.Customers) {
			placed := call(s)
			placed.Fresh = s.Action == ansatz.Open
			if !yield(placed) {
				return
			}
		}
	}
}

// shuffleCalls builds the shuffle's blocks, and returns a function that places them.
func (l layout) shuffleCalls() func(ansatz.ShuffleStep) circuit.Call {
	choose := [2]*circuit.Block{chooseGadget(true), chooseGadget(false)}
	rounds := make([]shuffleRound, l.Customers)
	for m := 1; m < l.Customers; m++ {
		rounds[m] = l.shuffleRound(m)
	}
	blocks, work := l.customerBlocks(), logic.Span(l.DataBits(), ansatz.ShuffleMarkers)
	return func(s ansatz.ShuffleStep) (call circuit.Call) {
		size := bits.Len(uint(s.M))
		token, flag, x, y := work[:1], work[1:], blocks[s.J][:size], blocks[s.M][:size]
		if s.InPlace() {
			token, flag, x, y = y[size-1:], x[size-1:], x[:size-1], y[:size-1]
		}
		round, later := rounds[s.M], min(s.J, 1)
		switch s.Action {
		case ansatz.Open:
			call.Block = round.open
		case ansatz.Choose:
			call = l.call(choose[later], tiltFor(s.Chance()), 0, token, flag)
		case ansatz.Move:
			call = l.call(round.move[later], circuit.Angle{}, len(work), flag, x, y)
		case ansatz.Close:
			call.Block = round.close
		case ansatz.Draw:
			call = l.call(round.draw, circuit.Angle{}, 0, y)
		case ansatz.Relabel:
			call = l.call(round.relabel, circuit.Angle{}, 0, y, x)
		}
		return call
	}
}

// chooseGadget passes the token to the flag with amplitude cos θ. At first the token is surely 1.
func chooseGadget(first bool) *circuit.Block {
	const token, flag = 0, 1
	name := "choose"
	if first {
		name = "choose_first"
	}
	return gadget(name, "pass the token to the flag with amplitude cos(theta)", 2, func(b *logic.Builder) {
		if first {
			b.Add(circuit.RY.By(circuit.Angle{Const: math.Pi, Coeff: -2, Symbol: circuit.Parameter}, flag))
		} else {
			addTiltedCX(b, token, flag, circuit.Parameter.Times(1))
		}
		b.CX(flag, token)
	})
}

// shuffleRound holds the blocks of one round. The first move is cheaper, as block m is known.
type shuffleRound struct {
	open, close   *circuit.Block
	move          [2]*circuit.Block
	draw, relabel *circuit.Block // nil if the round has no shears
}

func (l layout) shuffleRound(m int) shuffleRound {
	inPlace := ansatz.ShuffleStep{M: m}.InPlace()
	size := bits.Len(uint(m - 1))
	flag, x, y := circuit.Qubit(0), logic.Span(1, size), logic.Span(1+size, size)
	move := func(name string, first bool) *circuit.Block {
		doc := fmt.Sprintf("if the flag is set, swap a block with the one that holds code %d", m)
		block := gadget(fmt.Sprintf("%s_%d", name, m), doc, 1+2*size, func(b *logic.Builder) {
			addSwapWithCode(b, flag, x, y, m, first)
			if !inPlace {
				addClearOn(b, x, m, flag)
			}
		})
		block.Part = name
		return block
	}
	round := shuffleRound{move: [2]*circuit.Block{move("move_first", true), move("move", false)}}
	if ansatz.Shears(m) != nil {
		round.draw, round.relabel = drawGadget(m), relabelGadget(m)
	}

	open := logic.NewBuilder(l.DataBits() + ansatz.ShuffleMarkers)
	open.XorConst(l.customer(m), m)
	if token := circuit.Qubit(l.DataBits()); !inPlace {
		open.X(token)
		closing := logic.NewBuilder(l.DataBits() + ansatz.ShuffleMarkers)
		addClearOn(closing, l.customer(m), m, token)
		round.close = &circuit.Block{Name: "close_round", Gates: closing.Gates()}
	}
	round.open = &circuit.Block{Name: "open_round", Doc: fmt.Sprintf("shuffle customer %d in", m+1), Gates: open.Gates()}
	return round
}

// addSwapWithCode swaps two words under a control that is set only where y holds m, as it always does if sure.
func addSwapWithCode(b *logic.Builder, control circuit.Qubit, x, y logic.Word, m int, sure bool) {
	// Relative to m, y is 0 when the control is set, which keeps the swap clear of its sign.
	b.Around(func() { b.XorConst(x, m); b.XorConst(y, m) }, func() {
		if sure {
			b.AssumeZero(y...)
		}
		b.CSwap(control, x, y)
	})
}

// addClearOn clears a marker that is set exactly when a word holds m. No smaller code has all the
// ones of m, so its zeros need no test.
func addClearOn(b *logic.Builder, word logic.Word, m int, marker circuit.Qubit) {
	var ones logic.Word
	for i, q := range word {
		if m>>i&1 == 1 {
			ones = append(ones, q)
		}
	}
	if len(ones) == 1 {
		b.CX(ones[0], marker)
		return
	}
	half := len(ones) / 2
	b.WithAnd(ones[half:], func(high circuit.Qubit) {
		b.WithAnd(ones[:half], func(low circuit.Qubit) { b.Toffoli(low, high, marker) })
	})
}
