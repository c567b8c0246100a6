package shots

import (
	"fmt"
	"slices"
)

// noteQiskit notes the marks of a result whose bit strings are in Qiskit's order: a stated width, or
// the keys that our own simulator writes.
func (c *collector) noteQiskit(o object) error {
	if o["counts"] != nil && (o["version"] == 1.0 && len(o) == 2 || o["likeliest"] != nil) {
		c.shown = Qiskit
	}
	if header, ok := o["header"].(object); ok {
		o = header
	}
	if width, ok := first(o, "num_bits", "memory_slots").(float64); ok {
		c.shown = Qiskit
		return c.checkWidth(int(width))
	}
	return nil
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
	c.beginShots(a.sets)
	for row := range slices.Chunk(a.data, a.columns) {
		slices.Reverse(row)
		if err := c.addPacked(c.placed, row, 1); err != nil {
			return err
		}
	}
	return nil
}

// readBooleanArray reads rows of bits as IBM's encoder stores them.
func (c *collector) readBooleanArray(rows notation, value any) error {
	a, err := decodeArray(value, "|b1")
	if err != nil {
		return err
	}
	c.beginShots(a.sets)
	add := c.bareAs(rows)
	for row := range slices.Chunk(a.data, a.columns) {
		for i := range row {
			row[i] = '0' + min(row[i], 1)
		}
		if err := add(string(row), 1); err != nil {
			return err
		}
	}
	return nil
}
