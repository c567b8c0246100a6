package circuit

import "iter"

// Stream is a circuit read once from start to end, as a file of any size can be.
type Stream interface {
	// Declarations returns what precedes the gates.
	Declarations() Declarations
	// Chunks yields the gates in order, and stops at the first error.
	Chunks() iter.Seq2[Chunk, error]
	// Measured returns the qubit that each classical bit reads, once Chunks has ended.
	Measured() []Qubit
}

// Declarations are the qubits and free angles of a Stream.
type Declarations struct {
	Width     int        // for physical qubits, which files do not declare, only an upper bound
	Registers []Register // as declared; none for physical qubits
	Physical  bool
	Symbols   []string
}

// Chunk is a run of gates. Its marks come from comments and call statements, so they may be
// missing or wrong: they tell a checker where to cut, never what is true.
type Chunk struct {
	Stage  string  // if not empty, this stage begins here
	Layer  int     // of that stage
	Block  string  // if not empty, a call of this block begins here
	Layout []Qubit // if not nil, the physical place of each logical qubit here
	Line   int     // where the chunk begins in its file; 0 if there is none
	Gates  []Gate  // valid until the next chunk
}

// Stream returns the circuit as a stream with one chunk for each call.
func (c *Circuit) Stream() Stream { return memoryStream{c} }

type memoryStream struct{ circuit *Circuit }

func (s memoryStream) Declarations() Declarations {
	c := s.circuit
	d := Declarations{Width: c.Width, Physical: c.Physical, Symbols: c.Symbols}
	if !c.Physical {
		d.Registers = c.Registers
	}
	return d
}

func (s memoryStream) Chunks() iter.Seq2[Chunk, error] {
	return func(yield func(Chunk, error) bool) {
		var gates []Gate
		for _, stage := range s.circuit.Stages {
			if !yield(Chunk{Stage: stage.Name, Layer: stage.Layer}, nil) {
				return
			}
			for call := range stage.Calls {
				gates = call.AppendGates(gates[:0])
				if !yield(Chunk{Block: call.Block.Name, Layout: call.Layout, Gates: gates}, nil) {
					return
				}
			}
		}
	}
}

func (s memoryStream) Measured() []Qubit { return s.circuit.Measured }
