package words

import (
	"strconv"
	"strings"
)

// Grouped writes a count with commas between its thousands.
func Grouped[N int | int64](count N) string { return GroupDigits(strconv.FormatInt(int64(count), 10)) }

// GroupDigits puts commas between the thousands of a number written in plain decimals.
func GroupDigits(number string) string {
	whole, _, _ := strings.Cut(number, ".")
	sign := len(whole) - len(strings.TrimPrefix(whole, "-"))
	for i := len(whole) - 3; i > sign; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}
