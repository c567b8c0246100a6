package shots

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"qwoac/internal/textfile"
)

// register is the name that our circuits give their classical bits.
const register = "c"

// wrappers are the keys under which results hold their shots. Counts come before probabilities,
// since some results have both.
var wrappers = []string{
	"results", "pub_results", "counts", "memory", "samples", "data", "fields",
	"Results", "result", "measurements", "records", "registers", "shots",
	"histogram", "probabilities", "quasi_dists",
}

// withoutShots gives advice on results that hold no shots to read, by a key that marks them.
var withoutShots = map[string]string{
	"evs":            "these are the expectation values of Qiskit's Estimator: run the Sampler",
	"statevector":    "this is a state vector: run the circuit with shots",
	"amplitudes":     "these are amplitudes: run the circuit with shots",
	"resultTypes":    "this Braket result has no measurements: run the circuit with shots",
	"programResults": "this is the index of a Braket program set: save the result of one executable",
	"solutions":      "these are solutions, not the shots of a circuit",
	"results_url":    "this is the record of an IonQ job: save what its results_url gives",
}

// first returns the value of the first of the keys that an object has, or nil.
func first(o object, keys ...string) any {
	for _, key := range keys {
		if o[key] != nil {
			return o[key]
		}
	}
	return nil
}

// head returns the first item of a list, or nil.
func head(value any) any {
	if list, _ := value.([]any); len(list) > 0 {
		return list[0]
	}
	return nil
}

// read finds the shots in a value, through whatever a toolkit wraps them in.
func (c *collector) read(value any) error { return c.readAs(row, value) }

// readAs is read with the notation of any rows that the value consists of.
func (c *collector) readAs(rows notation, value any) error {
	switch value := value.(type) {
	case []any:
		return c.readList(rows, value)
	case object:
		return c.readObject(rows, value)
	case qirOutput:
		return c.readQIROutput(value)
	}
	return errors.New(`expected counts such as {"0110": 25}, a list of shots, or a saved result`)
}

func (c *collector) readObject(rows notation, o object) error {
	_, listsBits := head(o["bits"]).([]any)
	firstShot, _ := head(o["shots"]).(object)
	switch {
	case o["__type__"] == "ndarray":
		return c.readBooleanArray(rows, o)
	case o["__type__"] != nil:
		return c.read(o["__value__"])
	case o["cirq_type"] != nil:
		return c.readCirqResult(o)
	case first(o, braketKeys...) != nil:
		return c.readBraket(o)
	case listsBits && o["qubits"] != nil:
		return c.readPytket(o)
	case o["Histogram"] != nil:
		return c.readAzure(o["Histogram"])
	case o["measurement_keys"] != nil:
		return c.readIQMCounts(o)
	case firstShot["registers"] != nil:
		return c.readIonQShots(o["shots"].([]any))
	case hasCollatedKeys(o):
		return c.readCollatedCounts(o)
	case hasColumns(o):
		return c.readColumns(o)
	}
	if err := c.noteQiskit(o); err != nil {
		return err
	}
	if o["array"] != nil {
		return c.readBitArray(o["array"])
	}
	for _, key := range wrappers {
		switch inner := o[key].(type) {
		case object, []any:
			return c.read(inner)
		}
	}
	if o[register] != nil {
		return c.readAs(registerRow, o[register])
	}
	return c.readUnwrapped(o)
}

// readUnwrapped reads counts, or the only register there is, whatever its name.
func (c *collector) readUnwrapped(o object) error {
	for _, key := range slices.Sorted(maps.Keys(withoutShots)) {
		if o[key] != nil {
			return errors.New(withoutShots[key])
		}
	}
	for key, inner := range o {
		if _, isCount := inner.(float64); len(o) == 1 && !isCount && !looksLikeOutcome(key) {
			return c.readAs(registerRow, inner)
		}
	}
	return c.readCounts(o, c.addOutcome)
}

// readCounts reads outcomes with their counts or probabilities.
func (c *collector) readCounts(value any, add adder) error {
	h, err := toHistogram(value)
	if err != nil {
		return err
	}
	return c.addHistogram(h, add)
}

func toHistogram(value any) (histogram, error) {
	o, ok := value.(object)
	if !ok {
		return nil, errors.New(`expected counts such as {"0110": 25}`)
	}
	h := make(histogram, len(o))
	for _, key := range slices.Sorted(maps.Keys(o)) {
		count := o[key]
		if entry, ok := count.(object); ok { // as Azure's get_results_histogram gives it
			count = entry["count"]
		}
		switch h[key], ok = toNumber(count); {
		case !looksLikeOutcome(key) && !ok:
			return nil, outcomeError{fmt.Errorf("found the key %s, but no counts and no register named %q", textfile.Quote(key), register), key}
		case !ok:
			return nil, outcomeError{fmt.Errorf("the count of %s is not a number", textfile.Quote(key)), key}
		}
	}
	return h, nil
}

// toNumber also takes a number in quotes, as json.dump writes NumPy's with default=str.
func toNumber(value any) (number float64, ok bool) {
	if text, isText := value.(string); isText && consistsOf(text, decimalDigits+".e-") {
		number, err := strconv.ParseFloat(text, 64)
		return number, err == nil
	}
	number, ok = value.(float64)
	return number, ok
}

// readList reads a list of shots, or a list of sets of shots.
func (c *collector) readList(rows notation, list []any) error {
	if len(list) == 0 {
		return nil
	}
	if isSeleneShot(list[0]) {
		return c.readSeleneShots(list)
	}
	if _, isRow := digits(list[0]); isRow {
		return c.readRows(list, c.bareAs(rows))
	}
	if _, isText := list[0].(string); isText {
		c.beginShots(1)
	}
	for _, item := range list {
		if text, ok := item.(string); ok {
			if err := c.addOutcome(text, 1); err != nil {
				return outcomeError{err, text}
			}
		} else if err := c.readAs(rows, item); err != nil {
			return err
		}
	}
	return nil
}

// readRows reads shots that are each a list of bits.
func (c *collector) readRows(rows []any, add adder) error {
	c.beginShots(1)
	for shot, row := range rows {
		text, ok := digits(row)
		if !ok {
			return fmt.Errorf("shot %d is not a list of bits", shot+1)
		}
		if err := add(text, 1); err != nil {
			return err
		}
	}
	return nil
}

// digits turns a list of bits, each a number, a Boolean or a string, into 0s and 1s. It looks through
// the lists of one item that Cirq puts around a shot and around a bit.
func digits(value any) (string, bool) {
	list, ok := value.([]any)
	if len(list) == 1 {
		if inner, ok := list[0].([]any); ok {
			return digits(inner)
		}
	}
	text := make([]byte, len(list))
	for i, bit := range list {
		switch unnest(bit) {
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

func unnest(value any) any {
	if list, ok := value.([]any); ok && len(list) == 1 {
		return unnest(list[0])
	}
	return value
}

// convert fills a typed value from a part of the document.
func convert(part, typed any) bool {
	text, err := json.Marshal(part)
	return err == nil && json.Unmarshal(text, typed) == nil
}
