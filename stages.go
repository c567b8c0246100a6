package qwoac

import (
	"context"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/count"
)

// StageCost is what one stage of one layer takes, counted as in a Report.
type StageCost struct {
	Name      string
	Layer     int      // from 1; 0 outside the layers
	Registers []string // those that it acts on before routing, in the circuit's order
	Cost
}

// StageCosts counts every stage in the order of the circuit. A Report has only those up to the first
// layer, and later ones may differ from them, as they do once routed.
func (p *Program) StageCosts(ctx context.Context) ([]StageCost, error) {
	unlayered := *p.circuit // since stages outside the layers are each counted apart
	unlayered.Stages = slices.Clone(unlayered.Stages)
	for i := range unlayered.Stages {
		unlayered.Stages[i].Layer = 0
	}
	target, source := p.countedTarget(), p.source()
	counted, err := count.Circuit(ctx, &unlayered, target.Lower)
	if err != nil {
		return nil, err
	}
	costs := make([]StageCost, len(counted.Stages))
	for i, stage := range p.circuit.Stages { // no pass adds or drops a stage
		costs[i] = StageCost{stage.Name, stage.Layer, registersUsed(source, source.Stages[i]), newCost(counted.Stages[i].Cost, target)}
	}
	return costs, nil
}

func registersUsed(c *circuit.Circuit, stage circuit.Stage) (names []string) {
	used := make([]bool, c.Width)
	for call := range stage.Calls {
		for _, g := range call.Block.Gates {
			g = g.Placed(call.Qubits, call.Angle)
			for _, q := range g.Operands() {
				used[q] = true
			}
		}
	}
	for _, r := range c.Registers {
		if slices.Contains(used[r.First:][:r.Size], true) {
			names = append(names, r.Name)
		}
	}
	return names
}
