package noisy

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sort"

	"qwoac/circuit"
	"qwoac/internal/memory"
)

const (
	wantedSaves = 12      // copies of the error-free state, evenly spaced
	savedTerms  = 1 << 23 // in all of them together

	// A state is narrowed to this many terms, or to this share of the error-free state if that is
	// more. Fewer would save little time, and make the trajectories vary more.
	narrowTerms, narrowShare = 4096, 1.0 / 8
)

// Outcomes yields the classical bits of a shot, bit i as 1<<i, with their probability. The same
// bits may come more than once.
type Outcomes = iter.Seq2[uint64, float64]

// Simulator runs the trajectories of one circuit. Its methods may be called from many goroutines.
type Simulator struct {
	width    int
	gates    []circuit.Gate
	faults   []fault   // in the order of their places
	hazards  []float64 // hazards[i] is −log of the chance that none of the first i faults strikes
	measured []circuit.Qubit
	finishes []finish
	saves    []save

	errorFree     []term // the last state
	errorFreeWork float64
}

// finish is a place after which no gate touches some qubits.
type finish struct {
	at     int
	qubits []circuit.Qubit // all that are finished by then, the earliest first
}

// save is the error-free state after so many gates.
type save struct {
	at    int
	terms []term
}

// New runs the circuit without errors, ready for those with. Its error may wrap ErrTooLarge.
func New(ctx context.Context, c *Circuit) (*Simulator, error) {
	if c.tooLarge {
		return nil, fmt.Errorf("%w: the limits are %d qubits and %d gates", ErrTooLarge, maxQubits, maxGates)
	}
	s := &Simulator{width: c.Qubits, measured: c.measured, hazards: []float64{0}}
	if err := memory.Check(s.workerBytes(), fmt.Sprintf("running %d qubits under noise", s.width), "use a smaller circuit"); err != nil {
		return nil, err
	}
	pauses := s.layOut(finishEarly(c.calls))
	for bit, chance := range c.misreads {
		if chance > 0 {
			s.faults = append(s.faults, fault{at: len(s.gates), qubits: [2]circuit.Qubit{circuit.Qubit(bit)}, chance: chance})
		}
	}
	for i, f := range s.faults {
		const certain = 50 // as good as infinite, and can still be subtracted
		s.hazards = append(s.hazards, s.hazards[i]+min(certain, -math.Log1p(-f.chance)))
	}
	if err := s.runErrorFree(ctx, pauses); err != nil {
		return nil, err
	}
	return s, nil
}

// layOut joins the calls into one list. It returns the places between them that are worth saving a state at.
func (s *Simulator) layOut(calls []call) (pauses []int) {
	total := 0
	later := make([]uint64, len(calls)+1) // the qubits that the calls from each one on touch
	for i, c := range slices.Backward(calls) {
		later[i], total = later[i+1]|c.qubits, total+len(c.gates)
	}
	var finished []circuit.Qubit
	for i, c := range calls {
		for _, f := range c.faults {
			f.at += len(s.gates)
			s.faults = append(s.faults, f)
		}
		s.gates = append(s.gates, c.gates...)
		if len(s.gates)*wantedSaves >= (len(pauses)+1)*total {
			pauses = append(pauses, len(s.gates))
		}
		if done := later[i] &^ later[i+1]; done != 0 && later[i+1] != 0 {
			for q := range circuit.Qubit(s.width) {
				if done>>q&1 == 1 {
					finished = append(finished, q)
				}
			}
			s.finishes = append(s.finishes, finish{len(s.gates), finished})
		}
	}
	return pauses
}

func (s *Simulator) runErrorFree(ctx context.Context, pauses []int) error {
	now := state{width: s.width, terms: []term{{0, 1}}}
	s.saves = []save{{0, slices.Clone(now.terms)}}
	at := 0
	for _, pause := range pauses {
		if err := now.apply(ctx, s.gates[at:pause]); err != nil {
			return err
		}
		if at = pause; len(now.terms) <= savedTerms/wantedSaves {
			s.saves = append(s.saves, save{at, slices.Clone(now.terms)})
		}
	}
	s.errorFree, s.errorFreeWork = now.terms, now.work
	return now.checkNorm()
}

// ErrorFree returns the distribution of the shots in which no error strikes.
func (s *Simulator) ErrorFree() Outcomes { return s.outcomes(s.errorFree, 0) }

// errorChance returns the chance that any error strikes.
func (s *Simulator) errorChance() float64 { return -math.Expm1(-s.hazards[len(s.faults)]) }

func (s *Simulator) outcomes(terms []term, misread uint64) Outcomes {
	return func(yield func(uint64, float64) bool) {
		for _, t := range terms {
			bits := misread
			for i, q := range s.measured {
				bits ^= t.basis >> q & 1 << i
			}
			if !yield(bits, t.probability()) {
				return
			}
		}
	}
}

// workerBytes is the most memory that one trajectory can take.
func (s *Simulator) workerBytes() float64 {
	return bytesPerTerm * min(maxTerms, math.Exp2(float64(s.width)))
}

// workers returns how many trajectories may run at once, which changes no result.
func (s *Simulator) workers() int {
	return int(max(1, min(float64(runtime.GOMAXPROCS(0)), memory.Available()/s.workerBytes())))
}

// drawFaults returns the faults that strike, given that at least one does.
func (s *Simulator) drawFaults(rng *rand.Rand) (struck []fault) {
	total := s.hazards[len(s.faults)]
	first := min(-math.Log1p(-rng.Float64()*s.errorChance()), math.Nextafter(total, 0))
	for hazard := first; hazard < total; {
		i := sort.Search(len(s.faults), func(i int) bool { return s.hazards[i+1] > hazard })
		struck, hazard = append(struck, s.faults[i]), s.hazards[i+1]+rng.ExpFloat64()
	}
	return struck
}

var paulis = [4]circuit.Kind{1: circuit.X, 2: circuit.Y, 3: circuit.Z}

// appendError draws the error of a fault on one or two qubits.
func (f fault) appendError(gates []circuit.Gate, rng *rand.Rand) []circuit.Gate {
	var drawn [2]int // places in paulis
	switch {
	case f.arity == 2:
		pair := 1 + rng.IntN(15)
		drawn = [2]int{pair % 4, pair / 4}
	case rng.Float64() < f.zShare:
		drawn[0] = 3
	default:
		drawn[0] = 1 + rng.IntN(2)
	}
	for i, pauli := range drawn {
		if pauli != 0 {
			gates = append(gates, paulis[pauli].On(f.qubits[i]))
		}
	}
	return gates
}

// trajectory draws some errors and runs the circuit with them. The outcomes last until the state is used again.
func (s *Simulator) trajectory(ctx context.Context, now *state, rng *rand.Rand) (Outcomes, error) {
	struck := s.drawFaults(rng)
	var misread uint64
	for len(struck) > 0 && struck[len(struck)-1].arity == 0 {
		misread |= 1 << struck[len(struck)-1].qubits[0]
		struck = struck[:len(struck)-1]
	}
	if len(struck) == 0 {
		return s.outcomes(s.errorFree, misread), nil
	}
	// An error at the very place of a save is after it, and one at a finish is before it.
	start := s.saves[sort.Search(len(s.saves), func(i int) bool { return s.saves[i].at > struck[0].at })-1]
	now.terms = append(now.terms[:0], start.terms...)
	at := start.at
	runUntil := func(end int) error {
		var gates []circuit.Gate
		for ; len(struck) > 0 && struck[0].at <= end; struck = struck[1:] {
			gates = struck[0].appendError(append(gates, s.gates[at:struck[0].at]...), rng)
			at = struck[0].at
		}
		gates, at = append(gates, s.gates[at:end]...), end
		return now.apply(ctx, gates)
	}
	wanted := max(narrowTerms, int(narrowShare*float64(len(s.errorFree))))
	for i, f := range s.finishes {
		if passed := i+1 < len(s.finishes) && s.finishes[i+1].at <= at; passed || 1<<min(s.width, 32) <= sparseCost*sparseOverhead {
			continue
		}
		if err := runUntil(max(at, f.at)); err != nil {
			return nil, err
		}
		now.narrow(f.qubits, wanted, rng)
	}
	if err := runUntil(len(s.gates)); err != nil {
		return nil, err
	}
	return s.outcomes(now.terms, misread), now.checkNorm()
}
