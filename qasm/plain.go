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
	r.operands = append(r.operands[:0], 0, 0, 0)[:0] // as a gate's unused operands must be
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

	if n := len(r.chunk.Gates); len(h.gates) == 1 && uint(n-1) < uint(r.chunkSize-1) && !r.afterCall {
		r.chunk.Gates = append(r.chunk.Gates, h.gates[0])
		r.chunk.Gates[n].Qubits = [3]circuit.Qubit(r.operands[:3])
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
	const ones = 0x0101010101010101 // times a byte: that byte in all eight places
	// Each digit becomes its value, and any other byte 10 or more. Adding 118 then sets the top
	// bit of just those others, and the first of them ends the number.
	x := binary.LittleEndian.Uint64(text[i:]) ^ '0'*ones
	length := bits.TrailingZeros64(((x+(0x80-10)*ones)|x)&(0x80*ones)) / 8
	if length%8 == 0 {
		return 0, 0
	}
	// The shift pads the number to eight digits with leading zeros. Each multiplication then joins
	// neighbours, the earlier one the higher: digits into pairs, pairs into fours, fours into one.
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
	name, angles, _ := bytes.Cut(text, []byte("("))
	d := r.gate(name)
	if d == nil || d.qubits == 0 || r.registers[string(name)] != nil {
		return false
	}
	for i, c := range angles {
		if c == '(' || c < ' ' || c == '/' && (angles[i+1] == '/' || angles[i+1] == '*') {
			return false // the head may go on past this text, or over several lines
		}
	}
	// Faults are for the general parser to report, in their turn.
	start, source := r.pos, r.source
	r.pos, r.source = start+len(name), nil
	h.text, h.gates = h.text[:0], h.gates[:0]
	err := catch(func() {
		if h.angles = h.angles[:0]; len(angles) > 0 {
			h.angles = r.arguments(h.angles)
		}
		if len(h.angles) == d.parameters && d.isPlain() {
			h.gates = r.expand(h.gates, d, h.angles, []circuit.Qubit{0, 1, 2})
		}
	})
	if r.pos, r.source = start, source; err != nil || len(h.angles) != d.parameters {
		return false
	}
	h.text, h.gate = append(h.text, text...), d
	return true
}

// isPlain reports whether the definition is one gate on all its qubits in order, and needs no mark.
func (d *definition) isPlain() bool {
	return !d.isBlock && len(d.gates) == 1 && d.qubits <= 3 && slices.Equal(d.gates[0].Operands(), []circuit.Qubit{0, 1, 2}[:d.qubits])
}
