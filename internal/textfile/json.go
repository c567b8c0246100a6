package textfile

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"strings"
)

// UnmarshalJSON is json.Unmarshal with errors that give the file and line. It refuses repeated keys.
func UnmarshalJSON(name, text string, v any) error {
	return decodeJSON(json.NewDecoder(strings.NewReader(text)), name, text, v)
}

// UnmarshalStrictJSON is UnmarshalJSON that also refuses keys for which v has no field.
func UnmarshalStrictJSON(name, text string, v any) error {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	return decodeJSON(decoder, name, text, v)
}

func decodeJSON(decoder *json.Decoder, name, text string, v any) error {
	err := decoder.Decode(v)
	if err == nil {
		if rest := strings.TrimLeft(text[decoder.InputOffset():], " \t\n"); rest != "" {
			return Errorf(name, LineAt(text, len(text)-len(rest)), "%s follows the end of the JSON", Quote(rest))
		}
		return checkKeys(name, text)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return Errorf(name, LineAt(text, int(syntax.Offset)-1), "not valid JSON: %w", err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		where := "the file"
		if mismatch.Field != "" {
			where = Quote(mismatch.Field)
		}
		return Errorf(name, LineAt(text, int(mismatch.Offset)-1), "%s holds %.40s where %s belongs", where, mismatch.Value, describe(mismatch.Type))
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return Errorf(name, LineAt(text, len(strings.TrimSpace(text))), "the JSON ends early: is the file cut short?")
	}
	if key, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		line := 0
		if at := strings.Index(text, key); at >= 0 {
			line = LineAt(text, at)
		}
		return Errorf(name, line, "unknown key %.60s", key)
	}
	return Errorf(name, 0, "%w", err)
}

// describe names a Go type in the words of JSON.
func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Slice, reflect.Array:
		return "a list"
	case reflect.String:
		return "a string"
	case reflect.Bool:
		return "true or false"
	case reflect.Float32, reflect.Float64:
		return "a number"
	}
	return "a whole number"
}

// checkKeys refuses valid JSON in which an object has a key twice. The standard decoder would keep
// one of the values and drop the other without a word.
func checkKeys(name, text string) error {
	var open []map[string]bool // the keys of each object that is open
	start, end := 0, 0         // of the last string
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			for start, i = i+1, i+1; text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
			end = i
		case '{':
			open = append(open, map[string]bool{})
		case '}':
			open = open[:len(open)-1]
		case ':':
			keys, key := open[len(open)-1], text[start:end]
			if keys[key] {
				return Errorf(name, LineAt(text, start), "the key %s is given twice", Quote(key))
			}
			keys[key] = true
		}
	}
	return nil
}
