package qasm

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"qwoac/circuit"
	"qwoac/internal/words"
)

const (
	unread    circuit.Qubit = -1             // in Reader.measured
	collapsed uint64        = math.MaxUint64 // in Reader.usedAt: the qubit has been measured
)

// register is a declared run of qubits or of classical bits.
type register struct {
	name        string
	first, size int
	classical   bool
	at          position
	opening     word // the name and [, for the fast path
}

// span is an operand: one qubit or bit, or a whole register.
type span struct {
	first, size int
}

// declaration reads a statement that is not an operation, and reports whether one came next.
func (r *Reader) declaration() bool {
	if r.has("#pragma") && !inName[r.buf[r.pos+len("#pragma")]] {
		r.pos++
	} else if r.inBox && r.accept("}") {
		r.inBox = false
		return true
	}
	word := string(r.peekName())
	if !slices.Contains([]string{"pragma", "box", "gate", "bit", "creg", "qubit", "qreg", "input", "include"}, word) {
		return false
	}
	if r.started && (word == "qubit" || word == "qreg" || word == "input" || word == "include") {
		r.fail("%q must come before the first gate", word)
	}
	switch r.pos += len(word); word {
	case "pragma":
		r.restOfLine(func(text []byte) {
			if text, _, _ = bytes.Cut(text, []byte("//")); strings.Join(strings.Fields(string(text)), " ") != "braket verbatim" {
				r.fail(`a pragma may change the circuit's meaning, and only "braket verbatim" is supported`)
			}
		})
	case "box":
		if r.inBox {
			r.fail("a box within a box is not supported")
		}
		r.expect("{")
		r.inBox = true
	case "gate":
		if len(r.gates) == maxGates {
			r.fail("the file defines more than %d gates", maxGates)
		}
		r.define()
	case "include":
		r.include()
	case "input":
		r.input()
	default:
		r.declareRegister(word == "bit" || word == "creg", word == "qreg" || word == "creg")
	}
	return true
}

func (r *Reader) include() {
	quote := r.peek()
	name, _, closed := bytes.Cut(r.buf[r.pos+1:r.pos+maxToken], []byte{quote})
	if quote != '"' && quote != '\'' || !closed || len(name) == 0 {
		r.unexpected("a file's name in quotes")
	}
	if r.included = library(string(name)); r.included == nil {
		r.fail("cannot include %+.60q, only stdgates.inc, qelib1.inc or hqslib1.inc", name)
	}
	r.pos += len(name) + 2
	r.expect(";")
}

func (r *Reader) input() {
	if r.version == 2 {
		r.fail("OpenQASM 2 has no inputs")
	}
	if string(r.name("a type")) != "float" || r.size(64) != 64 {
		r.fail("an input must be a float or a float[64], since other types round it")
	}
	name := r.newName()
	if len(r.symbols) == maxQubits {
		r.fail("the file has more than %d inputs", maxQubits)
	}
	r.declared.Symbols = append(r.declared.Symbols, name)
	r.symbols[name] = circuit.Symbol(len(r.declared.Symbols))
	r.expect(";")
}

// size reads a size in square brackets, if there is one.
func (r *Reader) size(otherwise int) int {
	if !r.accept("[") {
		return otherwise
	}
	size := r.count()
	r.expect("]")
	return size
}

func (r *Reader) newName() string {
	name := string(r.name("a name"))
	if r.registers[name] != nil || r.symbols[name] != 0 {
		r.fail("%+q is declared twice", name)
	}
	return name
}

func (r *Reader) declareRegister(classical, sizeLast bool) {
	reg := &register{classical: classical, at: r.token}
	if sizeLast {
		reg.name, reg.size = r.newName(), r.size(1)
	} else {
		reg.size, reg.name = r.size(1), r.newName()
	}
	if classical {
		reg.first = len(r.measured)
	} else if len(r.declared.Registers) > 0 {
		reg.first = r.declared.Width
	}
	if reg.size == 0 || reg.first+reg.size > maxQubits {
		r.failAt(reg.at, "register %+q has size %d, but a file's registers must hold from 1 to %d", reg.name, reg.size, maxQubits)
	}
	r.expect(";")
	r.registers[reg.name] = reg
	if classical {
		if r.started && r.gate([]byte(reg.name)) != nil {
			clear(r.heads[:]) // a statement that begins with this name is now a measurement
		}
		r.measured = append(r.measured, slices.Repeat([]circuit.Qubit{unread}, reg.size)...)
		return
	}
	r.declared.Width = reg.first + reg.size
	r.declared.Registers = append(r.declared.Registers, circuit.Register{Name: reg.name, First: circuit.Qubit(reg.first), Size: reg.size})
	r.hasRegisters = true
}

// statement reads any top-level statement.
func (r *Reader) statement() {
	if r.declaration() {
		return
	}
	name := r.peekName()
	r.statementAt = r.token
	switch reg := r.registers[string(name)]; {
	case string(name) == "barrier":
		r.pos += len(name)
		r.readSpans()
	case string(name) == "measure":
		r.pos += len(name)
		qubits := r.span(false)
		if !r.accept("->") {
			r.failAt(r.statementAt, "a measurement must store its result in a bit")
		}
		r.measure(qubits, r.span(true))
	case reg != nil && reg.classical:
		bits := r.span(true)
		if r.expect("="); string(r.peekName()) != "measure" {
			r.unexpected(`"measure"`)
		}
		r.pos += len("measure")
		r.measure(r.span(false), bits)
	default:
		r.call()
	}
	r.expect(";")
}

// span reads one operand.
func (r *Reader) span(classical bool) span {
	wanted := "a qubit"
	if classical {
		wanted = "a classical bit"
	} else if r.accept("$") {
		if r.hasRegisters {
			r.fail("physical qubits cannot be mixed with declared ones")
		}
		index := r.count()
		if index >= r.declared.Width {
			r.fail("$%d is past the last physical qubit, $%d", index, r.declared.Width-1)
		}
		return span{first: index, size: 1}
	}
	name := r.name(wanted)
	reg := r.registers[string(name)]
	if reg == nil || reg.classical != classical {
		r.fail("%+q is not declared as %s or a register of them", name, wanted)
	}
	if !r.accept("[") {
		return span{first: reg.first, size: reg.size}
	}
	index := r.count()
	if index >= reg.size {
		r.fail("index %d is out of range: %+q has size %d", index, reg.name, reg.size)
	}
	r.expect("]")
	r.remember(reg)
	return span{first: reg.first + index, size: 1}
}

func (r *Reader) readSpans() {
	r.spans = r.spans[:0]
	for more := r.peek() != ';'; more; more = r.accept(",") {
		if r.spans = append(r.spans, r.span(false)); len(r.spans) > maxQubits {
			r.fail("a statement has more than %d operands", maxQubits)
		}
	}
}

// call reads a call, and applies it once for each qubit of the whole registers among its operands.
func (r *Reader) call() {
	d := r.callee()
	r.readSpans()
	if r.peek() != ';' {
		r.unexpected(`"," or ";"`)
	}
	times := 1
	for _, s := range r.spans {
		if s.size > 1 && times > 1 && s.size != times {
			r.failAt(r.statementAt, "gate %+q is given registers of sizes %d and %d", d.name, times, s.size)
		}
		times = max(times, s.size)
	}
	for i := range times {
		r.operands = r.operands[:0]
		for _, s := range r.spans {
			r.operands = append(r.operands, circuit.Qubit(s.first+i%s.size))
		}
		r.checkOperands(d)
		for _, q := range r.operands {
			if r.usedAt[q] == collapsed {
				r.failAt(r.statementAt, "gate %+q acts on %s after its measurement", d.name, r.qubitName(q))
			}
		}
		r.apply(d, r.angles)
	}
}

// checkOperands makes sure that r.operands suit the gate.
func (r *Reader) checkOperands(d *definition) {
	if len(r.operands) != d.qubits {
		r.failAt(r.statementAt, "gate %+q takes %s, not %d", d.name, words.Count(d.qubits, "qubit"), len(r.operands))
	}
	r.sorted = append(r.sorted[:0], r.operands...)
	if slices.Sort(r.sorted); len(slices.Compact(r.sorted)) < d.qubits {
		r.failAt(r.statementAt, "gate %+q is given the same qubit twice", d.name)
	}
}
