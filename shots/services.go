package shots

import (
	"errors"
	"fmt"
)

// readAzure reads the histogram of Azure Quantum's raw output. In version 1 outcomes and
// probabilities alternate; version 2 has an object for each outcome.
func (c *collector) readAzure(value any) error {
	damaged := errors.New("the histogram of the Azure Quantum result is damaged")
	list, ok := value.([]any)
	if !ok {
		return damaged
	}
	h := histogram{}
	for len(list) > 0 {
		var key, count any
		if entry, ok := list[0].(object); ok {
			key, count, list = entry["Display"], entry["Count"], list[1:]
		} else if len(list) > 1 {
			key, count, list, c.probabilities = list[0], list[1], list[2:], true
		}
		outcome, isText := key.(string)
		weight, isNumber := count.(float64)
		if !isText || !isNumber || weight < 0 {
			return damaged
		}
		h[outcome] += weight
	}
	return c.addHistogram(h, c.addOutcome)
}

// readIonQShots reads shots that each have their registers as rows, with bit 0 first.
func (c *collector) readIonQShots(shots []any) error {
	rows := make([]any, len(shots))
	for i, shot := range shots {
		entry, _ := shot.(object)
		registers, _ := entry["registers"].(object)
		if rows[i] = registers[register]; rows[i] == nil {
			return fmt.Errorf("shot %d of the IonQ result has no register named %q", i+1, register)
		}
	}
	return c.readRows(rows, c.placedAt(bitZeroFirst.places(c.Measured)))
}
