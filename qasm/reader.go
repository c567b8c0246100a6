package qasm

import (
	"errors"
	"io"
	"iter"

	"qwoac/circuit"
	"qwoac/internal/textfile"
)

// The reader's limits.
const (
	maxQubits   = 1 << 20 // and as many classical bits, and inputs
	maxPhysical = 1 << 12 // qubits $n, where no comment says how many there are
	maxHeader   = 1 << 20 // bytes of opening comments
	maxGates    = 1 << 18 // definitions
	maxDefined  = 1 << 23 // gates in all definitions together, once expanded
	maxNested   = 1 << 19 // of those, the ones that calls within definitions add
	maxNesting  = 64      // brackets and signs in an expression
	maxTerms    = 16      // symbols in an expression

	chunkGates = 4096 // a chunk ends with the statement that brings it to this size
	maxEarly   = 1024 // marks that are kept from before the first gate
)

// Reader reads an OpenQASM 2 or 3 or QIR file of any size as a [circuit.Stream]. Faults in the text
// are reported as an [*Error].
type Reader struct {
	scanner
	statements func() // reads all that follows the prologue, in the file's language
	version    int
	header     []string
	headerSize int
	inHeader   bool
	started    bool // the declarations are over
	consumed   bool

	declared  circuit.Declarations
	registers map[string]*register
	symbols   map[string]circuit.Symbol
	included  map[string]*definition
	gates     map[string]*definition // the file's own, which hide those included
	defined   int                    // see maxDefined
	nested    int                    // see maxNested
	inBox     bool

	hasRegisters bool            // of qubits, which rules out $n
	measured     []circuit.Qubit // for each bit; unread until it is measured
	usedAt       []uint64        // for each qubit, the last call that had it as an operand, or collapsed
	calls        uint64
	backwards    bool // see RecordsBackwards

	// The statement being read.
	statementAt position
	angles      []value
	operands    []circuit.Qubit
	sorted      []circuit.Qubit
	spans       []span
	heads       *headCache
	recent      [4]*register // the registers that the fast path tries

	chunk     circuit.Chunk
	chunkSize int
	early     []circuit.Chunk
	layout    []circuit.Qubit // for the next call
	lastCall  string
	afterCall bool // the chunk is a whole call of a definition
	yield     func(circuit.Chunk, error) bool
}

var _ circuit.Stream = (*Reader)(nil)

// NewReader reads a file up to its first gate. Its content tells the language, and the name is for messages.
func NewReader(source io.Reader, name string) (*Reader, error) {
	r := &Reader{
		scanner: newScanner(textfile.Decoded(source), name, blockSize), version: 3, inHeader: true,
		registers: map[string]*register{}, symbols: map[string]circuit.Symbol{},
		included: library(""), gates: map[string]*definition{}, heads: new(headCache), chunkSize: chunkGates,
	}
	if err := catch(r.prologue); err != nil {
		return nil, err
	}
	return r, nil
}

// Header returns the text of the comments that precede every statement but the version.
func (r *Reader) Header() []string { return r.header }

// IsQIR reports whether the file is QIR, and not OpenQASM.
func (r *Reader) IsQIR() bool { return r.llvm }

// RecordsBackwards reports whether the file is QIR that puts out its last bit first, as Qiskit's
// does, once Chunks has ended.
func (r *Reader) RecordsBackwards() bool { return r.backwards }

// Declarations returns the file's qubits and inputs.
func (r *Reader) Declarations() circuit.Declarations { return r.declared }

// DoubtWidth takes as many physical qubits as if no comment said how many there are.
func (r *Reader) DoubtWidth() {
	if !r.hasRegisters {
		r.declared.Width = max(r.declared.Width, maxPhysical)
	}
}

// ChunkByStatement makes Chunks give each statement a chunk of its own, and so each gate its line.
func (r *Reader) ChunkByStatement() { r.chunkSize = 1 }

// Measured returns the qubit that each classical bit reads, once Chunks has ended without an error.
// The bits of several registers follow one another in the order of their declaration, unless each
// has one bit and they are named x_0, x_1, …, as Cirq does: then they go by those numbers.
func (r *Reader) Measured() []circuit.Qubit { return r.measured }

// Chunks yields the gates, expanded to the gate table. It can be used once.
//
// A stage's mark is a chunk of its own. Each call mark, and each top-level call of a gate that the
// file defines, begins a chunk with that Block; gates that follow such a call with no mark of their
// own get the Block "gates".
func (r *Reader) Chunks() iter.Seq2[circuit.Chunk, error] {
	return func(yield func(circuit.Chunk, error) bool) {
		err := errors.New("qasm: a Reader can be read only once")
		if !r.consumed {
			r.consumed, r.yield = true, yield
			err = catch(r.body)
		}
		if err != nil {
			yield(circuit.Chunk{}, err)
		}
	}
}

// prologue reads the statements that precede the first operation.
func (r *Reader) prologue() {
	if r.beginsLLVM() {
		r.prologueQIR()
		return
	}
	r.statements = r.statementsQASM
	if r.peekPast(r.comment); r.atEnd() {
		r.fail("the file has no OpenQASM statements")
	}
	if string(r.peekName()) == "OPENQASM" {
		r.pos += len("OPENQASM")
		version, _ := r.number()
		if version < 2 || version >= 4 {
			r.fail("OpenQASM %g is not supported, only 2 and 3", version)
		}
		r.version = int(version)
		r.expect(";")
		r.peekPast(r.comment)
	}
	for r.inHeader = false; r.declaration(); {
		r.peekPast(r.comment)
	}
	if r.declared.Width == 0 {
		r.declared.Physical, r.declared.Width = true, maxPhysical
	}
	if r.declared.Physical {
		r.declared.Registers = nil
	}
	r.started = true
}

// body reads the rest of the file.
func (r *Reader) body() {
	for _, chunk := range r.early {
		r.emit(chunk)
	}
	r.usedAt = make([]uint64, r.declared.Width)
	r.statements()
	r.flush()
}

func (r *Reader) statementsQASM() {
	for visit := r.comment; ; {
		for r.plainCall() {
		}
		if r.peekPast(visit); r.atEnd() {
			break
		}
		if !r.plainCall() {
			r.statement()
		}
	}
	if r.inBox {
		r.unexpected(`"}"`)
	}
	r.checkBits()
	r.orderNumberedBits()
}

func (r *Reader) emit(chunk circuit.Chunk) {
	if r.yield == nil {
		if len(r.early) < maxEarly {
			r.early = append(r.early, chunk)
		}
	} else if !r.yield(chunk, nil) {
		panic(abort{})
	}
}

// flush ends the chunk, and begins one on the current line.
func (r *Reader) flush() {
	if c := &r.chunk; len(c.Gates) > 0 || c.Stage != "" || c.Block != "" {
		r.emit(*c)
	}
	r.chunk, r.afterCall = circuit.Chunk{Line: r.line, Gates: r.chunk.Gates[:0]}, false
}

func (r *Reader) beginCall(block string) {
	r.flush()
	r.chunk.Block, r.chunk.Layout, r.layout = block, r.layout, nil
}

// apply adds a top-level call on r.operands to the chunk.
func (r *Reader) apply(d *definition, angles []value) {
	switch {
	case d.isBlock:
		r.beginCall(d.name)
		r.afterCall = true
	case r.afterCall:
		r.beginCall("gates")
	case len(r.chunk.Gates) >= r.chunkSize, len(r.chunk.Gates) == 0 && r.chunk.Block == "":
		r.flush()
	}
	if r.chunkSize == 1 {
		r.chunk.Line = r.statementAt.line
	}
	r.chunk.Gates = r.expand(r.chunk.Gates, d, angles, r.operands)
}
