package route

import (
	"slices"

	"qwoac/circuit"
)

// crossing returns how many more CX the op takes when it is crossed.
func (o *op) crossing() int8 {
	if o.lone() || o.copies() || o.uncopies() || o.tilt() >= 0 {
		return 0
	}
	return 1
}

// crossed returns gates that do the op and then swap its wires.
func (o *op) crossed() []circuit.Gate {
	last := o.lastCX()
	x, y := o.gates[last].Qubits[0], o.gates[last].Qubits[1]
	keep, middle := last, []circuit.Gate{circuit.CX.On(y, x), circuit.CX.On(x, y)}
	switch first := o.tilt(); {
	case o.copies(): // both wires hold the same after it
		middle = middle[1:]
	case o.uncopies(): // or before it
		middle = middle[:1]
	case first >= 0:
		keep, middle = first, crossedTilt(x, y, o.gates[first+1])
	}
	gates := slices.Concat(o.gates[:keep], middle)
	for _, g := range o.gates[last+1:] {
		g.Qubits[0] ^= x ^ y
		gates = append(gates, g)
	}
	return gates
}

func (o *op) lastCX() int {
	last := len(o.gates) - 1
	for o.gates[last].Kind != circuit.CX {
		last--
	}
	return last
}

// copies reports whether the op's one CX has a target that is 0.
func (o *op) copies() bool {
	last := o.lastCX()
	target := o.gates[last].Qubits[1]
	return o.cx == 1 && o.wasZero[o.slot(target)] && !touches(o.gates[:last], target)
}

// uncopies reports whether the op's last CX leaves its target 0.
func (o *op) uncopies() bool {
	last := o.lastCX()
	target := o.gates[last].Qubits[1]
	return o.dies[o.slot(target)] && !touches(o.gates[last+1:], target)
}

func touches(gates []circuit.Gate, q circuit.Qubit) bool {
	return slices.ContainsFunc(gates, func(g circuit.Gate) bool { return g.Qubits[0] == q })
}

// tilt returns where the op's last two CX begin, if they point in opposite directions and have
// one ry between them, or else −1. A controlled swap begins and ends that way.
func (o *op) tilt() int {
	last := o.lastCX()
	x, y := o.gates[last].Qubits[0], o.gates[last].Qubits[1]
	if last >= 2 && o.gates[last-1].Kind == circuit.RY && o.gates[last-2] == circuit.CX.On(y, x) {
		return last - 2
	}
	return -1
}

// crossedTilt returns cx(y, x), the ry, cx(x, y) and a swap, in two CX.
//
// With the ry on y that product is exp(−iθ·X_x·Y_y/2) and then cx(x, y). The rotation is an rx
// between two controlled-Y, and the second of those makes one CZ with the CX. With the ry on x,
// the same holds between Hadamards on both wires.
func crossedTilt(x, y circuit.Qubit, turn circuit.Gate) []circuit.Gate {
	if turn.Qubits[0] == x {
		flip := []circuit.Gate{circuit.H.On(x), circuit.H.On(y)}
		return slices.Concat(flip, crossedTilt(y, x, turn.Inverse()), flip)
	}
	return []circuit.Gate{
		circuit.Sdg.On(y), circuit.CX.On(x, y), circuit.S.On(y),
		circuit.RX.By(turn.Angle, x),
		circuit.H.On(y), circuit.CX.On(x, y), circuit.H.On(y), circuit.S.On(x),
	}
}
