package qasm

import (
	"slices"
	"strings"

	"qwoac/circuit"
	"qwoac/internal/words"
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
	for i := range d.gates {
		out = append(out, d.gates[i])
		g := &out[len(out)-1]
		for j, q := range g.Operands() {
			g.Qubits[j] = qubits[q]
		}
		if g.Angle.IsConst() {
			continue
		}
		argument, scale := &arguments[g.Angle.Symbol-1], g.Angle.Coeff
		g.Angle = circuit.Radians(g.Angle.Const + scale*argument.constant)
		finite := isFinite(g.Angle.Const)
		for j, t := range argument.terms {
			if j > 0 {
				out = append(out, *g)
				g = &out[len(out)-1]
				g.Angle.Const = 0
			}
			g.Angle.Coeff, g.Angle.Symbol = scale*t.coeff, t.symbol
			finite = finite && isFinite(g.Angle.Coeff)
		}
		if !finite {
			r.failAt(r.statementAt, "an angle within %+q is not a finite number", d.name)
		}
	}
	return out
}

// gate returns the gate of that name, or nil.
func (r *Reader) gate(name []byte) *definition {
	if d := r.gates[string(name)]; d != nil {
		return d
	}
	return r.included[string(name)]
}

// callee reads a gate's name and angles, which it leaves in r.angles.
func (r *Reader) callee() *definition {
	name, at := r.name("a gate"), r.token
	d := r.gate(name)
	switch {
	case d == inProgress:
		r.fail("gate %+q calls itself", name)
	case d == nil && slices.Contains(keywords, string(name)):
		r.fail("%q is not supported: a circuit must be plain gates, and then measurements", name)
	case d == nil:
		r.fail("gate %+q is not defined", name)
	}
	if r.angles = r.arguments(r.angles[:0]); len(r.angles) != d.parameters {
		r.failAt(at, "gate %+q takes %s, not %d", d.name, words.Count(d.parameters, "angle"), len(r.angles))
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
	if d.isBlock = r.included[d.name] == nil; !d.isBlock {
		clear(r.heads[:]) // they may hold the gate that this one hides
	}
	for kind := range circuit.KindCount {
		if parts := kind.Parts(); len(parts) > 1 && slices.Equal(parts, d.gates) {
			d.gates = primitive(kind).gates
		}
		// Exporters tell copies of a definition apart by a number.
		if strings.TrimRight(d.name, "_0123456789") == kind.String() && d.qubits == kind.Arity() {
			d.isBlock = false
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
