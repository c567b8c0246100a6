package ansatz

import (
	"fmt"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
)

// countBits returns the size of k − 1, for the k routes of so many customers.
func (p *Preparation) countBits(customers int) int {
	return bits.Len(uint(p.MostRoutes(customers) - 1))
}

// Markers returns how many work qubits carry state from one step to the next. A step that uses any
// others must return them to 0 whatever its input.
func (p *Preparation) Markers() int {
	switch {
	case p.tabulates(), !p.inserts && p.Customers <= maxUnmarked:
		return 0
	case p.inserts:
		return 3 + p.countBits(p.Customers-1)
	}
	return ShuffleMarkers
}

// Fields returns the qubits of a step other than ShuffleIn, cut down to those that can be 1.
// Work qubits are numbered on from the data bits.
func (p *Preparation) Fields(s PrepStep) []Register {
	customer := func(name string, j int) Register { return Register{name, p.PermBit(j, 0), bits.Len(uint(s.M))} }
	assign := func(name string, j, size int) Register { return Register{name, p.AssignBit(j, 0), size} }
	work := p.DataBits()
	moving, fronting, flag := Register{"moving", work, 1}, Register{"fronting", work + 1, 1}, Register{"flag", work + 2, 1}
	counter := Register{"counter", work + 3, p.countBits(s.M)}
	switch s.Action {
	case Tabulate:
		if p.inserts {
			return p.blocks()
		}
		return p.blocks()[:p.Customers]
	case DrawVehicle:
		if s.J == p.Customers-1 {
			return []Register{{"next vehicle", 0, 0}, assign("vehicle", s.J, p.AssignBits())}
		}
		return []Register{assign("next vehicle", s.J+1, p.AssignBits()), assign("vehicle", s.J, p.AssignBits())}
	case Write:
		return []Register{customer("block m", s.M)}
	case Enter:
		return []Register{assign("count", 0, p.countBits(s.M+1)), assign("head m", s.M, 1), moving, fronting, flag}
	case PickRoute:
		return []Register{assign("count", 0, counter.Size), fronting, counter}
	case Stop:
		return []Register{assign("head j", s.J, 1), moving, fronting, flag}
	case Shift:
		return []Register{customer("block j-1", s.J-1), customer("block j", s.J), moving, flag}
	case Pass:
		return []Register{assign("head j-1", s.J-1, 1), assign("head j", s.J, 1), moving, fronting, flag, counter}
	case Arrive:
		return []Register{customer("block 0", 0), moving, fronting, counter}
	case Number:
		return []Register{assign("count", 0, p.countBits(s.J+1)), assign("block j", s.J, p.countBits(s.J+1))}
	}
	return nil
}

// blocks returns the data bits that the steps act on: those of each customer, then of each vehicle.
func (p *Preparation) blocks() (blocks []Register) {
	for j := range p.Customers {
		blocks = append(blocks, Register{fmt.Sprint("block ", j), p.PermBit(j, 0), p.PermBits()})
	}
	for j := range p.Customers {
		size := p.AssignBits()
		if p.inserts && j == 0 && !p.tabulates() {
			size = p.countBits(p.Customers)
		} else if p.inserts {
			size = p.countBits(j + 1)
		}
		blocks = append(blocks, Register{fmt.Sprint("vehicle ", j), p.AssignBit(j, 0), size})
	}
	return blocks
}

// Qubits lists the qubits of some registers in order.
func Qubits[Q ~int | ~int32](registers ...Register) (qubits []Q) {
	for _, r := range registers {
		for i := range r.Size {
			qubits = append(qubits, Q(r.First+i))
		}
	}
	return qubits
}

// Tabulated returns the values that Tabulate gives its fields, packed low bit first, in rising order.
// They are the canonical solutions of equal vehicles, and else the permutations.
func (p *Preparation) Tabulated() (states []uint64) {
	qubits := Qubits[int](p.Fields(PrepStep{Action: Tabulate})...)
	add := func(s State) {
		var packed uint64
		p.Encode(s, func(bit int) { packed |= 1 << slices.Index(qubits, bit) })
		states = append(states, packed)
	}
	if p.inserts {
		for s := range p.problem.AllStates() {
			add(s)
		}
	} else {
		for _, perm := range combin.Permutations(p.Customers, p.Customers) {
			add(State{perm, make([]int, p.Customers)})
		}
	}
	slices.Sort(states)
	return states
}
