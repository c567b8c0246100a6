package verify

import (
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/sim/exact"
	"qwoac/sim/sparse"
)

// gap adds up the distance between two states, and remembers where they differ most.
type gap struct {
	squares, worst float64
	got, want      complex128
}

// add takes in one amplitude of each, and reports whether they are the furthest apart so far.
func (g *gap) add(got, want complex128) bool {
	square := norm(got - want)
	if g.squares += square; square <= g.worst {
		return false
	}
	g.worst, g.got, g.want = square, got, want
	return true
}

// compare finds the distance between the two states, and returns a *Failure if it is too great.
func (w *wholeCheck) compare(got outcome, want *exact.Simulator) error {
	type pair struct {
		bits      uint64
		got, want complex128
	}
	pairs := make([]pair, 0, int(w.encoding.States()))
	var distance gap
	var reason string
	var overlap complex128
	for basis, amplitude := range got.terms {
		if dirty := firstSet(basis, w.encoding.DataBits()); dirty >= 0 {
			if distance.add(amplitude, 0) {
				reason = fmt.Sprintf("work qubit %d does not return to 0", w.names[dirty])
			}
		} else if s, valid := w.decode(basis[0]); valid {
			p := pair{basis[0], amplitude, want.Amplitude(s)}
			pairs, overlap = append(pairs, p), overlap+p.got*cmplx.Conj(p.want)
		} else if distance.add(amplitude, 0) {
			reason = fmt.Sprintf("the invalid outcome %0*b has amplitude", w.encoding.DataBits(), basis[0])
		}
	}
	if len(pairs) < int(w.encoding.States()) {
		present := make(map[uint64]bool, len(pairs))
		for _, p := range pairs {
			present[p.bits] = true
		}
		for s, amplitude := range want.All() {
			if bits := w.dataBits(s); !present[bits] {
				pairs = append(pairs, pair{bits, 0, amplitude})
			}
		}
	}
	undo := cmplx.Conj(direction(overlap))
	for _, p := range pairs {
		if distance.add(p.got*undo, p.want) {
			s, _ := w.decode(p.bits)
			reason = "wrong amplitude for " + formatState(s)
		}
	}
	if w.result.Deviation = math.Sqrt(distance.squares) + got.lost; w.result.Deviation <= w.result.Bound {
		return nil
	}
	input := "every qubit at 0"
	if !w.startsFromZero() {
		input = fmt.Sprintf("every state with a random phase (seed %d)", w.options.Seed)
	}
	return &Failure{Block: "circuit", Reason: reason, Input: input, Got: formatAmplitude(distance.got), Want: formatAmplitude(distance.want)}
}

func (w *wholeCheck) decode(bits uint64) (ansatz.State, bool) {
	return w.encoding.Decode(func(bit int) bool { return bits>>bit&1 == 1 })
}

// firstSet returns the lowest qubit from the given one on that is 1, or −1.
func firstSet(basis sparse.Basis, from int) circuit.Qubit {
	for w := from / 64; w < len(basis); w++ {
		if word := basis[w] &^ (1<<max(0, from-64*w) - 1); word != 0 {
			return circuit.Qubit(64*w + bits.TrailingZeros64(word))
		}
	}
	return -1
}
