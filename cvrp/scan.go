package cvrp

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"

	"qwoac/internal/textfile"
)

// line is a line of a file, or one word of it, with the number to blame.
type line struct {
	number int
	text   string
}

// lines yields the trimmed lines that are neither blank nor comments, counting from first.
func lines(text string, first int) iter.Seq[line] {
	return func(yield func(line) bool) {
		number := first
		for raw := range strings.Lines(text) {
			if content := strings.TrimSpace(raw); !isBlank(content) && !yield(line{number, content}) {
				return
			}
			number++
		}
	}
}

func isBlank(trimmed string) bool {
	return trimmed == "" || trimmed[0] == '#' || strings.HasPrefix(trimmed, "//")
}

// firstLines returns enough of the text to tell its format by.
func firstLines(text string) []line {
	const count, width = 30, 4096
	var head []line
	for l := range lines(text, 1) {
		if head = append(head, line{l.number, l.text[:min(len(l.text), width)]}); len(head) == count {
			break
		}
	}
	return head
}

// words yields the words of a line, up to a trailing comment.
func (l line) words() iter.Seq[line] {
	return func(yield func(line) bool) {
		for word := range strings.FieldsSeq(l.text) {
			if isBlank(word) || !yield(line{l.number, word}) {
				return
			}
		}
	}
}

// source is the name of a file being read. Its methods turn words into numbers, or into errors that
// give the place.
type source string

func (s source) errorf(number int, format string, args ...any) error {
	return textfile.Errorf(string(s), number, format, args...)
}

// row splits a line into one word for each of the columns named.
func (s source) row(l line, columns ...string) ([]line, error) {
	words := make([]line, 0, len(columns))
	for word := range l.words() {
		if words = append(words, word); len(words) > len(columns) {
			break
		}
	}
	if len(words) != len(columns) {
		return nil, s.errorf(l.number, "expected %s; found %s", strings.Join(columns, ", "), textfile.Quote(l.text))
	}
	return words, nil
}

// signed reads a finite number.
func (s source) signed(word line, what string) (float64, error) {
	if word.text == "" {
		return 0, s.errorf(word.number, "%s is missing", what)
	}
	x, err := parseNumber(word.text)
	if err != nil {
		return 0, s.errorf(word.number, "%s %s %w", what, textfile.Quote(word.text), err)
	}
	return x, nil
}

// amount reads a number that is not negative.
func (s source) amount(word line, what string) (float64, error) {
	x, err := s.signed(word, what)
	if x < 0 {
		return 0, s.errorf(word.number, "%s %v is negative", what, x)
	}
	return x, err
}

// whole reads a whole number from least to most.
func (s source) whole(word line, what string, least, most int) (int, error) {
	x, err := s.signed(word, what)
	if err == nil && (x != math.Trunc(x) || x < float64(least) || x > float64(most)) {
		return 0, s.errorf(word.number, "%s must be a whole number from %d to %d, not %s", what, least, most, decimal(x))
	}
	return int(x), err
}

// What coordinates are called.
var (
	xyz    = []string{"x", "y", "z"}
	latLon = []string{"latitude", "longitude"}
)

// position reads two coordinates, or three.
func (s source) position(axes []string, coordinates ...line) (position, error) {
	var p [3]float64
	for i, word := range coordinates {
		var err error
		if p[i], err = s.signed(word, axes[i]); err != nil {
			return position{}, err
		}
	}
	return position{p[0], p[1], p[2]}, nil
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil { // word processors write U+2212 for a minus
		x, err = strconv.ParseFloat(strings.Replace(text, "−", "-", 1), 64)
	}
	switch {
	case math.Abs(x) > maxNumber:
		return 0, fmt.Errorf("is beyond the limit of %g", maxNumber)
	case err != nil && strings.Contains(text, ","):
		return 0, errors.New("is not a number: write it with a decimal point and no commas")
	case err != nil || math.IsNaN(x) || strings.ContainsAny(text, "xX_"):
		return 0, errors.New("is not a number")
	}
	return x, nil
}

// startsWithNumber tells a line of data from a line with a key. NaN and Inf count as data, so that
// they are refused as numbers.
func startsWithNumber(text string) bool {
	if strings.ContainsAny(text[:1], "0123456789+-.") || strings.HasPrefix(text, "−") {
		return true
	}
	if end := strings.IndexFunc(text, unicode.IsSpace); end >= 0 {
		text = text[:end]
	}
	return isNumeral(text)
}

func isNumeral(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// decimal writes the shortest text without an exponent that reads back as x.
func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// plainText makes a name from a file safe to show: one short line that neither a terminal nor a
// spreadsheet takes for a command.
func plainText(s string) string {
	const longest = 100
	s = strings.TrimLeft(textfile.Printable(s), `=+-@"' `)
	return strings.TrimRight(fmt.Sprintf("%.*s", longest, s), `"' `)
}
