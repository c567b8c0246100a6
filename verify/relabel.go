package verify

import (
	"math/bits"

	"qwoac/ansatz"
	"qwoac/circuit"
)

// relabelContract is shuffler.contract for Draw and Relabel, on block m and then block j.
func (s *shuffler) relabelContract(step ansatz.ShuffleStep) (*contract, []circuit.Qubit) {
	m, size := uint64(step.M), bits.Len(uint(step.M))
	s.roles = span(s.roles[:0], s.PermBit(step.M, 0), size)
	if step.Action == ansatz.Draw {
		return superposing(between(0, m+1)(), field{"block m", size}), s.roles
	}
	if s.relabelled != step.M {
		s.relabel, s.relabelled = relabelling(step.M), step.M
	}
	s.roles = span(s.roles, s.PermBit(step.J, 0), size)
	return s.relabel, s.roles
}

func relabelling(m int) *contract {
	size, shears := bits.Len(uint(m)), ansatz.Shears(m)
	return &contract{
		fields: []field{{"block m", size}, {"block j", size}}, live: ones(2 * size),
		inputs: func() (inputs []uint64) {
			for code := range uint64(m) {
				for drawn := range uint64(m + 1) {
					inputs = append(inputs, drawn|code<<size)
				}
			}
			return inputs
		},
		act: func(input uint64, out []term) []term {
			drawn := input & ones(size)
			image, negated := ansatz.Relabelled(shears, drawn, input>>size)
			if negated {
				return append(out, term{drawn | image<<size, -1})
			}
			return append(out, term{drawn | image<<size, 1})
		},
	}
}
