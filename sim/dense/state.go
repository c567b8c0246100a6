package dense

import (
	"fmt"
	"iter"
	"math"
	"sync/atomic"

	"qwoac/internal/memory"
)

const (
	amplitudeBytes = 16
	blockBytes     = amplitudeBytes * lanes << blockBits
)

// State is the 2^width amplitudes of some qubits. It may be read from many goroutines at once,
// but not while it is being changed.
type State struct {
	width   int
	vectors []vector // a state of fewer amplitudes than lanes is padded with zeros
	frame   frame
	kernels *kernels
	traffic atomic.Int64

	// Memory that Apply keeps from call to call.
	sweeps     []sweep
	workspaces []workspace
}

// New returns the state with every qubit at 0, or an error if it would not fit in memory.
func New(width int) (*State, error) {
	if width < 0 {
		return nil, fmt.Errorf("a state cannot have %d qubits", width)
	}
	job := fmt.Sprintf("a state vector of %d qubits", width)
	if err := memory.Check(amplitudeBytes*math.Exp2(float64(width)), job, "each qubit fewer halves that"); err != nil {
		return nil, err
	}
	s := &State{width: width, frame: newFrame(width), kernels: &supportedKernels()[0]}
	s.vectors = memory.Allocate[vector](1 << max(0, width-laneBits))
	s.SetAmplitude(0, 1)
	return s, nil
}

// Amplitude returns the amplitude of a basis state. It panics unless that is below 2^width.
func (s *State) Amplitude(basis uint64) complex128 {
	place := s.frame.place(basis)
	return s.vectors[place/lanes].at(place)
}

// SetAmplitude sets the amplitude of a basis state. It panics unless that is below 2^width.
func (s *State) SetAmplitude(basis uint64, amplitude complex128) {
	place := s.frame.place(basis)
	s.vectors[place/lanes].set(place, amplitude)
}

// Clear sets every amplitude to 0, ready for SetAmplitude.
func (s *State) Clear() {
	clear(s.vectors)
	s.frame = newFrame(s.width)
}

// Above yields each basis state whose amplitude is larger in magnitude than negligible, or is not
// a number. The order is the same on every run, but not sorted.
func (s *State) Above(negligible float64) iter.Seq2[uint64, complex128] {
	return func(yield func(uint64, complex128) bool) {
		for place := range mask(1) << s.width {
			a := s.vectors[place/lanes].at(place)
			if real(a)*real(a)+imag(a)*imag(a) <= negligible*negligible {
				continue
			}
			if !yield(s.frame.basis(place), a) {
				return
			}
		}
	}
}

// Traffic returns how many bytes Apply has moved between the state and the cores' caches so far.
// It stays 0 for a state that fits in one cache.
func (s *State) Traffic() int64 { return s.traffic.Load() }
