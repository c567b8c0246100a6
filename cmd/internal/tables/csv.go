package tables

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode"
)

// byteOrderMark tells Excel that a file is UTF-8. Pandas and R skip it, but some readers do not, so
// only a file that needs it has one.
const byteOrderMark = "\ufeff"

func (t Table) writeCSV(w io.Writer) error {
	records := make([][]string, 1+len(t.Rows))
	for _, c := range t.columns() {
		records[0] = append(records[0], c.key)
		for r, f := range c.cells {
			records[1+r] = append(records[1+r], f.csv())
		}
	}
	var file bytes.Buffer
	if err := csv.NewWriter(&file).WriteAll(records); err != nil {
		return err
	}
	data := file.Bytes()
	if bytes.ContainsFunc(data, func(r rune) bool { return r > unicode.MaxASCII }) {
		data = slices.Concat([]byte(byteOrderMark), data)
	}
	_, err := w.Write(data)
	return err
}

// csv puts an apostrophe before text that a spreadsheet would run as a formula, even in quotes.
func (f Field) csv() string {
	text := f.exact()
	if truth, ok := f.value.(bool); ok { // in the one spelling that pandas, R and spreadsheets all know
		return map[bool]string{false: "FALSE", true: "TRUE"}[truth]
	}
	if !f.isNumber() && strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}
