package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

var savedForms = []string{
	"a€\nb",
	"\xef\xbb\xbfa€\r\nb",
	"a€\rb\x1a",
	"a€\r\r\nb",
	"a\x80\r\nb",
	"\xff\xfea\x00\xac\x20\r\x00\n\x00b\x00",
	"\xfe\xff\x00a\x20\xac\x00\n\x00b",
	"a\x00\xac\x20\n\x00b\x00",
	"\x00a\x20\xac\x00\n\x00b",
	"\xff\xfe\x00\x00a\x00\x00\x00\xac\x20\x00\x00\n\x00\x00\x00b\x00\x00\x00",
}

func TestEncodingsAndLineEnds(t *testing.T) {
	for _, saved := range savedForms {
		if got, err := Read(strings.NewReader(saved), "f"); got != "a€\nb" || err != nil {
			t.Errorf("%q: got %q, %v", saved, got, err)
		}
	}
}

func TestUnreadableFiles(t *testing.T) {
	dir := t.TempDir()
	huge, binary := filepath.Join(dir, "huge"), filepath.Join(dir, "binary")
	for _, err := range []error{os.WriteFile(huge, nil, 0o600), os.Truncate(huge, MaxSize+1), os.WriteFile(binary, []byte("\x7fELF\x00\x01"), 0o600)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for path, want := range map[string]string{huge: "larger than the limit", binary: "not text", dir: "cannot read", huge + "r": "cannot read"} {
		if _, err := ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || strings.Count(err.Error(), path) != 1 {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestJSONErrorsGiveTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"{\n\"a\": 1,\n}":        "f:3: not valid JSON",
		"{\n\"a\": \"one\"\n}":   `f:2: "a" holds string where a whole number belongs`,
		"{\n\"b\": 1\n}":         `f:2: unknown key "b"`,
		"{\n\"a\": 1\n":          "f:2: the JSON ends early",
		"{\"a\": 1}\n{\"a\": 2}": `f:2: "{\"a\": 2}" follows the end`,
	} {
		var v struct {
			A int `json:"a"`
		}
		if err := UnmarshalStrictJSON("f", text, &v); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, saved := range savedForms {
		f.Add(saved)
	}
	f.Fuzz(func(t *testing.T, saved string) {
		if text, err := Read(strings.NewReader(saved), "f"); err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00\ufeff")) {
			t.Errorf("got %q", text)
		}
	})
}
