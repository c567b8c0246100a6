package shots

import (
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"qwoac/internal/textfile"
)

// readBraket reads a task result, whose columns follow its list of measured qubits.
func (c *collector) readBraket(o object) error {
	order := c.order(true)
	if listed := first(o, "measuredQubits", "measured_qubits"); listed != nil {
		var qubits []int
		if !convert(listed, &qubits) {
			return errors.New("the measured qubits are not a list of whole numbers")
		}
		var err error
		if order, err = c.orderOfQubits(qubits); err != nil {
			return err
		}
	}
	if rows, ok := o["measurements"].([]any); ok && len(rows) > 0 {
		return c.readRows(rows, order)
	}
	if columns, ok := o["measurements"].(object); ok { // Cirq uses the same word
		return c.readColumns(columns)
	}
	if counts, ok := first(o, "measurementCounts", "measurement_counts").(object); ok {
		return c.readCounts(counts, order, func(count float64) float64 { return count })
	}
	shares, ok := first(o, "measurementProbabilities", "measurement_probabilities").(object)
	if !ok {
		return errors.New("the Braket result has no measurements, counts or probabilities")
	}
	metadata, _ := first(o, "taskMetadata", "task_metadata").(object)
	total, _ := metadata["shots"].(float64)
	if total < 1 {
		return errors.New("the Braket result has probabilities, but no taskMetadata.shots to turn them into counts")
	}
	return c.readCounts(shares, order, func(share float64) float64 { return math.Round(share * total) })
}

// readBitArray reads Qiskit's packed shots: for each, a row of bytes with the high byte first.
func (c *collector) readBitArray(value any) error {
	a, err := decodeArray(value, "|u1")
	if err != nil {
		return err
	}
	if size := (c.width() + 7) / 8; a.columns != size {
		return fmt.Errorf("the counts have the wrong width: %d bytes a shot, but the circuit's %d bits take %d", a.columns, c.width(), size)
	}
	c.Sets += a.sets
	for row := range slices.Chunk(a.data, a.columns) {
		slices.Reverse(row)
		if err := c.add(row, 1); err != nil {
			return err
		}
	}
	return nil
}

// readBooleanArray reads the shots of IBM's Executor: for each, a row with bit 0 first.
func (c *collector) readBooleanArray(value any) error {
	a, err := decodeArray(value, "|b1")
	if err != nil {
		return err
	}
	c.Sets += a.sets
	order := c.order(true)
	for row := range slices.Chunk(a.data, a.columns) {
		for i := range row {
			row[i] = '0' + min(row[i], 1)
		}
		if err := c.addDigits(string(row), order, 1); err != nil {
			return err
		}
	}
	return nil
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
			return fmt.Errorf("the Cirq record %s is not one bit for each shot", textfile.Quote(key))
		}
		column := make([]byte, record.Shape[0])
		for shot := range column {
			column[shot] = '0' + packed[shot/8]>>(7-shot%8)&1
		}
		columns[key] = string(column)
	}
	return c.addColumns(columns)
}

// readColumns reads Cirq's measurements as lists: c_0 holds bit 0 of each shot, bare or in a list
// of its own.
func (c *collector) readColumns(o object) error {
	columns := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(o)) {
		list, _ := o[key].([]any)
		for shot, item := range list {
			if inner, ok := item.([]any); ok && len(inner) == 1 {
				list[shot] = inner[0]
			}
		}
		column, ok := digits(o[key])
		if !ok {
			return fmt.Errorf("%s is not a list of bits", textfile.Quote(key))
		}
		columns[key] = column
	}
	return c.addColumns(columns)
}

func (c *collector) addColumns(byKey map[string]string) error {
	if err := c.checkWidth(len(byKey)); err != nil {
		return err
	}
	shots := len(byKey[register+"_0"])
	columns := make([]string, c.width())
	for bit := range columns {
		key := register + "_" + strconv.Itoa(bit)
		if columns[bit] = byKey[key]; len(columns[bit]) != shots {
			return fmt.Errorf("%s has %d shots, but %s_0 has %d", key, len(columns[bit]), register, shots)
		}
	}
	c.Sets++
	order, row := c.order(true), make([]byte, c.width())
	for shot := range shots {
		for bit, column := range columns {
			row[bit] = column[shot]
		}
		if err := c.addDigits(string(row), order, 1); err != nil {
			return err
		}
	}
	return nil
}
