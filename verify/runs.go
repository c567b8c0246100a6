package verify

import (
	"context"
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/memory"
	"qwoac/verify/internal/equal"
)

// runs is a circuit held whole, for comparing.
type runs struct {
	*equal.Circuit
	layers          []ansatz.Layer  // the angles that its symbols were given
	inputs          []circuit.Qubit // where an operator's input lies
	gates, twoQubit int
	digits          digits
}

// loadRuns reads a circuit. Its symbols take the angles of the layers or, if there are none, random ones.
func (j *job) loadRuns(ctx context.Context, open Opener, layers []ansatz.Layer) (*runs, error) {
	stream, err := open()
	if err != nil {
		return nil, err
	}
	if reader, ok := stream.(interface{ ChunkByStatement() }); ok {
		reader.ChunkByStatement()
	}
	declared := stream.Declarations()
	values, random, err := j.bind(declared.Symbols)
	if err != nil {
		return nil, err
	}
	r := &runs{Circuit: equal.NewCircuit(declared.Width), layers: random}
	if layers != nil {
		j.planAt(layers).Bind(declared.Symbols, values)
	}
	var layout []circuit.Qubit
	for chunk, err := range stream.Chunks() {
		if err != nil {
			return nil, err
		}
		if r.gates == 0 && chunk.Layout != nil {
			layout = slices.Clone(chunk.Layout)
		}
		for _, g := range chunk.Gates {
			if r.gates++; r.gates%(1<<16) == 0 {
				if err := r.checkRoom(ctx); err != nil {
					return nil, err
				}
			}
			if err := resolve(&g, declared.Width, values); err != nil {
				return nil, fmt.Errorf("gate %d: %w", r.gates, err)
			}
			r.Add(g, chunk.Line)
			r.digits.add(g.Angle.Const)
			if g.Kind.Arity() > 1 {
				r.twoQubit++
			}
		}
	}
	measured := stream.Measured()
	if err := j.checkMeasured(measured, declared.Width); err != nil {
		return nil, err
	}
	if r.Finish(measured); !j.plan.FromZero() {
		r.inputs, _, err = j.inputPlaces(declared, layout, measured)
	}
	return r, err
}

// checkRoom makes sure that the circuit can go on growing.
func (r *runs) checkRoom(ctx context.Context) error {
	if float64(r.twoQubit)*equal.BytesPerGate > memory.Available() {
		return unchecked(errNeedsComments, "it is too long to hold in memory beside an original")
	}
	return ctx.Err()
}
