package shots

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"qwoac/internal/textfile"
)

// register is the name that our circuits give their classical bits.
const register = "c"

// Read reads the results of a circuit that measures qubits[i] into classical bit i. The producer
// matters only for bare bit strings: every other shape shows its bit order. The name is for errors.
func Read(r io.Reader, name string, qubits []int, from Producer) (Counts, error) {
	if !slices.Contains(Producers, from) {
		return Counts{}, fmt.Errorf("--from must be qiskit, ibm, braket or cirq, not %q", from)
	}
	text, err := textfile.Read(r, name)
	if err != nil {
		return Counts{}, err
	}
	document, err := parse(name, text)
	if err != nil {
		return Counts{}, err
	}
	c := &collector{Counts: Counts{Of: map[Outcome]int64{}}, qubits: qubits}
	if err := c.read(document, c.order(from.leftmostFirst())); err != nil {
		line := 0
		if at, ok := errors.AsType[outcomeError](err); ok {
			if offset := strings.Index(text, `"`+at.outcome+`"`); offset >= 0 {
				line = textfile.LineAt(text, offset)
			}
		}
		return Counts{}, textfile.Errorf(name, line, "%w", err)
	}
	if c.Shots == 0 {
		return Counts{}, textfile.Errorf(name, 0, "the file holds no shots")
	}
	return c.Counts, nil
}

// outcomeError is a fault at an outcome, whose text helps to find the line.
type outcomeError struct {
	error
	outcome string
}

// parse takes JSON, or the dictionary or Counter that Python prints.
func parse(name, text string) (document any, err error) {
	const mostValues = 16 << 20
	switch {
	case strings.TrimSpace(text) == "":
		return nil, textfile.Errorf(name, 0, "the file is empty")
	case strings.Count(text, ",") > mostValues:
		return nil, textfile.Errorf(name, 0, "the file holds more than %d values: save counts in place of single shots", mostValues)
	case !strings.Contains(text, `"`):
		if inner, ok := strings.CutPrefix(strings.TrimSpace(text), "Counter("); ok {
			text = strings.TrimSuffix(inner, ")")
		}
		text = strings.ReplaceAll(text, "'", `"`)
	}
	err = textfile.UnmarshalJSON(name, text, &document)
	return document, err
}

type object = map[string]any

// first returns the value of the first of the keys that an object has, or nil.
func first(o object, keys ...string) any {
	for _, key := range keys {
		if o[key] != nil {
			return o[key]
		}
	}
	return nil
}

// read finds the shots in a value, through whatever a toolkit wraps them in. The order is that of
// any bit strings in it.
func (c *collector) read(value any, order []int) error {
	switch value := value.(type) {
	case []any:
		return c.readList(value, order)
	case object:
		return c.readObject(value, order)
	}
	return errors.New(`expected counts such as {"0110": 25}, a list of shots, or a saved result`)
}

func (c *collector) readObject(o object, order []int) error {
	switch {
	case o["__type__"] == "ndarray":
		return c.readBooleanArray(o)
	case o["__type__"] != nil:
		return c.read(o["__value__"], order)
	case o["cirq_type"] != nil:
		return c.readCirqResult(o)
	case first(o, "measuredQubits", "measured_qubits", "measurements", "measurementCounts", "measurement_counts",
		"measurementProbabilities", "measurement_probabilities") != nil:
		return c.readBraket(o)
	case o[register+"_0"] != nil:
		return c.readColumns(o)
	}
	sizes := o
	if header, ok := o["header"].(object); ok {
		sizes = header
	}
	if width, ok := first(sizes, "num_bits", "memory_slots").(float64); ok {
		if err := c.checkWidth(int(width)); err != nil {
			return err
		}
		order = c.order(false) // only Qiskit states a width
	}
	if o["array"] != nil {
		return c.readBitArray(o["array"])
	}
	if inner := first(o, "results", "pub_results"); inner != nil {
		return c.read(inner, c.order(false))
	}
	if inner := first(o, "counts", "memory", "samples", "data", "fields", register); inner != nil {
		return c.read(inner, order)
	}
	// What is left is counts, or registers of which none has our name.
	for key, inner := range o {
		if _, isRegister := inner.(object); isRegister && len(o) == 1 && strings.Trim(key, "01") != "" {
			return c.read(inner, order)
		}
	}
	return c.readCounts(o, order, func(count float64) float64 { return count })
}

// readCounts reads outcomes with their counts, or with numbers that toCount turns into counts.
func (c *collector) readCounts(o object, order []int, toCount func(float64) float64) error {
	c.Sets++
	for _, text := range slices.Sorted(maps.Keys(o)) {
		number, isNumber := o[text].(float64)
		var err error
		switch count := toCount(number); {
		case !isNumber && !strings.HasPrefix(text, "0") && !strings.HasPrefix(text, "1"):
			err = fmt.Errorf("found the key %s, but no counts and no register named %q", textfile.Quote(text), register)
		case !isNumber:
			err = fmt.Errorf("the count of %s is not a number", textfile.Quote(text))
		case count < 0 || count != math.Trunc(count):
			err = fmt.Errorf("the count of %s is %v, which is not a whole number of shots", textfile.Quote(text), number)
		default:
			err = c.addText(text, order, int64(min(count, 2*maxShots)))
		}
		if err != nil {
			return outcomeError{err, text}
		}
	}
	return nil
}

// readList reads a list of shots, or a list of sets of shots.
func (c *collector) readList(list []any, order []int) error {
	if len(list) == 0 {
		return nil
	}
	if _, isRow := digits(list[0]); isRow {
		return c.readRows(list, c.order(true))
	}
	if _, isText := list[0].(string); isText {
		c.Sets++
	}
	for _, item := range list {
		if text, ok := item.(string); ok {
			if err := c.addText(text, order, 1); err != nil {
				return outcomeError{err, text}
			}
		} else if err := c.read(item, order); err != nil {
			return err
		}
	}
	return nil
}

// readRows reads shots that are each a list of bits.
func (c *collector) readRows(rows []any, order []int) error {
	c.Sets++
	for shot, row := range rows {
		text, ok := digits(row)
		if !ok {
			return fmt.Errorf("shot %d is not a list of bits", shot+1)
		}
		if err := c.addDigits(text, order, 1); err != nil {
			return err
		}
	}
	return nil
}

// digits turns a list of bits, each a number, a Boolean or a string, into 0s and 1s.
func digits(value any) (string, bool) {
	list, ok := value.([]any)
	text := make([]byte, len(list))
	for i, bit := range list {
		switch bit {
		case 0.0, false, "0":
			text[i] = '0'
		case 1.0, true, "1":
			text[i] = '1'
		default:
			return "", false
		}
	}
	return string(text), ok
}

// convert fills a typed value from a part of the document.
func convert(part, typed any) bool {
	text, err := json.Marshal(part)
	return err == nil && json.Unmarshal(text, typed) == nil
}
