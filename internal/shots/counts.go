// Package shots reads measurement results, as the common toolkits save them, and turns them into
// routes.
package shots

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"qwoac/internal/textfile"
)

// maxShots keeps every sum of counts exact.
const maxShots = 1 << 53

// Outcome is the classical register after one shot: its bits packed into bytes, low bit first,
// without trailing zero bytes.
type Outcome string

// Bit reports whether classical bit i is 1.
func (o Outcome) Bit(i int) bool { return i/8 < len(o) && o[i/8]>>(i%8)&1 == 1 }

// Counts says how often each outcome was measured.
type Counts struct {
	Of    map[Outcome]int64
	Shots int64
	Sets  int // how many circuits or parameter sets were merged
}

// Producer is the toolkit that wrote bare bit strings, which do not show their own order.
type Producer string

// The producers.
const (
	Qiskit Producer = "qiskit" // bit 0 is rightmost
	IBM    Producer = "ibm"    // the same
	Braket Producer = "braket" // bit 0 is leftmost
	Cirq   Producer = "cirq"   // the same
)

// Producers lists them all.
var Producers = []Producer{Qiskit, IBM, Braket, Cirq}

func (p Producer) leftmostFirst() bool { return p == Braket || p == Cirq }

// collector adds up outcomes for a circuit that measures qubits[i] into classical bit i.
type collector struct {
	Counts
	qubits []int
}

func (c *collector) width() int { return len(c.qubits) }

func (c *collector) checkWidth(found int) error {
	if found != c.width() {
		return fmt.Errorf("the counts have the wrong width: %d bits a shot, but the circuit measures %d", found, c.width())
	}
	return nil
}

// add counts an outcome whose bytes come low byte first.
func (c *collector) add(packed []byte, count int64) error {
	outcome := Outcome(strings.TrimRight(string(packed), "\x00"))
	if last := len(outcome) - 1; last >= 0 {
		if needed := 8*last + bits.Len8(outcome[last]); needed > c.width() {
			return fmt.Errorf("the counts have the wrong width: an outcome needs %d bits, but the circuit measures %d", needed, c.width())
		}
	}
	if count > maxShots-c.Shots {
		return errors.New("the counts add up to more than 2^53 shots")
	}
	if count > 0 {
		c.Of[outcome] += count
		c.Shots += count
	}
	return nil
}

// addDigits counts an outcome written as 0s and 1s. Digit j is classical bit order[j].
func (c *collector) addDigits(digits string, order []int, count int64) error {
	if strings.Trim(digits, "01") != "" {
		return fmt.Errorf("%s is neither a string of bits nor a hexadecimal number that starts with 0x", textfile.Quote(digits))
	}
	if err := c.checkWidth(len(digits)); err != nil {
		return err
	}
	packed := make([]byte, (c.width()+7)/8)
	for j, bit := range order {
		packed[bit/8] |= (digits[j] - '0') << (bit % 8)
	}
	return c.add(packed, count)
}

// addText counts an outcome written in bits, with or without spaces, or in hexadecimal.
func (c *collector) addText(text string, order []int, count int64) error {
	digits, isHex := strings.CutPrefix(strings.ToLower(text), "0x")
	if !isHex {
		return c.addDigits(strings.ReplaceAll(strings.TrimPrefix(text, "0b"), " ", ""), order, count)
	}
	packed, err := hex.DecodeString(strings.Repeat("0", len(digits)%2) + digits)
	if err != nil || digits == "" {
		return fmt.Errorf("%s is not a hexadecimal number", textfile.Quote(text))
	}
	slices.Reverse(packed)
	return c.add(packed, count)
}

// order returns the classical bit of each digit of a bit string.
func (c *collector) order(leftmostFirst bool) []int {
	order := make([]int, c.width())
	for i := range order {
		order[i] = i
	}
	if !leftmostFirst {
		slices.Reverse(order)
	}
	return order
}

// orderOfQubits is order for digits that follow a list of qubits.
func (c *collector) orderOfQubits(measured []int) ([]int, error) {
	if err := c.checkWidth(len(measured)); err != nil {
		return nil, err
	}
	bitOf := make(map[int]int, c.width())
	for bit, qubit := range c.qubits {
		bitOf[qubit] = bit
	}
	order := make([]int, len(measured))
	for j, qubit := range measured {
		bit, ok := bitOf[qubit]
		if !ok {
			return nil, fmt.Errorf("the measured qubits are not the circuit's: qubit %d is listed twice, or the circuit does not measure it", qubit)
		}
		order[j] = bit
		delete(bitOf, qubit)
	}
	return order, nil
}
