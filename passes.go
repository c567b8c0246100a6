package qwoac

import (
	"cmp"
	"context"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/opt"
	"qwoac/synth"
)

// pass is one step of the compiler. It takes the programs that are still in the running, and returns
// those that stay in it. It is skipped where it does not apply.
type pass struct {
	name    string
	applies func(Options) bool
	run     func(context.Context, []*Program) ([]*Program, error)
}

// passes is the compiler. What is left is for the writer, which lowers each block to the target's
// gates as it streams, so that a long circuit is never held flat.
var passes = []pass{
	{"synthesise", always, synthesise},
	{"schedule", func(o Options) bool { return o.Device == nil }, schedule},
	{"route", func(o Options) bool { return o.Device != nil }, routeRivals},
	{"fit", always, fit},
}

func always(Options) bool { return true }

// Snapshot is a program's circuit as one pass of the compiler left it.
type Snapshot struct {
	Pass    string
	Circuit *circuit.Circuit
}

// Passes returns the circuit after each pass that ran.
func (p *Program) Passes() []Snapshot { return slices.Clone(p.history) }

// runPasses takes a program that has only its settings through the compiler.
func runPasses(ctx context.Context, start *Program) (*Program, error) {
	programs := []*Program{start}
	for _, pass := range passes {
		if !pass.applies(start.options) {
			continue
		}
		var err error
		if programs, err = pass.run(ctx, programs); cmp.Or(err, ctx.Err()) != nil {
			return nil, cmp.Or(err, ctx.Err())
		}
		for _, p := range programs {
			p.history = append(p.history, Snapshot{pass.name, p.circuit})
		}
	}
	return programs[0], nil
}

// synthesise maps the plan to gates. For a device it keeps a program for each phase separator that
// fits, since routing may favour any of them.
func synthesise(ctx context.Context, start []*Program) (programs []*Program, err error) {
	p, rivals := start[0], make([]*synth.Result, 1)
	if p.options.Device != nil {
		rivals, err = p.options.buildForDevice(ctx, p.spec, p.target)
	} else {
		rivals[0], err = synth.Build(ctx, p.spec, p.options.synthesis())
	}
	if err != nil {
		return nil, err
	}
	for _, built := range rivals {
		rival := *p
		rival.circuit, rival.options.Phase = built.Circuit, built.Phase
		programs = append(programs, &rival)
	}
	return programs, nil
}

// schedule spreads the calls over the work qubits, so that more of them run side by side. On a device
// that is left to the router, which gives a work qubit whichever clean site is nearest.
func schedule(_ context.Context, programs []*Program) ([]*Program, error) {
	for _, p := range programs {
		p.circuit = opt.AssignLanes(p.circuit)
	}
	return programs, nil
}

// fit settles the target, and gives it the circuit in the form that it lowers.
func fit(_ context.Context, programs []*Program) ([]*Program, error) {
	for _, p := range programs {
		p.target, p.circuit = p.target.Fit(p.circuit)
		p.options.Target = p.target.String()
	}
	return programs, nil
}
