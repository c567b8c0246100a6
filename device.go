package qwoac

import (
	"context"
	"errors"
	"fmt"
	"math"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/route"
	"qwoac/internal/memory"
	"qwoac/qasm"
	"qwoac/synth"
)

// FitError says that a circuit needs more qubits than a device has.
type FitError struct {
	Device            string
	Needed, Available int  // Available counts the qubits that work and are connected
	DataOnly          bool // Needed leaves out the work qubits, which only building the circuit would tell
}

func (e *FitError) Error() string {
	need := fmt.Sprintf("at least %d qubits", e.Needed)
	if e.DataOnly {
		need = fmt.Sprintf("%d qubits for its data alone", e.Needed)
	}
	return fmt.Sprintf("the circuit needs %s, and %s has %d that work and are connected", need, e.Device, e.Available)
}

// rivalMargin is how many more gates a circuit may have than the cheapest, and still be worth routing.
// It must be narrower as well, since what routing adds grows with the width.
const rivalMargin = 1.5

// routeRivals routes each program that stands a chance, the cheapest first, and keeps the best.
func routeRivals(ctx context.Context, rivals []*Program) ([]*Program, error) {
	var best *Program
	fewest, narrowest, lowest := math.MaxInt, math.MaxInt, math.MaxInt
	for _, p := range rivals {
		unrouted, err := routableCX(ctx, p.circuit)
		if err != nil {
			return nil, err
		}
		fewest = min(fewest, unrouted)
		if float64(unrouted) > rivalMargin*float64(fewest) || p.circuit.Width >= narrowest {
			continue
		}
		narrowest = p.circuit.Width
		options := route.Promised(p.circuit, routedGates[p.target.String()], p.options.Seed)
		if p.circuit, err = route.Route(ctx, p.circuit, p.options.Device, options); err != nil {
			return nil, err
		}
		if gates := twoQubitGates(p.circuit); gates < lowest {
			best, lowest = p, gates
		}
	}
	return []*Program{best}, nil
}

// Fits reports whether Compile can build the circuit within the qubits of the options' device.
// It does no routing.
func Fits(ctx context.Context, spec ansatz.Spec, options Options) (bool, error) {
	target, err := options.target()
	if err != nil || options.Device == nil {
		return err == nil, err
	}
	if err := spec.Validate(); err != nil {
		return false, err
	}
	if spec.Problem.Encoding().DataBits() > options.capacity(target) {
		return false, nil
	}
	_, err = options.buildForDevice(ctx, spec, target)
	if _, tooWide := errors.AsType[*FitError](err); tooWide {
		return false, nil
	}
	return err == nil, err
}

func (o Options) capacity(target qasm.Target) int {
	return route.Capacity(o.Device, routedGates[target.String()] == circuit.RZZ)
}

// quickCustomers is the size up to which a circuit that cannot fit is still built, to say what it needs.
const quickCustomers = 150

// buildForDevice returns the circuits that fit the device, the cheapest first.
func (o Options) buildForDevice(ctx context.Context, spec ansatz.Spec, target qasm.Target) ([]*synth.Result, error) {
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	encoding, available := spec.Problem.Encoding(), o.capacity(target)
	tooWide := &FitError{Device: o.Device.Name(), Needed: encoding.DataBits(), Available: available, DataOnly: true}
	hopeless := encoding.DataBits() > available
	if hopeless && encoding.Customers > quickCustomers {
		return nil, tooWide
	}
	synthesis := o.synthesis()
	if hopeless || o.MaxQubits == 0 || o.MaxQubits > available {
		synthesis.MaxQubits = available
	}
	rivals, err := synth.Rivals(ctx, spec, synthesis)
	if width, ok := errors.AsType[*synth.WidthError](err); ok && width.Limit == available {
		tooWide.Needed, tooWide.DataOnly = width.Needed, false
		return nil, tooWide
	}
	return rivals, err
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
