package verify

import (
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/words"
)

// inputPlaces returns where the data bits of an operator's input lie, given its first layout mark.
// That is only assumed if it rests on a comment, or on a routed walk leaving its qubits in place.
func (j *job) inputPlaces(declared circuit.Declarations, layout, measured []circuit.Qubit) (places []circuit.Qubit, assumed bool, err error) {
	switch {
	case layout != nil:
	case declared.Physical:
		layout = measured
	default:
		layout = circuit.Register{Size: len(measured)}.Qubits()
	}
	if err := checkPlaces(layout, len(measured), declared.Width); err != nil {
		return nil, true, unchecked(errNeedsComments, "its first layout has %v", err)
	}
	places = layout[:len(measured)]
	return places, !slices.Equal(places, measured) || declared.Physical && j.spec.Only == ansatz.MixerOnly, nil
}

// checkPlaces reports whether the list names at least count qubits of the circuit, none twice.
func checkPlaces(places []circuit.Qubit, count, width int) error {
	if len(places) < count {
		return fmt.Errorf("%s for %s", words.Count(len(places), "qubit"), words.Count(count, "data bit"))
	}
	taken := make([]bool, width)
	for _, q := range places {
		if q < 0 || int(q) >= width {
			return fmt.Errorf("qubit %d, which is not in the circuit", q)
		}
		if taken[q] {
			return fmt.Errorf("qubit %d twice", q)
		}
		taken[q] = true
	}
	return nil
}

// checkMeasured returns a *Failure unless each data bit is read once, from a qubit of its own.
func (j *job) checkMeasured(measured []circuit.Qubit, width int) error {
	got := words.Count(len(measured), "measurement")
	if err := checkPlaces(measured, 0, width); err != nil {
		got = err.Error()
	} else if len(measured) == j.encoding.DataBits() {
		return nil
	}
	return &Failure{
		Block: "measurements", Reason: "they do not read the data", Got: got,
		Want: words.Count(j.encoding.DataBits(), "distinct qubit"),
	}
}
