package qwoac

import (
	"context"
	"fmt"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/count"
	"qwoac/circuit/device"
	"qwoac/circuit/lower"
	"qwoac/internal/version"
	"qwoac/qasm"
)

// DefaultPrecision is the error that a T estimate allows all rotations together, unless told otherwise.
const DefaultPrecision = 1e-3

// Report is what a program costs, and the settings that reproduce it.
type Report struct {
	Version   string           `json:"version"`
	Instance  string           `json:"instance"`
	Digest    string           `json:"sha256"`
	Customers int              `json:"customers"`
	Vehicles  int              `json:"vehicles"`
	Algorithm ansatz.Algorithm `json:"algorithm"`
	Routes    ansatz.Reading   `json:"routes"`
	Penalty   float64          `json:"penalty"`
	Layers    int              `json:"layers"`
	Walk      ansatz.Walk      `json:"walk,omitzero"` // the indexed QWOA has none
	Only      ansatz.Part      `json:"only,omitempty"`
	Options

	Cost                       // of the whole circuit; its depth includes the measurements
	Registers  map[string]int  `json:"registers"`
	Layer      Cost            `json:"layer"`
	Stages     map[string]Cost `json:"stages"` // for one layer; a stage that is absent costs 0
	StageOrder []string        `json:"stage_order"`

	TEstimate         int64        `json:"t_estimate"`
	TEstimateFallback int64        `json:"t_estimate_fallback"` // with rotations at TPrices.Fallback
	TPrices           count.Prices `json:"t_prices"`

	Routing  *Routing   `json:"routing,omitempty"` // nil if there is no device
	Warnings []Warning  `json:"warnings,omitempty"`
	Passes   []PassCost `json:"passes,omitempty"` // only if the caller adds Program.PassCosts
}

// Routing is the part of a Report that is about the device.
type Routing struct {
	UnroutedTwoQubit int64            `json:"unrouted_two_qubit"` // CX, if every pair were coupled
	Estimate         *device.Estimate `json:"estimate,omitempty"` // nil without a calibration
}

// Cost counts gates as the target writes them. The readable target is counted after lowering to CX.
type Cost struct {
	Qubits        int              `json:"qubits"`
	TwoQubit      int64            `json:"two_qubit"`
	Depth         int64            `json:"depth"`
	TwoQubitDepth int64            `json:"two_qubit_depth"`
	Gates         map[string]int64 `json:"gates"`
	Parts         map[string]int64 `json:"parts,omitempty"` // a stage's two-qubit gates, by construction
	count.Logical
}

// StageNames lists the stages of PS-QWOA in the order of the circuit.
//
// Deprecated: other algorithms have other stages. Use Report.StageOrder.
func StageNames() []string {
	return []string{ansatz.StagePrep, ansatz.StagePhase, ansatz.StageTransposition, ansatz.StageHamming}
}

// Report counts the program's gates, and estimates its T count at a precision between 0 and 1.
func (p *Program) Report(ctx context.Context, precision float64) (*Report, error) {
	if !(precision > 0 && precision < 1) {
		return nil, fmt.Errorf("the precision must be between 0 and 1, not %v", precision)
	}
	target := p.countedTarget()
	costs, err := p.count(ctx, p.circuit, target.Lower)
	if err != nil {
		return nil, err
	}
	in := p.spec.Problem.Instance
	r := &Report{
		Version: version.String(), Instance: in.Name, Digest: in.Digest(), Customers: in.Customers(), Vehicles: len(in.Fleet),
		Algorithm: p.spec.Problem.Algorithm, Routes: p.spec.Problem.Routes,
		Penalty: p.spec.Problem.Penalty, Layers: len(p.spec.Layers), Only: p.spec.Only, Options: p.options,
		Cost: newCost(costs.Total, target), Layer: newCost(costs.Layer, target),
		Registers: map[string]int{}, Stages: map[string]Cost{}, StageOrder: p.spec.StageNames(),
	}
	if r.Algorithm == ansatz.PS {
		r.Walk = p.spec.Walk
	}
	if !p.circuit.Physical {
		r.Qubits = p.circuit.Width
	}
	for _, register := range p.circuit.Registers {
		r.Registers[register.Name] = register.Size
	}
	for _, name := range r.StageOrder {
		r.Stages[name] = newCost(count.Cost{}, target)
	}
	for _, stage := range costs.Stages {
		cost := newCost(stage.Cost, target)
		cost.Parts = stage.Parts
		r.Stages[stage.Name] = cost
	}
	if p.source() != p.circuit {
		if err := p.addSource(ctx, r); err != nil {
			return nil, err
		}
	}
	r.TEstimate, r.TPrices = r.EstimateT(precision)
	r.TEstimateFallback = r.EstimateTFallback(precision)
	if r.Warnings, err = p.warnings(ctx, r); err != nil {
		return nil, err
	}
	return r, nil
}

// PassCost is what a circuit takes after one pass of the compiler.
type PassCost struct {
	Pass string `json:"pass"`
	Cost
}

// PassCosts counts the circuit after each pass, in CX, and last as the target writes it.
func (p *Program) PassCosts(ctx context.Context) (costs []PassCost, err error) {
	cx, _ := qasm.LookupTarget("cx")
	for _, after := range append(p.Passes(), Snapshot{"write", p.circuit}) {
		target := cx
		if len(costs) == len(p.history) {
			target = p.countedTarget()
		}
		counted, err := p.count(ctx, after.Circuit, target.Lower)
		if err != nil {
			return nil, err
		}
		costs = append(costs, PassCost{after.Pass, newCost(counted.Total, target)})
	}
	return costs, nil
}

// countedTarget returns the program's target, or cx for the readable one.
func (p *Program) countedTarget() qasm.Target {
	if p.target != (qasm.Target{}) {
		return p.target
	}
	cx, _ := qasm.LookupTarget("cx")
	return cx
}

// count skips ahead where the layers differ only in their arguments. They differ in more once they
// are routed or have their angles bound, and the qubitized walk is longer for a longer time.
func (p *Program) count(ctx context.Context, c *circuit.Circuit, lowering func([]circuit.Gate) []circuit.Gate) (*count.Costs, error) {
	if c == p.source() && !p.spec.Plan().Uses(ansatz.TranspositionWalk) {
		return count.Repeating(ctx, c, lowering)
	}
	return count.Circuit(ctx, c, lowering)
}

// addSource fills in what is counted before the circuit is routed or fitted to its target. Routing
// dissolves the Toffolis, and fitting makes some rotations look cheaper than in any other target.
func (p *Program) addSource(ctx context.Context, r *Report) error {
	d, lowering := p.options.Device, lower.ToCX
	if d == nil { // only routing is compared with the source's two-qubit gates
		lowering = func([]circuit.Gate) []circuit.Gate { return nil }
	}
	costs, err := p.count(ctx, p.source(), lowering)
	if err != nil {
		return err
	}
	r.Logical, r.Layer.Logical = costs.Total.Logical, costs.Layer.Logical
	for _, stage := range costs.Stages {
		cost := r.Stages[stage.Name]
		cost.Logical = stage.Logical
		r.Stages[stage.Name] = cost
	}
	if d == nil {
		return nil
	}
	r.Routing = &Routing{UnroutedTwoQubit: costs.Total.TwoQubit}
	if d.Calibrated() {
		estimate, err := d.Estimate(p.circuit)
		r.Routing.Estimate = &estimate
		return err
	}
	return nil
}

func newCost(c count.Cost, target qasm.Target) Cost {
	gates := map[string]int64{}
	for kind, times := range c.Gates {
		if times > 0 {
			gates[target.GateName(circuit.Kind(kind))] += times
		}
	}
	return Cost{Qubits: c.Qubits, TwoQubit: c.TwoQubit, Depth: c.Depth, TwoQubitDepth: c.TwoQubitDepth, Gates: gates, Logical: c.Logical}
}
