package verify

import (
	"slices"

	"qwoac/circuit"
)

// gadget is some gates on qubits of their own: first a step's roles, then the others in order of use.
type gadget struct {
	gates         []circuit.Gate
	length, width int    // length leaves out the swaps that undo routing
	carried       uint64 // the other qubits that hold data, and must keep it; the rest start and end at 0
}

func (g gadget) equal(other gadget) bool {
	return g.carried == other.carried && g.width == other.width && slices.Equal(g.gates, other.gates)
}

// localizer holds the gadget last cut from the tape.
type localizer struct {
	local   gadget
	names   []circuit.Qubit // each of its qubits in the circuit
	numbers []circuit.Qubit // the inverse, plus 1
	after   []circuit.Qubit // the layout at its end
}

// number returns the gadget's name for a qubit of the circuit.
func (l *localizer) number(q circuit.Qubit) circuit.Qubit {
	if l.numbers[q] == 0 {
		l.names = append(l.names, q)
		l.numbers[q] = circuit.Qubit(len(l.names))
	}
	return l.numbers[q] - 1
}

// localize makes a gadget of the next gates, followed by swaps that undo any change of layout.
func (c *blockCheck) localize(k *contract, roles []circuit.Qubit, length int) (err error) {
	for _, q := range c.names {
		c.numbers[q] = 0
	}
	c.names = c.names[:0]
	for _, role := range roles {
		q := place(c.layout, role)
		if uint(q) >= uint(c.tape.width) {
			return unchecked(ErrNeedsOriginal, "nothing says where logical qubit %d lies", role)
		}
		c.number(q)
	}
	if c.after, err = c.layoutAt(length); err != nil {
		return err
	}
	c.local = gadget{gates: append(c.local.gates[:0], c.tape.peek(length)...), length: length}
	gates := c.local.gates
	for i := range gates {
		for operand, q := range gates[i].Operands() {
			gates[i].Qubits[operand] = c.number(q)
		}
	}
	swaps, err := c.unroute(k, roles)
	if err != nil {
		return err
	}
	c.local.gates, c.local.width = append(c.local.gates, swaps...), len(c.names)
	if k.undone {
		c.local.gates = circuit.Inverse(c.local.gates)
	}
	if len(c.names) > 64 {
		return unchecked(ErrNeedsOriginal, "the gates touch %d qubits, where the step has %d", len(c.names), len(roles))
	}
	for i := len(roles); i < len(c.names); i++ {
		if c.holder(c.names[i]) >= 0 {
			c.local.carried |= 1 << i
		}
	}
	return nil
}

// unroute returns swaps from the layout after the gadget to that before, for the qubits that are
// live after it.
func (c *blockCheck) unroute(k *contract, roles []circuit.Qubit) ([]circuit.Gate, error) {
	if c.layout == nil {
		return nil, nil
	}
	var at, homes []circuit.Qubit
	for i, live := range c.live {
		logical := circuit.Qubit(i)
		if role := slices.Index(roles, logical); role >= 0 {
			live = k.live>>role&1 == 1
		}
		from, to := place(c.after, logical), place(c.layout, logical)
		if !live || from == to {
			continue
		}
		if from < 0 {
			return nil, unchecked(errNeedsComments, "nothing says where it leaves logical qubit %d", logical)
		}
		at, homes = append(at, c.number(from)), append(homes, c.number(to))
	}
	return swapsHome(at, homes), nil
}

func (g gadget) clone() gadget {
	g.gates = slices.Clone(g.gates)
	return g
}
