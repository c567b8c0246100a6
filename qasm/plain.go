package qasm

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"qwoac/circuit"
)

// This file is the reader's fast path, for a call that fills one line and has single qubits for
// operands. It only ever accepts: whatever it doubts, it leaves to the general parser, which is
// also its oracle in the tests.

// word is up to eight bytes of text, which one comparison finds.
type word struct {
	text, mask uint64
	length     int
}

// head is what comes before a call's operands, such as rz(0.25). Few are distinct, so each is parsed once.
type head struct {
	text   []byte
	gate   *definition
	angles []value
	gates  []circuit.Gate // if the call is one gate on its operands in order, that gate
}

type headCache [1 << headBits]head

const (
	headBits = 9
	maxHead  = 128
)

// remember lets the fast path try a register.
func (r *Reader) remember(reg *register) {
	if reg.classical || len(reg.name) >= 8 || slices.Contains(r.recent[:], reg) {
		return
	}
	var text [8]byte
	length := copy(text[:], reg.name+"[")
	reg.opening = word{binary.LittleEndian.Uint64(text[:]), ^uint64(0) >> (64 - 8*length), length}
	copy(r.recent[1:], r.recent[:])
	r.recent[0] = reg
}

// plainCall reads a plain call if one begins exactly here, and otherwise leaves the position alone.
func (r *Reader) plainCall() bool {
	r.need(lookahead)
	text := r.buf[r.pos:]
	h := r.head(text)
	if h == nil {
		return false
	}
	r.calls++
	r.operands = r.operands[:0]
	i := len(h.text)
	for remaining := h.gate.qubits; remaining > 0; remaining-- {
		if i > len(text)-32 {
			return false
		}
		if text[i] == ' ' {
			i++
		}
		q, next := r.plainOperand(text, i)
		separator := byte(',')
		if remaining == 1 {
			separator = ';'
		}
		if next == 0 || text[next] != separator || r.usedAt[q] >= r.calls {
			return false
		}
		r.usedAt[q] = r.calls
		r.operands = append(r.operands, circuit.Qubit(q))
		i = next + 1
	}

	if n := len(r.chunk.Gates); h.gates != nil && uint(n-1) < chunkGates-1 && !r.afterCall {
		r.chunk.Gates = append(r.chunk.Gates, h.gates[0])
		for j, q := range r.operands {
			r.chunk.Gates[n].Qubits[j] = q
		}
	} else {
		r.statementAt = r.here()
		r.apply(h.gate, h.angles)
	}
	if text[i] == '\r' && text[i+1] == '\n' {
		i++
	}
	if r.pos += i; text[i] == '\n' {
		r.pos++
		r.line, r.lineStart = r.line+1, r.pos
	}
	return true
}

// plainOperand reads name[index] or $index at text[i], and returns the place after it, or 0.
func (r *Reader) plainOperand(text []byte, i int) (q, next int) {
	if text[i] == '$' {
		if q, next = plainIndex(text, i+1); q >= r.declared.Width || r.hasRegisters {
			return 0, 0
		}
		return q, next
	}
	start := binary.LittleEndian.Uint64(text[i:])
	for _, reg := range &r.recent {
		if reg != nil && start&reg.opening.mask == reg.opening.text {
			if q, next = plainIndex(text, i+reg.opening.length); next == 0 || q >= reg.size || text[next] != ']' {
				return 0, 0
			}
			return reg.first + q, next + 1
		}
	}
	return 0, 0
}

// plainIndex reads up to seven digits at text[i], all at once, and returns the place after them, or 0.
func plainIndex(text []byte, i int) (index, next int) {
	const ones = 0x0101010101010101
	x := binary.LittleEndian.Uint64(text[i:]) ^ '0'*ones
	length := bits.TrailingZeros64(((x+(0x80-10)*ones)|x)&(0x80*ones)) / 8
	if length%8 == 0 {
		return 0, 0
	}
	x <<= (64 - 8*length) & 63
	x = (x * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	x = (x * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return int(x * (10000<<32 + 1) >> 32), i + length
}

// head returns the head that the text begins with, if a space follows it.
func (r *Reader) head(text []byte) *head {
	n := 0
	for n < maxHead && inName[text[n]] {
		n++
	}
	key := binary.LittleEndian.Uint64(text)
	if text[n] == '(' {
		n += bytes.IndexByte(text[n:n+maxHead], ')') + 1
	}
	if n == 0 || text[n] != ' ' {
		return nil
	}
	if n < 8 {
		key <<= (64 - 8*n) & 63
	} else {
		key += binary.LittleEndian.Uint64(text[n-8:]) * golden
	}
	h := &r.heads[key*golden>>(64-headBits)]
	if string(h.text) != string(text[:n]) && !r.learn(h, text[:n]) {
		return nil
	}
	return h
}

// learn parses the head that comes next into h, and reports whether it is the head of a call.
func (r *Reader) learn(h *head, text []byte) bool {
	name, _, _ := bytes.Cut(text, []byte("("))
	if r.registers[string(name)] != nil || r.gates[string(name)] == nil && r.included[string(name)] == nil ||
		bytes.Count(text, []byte("(")) > 1 || bytes.Contains(text, []byte("//")) || bytes.Contains(text, []byte("/*")) {
		return false
	}
	// The parser is shown nothing past the head, and cannot slide the window.
	saved := r.scanner
	r.source, r.statementAt = nil, r.here()
	r.buf[r.pos+len(text)] = ';'
	var d *definition
	err := catch(func() {
		d = r.callee()
		if h.gates = h.gates[:0]; d.isPlain() {
			h.gates = r.expand(h.gates, d, r.angles, []circuit.Qubit{0, 1, 2})
		}
	})
	r.scanner = saved
	r.buf[r.pos+len(text)] = ' '
	if h.text = h.text[:0]; err != nil || d.qubits == 0 {
		return false
	}
	if len(h.gates) != 1 {
		h.gates = nil
	}
	h.text, h.gate, h.angles = append(h.text, text...), d, append(h.angles[:0], r.angles...)
	return true
}

// isPlain reports whether the definition is one gate on all its qubits in order, and needs no mark.
func (d *definition) isPlain() bool {
	return !d.isBlock && len(d.gates) == 1 && d.qubits <= 3 && slices.Equal(d.gates[0].Operands(), []circuit.Qubit{0, 1, 2}[:d.qubits])
}
