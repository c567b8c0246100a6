package qasm

import (
	"slices"

	"qwoac/circuit"
)

// definition is a gate that a file may call, already expanded to the gate table.
type definition struct {
	name               string
	parameters, qubits int
	gates              []circuit.Gate // on qubits 0, 1, …, with symbol i+1 for parameter i
	isBlock            bool           // a call of it is worth a mark
}

// expand appends a call's gates. An angle with several symbols becomes one rotation for each.
func (r *Reader) expand(out []circuit.Gate, d *definition, arguments []value, qubits []circuit.Qubit) []circuit.Gate {
	first := len(out)
	out = append(out, d.gates...)
	for i := first; i < len(out); i++ {
		g := &out[i]
		for j, q := range g.Operands() {
			g.Qubits[j] = qubits[q]
		}
	}
	for i := first; d.parameters > 0 && i < len(out); i++ {
		g := out[i]
		if g.Angle.IsConst() {
			continue
		}
		argument, scale := &arguments[g.Angle.Symbol-1], g.Angle.Coeff
		g.Angle = circuit.Radians(g.Angle.Const + scale*argument.constant)
		finite := isFinite(g.Angle.Const)
		out[i] = g
		for j, t := range argument.terms {
			g.Angle.Coeff, g.Angle.Symbol = scale*t.coeff, t.symbol
			finite = finite && isFinite(g.Angle.Coeff)
			if j > 0 {
				i++
				out = slices.Insert(out, i, g)
			}
			out[i], g.Angle.Const = g, 0
		}
		if !finite {
			r.failAt(r.statementAt, "an angle within %+q is not a finite number", d.name)
		}
	}
	return out
}

// callee reads a gate's name and angles, which it leaves in r.angles.
func (r *Reader) callee() *definition {
	name, at := r.name("a gate"), r.token
	d := r.gates[string(name)]
	if d == nil {
		d = r.included[string(name)]
	}
	switch {
	case d == inProgress:
		r.fail("gate %+q calls itself", name)
	case d == nil && slices.Contains(keywords, string(name)):
		r.fail("%q is not supported: a circuit must be plain gates, and then measurements", name)
	case d == nil:
		r.fail("gate %+q is not defined", name)
	}
	if r.angles = r.arguments(r.angles[:0]); len(r.angles) != d.parameters {
		r.failAt(at, "gate %+q takes %s, not %d", d.name, plural(d.parameters, "angle"), len(r.angles))
	}
	return d
}

// inProgress stands for a gate whose body is being read.
var inProgress = &definition{}

// define reads a gate definition, after its keyword.
func (r *Reader) define() {
	d := &definition{name: string(r.name("a name for the gate"))}
	if slices.Contains(keywords, d.name) {
		r.fail("%q is a keyword, and cannot name a gate", d.name)
	}
	if r.gates[d.name] != nil {
		r.fail("gate %+q is defined twice", d.name)
	}
	inputs := r.symbols
	r.gates[d.name], r.symbols = inProgress, nil
	if r.accept("(") && !r.accept(")") {
		r.symbols = formals[circuit.Symbol](r, circuit.Parameter)
		r.expect(")")
	}
	qubits := formals[circuit.Qubit](r, 0)
	d.parameters, d.qubits = len(r.symbols), len(qubits)
	for r.expect("{"); !r.accept("}"); {
		r.bodyStatement(d, qubits)
	}
	r.gates[d.name], r.symbols = d, inputs
	if r.heads != nil && r.included[d.name] != nil {
		clear(r.heads[:])
	}

	d.isBlock = r.included[d.name] == nil
	for kind := range circuit.KindCount {
		d.isBlock = d.isBlock && d.name != kind.String()
		if parts := kind.Parts(); len(parts) > 1 && slices.Equal(parts, d.gates) {
			d.gates = primitive(kind).gates
		}
	}
}

// formals reads a list of distinct names, and numbers them from first.
func formals[T ~int32](r *Reader, first T) map[string]T {
	numbers := map[string]T{}
	for more := true; more; more = r.accept(",") {
		name := r.name("a name")
		if _, ok := numbers[string(name)]; ok {
			r.fail("%+q is declared twice", name)
		}
		if len(numbers) == maxQubits {
			r.fail("a gate has more than %d operands", maxQubits)
		}
		numbers[string(name)] = first + T(len(numbers))
	}
	return numbers
}

// bodyStatement reads one statement of a definition, and appends its gates.
func (r *Reader) bodyStatement(d *definition, qubits map[string]circuit.Qubit) {
	var callee *definition
	isBarrier := string(r.peekName()) == "barrier"
	if r.statementAt = r.token; isBarrier {
		r.pos += len("barrier")
	} else {
		callee = r.callee()
	}
	r.operands = r.operands[:0]
	for more := r.peek() != ';'; more; more = r.accept(",") {
		name := r.name("a qubit")
		q, ok := qubits[string(name)]
		if !ok {
			r.fail("%+q is not a qubit of gate %+q", name, d.name)
		}
		if r.operands = append(r.operands, q); len(r.operands) > d.qubits {
			break // one is repeated
		}
	}
	if !isBarrier {
		r.checkOperands(callee)
		r.charge(callee)
		d.gates = r.expand(d.gates, callee, r.angles, r.operands)
	}
	r.expect(";")
}

// charge counts a call within a definition against the limits, before it takes any memory.
func (r *Reader) charge(callee *definition) {
	split := 1
	for _, angle := range r.angles {
		split = max(split, len(angle.terms))
	}
	size := len(callee.gates) * split
	if r.defined += size; r.defined > maxDefined {
		r.failAt(r.statementAt, "the definitions hold more than %d gates", maxDefined)
	}
	if r.nested += max(size-1, 0); r.nested > maxNested {
		r.failAt(r.statementAt, "calls within definitions expand to more than %d gates", maxNested)
	}
}
