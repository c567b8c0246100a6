package qasm

import (
	"regexp"
	"slices"
	"strconv"

	"qwoac/circuit"
)

func (m *qirReader) measurement() {
	q := m.qubit()
	m.expect(",")
	result := m.address("%Result")
	if _, twice := m.results[result]; twice {
		m.failAt(m.statementAt, "result %d is measured into twice", result)
	}
	m.results[result], m.usedAt[q] = q, collapsed
}

// record is one result in the output.
type record struct {
	result int
	label  string // the name of its constant, if it has one
	at     position
}

func (m *qirReader) record() {
	result := m.address("%Result")
	m.expect(",")
	switch _, measured := m.results[result]; {
	case !measured:
		m.failAt(m.statementAt, "result %d is recorded before it is measured", result)
	case len(m.records) == len(m.results):
		m.failAt(m.statementAt, "a result is recorded twice")
	}
	m.records = append(m.records, record{result, m.stringName(), m.statementAt})
}

// container reads the record of an array or a tuple, which only groups the results.
func (m *qirReader) container() {
	m.expectWord("i64")
	m.index()
	m.expect(",")
	m.stringName()
}

var bitLabel = regexp.MustCompile(`^c\[(\d+)\]$`)

// orderBits makes a classical bit of each record, as package shots does of the output: bit i is the
// one labelled c[i], or else the i-th. Qiskit records its bits with no labels, from the last to the first.
func (m *qirReader) orderBits() {
	if len(m.records) < len(m.results) {
		m.failAt(m.definedAt, "the function measures %d qubits, but records only %d of the results", len(m.results), len(m.records))
	}
	m.backwards = true
	for i, r := range m.records {
		m.backwards = m.backwards && r.label == "" && r.result == len(m.records)-1-i
	}
	if m.backwards {
		slices.Reverse(m.records)
	}
	m.measured = slices.Repeat([]circuit.Qubit{unread}, len(m.records))
	for bit, r := range m.records {
		label, defined := m.constants[r.label]
		if match := bitLabel.FindStringSubmatch(label); match != nil {
			bit, _ = strconv.Atoi(match[1]) // the largest int, if it is too large
		}
		q, unrecorded := m.results[r.result]
		switch {
		case r.label != "" && !defined:
			m.failAt(r.at, "%+q is never defined", "@"+r.label)
		case !unrecorded:
			m.failAt(r.at, "result %d is recorded twice", r.result)
		case bit >= len(m.measured) || m.measured[bit] != unread:
			m.failAt(r.at, "the label %+q does not give each of the %d results a bit of its own", label, len(m.measured))
		}
		m.measured[bit] = q
		delete(m.results, r.result)
	}
}
