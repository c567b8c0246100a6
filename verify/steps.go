package verify

import (
	"fmt"
	"iter"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/circuit"
)

// span appends a run of logical qubits.
func span(qubits []circuit.Qubit, first, size int) []circuit.Qubit {
	for i := range size {
		qubits = append(qubits, circuit.Qubit(first+i))
	}
	return qubits
}

// between returns the inputs from low up to but not including high.
func between(low, high uint64) func() []uint64 {
	return func() []uint64 {
		inputs := make([]uint64, high-low)
		for i := range inputs {
			inputs[i] = low + uint64(i)
		}
		return inputs
	}
}

func ones(size int) uint64 { return 1<<size - 1 }

// idle is the step that does nothing.
func idle() *contract {
	return &contract{inputs: between(0, 1), act: func(_ uint64, out []term) []term { return append(out, term{0, 1}) }}
}

// superposing returns the step that takes 0 to equal amplitudes on the sorted states.
func superposing(states []uint64, fields ...field) *contract {
	k := &contract{fields: fields, inputs: between(0, 1)}
	for _, state := range states {
		k.live |= state
	}
	k.act = func(_ uint64, out []term) []term {
		for _, state := range states {
			out = append(out, term{state, complex(1/math.Sqrt(float64(len(states))), 0)})
		}
		return out
	}
	return k
}

func (c *blockCheck) checkUniform(s ansatz.Stage) error {
	if err := c.checkPermutations(); err != nil || c.encoding.Vehicles == 1 {
		return err
	}
	c.begin("assignment state", gadgetBound)
	return c.eachAssignment(superposing(between(0, uint64(c.encoding.Vehicles))(), field{"code", c.encoding.AssignBits()}), s)
}

// checkPermutations expects the shuffle or, where the permutations are few, one step that makes them all.
func (c *blockCheck) checkPermutations() error {
	n, size := c.encoding.Customers, c.encoding.PermBits()
	if n == 1 {
		return nil
	}
	c.begin("permutation state", gadgetBound)
	if n > ansatz.MaxTabulated || c.opens(1) {
		return c.checkShuffle()
	}
	var states []uint64
	for _, perm := range combin.Permutations(n, n) {
		var state uint64
		for position, code := range perm {
			state |= uint64(code) << (position * size)
		}
		states = append(states, state)
	}
	slices.Sort(states)
	var fields []field
	for position := range n {
		fields = append(fields, field{fmt.Sprint("block ", position), size})
	}
	return c.expect(superposing(states, fields...), span(nil, 0, n*size), func() string { return "prep: the permutations" })
}

// opens reports whether the next call is the first step of round m of ansatz.Shuffle.
func (c *blockCheck) opens(m int) bool {
	k, roles := (&shuffler{Encoding: c.encoding}).contract(ansatz.ShuffleStep{Action: ansatz.Open, M: m})
	defer func(counts tally) { *c.tally = counts }(*c.tally)
	c.findLane()
	return c.localize(k, c.inLane(roles), c.lengthOf(1)) == nil && c.prove(k) == nil
}

// checkShuffle follows either shuffle. Both make the same state, so the gates may say which, where the two part.
func (c *blockCheck) checkShuffle() error {
	n := c.encoding.Customers
	if err := c.checkRounds(ansatz.Shuffle(min(n, ansatz.FirstRelabelled)), 1); err != nil || n <= ansatz.FirstRelabelled {
		return err
	}
	if c.opens(ansatz.FirstRelabelled) {
		return c.checkRounds(ansatz.Shuffle(n), ansatz.FirstRelabelled)
	}
	return c.checkRounds(ansatz.RelabellingShuffle(n), ansatz.FirstRelabelled)
}

// checkRounds expects the steps from round first on.
func (c *blockCheck) checkRounds(steps iter.Seq[ansatz.ShuffleStep], first int) error {
	s := shuffler{Encoding: c.encoding, chooses: map[[2]int]*contract{}}
	for step := range steps {
		if step.M < first {
			continue
		}
		if step.Action == ansatz.Open {
			c.advance(math.Pow(float64(step.M)/float64(c.encoding.Customers), 2))
			c.findLane()
		}
		k, roles := s.contract(step)
		if err := c.expect(k, c.inLane(roles), func() string { return fmt.Sprint("prep: ", step) }); err != nil {
			return err
		}
	}
	return nil
}

// shuffler makes the contracts of the shuffles, and gives steps that are alike the same one.
type shuffler struct {
	ansatz.Encoding
	chooses map[[2]int]*contract
	moves   [2]*contract // of this round: at j = 0, and after
	roles   []circuit.Qubit

	relabel    *contract
	relabelled int // the round that it is for
}

// contract returns a step's contract and qubits, which are valid until the next call. Blocks are
// cut down to the bits that m needs, since those above are still 0.
func (s *shuffler) contract(step ansatz.ShuffleStep) (*contract, []circuit.Qubit) {
	if step.Action == ansatz.Draw || step.Action == ansatz.Relabel {
		return s.relabelContract(step)
	}
	m, size, later := uint64(step.M), bits.Len(uint(step.M)), min(step.J, 1)
	token, flag, markers := s.DataBits(), s.DataBits()+1, 1
	if step.InPlace() {
		token, flag, markers = s.PermBit(step.M, size-1), s.PermBit(step.J, size-1), 0
	}
	if step.Action == ansatz.Choose {
		key := [2]int{step.M - step.J, later}
		if s.chooses[key] == nil {
			s.chooses[key] = choosing(step)
		}
		s.roles = append(s.roles[:0], circuit.Qubit(token), circuit.Qubit(flag))
		return s.chooses[key], s.roles
	}
	s.roles = span(span(s.roles[:0], s.PermBit(step.M, 0), size), token, markers)
	fields := []field{{"block m", size}, {"token", markers}}
	holding := m | uint64(markers)<<size // block m with the token
	switch step.Action {
	case ansatz.Open:
		s.moves = [2]*contract{}
		return superposing([]uint64{holding}, fields...), s.roles
	case ansatz.Close:
		return &contract{
			fields: fields, live: ones(size),
			inputs: func() []uint64 { return append(between(0, m)(), holding) },
			act:    func(input uint64, out []term) []term { return append(out, term{input & ones(size), 1}) },
		}, s.roles
	}
	if s.moves[later] == nil {
		s.moves[later] = moving(step, append(fields, field{"block j", size}, field{"flag", markers}))
	}
	s.roles = span(span(s.roles, s.PermBit(step.J, 0), size), flag, markers)
	return s.moves[later], s.roles
}

func choosing(step ansatz.ShuffleStep) *contract {
	const token, flag = 1, 2
	stay, pick := complex(math.Sqrt(1-step.Chance()), 0), complex(math.Sqrt(step.Chance()), 0)
	return &contract{
		fields: []field{{"token", 1}, {"flag", 1}}, live: token | flag,
		inputs: between(uint64(1-min(step.J, 1)), token+1),
		act: func(input uint64, out []term) []term {
			if input == 0 {
				return append(out, term{0, 1})
			}
			return append(out, term{token, stay}, term{flag, pick})
		},
	}
}

// moving returns Move, on block m and the token, then block j and the flag.
func moving(step ansatz.ShuffleStep, fields []field) *contract {
	m, size, half := uint64(step.M), fields[0].size, fields[0].size+fields[1].size
	marker := uint64(1) << (half - 1) // the token or the flag, within its half
	return &contract{
		fields: fields, live: ones(half) | ones(size)<<half,
		inputs: func() []uint64 {
			inputs := make([]uint64, 0, 2*m+min(uint64(step.J), 1)*m*m)
			for code := range m {
				inputs = append(inputs, m|marker|code<<half, m&^marker|(code|marker)<<half)
				for other := range m {
					if step.J > 0 && other != code {
						inputs = append(inputs, other|code<<half)
					}
				}
			}
			return inputs
		},
		act: func(input uint64, out []term) []term {
			if blockJ := input >> half; blockJ&marker != 0 {
				input = blockJ&^marker | m<<half
			}
			return append(out, term{input, 1})
		},
	}
}

// eachAssignment expects one contract on every assignment block in turn.
func (c *blockCheck) eachAssignment(k *contract, s ansatz.Stage) error {
	for position := range c.encoding.Customers {
		roles := span(nil, c.encoding.AssignBit(position, 0), c.encoding.AssignBits())
		if c.inLastLayer(s) {
			c.close(roles)
		}
		if err := c.expect(k, roles, func() string { return fmt.Sprintf("%v: the vehicle at position %d", s, position) }); err != nil {
			return err
		}
	}
	return nil
}

// checkHamming expects exp(−iτ(J − 1)) on each block, where J is the K × K matrix of ones.
func (c *blockCheck) checkHamming(s ansatz.Stage) error {
	c.begin("Hamming walk", gadgetBound)
	codes := float64(c.encoding.Vehicles)
	tau := s.Angle / (float64(c.encoding.Customers) * (codes - 1))
	across := (cmplx.Rect(1, -codes*tau) - 1) / complex(codes, 0)
	return c.eachAssignment(&contract{
		fields: []field{{"code", c.encoding.AssignBits()}}, live: ones(c.encoding.AssignBits()),
		inputs: between(0, uint64(codes)), angle: codes * tau,
		act: func(input uint64, out []term) []term {
			for code := range uint64(codes) {
				out = append(out, term{code, across})
			}
			out[input].amplitude++
			return out
		},
	}, s)
}

func (c *blockCheck) checkTrotter(s ansatz.Stage) error {
	c.begin("transposition walk", gadgetBound)
	n, size := c.encoding.Customers, c.encoding.PermBits()
	contracts := map[float64]*contract{}
	var roles []circuit.Qubit
	var done float64
	left := make([]int, n) // in the last layer: how many factors each block has still to meet
	if c.inLastLayer(s) {
		for factor := range s.Walk.Factors(n) {
			left[factor.I]++
			left[factor.J]++
		}
	}
	for factor := range s.Walk.Factors(n) {
		k := contracts[factor.Weight]
		if k == nil {
			k = partialSwap(size, s.Angle*factor.Weight)
			contracts[factor.Weight] = k
		}
		roles = span(span(roles[:0], factor.I*size, size), factor.J*size, size)
		for i, position := range [2]int{factor.I, factor.J} {
			if left[position]--; left[position] == 0 {
				c.close(roles[i*size:][:size])
			}
		}
		if err := c.expect(k, roles, func() string {
			return fmt.Sprintf("%v: the partial swap of positions %d and %d", s, factor.I, factor.J)
		}); err != nil {
			return err
		}
		if done += factor.Weight; c.tally.calls%1024 == 0 {
			c.advance(min(done, 1))
		}
	}
	return nil
}

// partialSwap returns exp(−iθ·SWAP) on two blocks that differ. Its inputs are products of Bell
// pairs, one for each pair of qubits: these span the same space as the codes, and each is an
// eigenvector, with a factor −1 for each singlet.
func partialSwap(size int, theta float64) *contract {
	phases := [2]complex128{cmplx.Rect(1, -theta), cmplx.Rect(1, theta)}
	k := &contract{
		fields: []field{{"Bell signs", size}, {"Bell differences", size}}, live: ones(2 * size),
		inputs: between(1<<size, 1<<(2*size)), angle: theta, plain: func() *contract { return plainPartialSwap(size, theta) },
		act: func(input uint64, out []term) []term {
			return append(out, term{input, phases[bits.OnesCount64(input&(input>>size))%2]})
		},
	}
	for q := range circuit.Qubit(size) {
		k.basis = append(k.basis, circuit.H.On(q), circuit.CX.On(q, q+circuit.Qubit(size)))
	}
	return k
}

// plainPartialSwap is partialSwap on the codes themselves, which is slower to follow.
func plainPartialSwap(size int, theta float64) *contract {
	swapped := func(input uint64) uint64 { return input>>size | input&ones(size)<<size }
	return &contract{
		angle: theta,
		inputs: func() []uint64 {
			return slices.DeleteFunc(between(0, 1<<(2*size))(), func(input uint64) bool { return input == swapped(input) })
		},
		act: func(input uint64, out []term) []term {
			stay, cross := term{input, complex(math.Cos(theta), 0)}, term{swapped(input), complex(0, -math.Sin(theta))}
			if cross.bits < stay.bits {
				return append(out, cross, stay)
			}
			return append(out, stay, cross)
		},
	}
}
