package device

import (
	"fmt"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

// shapeForms shows how each built-in shape is written.
var shapeForms = map[string]string{
	"line":      "line:QUBITS, such as line:20",
	"grid":      "grid:ROWSxCOLUMNS, such as grid:10x12",
	"heavy-hex": "heavy-hex:ROWSxCOLUMNS, counted in hexagons, such as heavy-hex:7x3",
}

// Shape returns a built-in device: "line:20", "grid:10x12" with its qubits numbered row by row,
// or "heavy-hex:7x3" for 7 rows of 3 hexagons.
func Shape(name string) (*Device, error) {
	kind, size, _ := strings.Cut(name, ":")
	form, ok := shapeForms[kind]
	if !ok {
		return nil, fmt.Errorf("unknown shape %s: use line, grid or heavy-hex", textfile.Quote(name))
	}
	if kind == "line" {
		size = "1x" + size
	}
	first, second, _ := strings.Cut(size, "x")
	rows, rowsErr := strconv.Atoi(first)
	columns, columnsErr := strconv.Atoi(second)
	if rowsErr != nil || columnsErr != nil || rows < 1 || columns < 1 {
		return nil, fmt.Errorf("cannot read the size of device %s: write %s", textfile.Quote(name), form)
	}
	tooLarge := fmt.Errorf("device %s has more than the limit of %d qubits", textfile.Quote(name), MaxQubits)
	if rows > MaxQubits/columns {
		return nil, tooLarge
	}
	d := newDevice(name)
	if kind == "heavy-hex" {
		d.joinHeavyHex(rows, columns)
	} else {
		d.joinGrid(rows, columns)
	}
	if d.qubits > MaxQubits {
		return nil, tooLarge
	}
	return d, nil
}

func (d *Device) joinGrid(rows, columns int) {
	d.qubits = rows * columns
	for q := range rows * columns {
		if q%columns > 0 {
			d.join(q-1, q)
		}
		if q >= columns {
			d.join(q-columns, q)
		}
	}
}

// joinHeavyHex numbers the qubits as IBM's Heron does: a line, the rungs below it, the next line.
func (d *Device) joinHeavyHex(rows, columns int) {
	length, rungs := 4*columns+4, columns+1
	for row := range rows + 1 {
		first := row * (length + rungs)
		for i := 1; i < length; i++ {
			d.join(first+i-1, first+i)
		}
		for i := 0; i < rungs && row < rows; i++ {
			rung, column := first+length+i, 4*i+3-2*(row%2)
			d.join(first+column, rung)
			d.join(rung, first+length+rungs+column)
		}
	}
}
