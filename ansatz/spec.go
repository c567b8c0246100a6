package ansatz

import (
	"fmt"
	"math"
)

// Part selects how much of the algorithm a circuit holds.
type Part string

// The parts. PhaseOnly and MixerOnly take the first layer's angles.
const (
	Whole     Part = ""
	PrepOnly  Part = "prep"
	PhaseOnly Part = "phase"
	MixerOnly Part = "mixer"
)

// Spec says everything about what a circuit must do, and nothing about how.
type Spec struct {
	Problem Problem
	Layers  []Layer
	Walk    Walk // the transposition walk, which Indexed does not have and ignores
	Only    Part
}

// GammaSymbol returns the name of γ_l in a parametric circuit of p layers, l counted from 1.
// Names are padded because Qiskit binds parameters in string order.
func GammaSymbol(l, p int) string { return symbol("gamma", l, p) }

// TimeSymbol returns the name of t_l, as GammaSymbol does for γ_l.
func TimeSymbol(l, p int) string { return symbol("time", l, p) }

func symbol(name string, l, p int) string {
	return fmt.Sprintf("%s_%0*d", name, max(2, len(fmt.Sprint(p))), l)
}

// Validate reports the first setting that is out of range.
func (s Spec) Validate() error {
	if err := s.Problem.Validate(); err != nil {
		return err
	}
	switch {
	case len(s.Layers) < 1 || len(s.Layers) > MaxLayers:
		return fmt.Errorf("there must be 1 to %d layers, not %d", MaxLayers, len(s.Layers))
	case s.Only != Whole && s.Only != PrepOnly && s.Only != PhaseOnly && s.Only != MixerOnly:
		return fmt.Errorf("unknown stage %q: use prep, phase or mixer", s.Only)
	}
	for l, layer := range s.Layers {
		if !finite(layer.Gamma) || !finite(layer.Time) {
			return fmt.Errorf("layer %d has γ = %v and t = %v: both must be finite", l+1, layer.Gamma, layer.Time)
		}
	}
	if s.Problem.Algorithm == Indexed {
		return nil
	}
	return s.Walk.Validate()
}

// Validate reports the first setting that is out of range.
func (w Walk) Validate() error {
	switch {
	case w.Method != Trotter && w.Method != Qubitized:
		return fmt.Errorf("unknown walk %q: use trotter or qubitized", w.Method)
	case w.Method == Trotter && (w.Steps < 1 || w.Steps > MaxTrotterSteps):
		return fmt.Errorf("there must be 1 to %d Trotter steps, not %d", MaxTrotterSteps, w.Steps)
	case w.Method == Trotter && w.Order != 1 && w.Order != 2:
		return fmt.Errorf("the Trotter order must be 1 or 2, not %d", w.Order)
	case w.Method == Qubitized && !(w.Error > 0 && w.Error < 1):
		return fmt.Errorf("the walk error must be between 0 and 1, not %v", w.Error)
	}
	return nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
