package shots

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// notation is a way to write an outcome that does not show where bit 0 is.
type notation int

const (
	bitString   notation = iota // "011"
	number                      // 3 or "0b11"
	tuple                       // the key "(0, 1, 1)"
	row                         // the shot [0, 1, 1]
	registerRow                 // the same, under the name of its register
	notationCount
)

// order is a way to give the digits of an outcome to the classical bits.
type order int

const (
	bitZeroFirst order = iota
	bitZeroLast
	byQubit // the lowest measured qubit first
)

func (o order) String() string {
	return [...]string{"bit 0 leftmost", "bit 0 rightmost", "the lowest qubit leftmost"}[o]
}

// places returns the classical bit of each digit, if bit i reads qubit measured[i].
func (o order) places(measured []int) []int {
	places := make([]int, len(measured))
	for j := range places {
		places[j] = j
	}
	switch o {
	case bitZeroLast:
		slices.Reverse(places)
	case byQubit:
		slices.SortFunc(places, func(a, b int) int { return cmp.Compare(measured[a], measured[b]) })
	}
	return places
}

// orderOf returns where a producer puts bit 0.
func (p Producer) orderOf(n notation) order {
	switch {
	case p == Qiskit,
		p == IBM && n != registerRow, // which is the shape of the Executor's results
		(p == Quantinuum || p == IonQ) && (n == bitString || n == number):
		return bitZeroLast
	}
	return bitZeroFirst
}

// usualOrder returns the likeliest order when no producer is named, and whether it can be relied on.
func usualOrder(n notation, target string) (usual order, reliable bool) {
	switch family, _, _ := strings.Cut(target, "-"); n {
	case bitString:
		if family == "braket" || family == "qir" { // Selene's order; a service may have another
			return bitZeroFirst, family == "braket"
		}
		return bitZeroLast, family == "ibm"
	case number:
		return bitZeroLast, family == "ibm"
	case row: // Qiskit's rows come in both orders
		return bitZeroFirst, family == "braket" || family == "quantinuum"
	case registerRow:
		return bitZeroFirst, family == "quantinuum"
	}
	return bitZeroFirst, true
}

// reading is some outcomes in one order.
type reading struct {
	order
	written        weights // with the first digit as bit 0
	digitOf        []int   // by classical bit
	valid, invalid float64
}

func (c *collector) readIn(o order, written weights) reading {
	r := reading{order: o, written: written, digitOf: make([]int, c.width())}
	for digit, bit := range o.places(c.Measured) {
		r.digitOf[bit] = digit
	}
	for outcome, weight := range written {
		if _, valid := c.Encoding.Decode(func(bit int) bool { return outcome.Bit(r.digitOf[bit]) }); valid {
			r.valid += weight
		} else {
			r.invalid += weight
		}
	}
	return r
}

// place returns a written outcome with every bit in its place.
func (r reading) place(written Outcome) Outcome {
	packed := make([]byte, (len(r.digitOf)+7)/8)
	for bit, digit := range r.digitOf {
		if written.Bit(digit) {
			packed[bit/8] |= 1 << (bit % 8)
		}
	}
	return trim(packed)
}

// agrees reports whether another order makes no difference.
func (r reading) agrees(other reading) bool {
	for written := range r.written {
		if r.place(written) != other.place(written) {
			return false
		}
	}
	return true
}

func (r reading) percentValid() float64 { return 100 * r.valid / (r.valid + r.invalid) }

// lead returns by how many standard deviations one reading has more valid shots than another.
// Probabilities, whose sample is unknown, weigh as a hundred shots.
func (c *collector) lead(r, other reading) float64 {
	lead := (r.valid - other.valid) / math.Sqrt(max(r.valid+other.valid, math.SmallestNonzeroFloat64))
	if c.probabilities {
		return lead * math.Sqrt(100)
	}
	return lead
}

// farAhead reports whether a reading leads by more than chance can explain, and by more than biased
// noise does: that gives one order a few more valid shots however many are taken.
func (c *collector) farAhead(r, other reading) bool {
	return c.lead(r, other) > 5 && r.valid > 1.5*other.valid
}

// confirmed reports whether the shots bear out a reading that was the likelier one anyway.
func (c *collector) confirmed(r, other reading) bool {
	return c.lead(r, other) > 3 || r.invalid == 0 && other.invalid > 0 || r.agrees(other)
}

// placeBits settles the order of the bare outcomes, and adds them to those that showed theirs.
func (c *collector) placeBits() {
	if stated, reversed := c.readIn(bitZeroFirst, c.placed), c.readIn(bitZeroLast, c.placed); c.farAhead(reversed, stated) {
		c.doubt("", "%.4g%% of the shots are valid in the order that the file states, but %.4g%% with their bits in the other order: check how it was saved",
			stated.percentValid(), reversed.percentValid())
	}
	for n, outcomes := range c.bare {
		if len(outcomes) > 0 {
			chosen := c.choose(notation(n), outcomes)
			for written, weight := range outcomes {
				c.placed[chosen.place(written)] += weight
			}
		}
	}
}

// choose returns the reading of some bare outcomes, and notes any doubt about it.
func (c *collector) choose(n notation, outcomes weights) reading {
	from, settledBy := c.From, OptionFrom
	if n == bitString && c.shown != "" {
		from, settledBy = c.shown, ""
	}
	usual, reliable := usualOrder(n, c.Target)
	if from != "" {
		usual, reliable = from.orderOf(n), true
	}
	chosen, other := c.readIn(bitZeroFirst, outcomes), c.readIn(bitZeroLast, outcomes)
	if from == Braket || from == "" && strings.HasPrefix(c.Target, "braket") {
		chosen = c.chooseForBraket(chosen, outcomes)
	}
	if usual == bitZeroLast {
		chosen, other = other, chosen
	}
	switch {
	case c.farAhead(other, chosen) && from == "":
		c.doubt(settledBy, "the shots are read with %v, as %.4g%% are then valid, against %.4g%% with %v",
			other.order, other.percentValid(), chosen.percentValid(), chosen.order)
		return other
	case c.farAhead(other, chosen):
		c.doubt(settledBy, "%.4g%% of the shots are valid with %v, but %.4g%% with their bits in the other order",
			chosen.percentValid(), chosen.order, other.percentValid())
	case !reliable && !c.confirmed(chosen, other):
		c.doubt(settledBy, "the bit order is a guess, as neither the file nor the circuit tells it: the shots are read with %v (%.4g%% valid), but could have %v (%.4g%% valid)",
			chosen.order, chosen.percentValid(), other.order, other.percentValid())
	}
	return chosen
}

// chooseForBraket decides between Braket's two orders, which differ for a routed circuit. Its
// simulator goes by classical bit, but a machine need not.
func (c *collector) chooseForBraket(byBit reading, outcomes weights) reading {
	const advice = "save measured_qubits with them to be sure"
	switch sorted := c.readIn(byQubit, outcomes); {
	case c.farAhead(sorted, byBit):
		c.doubt("", "Braket's outcomes are taken to go by qubit, as %.4g%% are then valid, against %.4g%% by classical bit: %s",
			sorted.percentValid(), byBit.percentValid(), advice)
		return sorted
	case !c.confirmed(byBit, sorted):
		c.doubt("", "Braket's outcomes are taken to go by classical bit (%.4g%% valid), but could go by qubit (%.4g%% valid): %s",
			byBit.percentValid(), sorted.percentValid(), advice)
	}
	return byBit
}
