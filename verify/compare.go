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
	reason         string
}

// add takes in one amplitude of each.
func (g *gap) add(got, want complex128, reason func() string) {
	square := norm(got - want)
	if g.squares += square; !(square <= g.worst) {
		g.worst, g.got, g.want, g.reason = square, got, want, reason()
	}
}

// pair is a valid state's amplitude in the circuit and in the algorithm.
type pair struct {
	bits      uint64
	got, want complex128
}

// compare finds the distance between the two states, and returns a *Failure if it is too great.
func (w *wholeCheck) compare(got outcome, want *exact.Simulator) error {
	pairs, stray := w.pairUp(got, want)
	var overlap complex128
	for _, p := range pairs {
		overlap += p.got * cmplx.Conj(p.want)
	}
	undo := cmplx.Conj(direction(overlap))
	var distance gap
	within := func(aside string, compared func(pair) (got, want complex128)) bool {
		distance = stray
		for _, p := range pairs {
			got, want := compared(p)
			distance.add(got, want, func() string {
				s, _ := w.decode(p.bits)
				return "wrong amplitude for " + formatState(s) + aside
			})
		}
		w.result.Deviation = math.Sqrt(distance.squares) + got.lost
		return w.result.Deviation <= w.result.Bound
	}
	if within("", func(p pair) (got, want complex128) { return p.got * undo, p.want }) {
		return nil
	}
	if w.phasesAreFree() {
		sizes := func(p pair) (got, want complex128) {
			return complex(cmplx.Abs(p.got), 0), complex(cmplx.Abs(p.want), 0)
		}
		if w.phasesDiffer = within(", phases aside", sizes); w.phasesDiffer {
			return nil
		}
	}
	if w.startAssumed {
		return unchecked(errNeedsComments, "nothing confirms where its input was taken to lie")
	}
	input := "every qubit at 0"
	if !w.plan.FromZero() {
		input = fmt.Sprintf("every state with a random phase (seed %d)", w.options.Seed)
	}
	return &Failure{Block: "circuit", Reason: distance.reason, Input: input, Got: formatAmplitude(distance.got), Want: formatAmplitude(distance.want)}
}

// pairUp returns a pair for every valid state, and what the circuit leaves anywhere else.
func (w *wholeCheck) pairUp(got outcome, want *exact.Simulator) (pairs []pair, stray gap) {
	pairs = make([]pair, 0, int(w.spec.Problem.States()))
	for basis, amplitude := range got.terms {
		if dirty := firstSet(basis, w.encoding.DataBits()); dirty >= 0 {
			stray.add(amplitude, 0, func() string { return fmt.Sprintf("work qubit %d does not return to 0", w.names[dirty]) })
		} else if s, valid := w.decode(basis[0]); valid {
			pairs = append(pairs, pair{basis[0], amplitude, want.Amplitude(s)})
		} else {
			stray.add(amplitude, 0, func() string {
				return fmt.Sprintf("the invalid outcome %0*b has amplitude", w.encoding.DataBits(), basis[0])
			})
		}
	}
	if len(pairs) < int(w.spec.Problem.States()) {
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
	return pairs, stray
}

func (w *wholeCheck) decode(bits uint64) (ansatz.State, bool) {
	s, valid := w.encoding.Decode(func(bit int) bool { return bits>>bit&1 == 1 })
	return s, valid && w.spec.Problem.Holds(s)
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
