package verify

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
)

// preparation makes the contracts of an ansatz.Preparation, with one for each shape of step.
type preparation struct {
	*ansatz.Preparation
	reflection ansatz.Reflection
	shuffler   shuffler
	contracts  map[ansatz.PrepStep]*contract
}

func newPreparation(problem ansatz.Problem) *preparation {
	steps := problem.Preparation()
	return &preparation{
		Preparation: steps, reflection: steps.Reflection(), contracts: map[ansatz.PrepStep]*contract{},
		shuffler: shuffler{Encoding: steps.Encoding, chooses: map[[2]int]*contract{}},
	}
}

func (c *blockCheck) checkCanonical(s ansatz.Stage) error {
	c.begin("start state", gadgetBound)
	for step := range c.preparation.Steps() {
		c.advanceTo(step, 0, 1)
		if step.BeginsRound() {
			c.findLane()
		}
		k, roles := c.preparation.contract(step)
		if err := c.expectOnce(k, c.inLane(roles), func() string { return fmt.Sprintf("%v: %v", s, step) }); err != nil {
			return err
		}
	}
	return nil
}

// advanceTo shows the progress of a pass over the preparation, which spans this part of its stage.
func (c *blockCheck) advanceTo(step ansatz.PrepStep, from, to float64) {
	if step.M > 0 && step.J == 1 {
		c.advance(from + (to-from)*math.Pow(float64(step.M)/float64(c.encoding.Customers), 2))
	}
}

// expectOnce is expect for a contract that is kept for later stages. All their inputs would not fit in memory.
func (c *blockCheck) expectOnce(k *contract, roles []circuit.Qubit, name func() string) error {
	defer func() { k.held = nil }()
	return c.expect(k, roles, name)
}

// contract returns a step's contract, and its qubits, which are valid until the next call.
func (p *preparation) contract(step ansatz.PrepStep) (*contract, []circuit.Qubit) {
	shape := p.Shape(step)
	if step.Action == ansatz.ShuffleIn {
		k, roles := p.shuffler.contract(step.ShuffleStep())
		p.contracts[shape] = cmp.Or(p.contracts[shape], k)
		return p.contracts[shape], roles
	}
	registers := p.Fields(step)
	if p.contracts[shape] == nil {
		var fields packing
		for _, r := range registers {
			fields = append(fields, field{r.Name, r.Size})
		}
		p.contracts[shape] = p.newContract(step, fields)
	}
	return p.contracts[shape], ansatz.Qubits[circuit.Qubit](registers...)
}

// packing is the fields of a step, low bit first.
type packing []field

// of returns the basis state in which the fields have these values.
func (p packing) of(values ...int) (bits uint64) {
	for i, value := range slices.Backward(values) {
		bits = bits<<p[i].size | uint64(value)
	}
	return bits
}

func withChance(bits uint64, chance float64) term { return term{bits, complex(math.Sqrt(chance), 0)} }

// rule is a step as a table: what each input becomes.
type rule map[uint64][]term

// add gives an input one outcome, with a chance.
func (r rule) add(input, output uint64, chance float64) {
	if chance > 0 {
		r[input] = append(r[input], withChance(output, chance))
	}
}

// contract returns the contract of a rule on some fields.
func (r rule) contract(fields packing) *contract {
	k := &contract{
		fields: fields,
		inputs: func() []uint64 { return slices.Sorted(maps.Keys(r)) },
		act:    func(input uint64, out []term) []term { return append(out, r[input]...) },
	}
	for _, outputs := range r {
		slices.SortFunc(outputs, func(a, b term) int { return cmp.Compare(a.bits, b.bits) })
		for _, output := range outputs {
			k.live |= output.bits
		}
	}
	return k
}
