package route

import (
	"math"
	"slices"

	"qwoac/circuit"
)

// wire is a logical qubit.
type wire = int16

// op is a run of gates on one pair of wires, or one-qubit gates that no such run could take in.
type op struct {
	wires   [2]wire // the same twice for a lone wire
	gates   []circuit.Gate
	axes    [2]circuit.Axis // what commutes with all its gates on each wire
	cx      int8
	cross   int8    // the further CX that would leave the two wires in each other's places
	wasZero [2]bool // the wire is 0 before
	born    [2]bool // and has no place
	dies    [2]bool // it is 0 after, and gives up its place
	group   int32   // ops may change their order only within a group
	// after is the ops that must run before this one. Its top bit is the op just before.
	after uint64
	// exchange is the call's, on its last op.
	exchange [][2]wire
}

// waitsFor returns the ops that must run before this one, when it is k after the current one.
func (o *op) waitsFor(k int) opSet { return o.after >> (reach - k) }

func (o *op) has(x wire) bool { return o.wires[0] == x || o.wires[1] == x }

func (o *op) lone() bool { return o.wires[0] == o.wires[1] }

func (o *op) joins(x, y wire) bool { return o.wires == [2]wire{x, y} || o.wires == [2]wire{y, x} }

// slot returns which of the op's wires a qubit is.
func (o *op) slot(q circuit.Qubit) int {
	if wire(q) == o.wires[0] {
		return 0
	}
	return 1
}

// span is a call and its ops.
type span struct {
	stage int
	call  circuit.Call
	end   int // one past its last op
}

// program is a circuit as one list of ops.
type program struct {
	width    int
	ops      []op
	spans    []span
	fixed    []wire // those that always have a place
	measured []circuit.Qubit
	zeroed   []bool // by wire: it starts as 0
}

// builder gathers gates into ops.
type builder struct {
	*program
	group   int32
	first   int              // the group's first op
	latest  []int            // by wire: its last op, or −1
	waiting [][]circuit.Gate // by wire: one-qubit gates since then
	resting []bool           // by wire: it is 0 and has no place
}

func newProgram(c *circuit.Circuit, options Options) *program {
	p := &program{width: c.Width, measured: c.Measured, zeroed: make([]bool, c.Width)}
	b := &builder{
		program: p, latest: slices.Repeat([]int{-1}, c.Width),
		waiting: make([][]circuit.Gate, c.Width), resting: make([]bool, c.Width),
	}
	firstWork := c.Width - options.Work
	for w := range wire(c.Width) {
		b.resting[w] = int(w) >= firstWork
		if p.zeroed[w] = b.resting[w] || options.FromZero; !b.resting[w] {
			p.fixed = append(p.fixed, w)
		}
	}
	for i, stage := range c.Stages {
		rules := options.Stages[stage.Name]
		for call := range stage.Calls {
			last := len(p.spans) - 1
			if last >= 0 && p.spans[last].stage == i {
				if previous := p.spans[last].call; !rules.Whole || call.Angle != previous.Angle || call.Block.Exchange != nil || previous.Block.Exchange != nil {
					b.closeGroup(c.Width - min(max(rules.Scratch, 0), options.Work))
				}
			}
			for _, g := range call.Block.Gates {
				b.add(g.Placed(call.Qubits, circuit.Parameter.Times(1)))
			}
			p.spans = append(p.spans, span{stage: i, call: call, end: len(p.ops)})
		}
		b.closeGroup(firstWork)
	}
	p.finish()
	return p
}

// longestOp keeps an op's count of CX within its type.
const longestOp = 100

func (b *builder) add(g circuit.Gate) {
	switch {
	case g.Kind.Arity() == 1:
		b.waiting[g.Qubits[0]] = append(b.waiting[g.Qubits[0]], g)
	case g.Kind == circuit.CX:
		x, y := wire(g.Qubits[0]), wire(g.Qubits[1])
		if i := b.latest[x]; i < b.first || i != b.latest[y] || b.ops[i].cx == longestOp {
			b.open(x, y)
		}
		b.take(x)
		b.take(y)
		o := &b.ops[b.latest[x]]
		o.gates = append(o.gates, g)
		o.cx++
	default:
		for _, part := range g.Kind.TiltedParts() {
			b.add(part.Placed(g.Qubits[:], g.Angle))
		}
		// Finish the gate before its wires can move, so that a basis state is one again. A simulator follows that faster.
		for _, q := range g.Operands() {
			b.take(wire(q))
		}
	}
}

func (b *builder) open(x, y wire) {
	o := op{wires: [2]wire{x, y}, group: b.group, gates: make([]circuit.Gate, 0, 2)}
	for i, w := range o.wires {
		o.born[i], o.wasZero[i] = b.resting[w], b.resting[w] || b.latest[w] < 0 && b.zeroed[w]
		b.resting[w], b.latest[w] = false, len(b.ops)
	}
	b.ops = append(b.ops, o)
}

// take moves a wire's waiting gates into its last op.
func (b *builder) take(w wire) {
	o := &b.ops[b.latest[w]]
	o.gates, b.waiting[w] = append(o.gates, b.waiting[w]...), b.waiting[w][:0]
}

// closeGroup ends the group with the last call. The wires from firstClean on are 0 by then.
func (b *builder) closeGroup(firstClean int) {
	for w := range wire(b.width) {
		if len(b.waiting[w]) > 0 {
			if b.latest[w] < b.first {
				b.open(w, w)
			}
			b.take(w)
		}
		if int(w) >= firstClean && !b.resting[w] {
			o := &b.ops[b.latest[w]]
			o.dies[o.slot(circuit.Qubit(w))], b.resting[w] = true, true
		}
	}
	if len(b.ops) > b.first {
		s := &b.spans[len(b.spans)-1]
		s.end = len(b.ops)
		b.ops[s.end-1].exchange = b.exchange(s.call)
	}
	b.group, b.first = b.group+1, len(b.ops)
}

// exchange returns the wires that a call can exchange, if they are all in use and all keep their places.
func (b *builder) exchange(call circuit.Call) (pairs [][2]wire) {
	if call.Block.Exchange == nil || call.Qubits == nil {
		return nil
	}
	for _, pair := range call.Block.Exchange.Pairs {
		x, y := wire(call.Qubits[pair[0]]), wire(call.Qubits[pair[1]])
		if int(max(x, y)) >= len(b.fixed) || min(b.latest[x], b.latest[y]) < b.first {
			return nil
		}
		pairs = append(pairs, [2]wire{x, y})
	}
	return pairs
}

func (p *program) finish() {
	for i := range p.ops {
		o := &p.ops[i]
		o.cross = o.crossing()
		var seen [2]bool
		for _, g := range o.gates {
			for operand, q := range g.Operands() {
				slot, axis := o.slot(q), g.Kind.Axis(operand)
				if seen[slot] && o.axes[slot] != axis || o.wasZero[slot] || o.dies[slot] {
					axis = circuit.NoAxis
				}
				o.axes[slot], seen[slot] = axis, true
			}
		}
		if o.lone() {
			o.axes[1] = o.axes[0]
		}
	}
	p.order()
}

// order notes which of the ops just before each one it cannot pass.
func (p *program) order() {
	for i := range p.ops {
		o := &p.ops[i]
		o.after = 0
		for k := range min(i, reach) {
			earlier := &p.ops[i-1-k]
			if earlier.group != o.group {
				o.after |= math.MaxUint64 >> k
				break
			}
			if o.exchange != nil || !commute(earlier, o) {
				o.after |= 1 << (reach - 1 - k)
			}
		}
	}
}

func commute(a, b *op) bool {
	for i, w := range a.wires {
		for j, v := range b.wires {
			if w == v && (a.axes[i] == circuit.NoAxis || a.axes[i] != b.axes[j]) {
				return false
			}
		}
	}
	return true
}

// opening returns the program's first ops and their mirror image, to be searched for a first layout.
func (p *program) opening(count int) (forward, backward *program) {
	forward = &program{width: p.width, fixed: p.fixed, zeroed: p.zeroed, measured: p.measured, ops: p.ops[:min(count, len(p.ops))]}
	backward = &program{width: p.width, fixed: p.fixed, zeroed: make([]bool, p.width), ops: slices.Clone(forward.ops)}
	slices.Reverse(backward.ops)
	for i := range backward.ops {
		o := &backward.ops[i]
		o.born, o.dies, o.wasZero = o.dies, o.born, o.dies
	}
	// An exchange may as well come before its call as after it.
	for i, start := 0, 0; i < len(backward.ops); i++ {
		if ops := backward.ops; i+1 == len(ops) || ops[i+1].group != ops[i].group {
			ops[start].exchange, ops[i].exchange = nil, ops[start].exchange
			start = i + 1
		}
	}
	backward.order()
	return forward, backward
}
