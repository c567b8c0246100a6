package dense

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"qwoac/circuit"
	"qwoac/internal/memory"
)

// State is the 2^width amplitudes of some qubits. It may be read from many goroutines at once,
// but not while it is being changed.
type State struct {
	width      int
	amplitudes []complex128
}

// New returns the state with every qubit at 0, or an error if it would not fit in memory.
func New(width int) (*State, error) {
	if width < 0 {
		return nil, fmt.Errorf("a state cannot have %d qubits", width)
	}
	job := fmt.Sprintf("a state vector of %d qubits", width)
	if err := memory.Check(math.Ldexp(16, width), job, "each qubit fewer halves that"); err != nil {
		return nil, err
	}
	s := &State{width: width, amplitudes: make([]complex128, 1<<width)}
	s.SetAmplitude(0, 1)
	return s, nil
}

// Width returns the number of qubits.
func (s *State) Width() int { return s.width }

// Amplitude returns the amplitude of a basis state, which must be below 2^width.
func (s *State) Amplitude(basis uint64) complex128 { return s.amplitudes[basis] }

// SetAmplitude sets the amplitude of a basis state, which must be below 2^width.
func (s *State) SetAmplitude(basis uint64, amplitude complex128) { s.amplitudes[basis] = amplitude }

// Clear sets every amplitude to 0, ready for SetAmplitude.
func (s *State) Clear() { clear(s.amplitudes) }

// Above yields, in a repeatable but not sorted order, each basis state with an amplitude larger than
// negligible. An amplitude that is not a number is never negligible.
func (s *State) Above(negligible float64) iter.Seq2[uint64, complex128] {
	return func(yield func(uint64, complex128) bool) {
		for basis, a := range s.amplitudes {
			if real(a)*real(a)+imag(a)*imag(a) <= negligible*negligible {
				continue
			}
			if !yield(uint64(basis), a) {
				return
			}
		}
	}
}

// Apply runs the gates, in whose angles each symbol s has the value values[s−1]. Give it as many
// gates at a time as possible: it merges them.
//
// If a gate does not fit the state or the values, nothing is changed. If ctx ends first, Apply
// returns its error and the amplitudes mean nothing.
func (s *State) Apply(ctx context.Context, gates []circuit.Gate, values []float64) error {
	for i, g := range gates {
		if err := s.check(g, values); err != nil {
			return fmt.Errorf("gate %d: %w", i+1, err)
		}
	}
	for _, g := range gates {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.apply(g.Kind.Matrix(g.Angle.Value(values)), g.Operands())
	}
	return nil
}

func (s *State) check(g circuit.Gate, values []float64) error {
	if g.Kind >= circuit.KindCount {
		return fmt.Errorf("there is no gate of kind %d", g.Kind)
	}
	for i, q := range g.Operands() {
		if q < 0 || int(q) >= s.width {
			return fmt.Errorf("%v is outside the state's %d qubits", g, s.width)
		}
		if slices.Contains(g.Qubits[:i], q) {
			return fmt.Errorf("%v uses qubit %d twice", g, q)
		}
	}
	if g.Angle.Symbol < 0 || int(g.Angle.Symbol) > len(values) {
		return fmt.Errorf("%v has a symbol that is not among the %d with values", g, len(values))
	}
	if angle := g.Angle.Value(values); math.IsNaN(angle) || math.IsInf(angle, 0) {
		return fmt.Errorf("%v has the angle %g", g, angle)
	}
	return nil
}

func (s *State) apply(matrix []complex128, operands []circuit.Qubit) {
	size := 1 << len(operands)
	var offsets [8]int
	for k := range size {
		for i, q := range operands {
			offsets[k] |= k >> i & 1 << q
		}
	}
	mask := offsets[size-1]
	for base := 0; base < len(s.amplitudes); base = (base | mask + 1) &^ mask {
		var in [8]complex128
		for k := range size {
			in[k] = s.amplitudes[base|offsets[k]]
		}
		for row := range size {
			var sum complex128
			for k, entry := range matrix[row*size:][:size] {
				sum += entry * in[k]
			}
			s.amplitudes[base|offsets[row]] = sum
		}
	}
}
