package cli

import (
	"strconv"
	"strings"

	"qwoac/cmd/internal/tables"
	"qwoac/internal/words"
)

// table is rows of text under a heading row.
type table = tables.Grid

// grouped writes a count with commas between its thousands.
func grouped[N int | int64](count N) string {
	return words.Grouped(count)
}

// countOf writes "1 gate" or "1,024 gates".
func countOf[N int | int64](count N, noun string) string {
	_, nouns, _ := strings.Cut(words.Count(count, noun), " ")
	return grouped(count) + " " + nouns
}

// costText writes a cost to so many digits, or to three decimals if that takes more: large costs
// may differ only in their last places.
func costText(cost float64, digits int) string {
	const mostDigits = 15
	return strconv.FormatFloat(cost, 'g', min(max(digits, len(strconv.FormatFloat(cost, 'f', 0, 64))+3), mostDigits), 64)
}
