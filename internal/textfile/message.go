package textfile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Errorf returns an error that reads "name:line: cause". Line 0 stands for the whole file.
func Errorf(name string, line int, format string, args ...any) error {
	place := Printable(name)
	if line > 0 {
		place += ":" + strconv.Itoa(line)
	}
	return fmt.Errorf("%s: %w", place, fmt.Errorf(format, args...))
}

// Printable replaces line breaks, terminal escapes and other invisible characters by spaces.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, s)
}

// Quote returns the start of s in quotes, for showing a piece of a file in a message.
func Quote(s string) string {
	const shown = 40
	if start := fmt.Sprintf("%.*s", shown, s); len(start) < len(s) {
		s = start + "…"
	}
	return strconv.Quote(s)
}

// LineAt returns the number of the line that holds a byte of the text.
func LineAt(text string, offset int) int {
	return 1 + strings.Count(text[:min(max(offset, 0), len(text))], "\n")
}
