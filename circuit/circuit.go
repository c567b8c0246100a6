package circuit

import "iter"

// Register is a named run of qubits.
type Register struct {
	Name  string
	First Qubit
	Size  int
}

// Qubits lists the register's qubits.
func (r Register) Qubits() []Qubit {
	qubits := make([]Qubit, r.Size)
	for i := range qubits {
		qubits[i] = r.First + Qubit(i)
	}
	return qubits
}

// Block is a named list of gates, whose angles may depend on Parameter. It never changes once built.
//
// A gadget has qubits 0 … Width−1 of its own, may be called many times, and is written as a gate
// definition where the target has them; no two gadgets of a circuit share a name. A block of
// Width 0 acts on the circuit's own qubits and is always written out in place.
type Block struct {
	Name  string // an identifier
	Doc   string // one line on what it does
	Width int
	Gates []Gate
	Part  string // what reports count its gates under, if not its name
	// Exchange, if not nil, is a permutation of the gadget's qubits that comes at no cost.
	Exchange *Exchange
}

// Exchange says that adding Shift to a gadget's argument also swaps each of the Pairs of its qubits.
type Exchange struct {
	Shift float64
	Pairs [][2]Qubit
}

// Call is one use of a block.
type Call struct {
	Block  *Block
	Qubits []Qubit // where a gadget's qubits lie; nil for a block of Width 0
	Angle  Angle   // the value of the block's Parameter
	// Layout is set in routed circuits: the physical place of each logical qubit as the call begins.
	Layout []Qubit
	// Fresh says that the work qubits that the stage has Held are 0 as well, as the call begins.
	Fresh bool
}

// AppendGates appends the call's gates, placed and with its argument filled in.
func (c Call) AppendGates(gates []Gate) []Gate {
	for _, g := range c.Block.Gates {
		gates = append(gates, g.Placed(c.Qubits, c.Angle))
	}
	return gates
}

// Stage is one step of an algorithm. Its calls may be iterated many times, and kept.
type Stage struct {
	Name  string
	Layer int // from 1; 0 outside the layers
	Calls iter.Seq[Call]
	Promises
}

// Promises are what a pass may take for granted about a stage. Whoever builds the stage declares
// them, and the zero value promises nothing.
type Promises struct {
	// CleanCalls says that the work qubits, all but the first Held, are 0 between its calls too.
	CleanCalls bool
	Held       int
	// Diagonal says that the stage only puts phases on basis states, and that its calls mean nothing
	// by themselves, so that gates may move between them.
	Diagonal bool
}

// Circuit is a whole program: gates, then measurements.
type Circuit struct {
	Width     int        // qubits 0 … Width−1
	Registers []Register // the logical qubits in order, with no register empty
	Physical  bool       // the gates name a device's qubits, and every call has a Layout
	Symbols   []string   // the names of the free angles
	Legend    []string   // lines that tell people what the free angles mean
	Stages    []Stage
	Measured  []Qubit // classical bit i reads Measured[i]

	Work     int  // the last qubits, this many, are 0 before and after each stage
	FromZero bool // it is only ever run with all qubits at 0, and is no operator
}

// Gates yields every gate in order, with all calls expanded.
func (c *Circuit) Gates() iter.Seq[Gate] {
	return func(yield func(Gate) bool) {
		for _, stage := range c.Stages {
			for call := range stage.Calls {
				for _, g := range call.Block.Gates {
					if !yield(g.Placed(call.Qubits, call.Angle)) {
						return
					}
				}
			}
		}
	}
}
