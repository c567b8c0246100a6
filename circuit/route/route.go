package route

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/device"
	"qwoac/circuit/lower"
	"qwoac/circuit/opt"
)

// Options say what the routed circuit must be made of, and what the router may take for granted.
// The promises are not checked. Without any, it keeps the circuit's action on every input.
type Options struct {
	// Gate is the two-qubit gate: cx, cz or ecr, or rzz for cz together with rzz at constant angles.
	// With ecr, a coupler that has only cx keeps that.
	Gate circuit.Kind
	// Restore makes every qubit but the work qubits end where it began.
	Restore bool
	Seed    uint64

	// FromZero promises that all qubits start as 0. The device's spare qubits always must.
	FromZero bool
	// Work promises that the circuit's last qubits, this many, are 0 before and after each stage.
	Work int
	// Stages has further rules, by the name of the stage.
	Stages map[string]Rules
}

// Rules are what the router may do within a stage.
type Rules struct {
	// Scratch promises that the last work qubits, this many, are 0 before and after each call too.
	Scratch int
	// Whole lets gates move between the stage's calls, so that only their product is kept.
	Whole bool
}

// Promised returns the options that use all that a circuit declares of itself.
func Promised(c *circuit.Circuit, gate circuit.Kind, seed uint64) Options {
	o := Options{Gate: gate, Seed: seed, FromZero: c.FromZero, Work: c.Work, Restore: !c.FromZero, Stages: map[string]Rules{}}
	for _, stage := range c.Stages {
		rules := Rules{Whole: stage.Diagonal}
		if stage.CleanCalls {
			rules.Scratch = max(0, c.Work-stage.Held)
		}
		o.Stages[stage.Name] = rules
		o.Restore = o.Restore && stage.Diagonal // a diagonal is only one if it leaves its qubits in place
	}
	o.Restore = o.Restore && len(c.Stages) > 0
	return o
}

// Route returns the circuit on the device's qubits, in rz, sx, x and the chosen two-qubit gate.
func Route(ctx context.Context, c *circuit.Circuit, d *device.Device, options Options) (*circuit.Circuit, error) {
	if err := options.check(c); err != nil {
		return nil, err
	}
	g := newGraph(d, options.Gate == circuit.RZZ, c.Width)
	if c.Width > len(g.qubits) {
		return nil, fmt.Errorf("the circuit has %d qubits, and %s has %d that are connected", c.Width, d.Name(), len(g.qubits))
	}
	p := newProgram(c, options)
	plans, err := bestPlans(ctx, g, p, effortFor(len(p.ops), d.Calibrated()), options.Seed)
	if err != nil {
		return nil, err
	}
	best := assemble(c, d, g, p, plans[0], options)
	if d.Calibrated() && len(p.ops) <= runnableOps { // the search knows nothing of waiting, and the estimate does
		chance := func(routed *circuit.Circuit) float64 {
			estimate, _ := d.Estimate(routed) // cannot fail: the device is calibrated, and this is routed for it
			return estimate.Success
		}
		for _, route := range plans[1:] {
			if other := assemble(c, d, g, p, route, options); chance(other) > chance(best) {
				best = other
			}
		}
	}
	return best, nil
}

// assemble returns the circuit that follows a plan.
func assemble(c *circuit.Circuit, d *device.Device, g *graph, p *program, route *plan, options Options) *circuit.Circuit {
	calls := make([][]circuit.Call, len(c.Stages))
	for i, call := range emit(g, p, route, options.Restore) {
		call.Block.Gates = native(call, d, options.Gate)
		calls[p.spans[i].stage] = append(calls[p.spans[i].stage], call)
	}
	routed := &circuit.Circuit{Width: d.Qubits(), Registers: c.Registers, Physical: true, Symbols: c.Symbols}
	for i, stage := range c.Stages {
		stage.Calls = slices.Values(calls[i])
		routed.Stages = append(routed.Stages, stage)
	}
	end := g.complete(route.end)
	for _, q := range c.Measured {
		routed.Measured = append(routed.Measured, end[q])
	}
	return routed
}

func (o Options) check(c *circuit.Circuit) error {
	switch {
	case !slices.Contains([]circuit.Kind{circuit.CX, circuit.CZ, circuit.ECR, circuit.RZZ}, o.Gate):
		return errors.New("the two-qubit gate must be cx, cz, ecr or rzz")
	case c.Physical:
		return errors.New("the circuit is routed already")
	case o.Work < 0 || o.Work > c.Width:
		return fmt.Errorf("a circuit of %d qubits cannot have %d work qubits", c.Width, o.Work)
	}
	return c.Check()
}

// native rewrites a call's cx and one-qubit gates in the device's own, each the way round that it takes.
func native(call circuit.Call, d *device.Device, gate circuit.Kind) []circuit.Gate {
	runs := [][]circuit.Gate{call.Block.Gates}
	opt.Cancel(runs)
	gates := make([]circuit.Gate, 0, len(runs[0]))
	directed := !gate.Symmetric()
	for _, g := range runs[0] {
		if a, b := g.Qubits[0], g.Qubits[1]; g.Kind == circuit.CX && directed && !d.Lists(a, b) {
			gates = append(gates, circuit.H.On(a), circuit.H.On(b), circuit.CX.On(b, a), circuit.H.On(a), circuit.H.On(b))
		} else {
			gates = append(gates, g)
		}
	}
	if call.Angle.IsConst() { // a known angle can merge with its neighbours, and be folded into rzz
		for i, g := range gates {
			gates[i] = g.Placed(nil, call.Angle)
		}
	}
	switch gate {
	case circuit.CZ:
		return orient(lower.ToCZ(gates), d)
	case circuit.RZZ:
		return orient(lower.ToRZZ(gates, circuit.CZ), d)
	case circuit.ECR:
		return lower.ToCXAndECR(gates, func(a, b circuit.Qubit) bool { return d.Runs(circuit.ECR, a, b) || !d.Runs(circuit.CX, a, b) })
	}
	return lower.ToCX(gates)
}

// orient puts the lower qubit of each symmetric gate first, unless the device lists the coupler only
// the other way. The order means nothing to the gate, but vendors' validators compare it.
func orient(gates []circuit.Gate, d *device.Device) []circuit.Gate {
	for i := range gates {
		if g := &gates[i]; g.Kind.Symmetric() {
			if slices.Sort(g.Operands()); !d.Lists(g.Qubits[0], g.Qubits[1]) {
				slices.Reverse(g.Operands())
			}
		}
	}
	return gates
}
