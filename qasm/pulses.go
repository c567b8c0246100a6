package qasm

import (
	"maps"
	"math"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/lower"
)

// toPulses rewrites rz, sx, x and diagonal two-qubit gates for hardware that has no rz, but can
// turn a qubit about any axis of the equator. It returns each gate's axis, as an angle from X.
// With anyAngle every pulse is an rx; without, an sx or an x.
func toPulses(gates []circuit.Gate, anyAngle bool) ([]circuit.Gate, []circuit.Angle) {
	p := pulser{anyAngle: anyAngle, owed: map[circuit.Qubit]circuit.Angle{}}
	for i := 0; i < len(gates); i++ {
		g, q := gates[i], gates[i].Qubits[0]
		switch angle, isRX := lower.LeadingRX(gates[i:]); {
		case anyAngle && isRX:
			p.turn(q, circuit.Radians(-math.Pi/2))
			p.pulse(circuit.RX.By(angle, q), p.owed[q].Scale(-1))
			p.turn(q, circuit.Radians(-math.Pi/2))
			i += 2
		case g.Kind == circuit.RZ:
			p.turn(q, g.Angle)
		default:
			p.pulse(g, p.owed[q].Scale(-1))
		}
	}
	for _, q := range slices.Sorted(maps.Keys(p.owed)) {
		p.settle(q)
	}
	return p.gates, p.axes
}

// pulser puts off each rz, and turns the axes of later pulses back by as much.
type pulser struct {
	anyAngle bool
	owed     map[circuit.Qubit]circuit.Angle
	gates    []circuit.Gate
	axes     []circuit.Angle
}

func (p *pulser) turn(q circuit.Qubit, by circuit.Angle) {
	sum, ok := p.owed[q].Add(by)
	if !ok {
		p.settle(q)
		sum = by
	}
	sum.Const = math.Remainder(sum.Const, 2*math.Pi)
	p.owed[q] = sum
}

// settle applies the rz that q is owed, as two half turns whose axes are half its angle apart.
func (p *pulser) settle(q circuit.Qubit) {
	if owed := p.owed[q]; owed != (circuit.Angle{}) {
		p.pulse(circuit.X.On(q), circuit.Angle{})
		p.pulse(circuit.X.On(q), owed.Scale(0.5))
	}
}

func (p *pulser) pulse(g circuit.Gate, axis circuit.Angle) {
	if p.anyAngle && (g.Kind == circuit.X || g.Kind == circuit.SX) {
		g.Kind, g.Angle = circuit.RX, circuit.Radians(xRotations[g.Kind])
	}
	p.gates, p.axes = append(p.gates, g), append(p.axes, axis)
}
