package synth

import (
	"context"
	"iter"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// hammingWalk builds exp(−itG_a). Its n terms commute, and on one
// block each is K|s⟩⟨s| − 1 over n(K−1), where |s⟩ is uniform over the vehicles.
func (p *program) hammingWalk(context.Context, []ansatz.Stage) (construction, error) {
	vehicles, size := p.Vehicles, p.AssignBits()
	doc := "exp(-i theta |s><s|), where |s> is uniform over the vehicles"
	hop := gadget("change_vehicle", doc, size, func(b *logic.Builder) {
		word, theta := logic.Span(0, size), circuit.Parameter.Times(1)
		if vehicles == 2 {
			b.Add(circuit.RX.By(theta, word[0]))
			return
		}
		uniform := uniformGadget(vehicles).Gates
		b.Around(func() { b.Add(circuit.Inverse(uniform)...) }, func() { addPhaseOnZero(b, word, theta, p.spare) })
	})
	p.need(hop.Width - size)
	calls := func(time circuit.Angle) iter.Seq[circuit.Call] {
		theta := time.Scale(float64(vehicles) / float64(p.Customers*(vehicles-1)))
		return func(yield func(circuit.Call) bool) {
			for j := range p.Customers {
				if !yield(p.call(hop, theta, 0, p.vehicle(j))) {
					return
				}
			}
		}
	}
	return construction{calls, circuit.Promises{CleanCalls: true}}, nil
}
