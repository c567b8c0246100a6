package synth

import (
	"slices"

	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// addLoadsByCensus applies the penalty with no sort. For a set of customers, the XOR of their vehicles
// is a sum over the positions: the vehicle there, if the customer there is in the set. The sums for n
// independent sets tell who is on which vehicle, and that is all that a table of rosters needs.
func (b *phaseBuilder) addLoadsByCensus(plan *loadPlan) {
	n, fleet := b.Customers, plan.instance.Fleet
	// Exchanging two vehicles changes only the sums of odd sets. If that changes no penalty, they are not needed.
	evenOnly := b.Vehicles == 2 && fleet[0].Capacity == fleet[1].Capacity
	var sets []customerSet
	var sums []logic.Word
	b.Section("census", "add up the vehicles of some sets of customers")
	compute := b.Record(func() {
		c := b.newCensus()
		if !evenOnly || !everyone(n).odd() {
			sets, sums = append(sets, everyone(n)), append(sums, c.sumOfAll())
		}
		for _, q := range planQuestions(n, evenOnly) {
			sets, sums = append(sets, q.set), append(sums, c.sum(q))
		}
	})
	b.addRosterTables(plan, sets, sums)
	b.UndoSections(compute)
	b.ReleaseAll()
}

// census adds up vehicles. It counts each relative to the last position's, so that position need not
// be asked. It leaves garbage and signs, and must be undone.
type census struct {
	*phaseBuilder
	blocks []logic.Word // of all positions but the last
	// steps holds the first position's relative vehicle, and then the change from each position to the next.
	steps []logic.Word
}

func (b *phaseBuilder) newCensus() *census {
	last := b.Customers - 1
	c := &census{phaseBuilder: b, blocks: b.customerBlocks()[:last], steps: []logic.Word{b.BorrowWord(b.AssignBits())}}
	for j := range last {
		b.Xor(b.vehicle(j+1), b.vehicle(j))
		c.steps = append(c.steps, b.vehicle(j))
	}
	for _, change := range c.steps[1:] {
		b.Xor(change, c.steps[0])
	}
	return c
}

// sumOfAll returns the XOR of all the vehicles.
func (c *census) sumOfAll() logic.Word {
	sum := c.BorrowWord(c.AssignBits())
	for j := 0; j < c.Customers; j += 2 { // a change is the XOR of two, and the last position still has its own
		c.Xor(c.vehicle(j), sum)
	}
	return sum
}

// sum returns the XOR of the vehicles of a question's customers.
func (c *census) sum(q question) logic.Word {
	answers := make(logic.Word, len(c.blocks))
	for j := range c.blocks {
		if q.bit == len(c.blocks[j]) {
			c.blocks[j] = append(slices.Clip(c.blocks[j]), c.Borrow())
		}
		block := c.blocks[j]
		if answers[j] = block[q.bit]; q.product != nil {
			q.product.add(c.Builder, block, answers[j])
		}
		if q.negated {
			c.X(answers[j])
		}
	}
	sum := c.BorrowWord(c.AssignBits())
	for i, target := range sum {
		var steps logic.Word
		for _, step := range c.steps {
			steps = append(steps, step[i])
		}
		addProducts(c.Builder, steps, answers, target)
	}
	if q.set.odd() {
		c.Xor(c.vehicle(c.Customers-1), sum)
	}
	return sum
}

// addProducts adds Σ guard[j]·factors[j] to a target, but for signs, in two CX a product. The guards are
// given by their steps from 0 and back to 0: guard[j] is the XOR of steps[0] … steps[j].
//
// This is a row of Margolus gates. Each begins and ends with a CX from its guard, and where two meet,
// one CX from the step between their guards does for both.
func addProducts(b *logic.Builder, steps, factors logic.Word, target circuit.Qubit) {
	b.Add(circuit.SX.On(target), circuit.T.On(target), circuit.CX.On(steps[0], target))
	for j, factor := range factors {
		b.Add(circuit.T.On(target), circuit.CX.On(factor, target), circuit.Tdg.On(target), circuit.CX.On(steps[j+1], target))
	}
	b.Add(circuit.Tdg.On(target), circuit.SXdg.On(target))
}

// question is a set of customers, and how one bit of a permutation block is made to say whether its
// customer is in the set. The block is changed in place, and stays so for the next question.
type question struct {
	set     customerSet
	bit     int
	product *product // what is added to the bit; nil if it will do as it is
	negated bool     // it is then flipped
}

// product is 1 where one bit of a block is 1 and another has a given value.
type product struct{ first, second, value int }

func (p product) add(b *logic.Builder, block logic.Word, target circuit.Qubit) {
	b.Around(func() { b.XorConst(block[p.second:][:1], ^p.value) }, func() { b.Toffoli(block[p.first], block[p.second], target) })
}

// planQuestions returns questions whose sets, with that of everyone, span all the sets or all the even ones.
func planQuestions(n int, evenOnly bool) []question {
	// Changes in place keep the sets even if n is a power of two, so an odd one then takes one more bit.
	bitSets := make([]customerSet, stopCode(n).bits())
	for u := range n {
		for i := range bitSets {
			bitSets[i] |= customerSet(u>>i&1) << u
		}
	}
	p := questionPlanner{all: everyone(n), evenOnly: evenOnly, wanted: n - 1}
	if evenOnly && !p.all.odd() {
		p.wanted--
	}
	return p.extend(nil, bitSets, []customerSet{0, p.all})
}

type questionPlanner struct {
	all      customerSet
	evenOnly bool
	wanted   int
}

// extend searches depth first for the rest of the questions, given the set that each bit of a block
// now stands for, and the span of the sets so far. It returns nil at a dead end.
func (p questionPlanner) extend(asked []question, bitSets, span []customerSet) []question {
	if len(asked) == p.wanted {
		return asked
	}
	for _, q := range nextQuestions(bitSets) {
		if q.set.odd() && p.all.odd() {
			q.set, q.negated = p.all&^q.set, true
		}
		if p.evenOnly && q.set.odd() || slices.Contains(span, q.set) {
			continue
		}
		changed, wider := slices.Clone(bitSets), slices.Clone(span)
		changed[q.bit] = q.set
		for _, set := range span {
			wider = append(wider, set^q.set)
		}
		if all := p.extend(append(slices.Clip(asked), q), changed, wider); all != nil {
			return all
		}
	}
	return nil
}

// nextQuestions lists what a block can answer as it is, and then what it can after one Toffoli.
func nextQuestions(bitSets []customerSet) (questions []question) {
	for bit, set := range bitSets {
		questions = append(questions, question{set: set, bit: bit})
	}
	for bit, set := range bitSets {
		for x, first := range bitSets {
			for y, second := range bitSets {
				if x == y || x == bit || y == bit || second == 0 {
					continue
				}
				for value, members := range [2]customerSet{first &^ second, first & second} {
					if members != 0 {
						questions = append(questions, question{set: set ^ members, bit: bit, product: &product{x, y, value}})
					}
				}
			}
		}
	}
	return questions
}
