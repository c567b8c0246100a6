package qwoac

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/device"
	"qwoac/cvrp"
	"qwoac/qasm"
	"qwoac/synth"
)

// Options choose among the circuits that meet a spec. The zero value gives readable OpenQASM 3 with
// the fewest gates.
type Options struct {
	Target     string            `json:"target"` // one of qasm.AllTargetNames
	Phase      synth.PhaseMethod `json:"phase,omitempty"`
	MaxQubits  int               `json:"max_qubits,omitempty"` // data and work qubits together; 0 for no limit
	Parametric bool              `json:"parametric"`           // leave each layer's γ and t as inputs
	Seed       uint64            `json:"seed"`
	// Device, if not nil, is the hardware to lay out and route for. The default target is then its own.
	Device *device.Device `json:"device,omitempty"`
}

// Program is a compiled circuit, ready to count or write.
type Program struct {
	spec    ansatz.Spec
	options Options // with every choice filled in
	target  qasm.Target
	circuit *circuit.Circuit
	history []Snapshot
}

// DefaultSpec returns PS-QWOA for an instance, with the default penalty, angles and walk.
// A number of layers that is out of range is left for Compile to report.
func DefaultSpec(in *cvrp.Instance, layers int) ansatz.Spec {
	if in.Validate() != nil { // Compile reports it
		return ansatz.Spec{Problem: ansatz.Problem{Instance: in}, Layers: make([]ansatz.Layer, 1)}
	}
	return SpecFor(ansatz.Problem{Instance: in, Penalty: ansatz.DefaultPenalty(in)}, layers)
}

// SpecFor is DefaultSpec for a problem with its own penalty, algorithm and reading of routes.
func SpecFor(problem ansatz.Problem, layers int) ansatz.Spec {
	spec := ansatz.Spec{Problem: problem}
	if problem.Algorithm == ansatz.PS {
		spec.Walk = ansatz.DefaultWalk()
	}
	const mostHeld = 1 << 20 // more would take real memory, only to be refused
	switch {
	case layers < 1 || layers > mostHeld:
	case layers > ansatz.MaxLayers || problem.Validate() != nil:
		spec.Layers = make([]ansatz.Layer, layers)
	default:
		spec.Layers = problem.DefaultSchedule(layers).Layers(layers, problem.Spread(1).Sigma)
	}
	return spec
}

// Compile builds the circuit for a spec.
func Compile(ctx context.Context, spec ansatz.Spec, options Options) (*Program, error) {
	target, err := options.target()
	if err != nil {
		return nil, err
	}
	if len(spec.Layers) == 0 {
		return nil, fmt.Errorf("there must be 1 to %d layers", ansatz.MaxLayers)
	}
	return runPasses(ctx, &Program{spec: spec, options: options, target: target})
}

func (o Options) target() (qasm.Target, error) {
	target, err := qasm.LookupTarget(cmp.Or(o.Target, qasm.Target{}.String()))
	if err == nil && o.Parametric {
		err = target.CheckInputs()
	}
	if err != nil || o.Device == nil {
		return target, err
	}
	name, err := o.deviceTarget()
	if err != nil {
		return target, err
	}
	return qasm.LookupTarget(name)
}

func (o Options) synthesis() synth.Options {
	return synth.Options{Phase: o.Phase, MaxQubits: o.MaxQubits, Parametric: o.Parametric, Compact: o.Device != nil}
}

// source returns the circuit before it was routed or fitted to the target.
func (p *Program) source() *circuit.Circuit {
	rewritten := slices.IndexFunc(p.history, func(after Snapshot) bool { return after.Pass == "route" || after.Pass == "fit" })
	return p.history[rewritten-1].Circuit
}

// Circuit returns the program's gates.
func (p *Program) Circuit() *circuit.Circuit { return p.circuit }
