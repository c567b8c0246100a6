package shots

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"qwoac/internal/textfile"
)

const decimalDigits = "0123456789"

// tupleDigits leaves only the bits of "(0, 1)", "[0, 1]" or "[Zero, One]", once in lower case.
var tupleDigits = strings.NewReplacer("(", "", ")", "", "[", "", "]", "", ",", "", " ", "",
	"zero", "0", "one", "1", "false", "0", "true", "1")

// addOutcome is the adder for an outcome in any notation.
func (c *collector) addOutcome(text string, weight float64) error {
	text = strings.ToLower(strings.TrimSpace(text))
	switch digits := strings.ReplaceAll(text, " ", ""); {
	case strings.HasPrefix(text, "0x"):
		return c.addHexadecimal(text, weight)
	case strings.HasPrefix(text, "0b") && len(text) > 2:
		return c.bareAs(number)(c.pad(digits[2:]), weight)
	case strings.HasPrefix(text, "(") || strings.HasPrefix(text, "["):
		return c.bareAs(tuple)(tupleDigits.Replace(text), weight)
	case digits != text && consistsOf(digits, "01"), text == "": // Qiskit parts registers with spaces
		return c.bareAs(bitString)(digits, weight)
	case consistsOf(text, decimalDigits):
		c.numerals = append(c.numerals, numeral{text, weight})
		return nil
	}
	return fmt.Errorf("%s is neither a string of bits nor a number", textfile.Quote(text))
}

// looksLikeOutcome tells the keys of counts from the names of fields and registers.
func looksLikeOutcome(key string) bool { return strings.IndexAny(key, decimalDigits+"([") == 0 }

// pad puts back the zeros that a number has lost from its start.
func (c *collector) pad(digits string) string {
	return strings.Repeat("0", max(0, c.width()-len(digits))) + digits
}

// addHexadecimal counts one of Qiskit's raw outcomes, whose lowest bit is bit 0.
func (c *collector) addHexadecimal(text string, weight float64) error {
	value, ok := new(big.Int).SetString(text[2:], 16)
	if !ok || !consistsOf(text[2:], decimalDigits+"abcdef") {
		return fmt.Errorf("%s is not a hexadecimal number", textfile.Quote(text))
	}
	packed := value.Bytes()
	slices.Reverse(packed)
	return c.addPacked(c.placed, packed, weight)
}

// numeral is an outcome in plain digits, whose base is not yet known.
type numeral struct {
	digits string
	weight float64
}

// readNumerals counts the numerals, in the one base that suits them all.
func (c *collector) readNumerals() error {
	add, err := c.numeralAdder()
	if err != nil {
		return err
	}
	for _, n := range c.numerals {
		if err := add(n.digits, n.weight); err != nil {
			return outcomeError{err, n.digits}
		}
	}
	return nil
}

func (c *collector) numeralAdder() (adder, error) {
	some := func(is func(string) bool) bool {
		return slices.ContainsFunc(c.numerals, func(n numeral) bool { return is(n.digits) })
	}
	var (
		short      = some(func(s string) bool { return len(s) < c.width() })
		full       = some(func(s string) bool { return len(s) == c.width() })
		uneven     = some(func(s string) bool { return len(s) != len(c.numerals[0].digits) })
		zeroFirst  = some(func(s string) bool { return len(s) > 1 && s[0] == '0' })
		pastOne    = some(func(s string) bool { return !consistsOf(s, "01") })
		tooLarge   = some(func(s string) bool { return parseDecimal(s, c.decimalWidth()) == nil })
		bitStrings = c.bareAs(bitString)
	)
	unpadded := func(digits string, weight float64) error { return bitStrings(c.pad(digits), weight) }
	switch {
	case c.Keys == Binary:
		return unpadded, nil
	case c.Keys == Decimal:
		return c.addDecimal, nil
	case zeroFirst, !short, full && pastOne: // bit strings, with or without a fault
		return bitStrings, nil
	case pastOne, c.From == IonQ && !tooLarge:
		c.doubt("", "the outcomes are read as decimal numbers, not as bits")
		return c.addDecimal, nil
	case !tooLarge:
		return nil, Doubt{fmt.Sprintf("outcomes such as %s could be decimal or binary numbers, or have the wrong width: the circuit measures %d bits",
			textfile.Quote(c.numerals[len(c.numerals)-1].digits), c.width()), OptionKeys}
	case uneven:
		c.doubt("", "the outcomes differ in length, and are read as bits that have lost their leading zeros")
		return unpadded, nil
	}
	return bitStrings, nil // of a narrower circuit
}

// decimalWidth returns how many bits a decimal outcome can have. IonQ's cover the work qubits too.
func (c *collector) decimalWidth() int {
	if c.From == IonQ {
		return max(c.Qubits, c.width())
	}
	return c.width()
}

// parseDecimal returns the value of some digits, or nil if it needs more bits than those given.
func parseDecimal(digits string, bits int) *big.Int {
	if len(strings.TrimLeft(digits, "0")) > bits { // before parsing, whose time is quadratic
		return nil
	}
	if value, _ := new(big.Int).SetString(digits, 10); value.BitLen() <= bits {
		return value
	}
	return nil
}

func (c *collector) addDecimal(digits string, weight float64) error {
	value := parseDecimal(digits, c.decimalWidth())
	if value == nil {
		err := Doubt{Text: fmt.Sprintf("the counts have the wrong width: the decimal outcome %s needs more than the circuit's %d bits",
			textfile.Quote(digits), c.decimalWidth())}
		if parseDecimal(digits, c.Qubits) != nil {
			err.Text, err.SettledBy = err.Text+", unless it is IonQ's and holds the work qubits too", OptionFrom
		}
		return err
	}
	if c.From != IonQ {
		return c.bareAs(number)(c.pad(value.Text(2)), weight)
	}
	packed := make([]byte, (c.width()+7)/8)
	for bit, qubit := range c.Measured {
		packed[bit/8] |= byte(value.Bit(qubit)) << (bit % 8)
	}
	return c.addPacked(c.placed, packed, weight)
}
