package route

import (
	"slices"

	"qwoac/circuit"
)

// replay follows a plan, and writes its gates on the device's qubits.
type replay struct {
	*graph
	*program
	*state
	moves   []move
	crossed []bool // by op
	gates   []circuit.Gate
	layout  []site // by wire, as the call began
	origin  []site // by site: where its content was as the call began
}

// emit returns one call for each of the program's spans, in cx and one-qubit gates.
func emit(g *graph, p *program, route *plan, restore bool) []circuit.Call {
	r := &replay{graph: g, program: p, state: firstState(g, p, route.start), origin: make([]site, len(g.qubits))}
	r.moves, r.crossed = crossings(g, p, route)
	calls := make([]circuit.Call, len(p.spans))
	step := 0
	for i, span := range p.spans {
		r.gates, r.layout = nil, slices.Clone(r.place)
		for at := range r.origin {
			r.origin[at] = site(at)
		}
		for ; step < span.end; step++ {
			r.follow(step, span.call.Block)
		}
		if restore && i == len(p.spans)-1 {
			r.restore(route.start)
		}
		block := &circuit.Block{Name: span.call.Block.Name, Doc: span.call.Block.Doc, Part: span.call.Block.Part, Gates: r.gates}
		calls[i] = circuit.Call{Block: block, Angle: span.call.Angle, Layout: r.complete(r.layout)}
	}
	route.end = r.place
	return calls
}

// crossings returns which ops a plan crosses, and its other moves. A crossing may be decided long
// after its op, and takes effect there, since nothing has touched either wire in between.
func crossings(g *graph, p *program, route *plan) (others []move, crossed []bool) {
	crossed = make([]bool, len(p.ops))
	st, latest := firstState(g, p, route.start), make([]int, p.width)
	run := func(step, k int) {
		if o := &p.ops[step+k]; st.done>>k&1 == 0 {
			latest[o.wires[0]], latest[o.wires[1]] = step+k, step+k
			st.done |= 1 << k
		}
	}
	moves := route.moves
	for step := range p.ops {
		o := &p.ops[step]
		for ; len(moves) > 0 && int(moves[0].step) == step; moves = moves[1:] {
			m := moves[0]
			if m.action == early {
				run(step, int(m.a))
			}
			if m.action != cross {
				others = append(others, m)
			} else {
				if o.joins(st.holder[m.a], st.holder[m.b]) {
					run(step, 0)
				}
				crossed[latest[st.holder[m.a]]] = true
			}
			st.change(m.action, m.a, m.b, o)
		}
		run(step, 0)
		st.done >>= 1
		st.release(o, g.nowhere)
	}
	return others, crossed
}

// follow makes the moves of one step, and runs its op.
func (r *replay) follow(step int, source *circuit.Block) {
	o := &r.ops[step]
	exchanged := false
	for ; len(r.moves) > 0 && int(r.moves[0].step) == step; r.moves = r.moves[1:] {
		switch m := r.moves[0]; m.action {
		case early:
			r.run(step, int(m.a))
		case swap:
			r.writeSwap(m.a, m.b)
		case bridge:
			r.writeBridge(o, m.a)
			r.change(bridge, m.a, m.b, o)
		case settle:
			if r.put(m.b, m.a); r.layout[m.b] == r.nowhere && !slices.Contains(r.layout, r.origin[m.a]) {
				r.layout[m.b] = r.origin[m.a]
			}
		case exchange:
			exchanged = true
		}
	}
	if r.done&1 == 0 {
		r.run(step, 0)
	}
	if exchanged {
		r.change(exchange, 0, 0, o)
		shifted := circuit.Angle{Const: source.Exchange.Shift, Coeff: 1, Symbol: circuit.Parameter}
		for i, g := range r.gates {
			r.gates[i] = g.Placed(nil, shifted)
		}
	}
	r.done >>= 1
	r.release(o, r.nowhere)
}

func (r *replay) run(step, k int) {
	o := &r.ops[step+k]
	x, y := o.wires[0], o.wires[1]
	r.done |= 1 << k
	r.last[x], r.last[y] = sealed, sealed
	if !r.crossed[step+k] {
		r.write(o.gates...)
		return
	}
	r.write(o.crossed()...)
	r.move(r.place[x], r.place[y])
}

// write adds gates on wires.
func (r *replay) write(gates ...circuit.Gate) {
	for _, g := range gates {
		for i, q := range g.Operands() {
			g.Qubits[i] = r.qubits[r.place[q]]
		}
		r.gates = append(r.gates, g)
	}
}

func (r *replay) writeCX(control, target site) {
	r.gates = append(r.gates, circuit.CX.On(r.qubits[control], r.qubits[target]))
}

func (r *replay) move(a, b site) {
	r.swap(a, b)
	r.origin[a], r.origin[b] = r.origin[b], r.origin[a]
}

func (r *replay) writeSwap(a, b site) {
	if r.isZero(r.holder[a]) {
		a, b = b, a
	}
	if !r.isZero(r.holder[a]) {
		r.writeCX(a, b)
		r.writeCX(b, a)
		if !r.isZero(r.holder[b]) {
			r.writeCX(a, b)
		}
	}
	r.move(a, b)
}

func (r *replay) writeBridge(o *op, middle site) {
	at := o.lastCX()
	control, target := r.place[o.gates[at].Qubits[0]], r.place[o.gates[at].Qubits[1]]
	r.write(o.gates[:at]...)
	r.writeCX(control, middle)
	r.writeCX(middle, target)
	r.writeCX(control, middle)
	if !r.isZero(r.holder[middle]) {
		r.writeCX(middle, target)
	}
	r.write(o.gates[at+1:]...)
}

// restore takes every wire home. It finishes the sites from the outside in, so that those left
// stay connected.
func (r *replay) restore(home []site) {
	if len(r.fixed) == 0 {
		return
	}
	owner := slices.Repeat([]wire{vacant}, len(r.qubits))
	for _, x := range r.fixed {
		owner[home[x]] = x
	}
	var f flood
	closed := make([]bool, len(r.qubits))
	for _, goal := range slices.Backward(slices.Collect(f.nearest(r.graph, home[r.fixed[0]], nil))) {
		for at := range f.nearest(r.graph, goal, closed) {
			if r.holder[at] == owner[goal] {
				for ; at != goal; at = f.from[at] {
					r.writeSwap(at, f.from[at])
				}
				break
			}
		}
		closed[goal] = true
	}
}

// complete returns a layout on the device's qubits, with some clean qubit for each wire that has no place.
func (g *graph) complete(layout []site) []circuit.Qubit {
	taken := make([]bool, len(g.qubits)+1)
	for _, at := range layout {
		taken[at] = true
	}
	qubits, free := make([]circuit.Qubit, len(layout)), site(0)
	for x, at := range layout {
		if at == g.nowhere {
			for taken[free] {
				free++
			}
			at, taken[free] = free, true
		}
		qubits[x] = g.qubits[at]
	}
	return qubits
}
