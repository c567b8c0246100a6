// Package count measures circuits: gates, depth and fault-tolerant cost, stage by stage. It counts
// the gates that a target really writes, and never holds more than one block of them.
package count

import (
	"context"

	"qwoac/circuit"
)

// Cost is what some part of a circuit takes.
type Cost struct {
	Qubits        int // those that its gates touch
	Gates         [circuit.KindCount]int64
	TwoQubit      int64
	Depth         int64
	TwoQubitDepth int64
	Logical       Logical
}

// Stage is the cost of one stage.
type Stage struct {
	Name string
	Cost
	// Parts gives the two-qubit gates by the name of the block that holds them. A block that
	// undoes another, and numbered blocks, count under one name.
	Parts map[string]int64
}

// Costs is the cost of a circuit.
type Costs struct {
	Stages []Stage // those before the layers, and those of the first layer
	Layer  Cost    // the first layer
	Total  Cost    // its depth includes the measurements
}

// Circuit counts a circuit whose blocks are each rewritten by lower, to gates on one or two qubits.
func Circuit(ctx context.Context, c *circuit.Circuit, lower func([]circuit.Gate) []circuit.Gate) (*Costs, error) {
	var costs Costs
	total, layer := newMeter(c.Width), newMeter(c.Width)
	gadgets := map[*circuit.Block]*profile{}
	for _, stage := range c.Stages {
		meters, parts := []*meter{total}, map[string]int64{}
		if stage.Layer == 1 {
			meters = append(meters, layer)
		}
		if stage.Layer <= 1 {
			meters = append(meters, newMeter(c.Width))
		}
		for call := range stage.Calls {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			p := gadgets[call.Block]
			if p == nil {
				if p = newProfile(call.Block, lower(call.Block.Gates)); call.Block.Width > 0 {
					gadgets[call.Block] = p
				}
			}
			for _, m := range meters {
				m.add(p, call.Qubits)
			}
			if len(p.hops) > 0 {
				parts[p.part] += int64(len(p.hops))
			}
		}
		if stage.Layer <= 1 {
			costs.Stages = append(costs.Stages, Stage{stage.Name, meters[len(meters)-1].finish(), parts})
		}
	}
	for _, q := range c.Measured {
		total.clocks[q].all++
	}
	costs.Layer, costs.Total = layer.finish(), total.finish()
	return &costs, nil
}

// meter adds up calls, each gate as early as its qubits allow.
type meter struct {
	cost   Cost
	clocks []clock
}

// clock is the depth that a qubit has reached.
type clock struct{ all, twoQubit int64 }

func newMeter(width int) *meter { return &meter{clocks: make([]clock, width)} }

func (m *meter) add(p *profile, qubits []circuit.Qubit) {
	at := func(q circuit.Qubit) *clock {
		if qubits != nil {
			q = qubits[q]
		}
		return &m.clocks[q]
	}
	for _, h := range p.hops {
		a, b := at(h.a), at(h.b)
		after := clock{1 + max(a.all+int64(h.waitA), b.all+int64(h.waitB)), 1 + max(a.twoQubit, b.twoQubit)}
		*a, *b = after, after
	}
	for _, t := range p.tails {
		at(t.qubit).all += int64(t.wait)
	}
	for kind, gates := range p.gates {
		m.cost.Gates[kind] += gates
	}
	m.cost.TwoQubit += int64(len(p.hops))
	m.cost.Logical.add(p.logical)
}

func (m *meter) finish() Cost {
	for _, c := range m.clocks {
		m.cost.Depth, m.cost.TwoQubitDepth = max(m.cost.Depth, c.all), max(m.cost.TwoQubitDepth, c.twoQubit)
		if c.all > 0 {
			m.cost.Qubits++
		}
	}
	return m.cost
}
