package count

import (
	"strings"

	"qwoac/circuit"
)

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
		part:    strings.TrimRight(strings.TrimPrefix(block.Name, "undo_"), "_0123456789"),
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
