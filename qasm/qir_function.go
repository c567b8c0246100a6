package qasm

import (
	"cmp"
	"slices"
	"strings"

	"qwoac/circuit"
)

const (
	qisPrefix     = "__quantum__qis__"
	runtimePrefix = "__quantum__rt__"
	notPlain      = "a circuit must be plain gates, and then measurements"
)

// qirGates gives OpenQASM's name for each gate of QIR's instruction sets, Quantinuum's included.
var qirGates = map[string]string{
	"x__body": "x", "y__body": "y", "z__body": "z", "h__body": "h", "sx__body": "sx",
	"s__body": "s", "s__adj": "sdg", "t__body": "t", "t__adj": "tdg",
	"rx__body": "rx", "ry__body": "ry", "rz__body": "rz", "rxy__body": "U1q", "u1q__body": "U1q", "phasedx__body": "U1q",
	"cx__body": "cx", "cnot__body": "cx", "cy__body": "cy", "cz__body": "cz", "swap__body": "swap", "ccx__body": "ccx",
	"rxx__body": "rxx", "rzz__body": "rzz", "zzmax__body": "ZZ",
}

// callee is a function that a circuit may call.
type callee struct {
	signature string
	arguments func() // reads those of a call, and carries it out
	firstAt   position
}

// function reads the instructions. They may be cut into blocks, if each leads straight to the next.
func (m *qirReader) function() {
	for visit, atStart := m.comment, true; ; atStart = false {
		m.peekPast(visit)
		switch m.statementAt = m.token; {
		case m.acceptWord("call"):
			m.call()
		case m.acceptWord("tail"):
			m.expectWord("call")
			m.call()
		case m.acceptWord("br"):
			m.branch()
		case m.acceptWord("ret"):
			if !m.acceptWord("void") {
				m.expectWord("i64")
				m.expectWord("0")
			}
			m.expect("}")
			return
		case m.atEnd():
			m.fail("the function does not end: is the file cut short?")
		case m.has("%"):
			m.fail("a computed value is not supported: %s", notPlain)
		default:
			if word := string(m.identifier("")); !atStart || !m.accept(":") {
				m.failAt(m.statementAt, "%+q is not supported here: %s", word, notPlain)
			}
		}
	}
}

// branch reads a jump, after its keyword, and the label that it leads to.
func (m *qirReader) branch() {
	at := m.statementAt
	if !m.acceptWord("label") {
		m.failAt(at, "a conditional branch is not supported: %s", notPlain)
	}
	to := string(m.identifier("%"))
	if m.peekPast(m.comment); string(m.identifier("")) != to || !m.accept(":") {
		m.failAt(at, "a branch to any block but the next is not supported: %s", notPlain)
	}
}

// call reads a call, after its keyword.
func (m *qirReader) call() {
	m.expectWord("void")
	name := m.identifier("@")
	c := m.callees[string(name)]
	if c == nil {
		c = m.newCallee(string(name))
		c.firstAt, m.callees[string(name)] = m.token, c
	}
	m.expect("(")
	c.arguments()
	m.expect(")")
	if m.has(" #") { // attributes of the call, looked for with care, since peek would pass a mark
		m.expect("#")
		m.index()
	}
}

func (m *qirReader) newCallee(name string) *callee {
	switch name {
	case runtimePrefix + "initialize":
		return &callee{signature: "ptr", arguments: m.initialize}
	case qisPrefix + "mz__body", qisPrefix + "m__body", qisPrefix + "mresetz__body":
		return &callee{signature: "ptr, ptr", arguments: m.measurement}
	case runtimePrefix + "result_record_output":
		return &callee{signature: "ptr, ptr", arguments: m.record}
	case runtimePrefix + "array_record_output", runtimePrefix + "tuple_record_output":
		return &callee{signature: "i64, ptr", arguments: m.container}
	case qisPrefix + "barrier__body":
		return &callee{arguments: func() {}}
	}
	operation, isQIS := strings.CutPrefix(name, qisPrefix)
	d := cmp.Or(library("qelib1.inc")[qirGates[operation]], library("hqslib1.inc")[qirGates[operation]])
	if !isQIS || d == nil {
		m.fail("%+q is not supported: %s", "@"+name, notPlain)
	}
	types := slices.Concat(slices.Repeat([]string{"double"}, d.parameters), slices.Repeat([]string{"ptr"}, d.qubits))
	return &callee{signature: strings.Join(types, ", "), arguments: func() { m.gate(d) }}
}

func (m *qirReader) initialize() {
	if m.stringName(); m.qubits > 0 {
		m.failAt(m.statementAt, "initialize after the first gate is not supported: %s", notPlain)
	}
}

func (m *qirReader) gate(d *definition) {
	m.angles, m.operands = m.angles[:0], m.operands[:0]
	for range d.parameters {
		m.expectWord("double")
		m.angles = append(m.angles, value{constant: m.double()})
		m.expect(",")
	}
	for i := range d.qubits {
		if i > 0 {
			m.expect(",")
		}
		q := m.qubit()
		if slices.Contains(m.operands, q) {
			m.failAt(m.statementAt, "a gate is given qubit %d twice", q)
		}
		m.operands = append(m.operands, q)
	}
	m.apply(d, m.angles)
}

// qubit reads an operand that has not been measured.
func (m *qirReader) qubit() circuit.Qubit {
	q := m.address("%Qubit")
	switch width := m.declared.Width; {
	case q >= width && m.hasRegisters:
		m.failAt(m.statementAt, "the function uses qubit %d, but required_num_qubits is %d", q, width)
	case q >= width:
		m.failAt(m.statementAt, "qubit %d is past the limit of %d: put the function's attributes before it", q, width)
	case m.usedAt[q] == collapsed:
		m.failAt(m.statementAt, "qubit %d is used after its measurement", q)
	}
	m.qubits = max(m.qubits, q+1)
	return circuit.Qubit(q)
}
