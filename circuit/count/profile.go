package count

import (
	"cmp"
	"slices"
	"sync"
	"unsafe"
	"weak"

	"qwoac/circuit"
	"qwoac/internal/memory"
)

// profiles keeps the profiles that will be needed again: every gadget's, and that of any other block
// once it has come twice, as far as memory allows.
type profiles struct {
	lower   func([]circuit.Gate) []circuit.Gate
	gadgets map[*circuit.Block]*profile
	inPlace map[weak.Pointer[circuit.Block]]*profile // nil if only seen; weak, as some blocks are made for one call
	room    func() float64                           // bytes
	used    float64
}

func newProfiles(lower func([]circuit.Gate) []circuit.Gate) *profiles {
	return &profiles{
		lower: lower, gadgets: map[*circuit.Block]*profile{}, inPlace: map[weak.Pointer[circuit.Block]]*profile{},
		room: sync.OnceValue(func() float64 { return memory.Available() / 2 }),
	}
}

func (s *profiles) of(block *circuit.Block) *profile {
	if block.Width > 0 {
		if s.gadgets[block] == nil {
			s.gadgets[block] = newProfile(block, s.lower(block.Gates))
		}
		return s.gadgets[block]
	}
	key := weak.Make(block)
	p, seen := s.inPlace[key]
	if p != nil {
		return p
	}
	p, s.inPlace[key] = newProfile(block, s.lower(block.Gates)), nil
	if seen && s.used < s.room() {
		p.hops = slices.Clone(p.hops) // without the slack of appending
		s.inPlace[key], s.used = p, s.used+float64(len(p.hops))*float64(unsafe.Sizeof(hop{}))
	}
	return p
}

// profile is a lowered block, reduced to what counting needs.
type profile struct {
	part    string
	gates   [circuit.KindCount]int64
	logical Logical
	hops    []hop
	tails   []tail
}

// tail is how many one-qubit gates follow a qubit's last hop.
type tail struct {
	qubit circuit.Qubit
	wait  int32
}

// hop is a two-qubit gate, and how many one-qubit gates each operand has met since its last.
type hop struct {
	a, b         circuit.Qubit
	waitA, waitB int32
}

func newProfile(block *circuit.Block, lowered []circuit.Gate) *profile {
	p := &profile{
		part:    cmp.Or(block.Part, block.Name),
		logical: logicalCost(block.Gates),
	}
	var width circuit.Qubit
	for i := range lowered {
		p.gates[lowered[i].Kind]++
		width = max(width, lowered[i].Qubits[0]+1, lowered[i].Qubits[1]+1)
	}
	waits := make([]int32, width)
	for i := range lowered {
		if a, b := lowered[i].Qubits[0], lowered[i].Qubits[1]; lowered[i].Kind.Arity() == 1 {
			waits[a]++
		} else {
			p.hops = append(p.hops, hop{a, b, waits[a], waits[b]})
			waits[a], waits[b] = 0, 0
		}
	}
	for q, wait := range waits {
		if wait > 0 {
			p.tails = append(p.tails, tail{circuit.Qubit(q), wait})
		}
	}
	return p
}
