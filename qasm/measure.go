package qasm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"qwoac/circuit"
	"qwoac/internal/words"
)

func (r *Reader) measure(qubits, bits span) {
	if qubits.size != bits.size {
		r.failAt(r.statementAt, "%s cannot be measured into %s", words.Count(qubits.size, "qubit"), words.Count(bits.size, "bit"))
	}
	for i := range bits.size {
		q, bit := circuit.Qubit(qubits.first+i), bits.first+i
		if r.measured[bit] != unread {
			name, _ := r.bitName(bit)
			r.failAt(r.statementAt, "bit %s is measured into twice", name)
		}
		if r.usedAt[q] == collapsed {
			r.failAt(r.statementAt, "qubit %s is measured twice", r.qubitName(q))
		}
		r.measured[bit], r.usedAt[q] = q, collapsed
	}
}

// checkBits makes sure that every bit has been measured, which also catches a file cut short.
func (r *Reader) checkBits() {
	if bit := slices.Index(r.measured, unread); bit >= 0 {
		name, at := r.bitName(bit)
		r.failAt(at, "bit %s is never measured: is the file cut short?", name)
	}
}

// orderNumberedBits puts back together a register that has been split into x_0, x_1, …
func (r *Reader) orderNumberedBits() {
	ordered := slices.Repeat([]circuit.Qubit{unread}, len(r.measured))
	stems := map[string]bool{}
	for name, reg := range r.registers {
		if !reg.classical {
			continue
		}
		cut := strings.LastIndex(name, "_") + 1
		bit, err := strconv.Atoi(name[cut:])
		if stems[name[:cut]] = true; err != nil || bit >= len(ordered) || reg.size > 1 || len(stems) > 1 {
			return
		}
		ordered[bit] = r.measured[reg.first]
	}
	if !slices.Contains(ordered, unread) {
		r.measured = ordered
	}
}

func (r *Reader) bitName(bit int) (string, position) { return r.element(bit, true) }

func (r *Reader) qubitName(q circuit.Qubit) string {
	name, _ := r.element(int(q), false)
	return name
}

// element returns how a qubit or bit is written, and where it is declared.
func (r *Reader) element(index int, classical bool) (string, position) {
	for _, reg := range r.registers {
		if offset := index - reg.first; reg.classical == classical && 0 <= offset && offset < reg.size {
			return fmt.Sprintf("%s[%d]", appendText(nil, reg.name), offset), reg.at
		}
	}
	return fmt.Sprintf("$%d", index), position{}
}
