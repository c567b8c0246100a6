package shots

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

// python parses what Python prints for dictionaries, lists, tuples and NumPy's arrays. A call such
// as Counter(x) or np.int64(x) stands for its argument.
type python struct {
	name, text string
	rest       string
	budget     int  // of values
	inKey      bool // numbers stay text, which keeps every digit
	err        error
}

func parsePython(name, text string) (any, error) {
	p := python{name: name, text: text, rest: text, budget: mostValues}
	document := p.value(0)
	if p.skipSpace(); p.rest != "" {
		p.fail("%s follows the end of the results", textfile.Quote(p.rest))
	}
	return document, p.err
}

var pythonConstants = map[string]any{
	"True": true, "False": false, "None": nil, "np.True_": true, "np.False_": false,
	"One": true, "Zero": false, // QDK's results
	"true": true, "false": false, "null": nil, "NaN": nil, "nan": nil, // json.dump writes NaN, which is not JSON
}

// fail notes the first fault, and ends the text so that every loop stops.
func (p *python) fail(format string, args ...any) {
	if p.err == nil {
		p.err = textfile.Errorf(p.name, textfile.LineAt(p.text, len(p.text)-len(p.rest)), format, args...)
	}
	p.rest = ""
}

func (p *python) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \t\n") }

func (p *python) take(token string) (found bool) {
	p.skipSpace()
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

// items calls item for each item up to a closing bracket. NumPy prints no commas between them.
func (p *python) items(closing string, item func()) {
	for p.err == nil && !p.take(closing) {
		item()
		p.take(",")
	}
}

func (p *python) value(depth int) any {
	const deepest = 100
	switch p.budget--; {
	case depth > deepest || p.budget < 0:
		p.fail("the results are too deeply nested or too many: save counts in place of single shots")
	case p.take("..."):
		p.fail("NumPy left shots out when it printed this array: save array.tolist()")
	case p.take("{"):
		return p.dictionary(depth + 1)
	case p.take("["):
		return p.list("]", depth+1)
	case p.take("("):
		return p.list(")", depth+1)
	case p.take("'"):
		return p.upTo("'")
	case p.take(`"`):
		return p.upTo(`"`)
	case p.take("<"): // an object that does not print its content
		p.upTo(">")
	default:
		return p.word(depth + 1)
	}
	return nil
}

func (p *python) upTo(closing string) string {
	inside, rest, found := strings.Cut(p.rest, closing)
	if !found {
		p.fail("a closing %s is missing: is the file cut short?", closing)
	}
	p.rest = rest
	return inside
}

func (p *python) list(closing string, depth int) []any {
	list := []any{}
	p.items(closing, func() { list = append(list, p.value(depth)) })
	return list
}

func (p *python) dictionary(depth int) object {
	o := object{}
	p.items("}", func() {
		p.inKey = true
		key := fmt.Sprint(p.value(depth))
		p.inKey = false
		if _, twice := o[key]; twice {
			p.fail("the key %s is given twice", textfile.Quote(key))
		}
		if !p.take(":") {
			p.fail("the key %s has no value", textfile.Quote(key))
		}
		o[key] = p.value(depth)
	})
	return o
}

// word parses a number, a constant or a call.
func (p *python) word(depth int) any {
	if p.rest == "" {
		p.fail("the results end early: is the file cut short?")
		return nil
	}
	end := strings.IndexAny(p.rest, " \t\n,:=()[]{}'\"")
	if end < 0 {
		end = len(p.rest)
	}
	word := p.rest[:max(end, 1)]
	p.rest = p.rest[len(word):]
	if constant, ok := pythonConstants[word]; ok {
		return constant
	}
	if consistsOf(word[:1], decimalDigits+"-") {
		if p.inKey {
			return word
		}
		if number, err := strconv.ParseFloat(word, 64); err == nil {
			return number
		}
	} else if end > 0 && p.take("(") {
		return p.firstArgument(depth)
	}
	p.fail("expected JSON, or a value as Python prints it, but found %s", textfile.Quote(word))
	return nil
}

// ignored matches NumPy's type, and the names that Selene's results give their one argument.
var ignored = regexp.MustCompile(`^(dtype=[\w'<|]+|results=|entries=)`)

// firstArgument returns the first argument of a call that has content, as in defaultdict(<class 'int'>, x).
func (p *python) firstArgument(depth int) (argument any) {
	p.items(")", func() {
		if keyword := ignored.FindString(p.rest); keyword != "" {
			p.take(keyword)
		} else if value := p.value(depth); argument == nil {
			argument = value
		}
	})
	return argument
}
