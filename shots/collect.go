package shots

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"
	"strings"

	"qwoac/internal/textfile"
	"qwoac/internal/words"
)

// maxShots keeps every sum of counts exact.
const maxShots = 1<<53 - 1

// weights gives each outcome its shots or its probability.
type weights = map[Outcome]float64

// collector adds up the outcomes of a file. Those that do not show their base or bit order wait
// until all have been seen.
type collector struct {
	Options
	bare     [notationCount]weights // by notation, with the first digit as bit 0
	placed   weights                // with every bit in its place
	numerals []numeral
	shown    Producer // who wrote the file's bit strings, if its shape tells

	total                 float64
	sets                  int // circuits or parameter sets
	counts, probabilities bool
	doubts                []Doubt
}

func newCollector(options Options) (*collector, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if options.Measured == nil {
		options.Measured = bitZeroFirst.places(make([]int, options.Encoding.DataBits()))
	}
	c := &collector{Options: options, placed: weights{}}
	for n := range c.bare {
		c.bare[n] = weights{}
	}
	return c, nil
}

func (c *collector) collect(document any) (Counts, error) {
	if err := c.read(document); err != nil {
		return Counts{}, err
	}
	if err := c.readNumerals(); err != nil {
		return Counts{}, err
	}
	switch {
	case c.total == 0:
		return Counts{}, errors.New("the file holds no shots")
	case c.total > maxShots:
		return Counts{}, errors.New("the counts add up to 2^53 shots or more")
	case c.counts && c.probabilities && c.sets > 1:
		return Counts{}, errors.New("the file mixes shots and probabilities, which cannot be added up")
	case c.sets > 1:
		c.doubt("", "the counts hold %d circuits or parameter sets, which are added up", c.sets)
	}
	c.placeBits()
	counts := Counts{Of: c.placed, Doubts: c.doubts}
	if !c.probabilities {
		counts.Shots = int64(c.total)
	}
	return counts, nil
}

func (c *collector) doubt(settledBy Option, format string, args ...any) {
	c.doubts = append(c.doubts, Doubt{fmt.Sprintf(format, args...), settledBy})
}

// beginShots notes that the shots of another circuit or parameter set follow.
func (c *collector) beginShots(sets int) { c.sets, c.counts = c.sets+sets, true }

func (c *collector) width() int { return len(c.Measured) }

func (c *collector) checkWidth(found int) error {
	if found != c.width() {
		return fmt.Errorf("the counts have the wrong width: %s a shot, but the circuit measures %d", words.Count(found, "bit"), c.width())
	}
	return nil
}

func (c *collector) checkFits(needed int) error {
	if needed > c.width() {
		return fmt.Errorf("the counts have the wrong width: an outcome needs %d bits, but the circuit measures %d", needed, c.width())
	}
	return nil
}

// addPacked counts an outcome whose bytes come low byte first.
func (c *collector) addPacked(into weights, packed []byte, weight float64) error {
	outcome := trim(packed)
	if last := len(outcome) - 1; last >= 0 {
		if err := c.checkFits(8*last + bits.Len8(outcome[last])); err != nil {
			return err
		}
	}
	if weight > 0 {
		into[outcome] += weight
		c.total += weight
	}
	return nil
}

func trim(packed []byte) Outcome { return Outcome(strings.TrimRight(string(packed), "\x00")) }

// An adder counts one outcome.
type adder func(outcome string, weight float64) error

// bareAs returns the adder for 0s and 1s whose order is not known.
func (c *collector) bareAs(n notation) adder {
	return c.digitsInto(c.bare[n], func(j int) int { return j })
}

// placedAt returns the adder for 0s and 1s of which digit j is classical bit places[j].
func (c *collector) placedAt(places []int) adder {
	return c.digitsInto(c.placed, func(j int) int { return places[j] })
}

func (c *collector) digitsInto(into weights, place func(digit int) int) adder {
	return func(digits string, weight float64) error {
		if !consistsOf(digits, "01") {
			return fmt.Errorf("%s is not a string of bits", textfile.Quote(digits))
		}
		if err := c.checkWidth(len(digits)); err != nil {
			return err
		}
		packed := make([]byte, (len(digits)+7)/8)
		for j := range len(digits) {
			packed[place(j)/8] |= (digits[j] - '0') << (place(j) % 8)
		}
		return c.addPacked(into, packed, weight)
	}
}

func consistsOf(text, characters string) bool { return strings.Trim(text, characters) == "" }

// placesOf returns the classical bit that each label names, and makes sure that each bit is named once.
func placesOf[L any](c *collector, labels []L, place func(L) (bit int, ok bool)) ([]int, error) {
	if err := c.checkWidth(len(labels)); err != nil {
		return nil, err
	}
	places, seen := make([]int, len(labels)), make([]bool, len(labels))
	for j, label := range labels {
		bit, ok := place(label)
		if !ok || bit < 0 || bit >= len(seen) || seen[bit] {
			return nil, fmt.Errorf("%s is listed twice, or the circuit does not measure it", textfile.Quote(fmt.Sprint(label)))
		}
		places[j], seen[bit] = bit, true
	}
	return places, nil
}

// histogram gives each outcome, as the file writes it, its shots or its probability.
type histogram map[string]float64

// roundingSlack is how far from 1 probabilities may add up, for having been rounded or cut off.
const roundingSlack = 0.02

// addHistogram counts a set of shots or, if its numbers are not all whole, of probabilities.
func (c *collector) addHistogram(h histogram, add adder) error {
	outcomes := slices.Sorted(maps.Keys(h))
	sum, fractional := 0.0, -1
	for i, outcome := range outcomes {
		weight := h[outcome]
		if weight < 0 {
			return outcomeError{fmt.Errorf("the count of %s is %v: save the measured counts, not mitigated quasi-probabilities",
				textfile.Quote(outcome), weight), outcome}
		}
		if sum += weight; weight != math.Trunc(weight) && fractional < 0 {
			fractional = i
		}
		if err := add(outcome, weight); err != nil {
			return outcomeError{err, outcome}
		}
	}
	if fractional < 0 {
		c.beginShots(1)
		return nil
	}
	if outcome := outcomes[fractional]; math.Abs(sum-1) > roundingSlack {
		return outcomeError{fmt.Errorf("the count of %s is %v, which is not a whole number of shots; as probabilities, the values add up to %.6g, not 1",
			textfile.Quote(outcome), h[outcome], sum), outcome}
	}
	c.sets, c.probabilities = c.sets+1, true
	return nil
}
