package ansatz

import (
	"fmt"
	"iter"

	"qwoac/internal/words"
)

// WalkMethod names a way to realise the transposition walk exp(−itG_π).
type WalkMethod string

// The walk methods.
const (
	Trotter   WalkMethod = "trotter"   // a product of partial swaps
	Qubitized WalkMethod = "qubitized" // signal processing, to within a stated error
)

// MaxTrotterSteps is the most steps a Trotterised walk may have.
const MaxTrotterSteps = 10000

// Walk says how the transposition walk is approximated.
type Walk struct {
	Method WalkMethod `json:"method"`
	Steps  int        `json:"steps,omitempty"` // Trotter: repetitions
	Order  int        `json:"order,omitempty"` // Trotter: 1 or 2
	Error  float64    `json:"error,omitempty"` // Qubitized: bound on each walk's distance from the true one
}

// DefaultWalk returns one first-order Trotter step.
func DefaultWalk() Walk { return Walk{Method: Trotter, Steps: 1, Order: 1} }

// Describe names the walk in a few words.
func (w Walk) Describe() string {
	switch w.Method {
	case Trotter:
		return fmt.Sprintf("%s of order %d", words.Count(w.Steps, "Trotter step"), w.Order)
	case Qubitized:
		return fmt.Sprintf("qubitized walk within %g", w.Error)
	}
	return "true walk"
}

// Factor is exp(−i·t·Weight·SWAP) on the permutation blocks at positions I < J.
type Factor struct {
	I, J   int
	Weight float64
}

// Factors yields the product formula for n customers, first applied first. Where a factor would
// follow another on the same pair, the two are one.
func (w Walk) Factors(n int) iter.Seq[Factor] {
	return func(yield func(Factor) bool) {
		if n < 2 {
			return
		}
		pairs := meetings(n)
		sweeps := w.Steps * w.Order
		weight := 1 / float64(len(pairs)*sweeps)
		held := Factor{I: int(pairs[0][0]), J: int(pairs[0][1])}
		for sweep := range sweeps {
			for i := range pairs {
				if w.Order == 2 && sweep%2 == 1 {
					i = len(pairs) - 1 - i
				}
				next := Factor{I: int(pairs[i][0]), J: int(pairs[i][1])}
				if next.I != held.I || next.J != held.J {
					if !yield(held) {
						return
					}
					held = next
				}
				held.Weight += weight
			}
		}
		yield(held)
	}
}

// meetings lists every pair of n blocks once, in the order an odd-even network that swaps
// neighbours brings them together. Its n rounds keep a circuit shallow, and fit a line of qubits.
func meetings(n int) [][2]int32 {
	line := make([]int32, n)
	for i := range line {
		line[i] = int32(i)
	}
	pairs := make([][2]int32, 0, n*(n-1)/2)
	for round := range n {
		for i := round % 2; i+1 < n; i += 2 {
			pairs = append(pairs, [2]int32{line[i], line[i+1]})
			line[i], line[i+1] = line[i+1], line[i]
		}
	}
	return pairs
}
