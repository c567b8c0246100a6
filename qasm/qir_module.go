package qasm

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"qwoac/circuit"
)

// qirReader reads a module of QIR for a Reader. What stands around its one function may come in any
// order, so the two are held against each other at the end.
type qirReader struct {
	*Reader
	constants  map[string]string         // the strings, by name
	groups     map[int]map[string]string // the attributes, by their number
	signatures map[string]string         // the types of each declared function's parameters

	group     int // of the function's attributes
	definedAt position
	callees   map[string]*callee
	qubits    int                   // one more than the highest in use
	results   map[int]circuit.Qubit // the qubit that each has read
	records   []record
}

// prologueQIR reads up to the function's first instruction.
func (r *Reader) prologueQIR() {
	m := &qirReader{
		Reader: r, constants: map[string]string{}, groups: map[int]map[string]string{}, signatures: map[string]string{},
		callees: map[string]*callee{}, results: map[int]circuit.Qubit{},
	}
	r.llvm, r.statements = true, m.rest
	r.peekPast(r.comment)
	for r.inHeader = false; !r.acceptWord("define"); m.entity() {
		if r.atEnd() {
			r.fail("the QIR module defines no function: is the file cut short?")
		}
	}
	m.definition()
	// LLVM prints the attributes last. Until then the qubits are like $n: numbered, and not declared.
	r.declared = circuit.Declarations{Physical: true, Width: maxPhysical}
	if m.groups[m.group] != nil {
		width := m.required("qubits")
		r.declared = circuit.Declarations{Width: width, Registers: []circuit.Register{{Name: "q", Size: width}}}
		r.hasRegisters = true
	}
	r.started = true
}

// rest reads the function, and all that follows it.
func (m *qirReader) rest() {
	m.function()
	for m.peek(); !m.atEnd(); m.peek() {
		m.entity()
	}
	m.checkAttributes()
	m.checkCallees()
	m.orderBits()
}

// linkage lists the words before a global's type that change nothing here.
var linkage = []string{"internal", "private", "dso_local", "unnamed_addr", "local_unnamed_addr"}

// entity reads one thing that stands outside the function.
func (m *qirReader) entity() {
	switch next := m.peek(); {
	case len(m.constants)+len(m.groups)+len(m.signatures) > maxQubits:
		m.fail("the module has more than %d declarations", maxQubits)
	case next == '@':
		m.constant()
	case m.acceptWord("declare"):
		m.declaration()
	case m.acceptWord("attributes"):
		m.attributes()
	case m.acceptWord("define"):
		m.fail("a second function is not supported: a circuit must be one function of plain gates")
	case next == '%', next == '!', m.acceptWord("source_filename"), m.acceptWord("target"):
		m.skipLine()
	default:
		m.unexpected("a type, a string, a function, attributes or metadata")
	}
}

// constant reads the string of a label.
func (m *qirReader) constant() {
	name := string(m.identifier("@"))
	if _, twice := m.constants[name]; twice {
		m.fail("%+q is defined twice", "@"+name)
	}
	m.expect("=")
	m.skipWords(linkage)
	m.expectWord("constant")
	size := m.arrayType()
	text := "\x00"
	if !m.acceptWord("zeroinitializer") {
		m.expectWord("c")
		if text = string(m.quoted()); len(text) != size {
			m.fail("the string has %d bytes, and its type %d", len(text), size)
		}
	}
	if m.accept(",") {
		m.expectWord("align")
		m.index()
	}
	m.constants[name], _, _ = strings.Cut(text, "\x00")
}

// declaration reads a function's name and the types of its parameters, after the keyword.
func (m *qirReader) declaration() {
	for m.peek() != '@' {
		m.skipTypeToken()
	}
	name := string(m.identifier("@"))
	if _, twice := m.signatures[name]; twice {
		m.fail("%+q is declared twice", "@"+name)
	}
	var types []string
	for m.expect("("); !m.accept(")"); m.accept(",") {
		kind := string(m.peekWord())
		for next := m.peek(); next != ',' && next != ')'; next = m.peek() {
			if m.skipTypeToken(); next == '*' {
				kind = "ptr"
			}
		}
		if types = append(types, kind); len(types) > maxToken {
			m.fail("a function has more than %d parameters", maxToken)
		}
	}
	m.signatures[name] = strings.Join(types, ", ")
	if m.skipWords(linkage); m.accept("#") {
		m.index()
	}
}

func (m *qirReader) skipTypeToken() {
	if !m.accept("*") && !m.accept("%") {
		m.identifier("")
	}
}

// attributes reads a numbered group of attributes, after the keyword.
func (m *qirReader) attributes() {
	m.expect("#")
	number, group := m.index(), map[string]string{}
	if m.groups[number] != nil {
		m.fail("attributes #%d are defined twice", number)
	}
	m.expect("=")
	for m.expect("{"); !m.accept("}"); {
		if m.peek() != '"' { // one of LLVM's own
			m.identifier("")
			continue
		}
		key, value := string(m.quoted()), ""
		if m.accept("=") {
			value = string(m.quoted())
		}
		group[key] = value
	}
	m.groups[number] = group
}

// definition reads the function's first line, after the keyword.
func (m *qirReader) definition() {
	m.definedAt = m.token
	if m.skipWords(linkage); !m.acceptWord("void") {
		m.expectWord("i64")
	}
	m.identifier("@")
	if m.expect("("); !m.accept(")") {
		m.fail("a function with parameters is not supported: a circuit must be one function of plain gates, with its angles given")
	}
	if m.skipWords(linkage); !m.accept("#") {
		m.unexpected("the attributes of an entry point, such as #0")
	}
	m.group = m.index()
	m.expect("{")
}

// required returns how many "qubits" or "results" the function's attributes ask for.
func (m *qirReader) required(what string) int {
	key := "required_num_" + what
	count, err := strconv.Atoi(m.groups[m.group][key])
	if err != nil || count < 0 || count > maxQubits {
		m.failAt(m.definedAt, "the function needs the attribute %s, with a number up to %d", key, maxQubits)
	}
	return count
}

func (m *qirReader) checkAttributes() {
	if _, ok := m.groups[m.group]["entry_point"]; !ok {
		m.failAt(m.definedAt, "the function lacks the attribute entry_point: is the file cut short?")
	}
	if qubits := m.required("qubits"); m.qubits > qubits {
		m.failAt(m.definedAt, "the function uses qubit %d, but required_num_qubits is %d", m.qubits-1, qubits)
	}
	results := m.required("results")
	if used := slices.Sorted(maps.Keys(m.results)); len(used) > 0 && slices.Max(used) >= results {
		m.failAt(m.definedAt, "the function uses result %d, but required_num_results is %d", slices.Max(used), results)
	}
}

func (m *qirReader) checkCallees() {
	for _, name := range slices.Sorted(maps.Keys(m.callees)) {
		c := m.callees[name]
		switch signature, declared := m.signatures[name]; {
		case !declared:
			m.failAt(c.firstAt, "@%s is never declared", name)
		case signature != c.signature:
			m.failAt(c.firstAt, "@%s takes (%s), but is declared with %+q", name, c.signature, signature)
		}
	}
}
