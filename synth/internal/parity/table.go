// Package parity turns a table of angles into CX and rotations, by writing it as a sum of parities.
package parity

import (
	"math"
	"slices"
)

// Table is a real function of some bits. Entries that are never set may take any value.
type Table struct {
	bits    int
	entries []entry
}

type entry struct {
	code  int
	value float64
}

// NewTable returns a table over a number of bits, with nothing set.
func NewTable(bits int) *Table { return &Table{bits: bits} }

// Set fixes the function's value on a code.
func (t *Table) Set(code int, value float64) { t.entries = append(t.entries, entry{code, value}) }

// term is coeff·(−1)^(the parity of the bits in mask).
type term struct {
	mask  uint32
	coeff float64
}

// noise is the size, relative to the largest value, below which a coefficient is rounding error.
const noise = 4e-15

// fit returns terms that sum to the table, no more of them than it has entries. Which ones depends
// on the order of the bits.
func (t *Table) fit() (terms []term) {
	values, isSet := make([]float64, 1<<t.bits), make([]bool, 2<<t.bits)
	for _, e := range t.entries {
		values[e.code], isSet[e.code] = e.value, true
	}
	complete(values, isSet)
	floor := noise * max(slices.Max(values), -slices.Min(values))
	walsh(values)
	for mask, coeff := range values {
		if math.Abs(coeff) > floor {
			terms = append(terms, term{uint32(mask), coeff})
		}
	}
	return terms
}

// complete fills in the free values so that few parities are needed. It splits on the top bit into
// mean ± half-difference. The difference is bound only where both halves are set, and the mean
// where either is, so the two smaller problems have as many set entries as this one.
// The first len(values) of isSet mark the entries, and as many again are scratch space.
func complete(values []float64, isSet []bool) {
	marks, scratch := isSet[:len(values)], isSet[len(values):]
	if !slices.Contains(marks, true) {
		clear(values)
		return
	}
	if !slices.Contains(marks, false) {
		return
	}
	if len(values) == 2 { // the commonest case by far
		if marks[0] {
			values[1] = values[0]
		} else {
			values[0] = values[1]
		}
		return
	}
	half := len(values) / 2
	mean, difference := values[:half], values[half:]
	for i := range half {
		scratch[i] = marks[i] && marks[half+i]
		if scratch[i] {
			difference[i] = (mean[i] - difference[i]) / 2
		} else if marks[half+i] {
			mean[i] = difference[i]
		}
	}
	complete(difference, scratch)
	for i := range half {
		scratch[i] = marks[i] || marks[half+i]
		if marks[i] {
			mean[i] -= difference[i]
		} else {
			mean[i] += difference[i]
		}
	}
	complete(mean, scratch)
	for i := range half {
		mean[i], difference[i] = mean[i]+difference[i], mean[i]-difference[i]
	}
}

// walsh replaces a function's values by the coefficients of its parities.
func walsh(values []float64) {
	for stride := 1; stride < len(values); stride *= 2 {
		for pair := range len(values) / 2 {
			i := pair + pair&-stride
			x, y := values[i], values[i+stride]
			values[i], values[i+stride] = (x+y)/2, (x-y)/2
		}
	}
}
