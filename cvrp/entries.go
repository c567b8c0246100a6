package cvrp

import (
	"iter"
	"strings"
	"unicode"

	"qwoac/internal/textfile"
)

// entry is a key of a VRPLIB file with all that follows it up to the next key.
type entry struct {
	key  string // in upper case
	line int
	body string // the rest of the key's line, then its lines of numbers
}

func (e entry) lines() iter.Seq[line] { return lines(e.body, e.line) }

// words yields the words of the body, wherever its lines break.
func (e entry) words() iter.Seq[line] {
	return func(yield func(line) bool) {
		for l := range e.lines() {
			for word := range l.words() {
				if !yield(word) {
					return
				}
			}
		}
	}
}

// label returns the first word of the body in upper case, or "" if there is none.
func (e entry) label() string {
	for word := range e.words() {
		return strings.ToUpper(strings.Trim(word.text, `"'`))
	}
	return ""
}

// value returns the one word of the body.
func (s source) value(e entry) (line, error) {
	var value line
	for word := range e.words() {
		if value.text != "" {
			return value, s.errorf(word.number, "%s takes one value, but %s follows it", e.key, textfile.Quote(word.text))
		}
		value = word
	}
	if value.text == "" {
		return value, s.errorf(e.line, "%s has no value", e.key)
	}
	return value, nil
}

// entries splits a VRPLIB file at its keys. Bodies stay unread, so keys may come in any order and
// sizes are checked before anything is allocated.
func (s source) entries(text string) ([]entry, error) {
	const mostKeys = 1000
	var entries []entry
	number, offset, bodyStart := 0, 0, 0
	for raw := range strings.Lines(text) {
		number++
		offset += len(raw)
		content := strings.TrimLeftFunc(raw, unicode.IsSpace)
		if isBlank(content) {
			continue
		}
		if len(entries) > 0 && startsWithNumber(content) {
			entries[len(entries)-1].body = text[bodyStart:offset]
			continue
		}
		key, rest, ok := cutKey(content)
		if !ok {
			return nil, s.errorf(number, "expected KEY : value, a section name or numbers; found %s", textfile.Quote(strings.TrimSpace(content)))
		}
		if len(entries) == mostKeys {
			return nil, s.errorf(number, "the file has more than %d keys", mostKeys)
		}
		entries = append(entries, entry{key, number, rest})
		bodyStart = offset - len(rest)
	}
	return entries, nil
}

// cutKey splits "KEY : rest". The colon may be left out after a key that we know.
func cutKey(text string) (key, rest string, ok bool) {
	const longest = 60
	rest = strings.TrimLeftFunc(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	key = strings.ToUpper(text[:len(text)-len(rest)])
	if key == "" || len(key) > longest {
		return "", "", false
	}
	if after := strings.TrimLeftFunc(rest, unicode.IsSpace); strings.HasPrefix(after, ":") || strings.HasPrefix(after, "=") {
		return key, after[1:], true
	}
	return key, rest, knownKeys[key] || constraintIn(key) != "" || strings.HasSuffix(key, "_SECTION")
}
