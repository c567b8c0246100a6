package ansatz

import (
	"fmt"
	"iter"
	"math/bits"
)

// MaxTabulated is the largest n whose uniform superposition of permutations may be prepared in
// one step of any kind: its n! amplitudes are few enough to check whole. Other circuits follow
// Shuffle or RelabellingShuffle, whose steps can each be checked on every input they meet.
const MaxTabulated = 7

// ShuffleAction is what one step of the quantum Fisher-Yates shuffle does.
type ShuffleAction int

// Round m = 1 … n−1 finds codes 0 … m−1 permuted in the blocks below m, and every other qubit 0.
// It uses two marker qubits: the token is 1 while block m still holds code m and may pass it on,
// and the flag is 1 between choosing block j and swapping with it. Each action is exact up to
// one phase common to all its inputs, and leaves other qubits as it found them.
const (
	// Open writes m into block m and sets the token.
	Open ShuffleAction = iota
	// Choose takes (token, flag) = (1, 0) to √(1−q)·(1, 0) + √q·(0, 1) with q = Chance, and
	// leaves (0, 0), which does not occur at j = 0.
	Choose
	// Move swaps blocks j and m if the flag is set, and clears the flag. Block j holds a code
	// below m. Block m holds m if the token or the flag is set, and else another code below m,
	// which does not occur at j = 0.
	Move
	// Close clears the token, which is set exactly when block m holds m.
	Close
	// Draw takes block m from 0 to the uniform superposition of the codes up to m. See RelabellingShuffle.
	Draw
	// Relabel applies the round's Shears to block j, which holds a code below m.
	Relabel
)

// ShuffleStep is one action of round M, on block M and, for Choose, Move and Relabel, block J.
//
// Where M is a power of two, the token is the top bit of M in block M and the flag is the same
// bit of block J. Choose then moves that bit, Move swaps only the bits below it and leaves the
// flag, and there is no Close; round 1 has no Move either. In other rounds the token and the
// flag are two work qubits in a row: the first two in format 1, and any two since. Rounds with
// markers of their own can follow one another a step apart.
type ShuffleStep struct {
	Action ShuffleAction
	M, J   int
}

// ShuffleMarkers is how many work qubits carry state from one step of the shuffle to the next.
const ShuffleMarkers = 2

// String names the step for messages.
func (s ShuffleStep) String() string {
	return fmt.Sprintf("%s, with m = %d and j = %d", [...]string{"open", "choose", "move", "close", "draw", "relabel"}[s.Action], s.M, s.J)
}

// InPlace reports whether the step's token and flag are bits of its blocks.
func (s ShuffleStep) InPlace() bool { return bits.OnesCount(uint(s.M)) == 1 }

// Chance returns the probability that Choose picks block J, given that it picked no earlier one.
func (s ShuffleStep) Chance() float64 { return 1 / float64(s.M+1-s.J) }

// Shuffle yields the steps that take |0⟩ to the uniform superposition of n! permutations.
func Shuffle(n int) iter.Seq[ShuffleStep] { return eachRound(n, shuffleRound) }

func eachRound(n int, round func(m int) []ShuffleStep) iter.Seq[ShuffleStep] {
	return func(yield func(ShuffleStep) bool) {
		for m := 1; m < n; m++ {
			for _, step := range round(m) {
				if !yield(step) {
					return
				}
			}
		}
	}
}

func shuffleRound(m int) []ShuffleStep {
	steps := []ShuffleStep{{Action: Open, M: m}}
	for j := range m {
		if steps = append(steps, ShuffleStep{Choose, m, j}); m > 1 {
			steps = append(steps, ShuffleStep{Move, m, j})
		}
	}
	if last := (ShuffleStep{Action: Close, M: m}); !last.InPlace() {
		steps = append(steps, last)
	}
	return steps
}
