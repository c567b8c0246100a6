package synth

import (
	"context"
	"fmt"
	"iter"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// preparer builds the steps of an ansatz.Preparation, with one gadget for each shape of step.
type preparer struct {
	*ansatz.Preparation
	layout  layout
	scratch int // the work qubits to spare, after the markers
	shuffle func(ansatz.ShuffleStep) circuit.Call
	gadgets map[ansatz.PrepStep]*circuit.Block
	stop    *circuit.Block
}

// preparation returns the program's preparer, which the start state and the walk share.
func (p *program) preparation(ctx context.Context) (*preparer, error) {
	if p.preparer != nil {
		return p.preparer, nil
	}
	steps := p.spec.Problem.Preparation()
	r := &preparer{Preparation: steps, layout: p.layout, scratch: p.spare - steps.Markers(), gadgets: map[ansatz.PrepStep]*circuit.Block{}}
	for step := range steps.Steps() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if step.Action == ansatz.ShuffleIn && r.shuffle == nil {
			r.shuffle = p.shuffleCalls()
			p.need(shuffleWork(p.Customers))
		} else if shape := steps.Shape(step); step.Action != ansatz.ShuffleIn && r.gadgets[shape] == nil {
			r.gadgets[shape] = r.build(step)
			p.need(steps.Markers() + r.gadgets[shape].Width - len(ansatz.Qubits[int](steps.Fields(step)...)))
		}
	}
	p.preparer = r
	return r, nil
}

// canonicalState makes the uniform superposition of the canonical solutions.
func (p *program) canonicalState(ctx context.Context, _ []ansatz.Stage) (construction, error) {
	r, err := p.preparation(ctx)
	if err != nil {
		return construction{}, err
	}
	return construction{
		calls:    func(circuit.Angle) iter.Seq[circuit.Call] { return r.callsFromZero },
		Promises: circuit.Promises{CleanCalls: true, Held: r.Markers()},
	}, nil
}

// callsFromZero is calls for the start state, whose rounds leave their markers 0. Within a walk they need not.
func (r *preparer) callsFromZero(yield func(circuit.Call) bool) {
	for step := range r.Steps() {
		call := r.call(step)
		call.Fresh = step.BeginsRound()
		if !yield(call) {
			return
		}
	}
}

func (r *preparer) calls(yield func(circuit.Call) bool) {
	for step := range r.Steps() {
		if !yield(r.call(step)) {
			return
		}
	}
}

func (r *preparer) call(step ansatz.PrepStep) circuit.Call {
	var angle circuit.Angle
	switch step.Action {
	case ansatz.ShuffleIn:
		return r.shuffle(step.ShuffleStep())
	case ansatz.Stop:
		angle = tiltFor(1 / float64(step.J))
	}
	return r.layout.call(r.gadgets[r.Shape(step)], angle, r.Markers(), ansatz.Qubits[circuit.Qubit](r.Fields(step)...))
}

// build returns the gadget for a step.
func (r *preparer) build(step ansatz.PrepStep) *circuit.Block {
	switch step.Action {
	case ansatz.Tabulate:
		return r.cheapest(step, 0, "the uniform superposition, qubit by qubit", r.addTable)
	case ansatz.DrawVehicle:
		return r.drawVehicle(step)
	case ansatz.Write:
		return r.cheapest(step, step.M, fmt.Sprintf("bring customer %d in", step.M+1), func(b *logic.Builder, f []logic.Word) {
			b.XorConst(f[0], step.M)
		})
	case ansatz.Enter:
		return r.enter(step)
	case ansatz.PickRoute:
		return r.pickRoute(step)
	case ansatz.Stop:
		if r.stop == nil {
			r.stop = r.cheapest(step, 0, "stop behind the customer before with amplitude cos(theta)", addStop)
		}
		return r.stop
	case ansatz.Shift:
		return r.shift(step)
	case ansatz.Pass:
		return r.cheapest(step, step.M, "count a head off, and stop in front of it or move on", addPass)
	case ansatz.Arrive:
		return r.arrive(step)
	}
	return r.cheapest(step, step.J, "turn a head into the number of its vehicle", addNumber)
}

// form is one way to build a step on its fields.
type form func(b *logic.Builder, fields []logic.Word)

// cheapest returns the form with the fewest two-qubit gates among those that fit, or else the
// narrowest. The number, unless 0, tells its name from those of the same action.
func (r *preparer) cheapest(step ansatz.PrepStep, number int, doc string, forms ...form) (best *circuit.Block) {
	var fields []logic.Word
	inputs := 0
	for _, field := range r.Fields(step) {
		fields, inputs = append(fields, logic.Span(inputs, field.Size)), inputs+field.Size
	}
	name := step.Action.String()
	if number > 0 {
		name = fmt.Sprintf("%s_%d", name, number)
	}
	fits := func(block *circuit.Block) bool { return block.Width-inputs <= r.scratch }
	for _, form := range forms {
		block := gadget(name, doc, inputs, func(b *logic.Builder) { form(b, fields) })
		if best == nil || !fits(best) && block.Width < best.Width || fits(block) && circuit.CXCount(block.Gates) < circuit.CXCount(best.Gates) {
			best = block
		}
	}
	best.Part = step.Action.String()
	return best
}

func (r *preparer) addTable(b *logic.Builder, _ []logic.Word) {
	b.Add(tabulate(evenly(r.Tabulated()), 0, b.Width(), func(q int) []int { return permutationParities(q, r.PermBits()) })...)
}
