package qwoac

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/count"
	"qwoac/circuit/device"
	"qwoac/circuit/route"
	"qwoac/internal/memory"
	"qwoac/qasm"
	"qwoac/synth"
)

// FitError says that a circuit needs more qubits than a device has.
type FitError struct {
	Device            string
	Needed, Available int // Available counts the qubits that work and are connected
}

func (e *FitError) Error() string {
	return fmt.Sprintf("the circuit needs at least %d qubits, and %s has %d that work and are connected", e.Needed, e.Device, e.Available)
}

// routedGates gives the two-qubit gate of each target that can be routed.
var routedGates = map[string]circuit.Kind{
	"cx": circuit.CX, "qasm2": circuit.CX,
	"ibm": circuit.CZ, "ibm-ecr": circuit.ECR, "ibm-rzz": circuit.RZZ,
	"braket-iqm": circuit.CZ, "braket-rigetti": circuit.CZ,
}

// deviceTarget returns the name of the target for the options' device, or why they do not go together.
func (o Options) deviceTarget() (string, error) {
	d, name := o.Device, o.Target
	native, isIBM := d.Gate()
	if name == "" || name == "ibm" {
		name = map[circuit.Kind]string{circuit.CZ: "ibm", circuit.ECR: "ibm-ecr", circuit.CX: "cx"}[native]
	}
	gate, routable := routedGates[name]
	switch {
	case name == "quantinuum" || name == "braket-ionq":
		return "", fmt.Errorf("target %s is for machines that couple every pair of qubits: leave the device out", name)
	case !routable:
		return "", fmt.Errorf("target %s cannot be routed for a device: use ibm, cx, qasm2, braket-iqm or braket-rigetti", name)
	case isIBM && strings.HasPrefix(name, "braket"):
		return "", fmt.Errorf("target %s does not run on %s, which is IBM's: give the edge list of the Braket device", name, d.Name())
	case isIBM && gate == circuit.RZZ && !d.Fractional():
		return "", fmt.Errorf("%s has no fractional gates", d.Name())
	case isIBM && gate == circuit.ECR && native != gate:
		return "", fmt.Errorf("%s has %v and not ecr: use target ibm", d.Name(), native)
	}
	return name, nil
}

// rivalMargin is how many more gates a circuit may have than the cheapest, and still be worth routing.
// It must be narrower as well, since what routing adds grows with the width.
const rivalMargin = 1.5

// compileForDevice routes the circuit with each separator that stands a chance, and keeps the best.
func compileForDevice(ctx context.Context, spec ansatz.Spec, options Options, target qasm.Target) (*Program, error) {
	rivals, err := options.buildForDevice(ctx, spec, target)
	if err != nil {
		return nil, err
	}
	var best *Program
	fewest, narrowest, lowest := math.MaxInt, math.MaxInt, math.MaxInt
	for _, built := range rivals {
		unrouted, err := routableCX(ctx, built.Circuit)
		if err != nil {
			return nil, err
		}
		if fewest = min(fewest, unrouted); float64(unrouted) > rivalMargin*float64(fewest) || built.Circuit.Width >= narrowest {
			continue
		}
		narrowest = built.Circuit.Width
		routed, err := route.Route(ctx, built.Circuit, options.Device, routeOptions(spec, built.Circuit, routedGates[target.String()], options.Seed))
		if err != nil {
			return nil, err
		}
		if gates := twoQubitGates(routed); gates < lowest {
			options.Phase = built.Phase
			best, lowest = newProgram(spec, options, target, routed), gates
			best.unrouted = built.Circuit
		}
	}
	return best, nil
}

// Fits reports whether Compile can build the circuit within the qubits of the options' device.
// It does no routing.
func Fits(ctx context.Context, spec ansatz.Spec, options Options) (bool, error) {
	target, err := options.target()
	if err != nil || options.Device == nil {
		return err == nil, err
	}
	_, err = options.buildForDevice(ctx, spec, target)
	if _, tooWide := errors.AsType[*FitError](err); tooWide {
		return false, nil
	}
	return err == nil, err
}

// buildForDevice returns the circuits that fit the device, the cheapest first.
func (o Options) buildForDevice(ctx context.Context, spec ansatz.Spec, target qasm.Target) ([]*synth.Result, error) {
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	available := route.Capacity(o.Device, routedGates[target.String()] == circuit.RZZ)
	if data := spec.Problem.Encoding().DataBits(); data > available { // and building it may take long
		return nil, &FitError{o.Device.Name(), data, available}
	}
	synthesis := o.synthesis()
	synthesis.MaxQubits = min(cmp.Or(o.MaxQubits, available), available)
	rivals, err := synth.Rivals(ctx, spec, synthesis)
	if width, ok := errors.AsType[*synth.WidthError](err); ok && width.Limit == available {
		return nil, &FitError{o.Device.Name(), width.Needed, available}
	}
	return rivals, err
}

// routeOptions tells the router what it may take for granted about a synthesised circuit.
func routeOptions(spec ansatz.Spec, c *circuit.Circuit, gate circuit.Kind, seed uint64) route.Options {
	const shuffleMarkers = 2
	work := c.Width - spec.Problem.Encoding().DataBits()
	stages := map[string]route.Rules{
		ansatz.StagePrep:    {Scratch: max(0, work-shuffleMarkers)},
		ansatz.StagePhase:   {Whole: true},
		ansatz.StageHamming: {Scratch: work},
	}
	if spec.Walk.Method == ansatz.Trotter {
		stages[ansatz.StageTransposition] = route.Rules{Scratch: work}
	}
	return route.Options{
		Gate: gate, Seed: seed, Work: work, Stages: stages,
		FromZero: spec.Only == ansatz.Whole || spec.Only == ansatz.PrepOnly,
		Restore:  spec.Only == ansatz.PhaseOnly,
	}
}

// routableCX counts a circuit's CX, and checks that there is memory to hold it flat and routed.
func routableCX(ctx context.Context, c *circuit.Circuit) (cx int, err error) {
	const bytesPerCX = 3000
	counts := map[*circuit.Block]int{}
	for _, stage := range c.Stages {
		for call := range stage.Calls {
			if _, ok := counts[call.Block]; !ok {
				counts[call.Block] = circuit.CXCount(call.Block.Gates)
			}
			cx += counts[call.Block]
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
	}
	return cx, memory.Check(bytesPerCX*float64(cx), fmt.Sprintf("routing %d two-qubit gates", cx), "use fewer layers, Trotter steps or customers")
}

func twoQubitGates(c *circuit.Circuit) (gates int) {
	for g := range c.Gates() {
		gates += g.Kind.Arity() - 1
	}
	return gates
}

// Routing is the part of a Report that is about the device.
type Routing struct {
	UnroutedTwoQubit int64            `json:"unrouted_two_qubit"` // CX, if every pair were coupled
	Estimate         *device.Estimate `json:"estimate,omitempty"` // nil without a calibration
}

// addRouting completes the report of a routed program. Toffolis and rotations can no longer be told
// apart in it, so they are counted before routing.
func (p *Program) addRouting(ctx context.Context, r *Report) error {
	cx, _ := qasm.LookupTarget("cx")
	costs, err := count.Circuit(ctx, p.unrouted, cx.Lower)
	if err != nil {
		return err
	}
	r.Logical, r.Layer.Logical = costs.Total.Logical, costs.Layer.Logical
	for _, stage := range costs.Stages {
		cost := r.Stages[stage.Name]
		cost.Logical = stage.Logical
		r.Stages[stage.Name] = cost
	}
	r.Routing = &Routing{UnroutedTwoQubit: costs.Total.TwoQubit}
	if d := p.options.Device; d.Calibrated() {
		estimate, err := d.Estimate(p.circuit)
		r.Routing.Estimate = &estimate
		return err
	}
	return nil
}
