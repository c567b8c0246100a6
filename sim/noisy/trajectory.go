package noisy

import (
	"context"
	"math"
	"math/rand/v2"
	"sort"

	"qwoac/circuit"
)

// A state is narrowed to this many terms, or to this share of the error-free state if that is
// more. Fewer would save little time, and make the trajectories vary more.
const narrowTerms, narrowShare = 4096, 1.0 / 8

// strike is an error that was drawn: a reset of its first qubit, or a Pauli on each.
type strike struct {
	at     int // how many gates come before it
	qubits [2]circuit.Qubit
	reset  bool
	paulis [2]pauli
}

type pauli int

const (
	identity pauli = iota
	pauliX
	pauliY
	pauliZ
)

var pauliGates = [...]circuit.Kind{pauliX: circuit.X, pauliY: circuit.Y, pauliZ: circuit.Z}

// draw returns the error of a fault on one or two qubits.
func (f *fault) draw(rng *rand.Rand) strike {
	drawn := strike{at: f.at, qubits: f.qubits}
	switch kind := rng.Float64(); {
	case f.arity == 2:
		pair := pauli(1 + rng.IntN(15))
		drawn.paulis = [2]pauli{pair % 4, pair / 4}
	case kind < f.resetShare:
		drawn.reset = true
	case kind < f.resetShare+f.zShare:
		drawn.paulis[0] = pauliZ
	default:
		drawn.paulis[0] = pauliX + pauli(rng.IntN(2))
	}
	return drawn
}

// drawErrors returns the errors of a shot and the bits that it misreads, given that there is one or the other.
// Faults strike where a Poisson process along their hazards has its events.
func (s *Simulator) drawErrors(rng *rand.Rand) (strikes []strike, misread uint64) {
	total := s.hazards[len(s.faults)]
	first := min(-math.Log1p(-rng.Float64()*s.errorChance()), math.Nextafter(total, 0))
	for hazard := first; hazard < total; {
		i := sort.Search(len(s.faults), func(i int) bool { return s.hazards[i+1] > hazard })
		if f := &s.faults[i]; f.arity == 0 {
			misread |= 1 << f.qubits[0]
		} else {
			strikes = append(strikes, f.draw(rng))
		}
		hazard = s.hazards[i+1] + rng.ExpFloat64()
	}
	return strikes, misread
}

// trajectory draws some errors and runs the circuit with them. The outcomes last until the state is used again.
func (s *Simulator) trajectory(ctx context.Context, now *state, rng *rand.Rand) (Outcomes, error) {
	strikes, misread := s.drawErrors(rng)
	if len(strikes) == 0 {
		return s.outcomes(s.errorFree, misread), nil
	}
	start := s.saves[sort.Search(len(s.saves), func(i int) bool { return s.saves[i].at > strikes[0].at })-1]
	now.terms = append(now.terms[:0], start.terms...)
	r := runner{state: now, gates: s.gates, at: start.at, strikes: strikes, rng: rng}
	wanted := max(narrowTerms, int(narrowShare*float64(len(s.errorFree))))
	for _, f := range s.finishes {
		if now.sparseLimit() == 0 { // a dense state gains nothing by being narrowed
			break
		}
		if err := r.runUntil(ctx, max(r.at, f.at)); err != nil {
			return nil, err
		}
		now.narrow(f.qubits, wanted, rng)
	}
	if err := r.runUntil(ctx, len(s.gates)); err != nil {
		return nil, err
	}
	return s.outcomes(now.terms, misread), now.checkNorm()
}

// runner takes a state through a circuit and its errors.
type runner struct {
	*state
	gates   []circuit.Gate
	at      int      // how many have been run
	strikes []strike // those still to come
	rng     *rand.Rand
}

// runUntil runs so many gates in all, and the errors that follow the last of them too.
func (r *runner) runUntil(ctx context.Context, end int) error {
	var due []circuit.Gate // gathered, since the simulators gain from long runs
	for ; len(r.strikes) > 0 && r.strikes[0].at <= end; r.strikes = r.strikes[1:] {
		next := r.strikes[0]
		due, r.at = append(due, r.gates[r.at:next.at]...), next.at
		for i, p := range next.paulis {
			if p != identity {
				due = append(due, pauliGates[p].On(next.qubits[i]))
			}
		}
		if next.reset {
			if err := r.apply(ctx, due); err != nil {
				return err
			}
			r.reset(next.qubits[0], r.rng)
			due = due[:0]
		}
	}
	due, r.at = append(due, r.gates[r.at:end]...), end
	return r.apply(ctx, due)
}
