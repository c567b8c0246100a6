// Package count measures circuits: gates, depth and fault-tolerant cost, stage by stage. It counts
// the gates that a target really writes, and lowers them one block at a time.
package count

import (
	"context"
	"slices"

	"qwoac/circuit"
	"qwoac/internal/progress"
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
	// Parts gives the two-qubit gates by the Part, or else the name, of the block that holds them.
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
	return newCounter(c, lower).count(ctx)
}

// Repeating is Circuit for a circuit whose layers 1, 2, … follow one another, and all call the same
// blocks on the same qubits. The result is the same, depths included, but it walks only the few layers
// that the qubits need to fall into step.
func Repeating(ctx context.Context, c *circuit.Circuit, lower func([]circuit.Gate) []circuit.Gate) (*Costs, error) {
	counter := newCounter(c, lower)
	counter.repeating = true
	return counter.count(ctx)
}

// counter is one pass over a circuit.
type counter struct {
	circuit   *circuit.Circuit
	layers    int
	repeating bool
	profiles  *profiles

	total, firstLayer *meter
	stages            []Stage
	readings          []*meter // of the total, after each of the latest layers

	bar             *progress.Bar
	done, estimated int // gates, before lowering
}

func newCounter(c *circuit.Circuit, lower func([]circuit.Gate) []circuit.Gate) *counter {
	counter := &counter{circuit: c, profiles: newProfiles(lower), total: newMeter(c.Width), firstLayer: newMeter(c.Width)}
	for _, stage := range c.Stages {
		counter.layers = max(counter.layers, stage.Layer)
	}
	return counter
}

func (c *counter) count(ctx context.Context) (*Costs, error) {
	if c.bar = progress.Start(ctx, "counting"); c.bar != nil {
		defer c.bar.Close()
		c.estimated = c.estimateGates()
	}
	counted := 0 // the layers that are in the total
	for _, stage := range c.circuit.Stages {
		if c.repeating && stage.Layer > counted+1 {
			counted = c.skipAhead(stage.Layer - 1)
		}
		if stage.Layer == 0 || stage.Layer > counted {
			if err := c.add(ctx, stage); err != nil {
				return nil, err
			}
		}
	}
	for _, q := range c.circuit.Measured {
		c.total.clocks[q].all++
	}
	return &Costs{Stages: c.stages, Layer: c.firstLayer.finish(), Total: c.total.finish()}, nil
}

func (c *counter) add(ctx context.Context, stage circuit.Stage) error {
	meters, parts := []*meter{c.total}, map[string]int64{}
	if stage.Layer == 1 {
		meters = append(meters, c.firstLayer)
	}
	if stage.Layer <= 1 {
		meters = append(meters, newMeter(c.circuit.Width))
	}
	for call := range stage.Calls {
		if err := ctx.Err(); err != nil {
			return err
		}
		p := c.profiles.of(call.Block)
		for _, m := range meters {
			m.add(p, call.Qubits)
		}
		if len(p.hops) > 0 {
			parts[p.part] += int64(len(p.hops))
		}
		c.done += len(call.Block.Gates)
		c.bar.Update(c.done, c.estimated)
	}
	if stage.Layer <= 1 {
		c.stages = append(c.stages, Stage{stage.Name, meters[len(meters)-1].finish(), parts})
	}
	return nil
}

// longestPeriod is the most layers that a pattern of depths may take to recur and still be noticed.
// A longer one costs only time.
const longestPeriod = 8

// skipAhead is called when so many layers are in the total. If the latest few were steady, it adds
// them again as often as they fit. It returns how many layers are in the total then.
func (c *counter) skipAhead(counted int) int {
	for i, earlier := range slices.Backward(c.readings) {
		if period := len(c.readings) - i; c.total.steadySince(earlier) {
			times := (c.layers - counted) / period
			c.total.repeatSince(earlier, int64(times))
			c.readings = nil
			return counted + times*period
		}
	}
	c.readings = append(c.readings[max(0, len(c.readings)+1-longestPeriod):], c.total.clone())
	return counted
}

// estimateGates guesses the work ahead from the first layer.
func (c *counter) estimateGates() (gates int) {
	const usuallyWalked = 3
	layers := c.layers
	if c.repeating {
		layers = min(layers, usuallyWalked)
	}
	for _, stage := range c.circuit.Stages {
		if stage.Layer <= 1 {
			for call := range stage.Calls {
				gates += len(call.Block.Gates) * max(1, stage.Layer*layers)
			}
		}
	}
	return gates
}
