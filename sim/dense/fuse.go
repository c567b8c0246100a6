package dense

import (
	"slices"

	"qwoac/circuit"
)

const (
	maxWaiting  = 64 // more waiting terms than this are not searched, but become a step
	maxLookBack = 32 // how many steps a gate may pass to join an earlier one
)

// fused is one step of the simulation: some gates made into one sweep over the amplitudes, stated in places.
//
// A mixing step pairs each place with the one a flip away, and looks up the weights by the
// place's parities. A diagonal step has flip 0, and any number of terms.
type fused struct {
	flip     mask
	parities span // every parity that the step depends on
	weights  []weights
	terms    []term
}

// commutes reports whether neither step changes anything that the other depends on.
func (s *fused) commutes(flip mask, parities span) bool {
	return dots(s.parities, flip) == 0 && dots(parities, s.flip) == 0
}

// widen lets the weights depend on one more parity, and returns the bits of their index that sum to it.
func (s *fused) widen(parity mask) mask {
	coordinates := s.parities.add(parity)
	if len(s.weights) < 1<<len(s.parities) {
		s.weights = append(s.weights, s.weights...)
	}
	return coordinates
}

// thenPhase follows a mixing step with a term.
func (s *fused) thenPhase(t term) {
	t.parity = s.widen(t.parity)
	for i, w := range s.weights {
		phase := t.at(mask(i))
		s.weights[i] = weights{w.stay * phase, w.move * phase}
	}
}

// thenMix follows a mixing step with a gate of the same flip, whose weights are indexed by
// the given parities, inverted.
func (s *fused) thenMix(gate []weights, parities []mask, inverted mask) {
	var coordinates [maxArity]mask
	for i, parity := range parities {
		coordinates[i] = s.widen(parity)
	}
	then := func(i mask, own, other weights) weights {
		g := gate[dots(coordinates[:len(parities)], i)^inverted]
		return weights{stay: g.stay*own.stay + g.move*other.move, move: g.stay*own.move + g.move*other.stay}
	}
	across := dots(s.parities, s.flip)
	for i := range mask(len(s.weights)) {
		if j := i ^ across; i <= j {
			a, b := s.weights[i], s.weights[j]
			s.weights[i], s.weights[j] = then(i, a, b), then(j, b, a)
		}
	}
}

// A fuser turns gates into steps.
type fuser struct {
	frame       *frame
	maxParities int // of a mixing step
	steps       []*fused
	waiting     []term // they come after the steps, and wait for a gate that they do not commute with

	needed, joint span // scratch space
}

func (f *fuser) add(g *circuit.Gate, values []float64) {
	shape, operands := &shapes[g.Kind], g.Operands()
	if shape.relabelling != nil {
		f.frame.relabel(operands, shape.relabelling)
	}
	a := shape.fixed
	if g.Kind.HasAngle() {
		a = shape.action(g.Kind.Matrix(g.Angle.Value(values)), 1<<len(operands))
	}
	v := f.frame.view(operands)
	for _, t := range a.terms {
		f.addTerm(term{parity: combine(v.reads[:], t.parity), phase: t.at(v.inverted)})
	}
	if a.flip != 0 {
		f.addMix(combine(v.flips[:], a.flip), a.weights, v.reads[:len(operands)], v.inverted)
	}
}

func (f *fuser) addTerm(t term) {
	if len(f.waiting) <= maxWaiting {
		if i := slices.IndexFunc(f.waiting, func(w term) bool { return w.parity == t.parity }); i >= 0 {
			f.waiting[i].phase *= t.phase
			return
		}
	}
	f.waiting = append(f.waiting, t)
}

// addMix takes the waiting terms that cannot wait past the gate into its step, if they fit.
func (f *fuser) addMix(flip mask, gate []weights, parities []mask, inverted mask) {
	isDue := func(t term) bool { return t.parity.dot(flip) == 1 }
	f.needed = f.needed[:0]
	f.needed.addAll(parities)
	own := len(f.needed)
	for _, t := range f.waiting {
		if isDue(t) {
			f.needed.add(t.parity)
		}
	}
	if len(f.needed) > f.maxParities || len(f.waiting) > maxWaiting {
		f.flush()
		f.needed = f.needed[:own]
	}
	s := f.stepFor(flip, f.needed)
	for _, t := range f.waiting {
		if isDue(t) {
			s.thenPhase(t)
		}
	}
	f.waiting = slices.DeleteFunc(f.waiting, isDue)
	s.thenMix(gate, parities, inverted)
}

// stepFor returns an earlier step that a gate can reach and join, or else a new one.
func (f *fuser) stepFor(flip mask, parities span) *fused {
	for _, s := range slices.Backward(f.steps[max(0, len(f.steps)-maxLookBack):]) {
		if s.flip == flip {
			f.joint = append(f.joint[:0], s.parities...)
			if f.joint.addAll(parities); len(f.joint) <= f.maxParities {
				return s
			}
		}
		if !s.commutes(flip, parities) {
			break
		}
	}
	s := &fused{flip: flip, parities: make(span, 0, f.maxParities)}
	s.weights = append(make([]weights, 0, 1<<len(parities)), weights{stay: 1})
	f.steps = append(f.steps, s)
	return s
}

// flush makes one diagonal step of all the waiting terms.
func (f *fuser) flush() {
	if len(f.waiting) == 0 {
		return
	}
	s := &fused{terms: slices.Clone(f.waiting)}
	for _, t := range s.terms {
		s.parities.add(t.parity)
	}
	f.steps, f.waiting = append(f.steps, s), f.waiting[:0]
}
