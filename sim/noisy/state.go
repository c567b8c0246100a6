package noisy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"qwoac/circuit"
	"qwoac/internal/memory"
	"qwoac/sim/dense"
	"qwoac/sim/sparse"
)

// ErrTooLarge says that a circuit, or a state that it reaches, is beyond the simulator. The limits
// are counts, so that they are the same on every computer.
var ErrTooLarge = errors.New("too large to simulate")

const (
	maxTerms      = 1 << 23
	maxDenseWidth = 23  // so that even a full vector is within maxTerms
	bytesPerTerm  = 200 // in a list, and in the simulator that is working on it

	// A term of a sparse state costs as much as this many amplitudes of a dense one, and following
	// any sparse state as much as this many terms.
	sparseCost, sparseOverhead = 32, 2048

	negligible = 1e-13 // an amplitude that is rounding noise
)

// term is a basis state and its amplitude.
type term struct {
	basis     uint64
	amplitude complex128
}

func (t term) probability() float64 {
	return real(t.amplitude)*real(t.amplitude) + imag(t.amplitude)*imag(t.amplitude)
}

// state is one worker's superposition.
type state struct {
	width  int
	terms  []term
	vector *dense.State // each made when it is first needed
	list   *sparse.State
	work   float64 // done so far, in units of very roughly a nanosecond
}

// sparseLimit returns how many terms are worth keeping sparse, which is none if the qubits are few.
func (s *state) sparseLimit() int {
	if s.width > maxDenseWidth {
		return maxTerms
	}
	return max(0, 1<<s.width/sparseCost-sparseOverhead)
}

// apply runs the gates in the simulator that suits the state.
func (s *state) apply(ctx context.Context, gates []circuit.Gate) error {
	if len(gates) == 0 {
		return nil
	}
	limit := s.sparseLimit()
	if len(s.terms) < limit {
		if err := s.applySparse(ctx, gates, limit); !errors.Is(err, sparse.ErrSpread) {
			return err
		}
	}
	if s.width > maxDenseWidth {
		return fmt.Errorf("%w: a state of %d qubits outgrows %d terms", ErrTooLarge, s.width, maxTerms)
	}
	return s.applyDense(ctx, gates)
}

// applySparse changes no term unless it succeeds.
func (s *state) applySparse(ctx context.Context, gates []circuit.Gate, limit int) error {
	before, basis := len(s.terms), sparse.Basis{0}
	if err := memory.Check(bytesPerTerm*float64(before), fmt.Sprintf("a state of %d terms", before), "use a smaller circuit"); err != nil {
		return err
	}
	if s.list == nil {
		s.list = sparse.NewState(s.width, limit)
	}
	s.list.Clear()
	for _, t := range s.terms {
		basis[0] = t.basis
		s.list.Add(basis, t.amplitude)
	}
	if err := s.list.Apply(ctx, gates, nil); err != nil {
		return err
	}
	s.terms = s.terms[:0]
	for basis, amplitude := range s.list.All() {
		s.terms = append(s.terms, term{basis[0], amplitude})
	}
	s.work += float64(len(gates)) * float64(sparseOverhead+max(before, len(s.terms))) * 1.5
	return nil
}

func (s *state) applyDense(ctx context.Context, gates []circuit.Gate) (err error) {
	if s.vector == nil {
		if s.vector, err = dense.New(s.width); err != nil {
			return err
		}
	}
	s.vector.Clear()
	for _, t := range s.terms {
		s.vector.SetAmplitude(t.basis, t.amplitude)
	}
	if err := s.vector.Apply(ctx, gates, nil); err != nil {
		return err
	}
	s.terms = s.terms[:0]
	for basis, amplitude := range s.vector.Above(negligible) {
		s.terms = append(s.terms, term{basis, amplitude})
	}
	s.work += float64(len(gates)) * (600 + math.Exp2(float64(s.width))/sparseCost)
	return nil
}

// narrow measures qubits that no gate will touch again, until the state has no more terms than wanted.
func (s *state) narrow(finished []circuit.Qubit, wanted int, rng *rand.Rand) {
	for _, q := range finished {
		if len(s.terms) <= wanted {
			return
		}
		s.collapse(q, rng)
	}
}

// reset measures a qubit, and puts it at 0.
func (s *state) reset(q circuit.Qubit, rng *rand.Rand) {
	s.collapse(q, rng)
	for i := range s.terms {
		s.terms[i].basis &^= 1 << q
	}
}

// collapse measures a qubit, and keeps the state's norm.
func (s *state) collapse(q circuit.Qubit, rng *rand.Rand) {
	var weights [2]float64
	for _, t := range s.terms {
		weights[t.basis>>q&1] += t.probability()
	}
	if weights[0] == 0 || weights[1] == 0 {
		return
	}
	total, seen := weights[0]+weights[1], uint64(0)
	if rng.Float64()*total >= weights[0] {
		seen = 1
	}
	s.terms = slices.DeleteFunc(s.terms, func(t term) bool { return t.basis>>q&1 != seen })
	scale := complex(math.Sqrt(total/weights[seen]), 0)
	for i := range s.terms {
		s.terms[i].amplitude *= scale
	}
}

// checkNorm makes sure that no more than rounding noise has been dropped.
func (s *state) checkNorm() error {
	const tolerance = 1e-7
	var total float64
	for _, t := range s.terms {
		total += t.probability()
	}
	if !(math.Abs(total-1) <= tolerance) {
		return fmt.Errorf("the probabilities of a trajectory add up to %v", total)
	}
	return nil
}
