package synth

import (
	"slices"

	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// censusMayPay reports whether a census can stand in for the sort. With three vehicles every position
// meets 2n sums, and on a device bringing them together costs more than the census saves.
func (b *phaseBuilder) censusMayPay() bool {
	return b.canTabulateRosters() && (b.Vehicles == 2 || b.Spreads())
}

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
		questions := planQuestions(n, evenOnly)
		for i, sum := range c.sums(questions) {
			sets, sums = append(sets, questions[i].set), append(sums, sum)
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
	// steps holds the first position's relative vehicle, and then the change from each position to the next.
	steps []logic.Word
}

func (b *phaseBuilder) newCensus() *census {
	c := &census{b, []logic.Word{b.BorrowWord(b.AssignBits())}}
	for j := range b.Customers - 1 {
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

// sums returns, for each question, the XOR of its customers' vehicles. It takes one position at a time,
// which routes better than one question at a time.
//
// Each bit of a sum is the target of a row of Margolus gates, one for each position. Such a gate begins
// and ends with a CX from the vehicle's bit, and where two meet, one CX from the step between them
// does for both. So a position costs two CX and not three.
func (c *census) sums(questions []question) []logic.Word {
	sums := make([]logic.Word, len(questions))
	for k := range sums {
		sums[k] = c.BorrowWord(c.AssignBits())
		for i, target := range sums[k] {
			c.Add(circuit.SX.On(target), circuit.T.On(target), circuit.CX.On(c.steps[0][i], target))
		}
	}
	for j, step := range c.steps[1:] {
		block := c.customer(j)
		for k, q := range questions {
			if q.bit == len(block) {
				block = append(block, c.Borrow())
			}
			q.ask(c.Builder, block)
			for i, target := range sums[k] {
				c.Add(circuit.T.On(target), circuit.CX.On(block[q.bit], target), circuit.Tdg.On(target), circuit.CX.On(step[i], target))
			}
		}
	}
	for k, q := range questions {
		for _, target := range sums[k] {
			c.Add(circuit.Tdg.On(target), circuit.SXdg.On(target))
		}
		if q.set.odd() { // each of its customers lacks the last position's vehicle
			c.Xor(c.vehicle(c.Customers-1), sums[k])
		}
	}
	return sums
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

func (q question) ask(b *logic.Builder, block logic.Word) {
	if p := q.product; p != nil {
		b.Around(func() { b.XorConst(block, (1-p.value)<<p.second) }, func() { b.Toffoli(block[p.first], block[p.second], block[q.bit]) })
	}
	if q.negated {
		b.X(block[q.bit])
	}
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
