package shots

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

var errPytketDamaged = errors.New("the pytket result is damaged")

// pytketOutcomes is pytket's OutcomeArray: rows of bytes, with column 0 in the highest bit of the first.
type pytketOutcomes struct {
	Width int
	Array [][]json.Number
}

// readPytket reads BackendResult.to_dict(), which is also what Quantinuum's Nexus gives. Its columns
// follow its list of bits.
func (c *collector) readPytket(o object) error {
	var result struct {
		Bits   [][2]any // register and index, as in ["c", [3]]
		Shots  *pytketOutcomes
		Counts []struct {
			Outcome pytketOutcomes
			Count   json.Number
		}
	}
	if !convert(o, &result) {
		return errPytketDamaged
	}
	if result.Shots == nil && result.Counts == nil {
		return errors.New("the pytket result has no shots or counts: run the circuit with n_shots")
	}
	places, err := placesOf(c, result.Bits, func(bit [2]any) (int, bool) {
		if place, ok := bitOfKey(fmt.Sprint(bit[0])); ok { // Cirq exports a register for each bit
			return place, true
		}
		index, ok := unnest(bit[1]).(float64)
		return int(index), ok
	})
	if err != nil {
		return err
	}
	c.beginShots(1)
	add := c.placedAt(places)
	if result.Shots != nil {
		return result.Shots.each(add, 1)
	}
	for _, entry := range result.Counts {
		count, err := strconv.ParseUint(string(entry.Count), 10, 64)
		if err != nil {
			return errPytketDamaged
		}
		if err := entry.Outcome.each(add, float64(count)); err != nil {
			return err
		}
	}
	return nil
}

func (p pytketOutcomes) each(add adder, weight float64) error {
	for _, row := range p.Array {
		if p.Width < 0 || (p.Width+7)/8 != len(row) {
			return fmt.Errorf("%w: an outcome of %d bits has %d bytes", errPytketDamaged, p.Width, len(row))
		}
		var digits strings.Builder
		for _, number := range row {
			eight, err := strconv.ParseUint(string(number), 10, 8)
			if err != nil {
				return errPytketDamaged
			}
			fmt.Fprintf(&digits, "%08b", eight)
		}
		if err := add(digits.String()[:p.Width], weight); err != nil {
			return err
		}
	}
	return nil
}
