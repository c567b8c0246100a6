package ansatz

import (
	"math/bits"

	"qwoac/cvrp"
)

// Encoding lays states out on data bits: n permutation blocks in position order, then n
// assignment blocks, each low bit first.
type Encoding struct{ Customers, Vehicles int }

// State is one basis state, as the codes its blocks hold.
type State struct {
	Perm   []int // by position: customer − 1
	Assign []int // by position: vehicle − 1
}

// PermBits returns b = ⌈log₂n⌉, the size of a permutation block.
func (e Encoding) PermBits() int { return bits.Len(uint(e.Customers - 1)) }

// AssignBits returns c = ⌈log₂K⌉, the size of an assignment block.
func (e Encoding) AssignBits() int { return bits.Len(uint(e.Vehicles - 1)) }

// DataBits returns the size of both registers together.
func (e Encoding) DataBits() int { return e.Customers * (e.PermBits() + e.AssignBits()) }

// PermBit returns which data bit is bit i of the permutation block at a position.
func (e Encoding) PermBit(position, i int) int { return position*e.PermBits() + i }

// AssignBit returns which data bit is bit i of the assignment block at a position.
func (e Encoding) AssignBit(position, i int) int {
	return e.Customers*e.PermBits() + position*e.AssignBits() + i
}

// States returns n!·Kⁿ, which is +Inf for large n.
func (e Encoding) States() float64 {
	states := 1.0
	for i := 1; i <= e.Customers; i++ {
		states *= float64(i * e.Vehicles)
	}
	return states
}

// Encode calls set for each data bit that is 1 in the state.
func (e Encoding) Encode(s State, set func(bit int)) {
	for j := range e.Customers {
		for code := uint(s.Perm[j]); code != 0; code &= code - 1 {
			set(e.PermBit(j, bits.TrailingZeros(code)))
		}
		for code := uint(s.Assign[j]); code != 0; code &= code - 1 {
			set(e.AssignBit(j, bits.TrailingZeros(code)))
		}
	}
}

// Decode reads a state from its data bits. It is not valid if a code is out of range or a
// customer repeats.
func (e Encoding) Decode(isSet func(bit int) bool) (s State, valid bool) {
	code := func(first, size int) (value int) {
		for i := range size {
			if isSet(first + i) {
				value |= 1 << i
			}
		}
		return value
	}
	s = State{Perm: make([]int, e.Customers), Assign: make([]int, e.Customers)}
	seen := make([]bool, e.Customers)
	for j := range e.Customers {
		s.Perm[j] = code(e.PermBit(j, 0), e.PermBits())
		s.Assign[j] = code(e.AssignBit(j, 0), e.AssignBits())
		if s.Perm[j] >= e.Customers || seen[s.Perm[j]] || s.Assign[j] >= e.Vehicles {
			return State{}, false
		}
		seen[s.Perm[j]] = true
	}
	return s, true
}

// Routes returns the K routes that a state stands for when they are Joined. Problem.Trips serves either reading.
func (e Encoding) Routes(s State) cvrp.Routes {
	routes := make(cvrp.Routes, e.Vehicles)
	for j, k := range s.Assign {
		routes[k] = append(routes[k], s.Perm[j]+1)
	}
	return routes
}
