package noisy

import (
	"context"
	"fmt"
	"iter"
	"math"
	"runtime"
	"slices"

	"qwoac/circuit"
	"qwoac/internal/memory"
)

const (
	wantedSaves = 12      // copies of the error-free state, evenly spaced
	savedTerms  = 1 << 23 // in all of them together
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

// workers returns how many trajectories may run at once, which changes no result.
func (s *Simulator) workers() int {
	const widening = 512 // of a state by its errors, which few exceed
	terms := min(widening*float64(len(s.errorFree)), maxTerms, math.Exp2(float64(s.width)))
	return int(max(1, min(float64(runtime.GOMAXPROCS(0)), memory.Available()/(terms*bytesPerTerm))))
}
