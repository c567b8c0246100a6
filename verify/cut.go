package verify

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"qwoac/circuit"
	"qwoac/internal/words"
)

const (
	maxGadget = 1 << 18 // gates
	maxCuts   = 4096    // that a search tries for one step
	maxCalls  = 3       // that one step may take
	maxProved = 16      // forms of one step that are kept for matching
)

// expect finds the next gates that meet a contract on these logical qubits, and consumes them.
func (c *blockCheck) expect(k *contract, roles []circuit.Qubit) error {
	if !c.marked {
		c.skipIdle()
		for _, known := range k.proved {
			if length := known.length; length > 0 && !c.tape.endsAt(length-1) && c.localize(k, roles, length) == nil && c.local.equal(known) {
				return c.try(k, roles, length)
			}
		}
	}
	var closest *Failure
	for length := range c.cuts(k, roles) {
		err := c.try(k, roles, length)
		failure, failed := errors.AsType[*Failure](err)
		if !failed {
			return err
		}
		if closest == nil || !c.marked && length > 0 && failure.deviation < closest.deviation {
			closest = failure
			if !c.marked {
				failure.Reason = fmt.Sprintf("no run of gates from gate %d on takes this step; in the closest, of %s, %s",
					c.tape.consumed+1, words.Count(length, "gate"), failure.Reason)
				failure.undecided = true
			}
		}
	}
	return closest
}

// cuts yields the lengths that a step might have, likeliest first.
func (c *blockCheck) cuts(k *contract, roles []circuit.Qubit) iter.Seq[int] {
	return func(yield func(int) bool) {
		if !c.marked {
			// Longest first, so that gates which only matter on other inputs stay with their step.
			longest := c.reach(roles)
			for i := range min(longest, maxCuts) {
				length := longest - i
				if k.endsEarly {
					length = i + 1
				}
				if !yield(length) {
					return
				}
			}
			yield(0)
			return
		}
		length := c.tape.find(1, maxGadget, beginsCall)
		if !yield(length) || !yield(0) { // a step that does nothing may be left out
			return
		}
		for range maxCalls - 1 {
			if length == maxGadget || c.tape.endsAt(length) || c.tape.markAt(length).stage != "" {
				return
			}
			if length = c.tape.find(length+1, maxGadget, beginsCall); !yield(length) {
				return
			}
		}
	}
}

// reach returns how many gates come before one that touches another step's qubits.
func (c *blockCheck) reach(roles []circuit.Qubit) int {
	return c.tape.search(0, maxGadget, func(g *circuit.Gate) bool {
		return slices.ContainsFunc(g.Operands(), func(q circuit.Qubit) bool {
			return int(q) < c.reserved && !slices.Contains(roles, q)
		})
	})
}

// skipIdle consumes gates that only put a phase on work qubits at 0. Lowering leaves them at the
// end of a block, where no search can tell that they belong to it.
func (c *blockCheck) skipIdle() {
	var flipped []circuit.Qubit
	seen, idle := 0, 0
	c.tape.search(0, maxGadget, func(g *circuit.Gate) bool {
		q := g.Qubits[0]
		if g.Kind.Arity() > 1 || int(q) < c.reserved && c.layout == nil || c.holder(q) >= 0 {
			return true
		}
		switch i := slices.Index(flipped, q); {
		case isFlip(g) && i < 0:
			flipped = append(flipped, q)
		case isFlip(g):
			flipped = slices.Delete(flipped, i, i+1)
		case g.Kind.Axis(0) != circuit.AxisZ:
			return true
		}
		if seen++; len(flipped) == 0 {
			idle = seen
		}
		return false
	})
	c.tape.consume(idle)
}

// isFlip reports whether a gate is X, up to global phase.
func isFlip(g *circuit.Gate) bool {
	return g.Kind == circuit.X || g.Kind == circuit.RX && math.Abs(g.Angle.Const) == math.Pi
}

// try consumes so many gates if they meet the contract.
func (c *blockCheck) try(k *contract, roles []circuit.Qubit, length int) error {
	if err := c.localize(k, roles, length); err != nil {
		return err
	}
	if !slices.ContainsFunc(k.proved, c.local.equal) {
		if err := c.prove(k, len(roles)); err != nil {
			return err
		}
		if len(k.proved) < maxProved {
			known := c.local
			known.gates = slices.Clone(known.gates)
			k.proved = append(k.proved, known)
		}
	}
	c.tally.calls++
	c.tape.consume(length)
	c.layout = c.after
	for i, q := range roles {
		c.live[q] = k.live>>i&1 == 1
	}
	return nil
}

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
			return &Failure{Reason: fmt.Sprintf("the circuit has no logical qubit %d", role), deviation: farthest}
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
	if len(c.names) > 64 {
		failure := undecided("", "it touches %d qubits, where the step has %d", len(c.names), len(roles))
		failure.deviation = farthest
		return failure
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
			return nil, undecided("", "nothing says where it leaves logical qubit %d", logical)
		}
		at, homes = append(at, c.number(from)), append(homes, c.number(to))
	}
	return swapsHome(at, homes), nil
}
