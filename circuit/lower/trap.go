package lower

import (
	"maps"
	"math"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/internal/rotations"
)

// ToTrap returns the gates as rzz, rx and rz, for an ion trap, where rz is free and an rx by any
// angle is one pulse. The rzz are those of [ToRZZ]. If all angles are constant, a qubit gets at most
// one pulse between two of them.
func ToTrap(gates []circuit.Gate) []circuit.Gate {
	gates = ToRZZ(gates, circuit.RZZ)
	t := trap{out: make([]circuit.Gate, 0, len(gates)), owed: map[circuit.Qubit]debt{}}
	for i := 0; i < len(gates); i++ {
		g, q := gates[i], gates[i].Qubits[0]
		switch angle, isRX := LeadingRX(gates[i:]); {
		case isRX:
			t.turn(q, quarterTurn.Scale(-1))
			t.pulse(q, angle)
			t.turn(q, quarterTurn.Scale(-1))
			i += 2
		case g.Kind == circuit.RZ:
			t.turn(q, g.Angle)
		case g.Kind == circuit.SX:
			t.pulse(q, quarterTurn)
		case g.Kind == circuit.X:
			t.owed[q] = debt{flip: !t.owed[q].flip, turn: t.owed[q].turn.Scale(-1)}
		default:
			t.entangle(g)
		}
	}
	for _, q := range slices.Sorted(maps.Keys(t.owed)) {
		t.settleFlip(q)
		t.settleTurn(q)
	}
	return t.out
}

// LeadingRX reports whether the gates begin with sx, rz, sx on one qubit. Those equal sdg, rx, sdg,
// and it returns the angle of that rx.
func LeadingRX(gates []circuit.Gate) (angle circuit.Angle, ok bool) {
	if len(gates) < 3 || gates[0].Kind != circuit.SX || gates[2] != gates[0] ||
		gates[1].Kind != circuit.RZ || gates[1].Qubits != gates[0].Qubits {
		return angle, false
	}
	angle = gates[1].Angle
	angle.Const = math.Remainder(angle.Const-math.Pi, 2*math.Pi)
	return angle, true
}

// trap puts off each x and rz until a qubit's next pulse, which can take them in.
type trap struct {
	out  []circuit.Gate
	owed map[circuit.Qubit]debt
}

// debt is what a qubit has yet to get: an x, if it is flipped, and then an rz.
type debt struct {
	flip bool
	turn circuit.Angle
}

var halfTurn = circuit.Radians(math.Pi)

func (t *trap) turn(q circuit.Qubit, by circuit.Angle) {
	sum, ok := t.owed[q].turn.Add(by)
	if !ok {
		t.settleFlip(q)
		t.settleTurn(q)
		sum = by
	}
	sum.Const = math.Remainder(sum.Const, 2*math.Pi)
	t.owed[q] = debt{t.owed[q].flip, sum}
}

// pulse adds an rx, and with it all that the qubit is owed.
func (t *trap) pulse(q circuit.Qubit, angle circuit.Angle) {
	if owed := t.owed[q]; owed.flip { // x passes an rz by negating it
		t.owed[q] = debt{turn: owed.turn.Scale(-1)}
		angle.Const = math.Remainder(angle.Const+math.Pi, 2*math.Pi)
	}
	t.settleTurn(q)
	t.out = append(t.out, circuit.RX.By(angle, q))
}

// entangle adds an rzz. An x on one of its qubits passes it by negating its angle, and rzz(−π/2) is
// rzz(π/2) with z on both. Any other angle would leave its range.
func (t *trap) entangle(g circuit.Gate) {
	switch a, b := g.Qubits[0], g.Qubits[1]; {
	case t.owed[a].flip == t.owed[b].flip:
	case g.Angle == quarterTurn:
		t.turn(a, halfTurn)
		t.turn(b, halfTurn)
	default:
		t.settleFlip(a)
		t.settleFlip(b)
	}
	t.out = append(t.out, g)
}

func (t *trap) settleFlip(q circuit.Qubit) {
	if owed := t.owed[q]; owed.flip {
		t.out = append(t.out, circuit.RX.By(halfTurn, q))
		t.owed[q] = debt{turn: owed.turn}
	}
}

// settleTurn must not come before a flip that is owed.
func (t *trap) settleTurn(q circuit.Qubit) {
	if turn := t.owed[q].turn; !rotations.Vanishes(turn) {
		t.out = append(t.out, circuit.RZ.By(turn, q))
	}
	t.owed[q] = debt{}
}
