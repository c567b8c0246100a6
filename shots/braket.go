package shots

import (
	"errors"
	"fmt"
	"math"
)

// braketKeys mark a task result: as the service stores it, and as the SDK names its fields.
var braketKeys = []string{
	"measuredQubits", "measured_qubits",
	"measurementCounts", "measurement_counts",
	"measurementProbabilities", "measurement_probabilities",
}

// readBraket reads a task result of any vendor, whose columns follow its list of measured qubits.
func (c *collector) readBraket(o object) error {
	c.shown = Braket
	add := c.bareAs(bitString)
	if listed := first(o, "measuredQubits", "measured_qubits"); listed != nil {
		places, err := c.placesOfQubits(listed)
		if err != nil {
			return err
		}
		add = c.placedAt(places)
	}
	if rows, ok := o["measurements"].([]any); ok && len(rows) > 0 {
		return c.readRows(rows, add)
	}
	if counts := first(o, "measurementCounts", "measurement_counts"); counts != nil {
		return c.readCounts(counts, add)
	}
	probabilities := first(o, "measurementProbabilities", "measurement_probabilities")
	if probabilities == nil {
		return errors.New("the Braket result has measured qubits, but no measurements, measurement_counts or measurement_probabilities")
	}
	h, err := toHistogram(probabilities)
	if err != nil {
		return err
	}
	metadata, _ := first(o, "taskMetadata", "task_metadata").(object)
	shots, _ := metadata["shots"].(float64)
	if counts, ok := h.asCountsOf(shots); ok {
		return c.addHistogram(counts, add)
	}
	c.probabilities = true
	return c.addHistogram(h, add)
}

func (c *collector) placesOfQubits(listed any) ([]int, error) {
	var qubits []int
	if !convert(listed, &qubits) {
		return nil, errors.New("the measured qubits are not a list of whole numbers")
	}
	bitOf := make(map[int]int, c.width())
	for bit, qubit := range c.Measured {
		bitOf[qubit] = bit
	}
	places, err := placesOf(c, qubits, func(qubit int) (int, bool) {
		bit, ok := bitOf[qubit]
		return bit, ok
	})
	if err != nil {
		return nil, fmt.Errorf("the measured qubits are not the circuit's: %w", err)
	}
	return places, nil
}

// asCountsOf returns the counts that gave these probabilities in so many shots. There are none
// if the vendor has reweighted the outcomes, as IonQ's debiasing does.
func (h histogram) asCountsOf(shots float64) (counts histogram, ok bool) {
	counts, sum := make(histogram, len(h)), 0.0
	for outcome, probability := range h {
		counts[outcome] = math.Round(probability * shots)
		if sum += counts[outcome]; counts[outcome] == 0 && probability != 0 {
			return nil, false
		}
	}
	return counts, sum == shots && shots > 0
}
