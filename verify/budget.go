package verify

import (
	"errors"
	"math"

	"qwoac/ansatz"
	"qwoac/circuit"
)

const (
	maxDenseQubits = 22
	maxDenseWork   = 1 << 27 // amplitudes times CX, up to which Auto prefers Dense
	swapWork       = 100     // a partial swap costs the sparse state about as much as this many CX
	bytesPerTerm   = 200     // of the sparse state, with its working copies and the comparison
)

// budget is the most that a whole-state check may take on.
type budget struct {
	terms  float64 // amplitudes of the right circuit
	work   float64 // terms times CX
	gates  int
	growth float64 // of the number of terms, on the way or by an error
}

var (
	affordable = budget{terms: 7e5, work: 3e9, gates: 1 << 20, growth: 16}
	lastResort = budget{terms: 1e6, work: 1e11, gates: 1 << 22, growth: 64}
	unlimited  = budget{terms: math.Inf(1), work: math.Inf(1), gates: math.MaxInt32 - 1, growth: 1024}
)

// terms returns how many amplitudes the right circuit has at once, and what a gate costs for each.
func (j *job) terms() (terms, weight float64) {
	states := j.spec.Problem.States()
	switch {
	case j.plan.Uses(ansatz.TranspositionWalk): // two index registers join the state, and are never classical
		return math.Ldexp(states, 2*j.encoding.PermBits()), 10
	case j.plan.Uses(ansatz.CompleteWalk): // roughly: undoing the start state spreads any other over invalid codes too
		return math.Ldexp(states, max(0, j.encoding.Customers-2)*(1+j.encoding.AssignBits())), 1
	}
	return states, 1
}

var errOverBudget = errors.New("the circuit is too long for a whole-state check")

// partialSwaps returns about how many the Trotterised walks have.
func (w *wholeCheck) partialSwaps() (count float64) {
	for _, s := range w.stages {
		if n := w.encoding.Customers; s.Operation == ansatz.PartialSwaps {
			count += float64(s.Walk.Steps * s.Walk.Order * n * (n - 1) / 2)
		}
	}
	return count
}

// chooseMethod settles on Dense if that is quick, and returns errOverBudget if Sparse is too slow.
func (w *wholeCheck) chooseMethod(limit budget, layers int) error {
	terms, weight := w.terms()
	cx := float64(1 + circuit.CXCount(w.gates))
	switch {
	case w.method != Auto:
	case math.Ldexp(cx, len(w.names)) <= maxDenseWork*weight && len(w.names) <= maxDenseQubits:
		w.method = Dense
	case terms*(weight*cx+swapWork*w.partialSwaps()) > limit.work:
		return errOverBudget
	case weight > 1 && w.spec.Only == ansatz.Whole && layers > 1 && limit == affordable:
		return errOverBudget // what one walk leaks, the next layer spreads over every work qubit
	}
	return nil
}
