package shots

import (
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"

	"qwoac/internal/textfile"
)

// columnKey matches the key of one classical bit. Bit 3 of nine is c_3 in Cirq, m_c_3 once Cirq has
// exported the circuit, and c_9_0_3 at IQM.
var columnKey = regexp.MustCompile(`^(?:m_)?` + register + `_(?:\d+_\d+_)?(\d+)$`)

func bitOfKey(key string) (bit int, ok bool) {
	match := columnKey.FindStringSubmatch(key)
	if match == nil {
		return 0, false
	}
	bit, err := strconv.Atoi(match[1])
	return bit, err == nil
}

func hasColumns(o object) bool {
	for key := range o {
		if columnKey.MatchString(key) {
			return true
		}
	}
	return false
}

// readColumns reads results that have a key for each classical bit, with that bit of every shot.
func (c *collector) readColumns(o object) error {
	columns := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(o)) {
		column, ok := digits(o[key])
		if !ok {
			return fmt.Errorf("%s is not a list of bits", textfile.Quote(key))
		}
		columns[key] = column
	}
	return c.addColumns(columns)
}

// readCirqResult reads what cirq.to_json writes for a Result: a packed column for each key.
func (c *collector) readCirqResult(o object) error {
	var records map[string]struct {
		Packed string `json:"packed_digits"`
		Binary bool   `json:"binary"`
		Shape  []int  `json:"shape"`
	}
	if !convert(first(o, "records", "measurements"), &records) || len(records) == 0 {
		return errors.New("the Cirq object is not a result with records")
	}
	columns := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(records)) {
		record := records[key]
		packed, err := hex.DecodeString(record.Packed)
		if err != nil || !record.Binary || len(record.Shape) == 0 || record.Shape[0] < 0 || (record.Shape[0]+7)/8 != len(packed) ||
			slices.ContainsFunc(record.Shape[1:], func(size int) bool { return size != 1 }) {
			return fmt.Errorf("the Cirq record %s is not one bit for each shot: keep the circuit's own measurements, or save result.records as lists", textfile.Quote(key))
		}
		column := make([]byte, record.Shape[0])
		for shot := range column {
			column[shot] = '0' + packed[shot/8]>>(7-shot%8)&1
		}
		columns[key] = string(column)
	}
	return c.addColumns(columns)
}

func (c *collector) addColumns(columns map[string]string) error {
	keys := slices.Sorted(maps.Keys(columns))
	places, err := placesOf(c, keys, bitOfKey)
	if err != nil {
		return err
	}
	shots := len(columns[keys[0]])
	inOrder := make([]string, len(keys))
	for j, key := range keys {
		if inOrder[j] = columns[key]; len(inOrder[j]) != shots {
			return fmt.Errorf("%s has %d shots, but %s has %d", key, len(inOrder[j]), keys[0], shots)
		}
	}
	c.beginShots(1)
	add, row := c.placedAt(places), make([]byte, len(keys))
	for shot := range shots {
		for j, column := range inOrder {
			row[j] = column[shot]
		}
		if err := add(string(row), 1); err != nil {
			return err
		}
	}
	return nil
}

// readIQMCounts reads counts whose digits follow a list of keys.
func (c *collector) readIQMCounts(o object) error {
	var keys []string
	if !convert(o["measurement_keys"], &keys) {
		return errors.New("IQM's measurement_keys are not a list of names")
	}
	places, err := placesOf(c, keys, bitOfKey)
	if err != nil {
		return err
	}
	return c.readCounts(o["counts"], c.placedAt(places))
}
