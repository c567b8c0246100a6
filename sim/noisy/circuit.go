package noisy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/device"
)

// The largest circuit that is held. Of a larger one, only the counts and ErrorFree are known.
const (
	maxQubits = 64 // so that a basis state is one word
	maxGates  = 1 << 20
)

// Circuit is some gates and every place where an error can strike them.
type Circuit struct {
	Qubits             int   // those that a gate or a measurement touches
	OneQubit, TwoQubit int64 // gates; rz is not counted
	Measurements       int

	logErrorFree float64
	tooLarge     bool
	calls        []call          // on qubits numbered from 0 as they are first used
	measured     []circuit.Qubit // in the same numbers
	misreads     []float64       // by classical bit: the chance that it is flipped after its last gate
}

// call is a run of gates that stays together when the circuit is put in another order.
type call struct {
	gates  []circuit.Gate
	faults []fault
	qubits uint64 // a bit for each that it touches
}

// fault is a place where an error can strike.
type fault struct {
	at     int // how many gates come before it
	qubits [2]circuit.Qubit
	arity  int // 1, 2, or 0 for the misreading of classical bit qubits[0]
	chance float64
	// Of the errors on one qubit, these shares are a Z and a fall to 0. X and Y share the rest.
	zShare, resetShare float64
}

// ErrorFree returns the chance of a shot in which no error strikes.
func (c *Circuit) ErrorFree() float64 { return math.Exp(c.logErrorFree) }

// Load reads a circuit of one- and two-qubit gates, in whose angles each symbol s has the value
// values[s−1], and places the model's errors in it.
func Load(ctx context.Context, stream circuit.Stream, values []float64, model Model) (*Circuit, error) {
	if err := model.validate(); err != nil {
		return nil, err
	}
	l := loader{Circuit: &Circuit{}, model: model, wires: map[circuit.Qubit]*wire{}}
	if model.Device != nil {
		l.clock = model.Device.NewClock()
	}
	width := stream.Declarations().Width
	for chunk, err := range stream.Chunks() {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		for _, g := range chunk.Gates {
			if err := g.CheckAt(width, values); err != nil {
				return nil, err
			}
			g.Angle = circuit.Radians(g.Angle.Value(values))
			if err := l.add(g); err != nil {
				return nil, err
			}
		}
		l.endCall()
	}
	if err := l.measure(stream.Measured()); err != nil {
		return nil, err
	}
	return l.Circuit, nil
}

type loader struct {
	*Circuit
	model   Model
	clock   *device.Clock // nil without a device
	wires   map[circuit.Qubit]*wire
	layers  int // of two-qubit gates so far
	held    int // gates
	current call
}

// wire is what the loader knows of one qubit.
type wire struct {
	number circuit.Qubit
	layer  int // of its last two-qubit gate
}

func (l *loader) wire(q circuit.Qubit) *wire {
	if l.wires[q] == nil {
		l.wires[q] = &wire{number: circuit.Qubit(l.Qubits)}
		l.Qubits++
	}
	return l.wires[q]
}

func (l *loader) onDevice(qubits []circuit.Qubit) error {
	if d := l.model.Device; d != nil && len(qubits) > 0 && int(slices.Max(qubits)) >= d.Qubits() {
		return fmt.Errorf("%s has no qubit %d", d.Name(), slices.Max(qubits))
	}
	return nil
}

func (l *loader) add(g circuit.Gate) error {
	operands := g.Operands()
	switch err := l.onDevice(operands); {
	case err != nil:
		return err
	case len(operands) > 2:
		return fmt.Errorf("there is no error rate for %v: lower the circuit to gates on one or two qubits", g.Kind)
	case len(operands) == 2:
		l.TwoQubit++
	case g.Kind != circuit.RZ:
		l.OneQubit++
	}
	placed := g
	for i, q := range operands {
		placed.Qubits[i] = l.wire(q).number
		l.current.qubits |= 1 << placed.Qubits[i]
	}
	l.waitFor(g)
	l.current.gates = append(l.current.gates, placed)
	spared := 1 - min(1, strikeChance(l.model.gateRate(g), len(operands)))
	if d := l.model.Device; d != nil { // a measured error includes the decay during the gate
		for _, q := range operands {
			spared /= 1 - l.decay(q, d.GateSeconds(g.Kind, operands...))
		}
	}
	l.addFault(fault{qubits: [2]circuit.Qubit(placed.Qubits[:2]), arity: len(operands), chance: 1 - spared, zShare: 1.0 / 3})
	return nil
}

// decay adds the error of a device's qubit over some seconds, and returns its process infidelity.
//
// Relaxing spares a qubit that is 0, which no Pauli does. A reset does, and on average equals X, Y
// and Z a quarter of the time each. So resets replace as many Paulis as they can: that is exact where T2 ≤ T1.
func (l *loader) decay(q circuit.Qubit, seconds float64) float64 {
	flip, phase := l.model.Device.Decay(q, seconds)
	reset := min(2*flip, 4*phase)
	chance := flip + phase + reset/4
	l.addFault(fault{
		qubits: [2]circuit.Qubit{l.wires[q].number}, arity: 1,
		chance: chance, zShare: (phase - reset/4) / chance, resetShare: reset / chance,
	})
	return flip + phase
}

// waitFor adds the errors that a gate's operands have met since their last gates.
func (l *loader) waitFor(g circuit.Gate) {
	switch operands := g.Operands(); {
	case l.model.NoWaiting:
	case l.clock != nil:
		waits := l.clock.Run(g)
		for i, q := range operands {
			l.decay(q, waits[i])
		}
	case len(operands) == 2:
		// A layer's error follows its gates. It commutes with one-qubit gates, so it can wait until here.
		a, b := l.wires[operands[0]], l.wires[operands[1]]
		layer := 1 + max(a.layer, b.layer)
		for _, w := range []*wire{a, b} {
			l.addFault(fault{qubits: [2]circuit.Qubit{w.number}, arity: 1, chance: l.memoryUntil(w, layer), zShare: 1.0 / 3})
			w.layer = layer
		}
		l.layers = max(l.layers, layer)
	}
}

// memoryUntil returns the chance that the memory errors of a qubit, from the layer of its last gate
// to just before the given one, multiply to a Pauli other than the identity.
func (l *loader) memoryUntil(w *wire, layer int) float64 {
	// Each layer shrinks the Bloch vector by twice the rate.
	return 0.75 * (1 - math.Pow(1-2*l.model.Rates.Memory, float64(layer-max(1, w.layer))))
}

func (l *loader) addFault(f fault) {
	if f.chance > 0 {
		f.at = len(l.current.gates)
		l.current.faults = append(l.current.faults, f)
		l.logErrorFree += math.Log1p(-f.chance)
	}
}

func (l *loader) endCall() {
	l.held += len(l.current.gates)
	if l.tooLarge = l.held > maxGates || l.Qubits > maxQubits; l.tooLarge {
		l.calls = nil
	} else if len(l.current.gates) > 0 {
		l.calls = append(l.calls, l.current)
	}
	l.current = call{}
}

// measure ends the circuit. After its last gate a qubit matters only if it is read, and only X and Y change that.
func (l *loader) measure(qubits []circuit.Qubit) error {
	if err := l.onDevice(qubits); err != nil {
		return err
	}
	for _, q := range qubits {
		w, misread := l.wire(q), l.model.readoutRate(q)
		flipped := 2.0 / 3 * l.memoryUntil(w, l.layers+1)
		chance := misread*(1-flipped) + flipped*(1-misread)
		l.measured, l.misreads = append(l.measured, w.number), append(l.misreads, chance)
		l.logErrorFree += math.Log1p(-chance)
	}
	l.Measurements = len(qubits)
	l.tooLarge = l.tooLarge || max(l.Qubits, l.Measurements) > maxQubits
	return nil
}
