// Package tables writes rows of results as CSV for programs, and as text, Markdown or LaTeX for people.
//
// A row is a list of fields, and each field has one of three roles:
//
//	         CSV       The others
//	Figure   a column  a column, rounded
//	Setting  a column  a note below the table, or a column if it differs among the rows
//	Detail   a column  left out
//
// So every row of a CSV file stands by itself, and the file has no comments for a reader to skip.
package tables

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
	"qwoac/internal/words"
)

// Format is a way to write a table.
type Format string

// The formats.
const (
	Text     Format = "text"
	CSV      Format = "csv"
	Markdown Format = "markdown"
	LaTeX    Format = "latex"
)

// Table is some rows. They need not all have the same fields.
type Table struct {
	Rows  []Row
	Notes []string // short ones, which explain its marks; CSV has none
}

// Row is one line of a table.
type Row []Field

// Field is one value of a row: a number, a truth value, text, or a pointer to one. Nil is a gap.
type Field struct {
	key, heading string
	role         role
	value        any
	shown        string
}

type role int

const (
	figure role = iota
	setting
	detail
)

// Figure is a result that every format has: CSV under its key, and the others under its heading.
// A heading may hold one line break, which Markdown ignores.
func Figure(key, heading string, value any) Field { return newField(key, heading, figure, value) }

// Setting is something that the results depend on.
func Setting(key string, value any) Field { return newField(key, key, setting, value) }

// Detail is a result that only CSV has room for.
func Detail(key string, value any) Field { return newField(key, key, detail, value) }

func newField(key, heading string, r role, value any) Field {
	if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && v.IsNil() {
		value = nil
	} else if v.Kind() == reflect.Pointer {
		value = v.Elem().Interface()
	}
	f := Field{key: key, heading: heading, role: r, value: value}
	if f.shown = textfile.Printable(f.exact()); r == figure && f.isNumber() {
		f.shown = words.GroupDigits(f.shown)
	}
	return f
}

// As gives a field the text that people see in place of its value.
func (f Field) As(text string) Field {
	f.shown = text
	return f
}

func (f Field) isNumber() bool {
	switch f.value.(type) {
	case int, int64, uint64, float64:
		return true
	}
	return false
}

// exact writes the value with all its digits.
func (f Field) exact() string {
	switch v := f.value.(type) {
	case nil:
		return ""
	case float64:
		if size := math.Abs(v); 1e-4 <= size && size < 1e15 { // where %v would turn to exponents too soon
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
	}
	return fmt.Sprint(f.value)
}

// column is the fields of one key, with a gap for each row that lacks it.
type column struct {
	Field // the first that has a value
	cells []Field
}

// columns keeps the order of each row. A key that earlier rows lack comes after its neighbour.
func (t Table) columns() (columns []*column) {
	for r, row := range t.Rows {
		at := -1
		for _, f := range row {
			if known := slices.IndexFunc(columns, func(c *column) bool { return c.key == f.key }); known >= 0 {
				at = known
			} else {
				at++
				columns = slices.Insert(columns, at, &column{f, make([]Field, len(t.Rows))})
			}
			if columns[at].cells[r] = f; columns[at].value == nil {
				columns[at].Field = f
			}
		}
	}
	return columns
}

// view is a table as people see it.
type view struct {
	grid     Grid
	numeric  []bool // by column
	settings []Field
	notes    []string
}

func (t Table) view() view {
	v := view{grid: make(Grid, 1+len(t.Rows)), notes: t.Notes}
	for _, c := range t.columns() {
		varies := slices.ContainsFunc(c.cells, func(f Field) bool { return f.shown != c.shown })
		switch {
		case c.role == figure, c.role == setting && varies:
			v.grid[0], v.numeric = append(v.grid[0], c.heading), append(v.numeric, c.isNumber() || c.value == nil)
			for r, f := range c.cells {
				v.grid[1+r] = append(v.grid[1+r], cmp.Or(f.shown, "–"))
			}
		case c.role == setting && c.shown != "":
			v.settings = append(v.settings, c.Field)
		}
	}
	return v
}

// settingsLine lists the settings that all rows share.
func (v view) settingsLine(escape func(string) string) string {
	var list []string
	for _, f := range v.settings {
		list = append(list, f.key+" = "+escape(f.shown))
	}
	return "Settings: " + strings.Join(list, "; ")
}

// Grid returns the headings and the rows as text has them, without the notes.
func (t Table) Grid() Grid { return t.view().unfolded() }

// Write writes a table that has at least one row.
func (t Table) Write(w io.Writer, format Format) error {
	var text string
	switch format {
	case Text:
		text = t.view().text()
	case CSV:
		return t.writeCSV(w)
	case Markdown:
		text = t.view().markdown()
	case LaTeX:
		text = t.view().latex()
	default:
		return fmt.Errorf("unknown format %q", format)
	}
	_, err := io.WriteString(w, text)
	return err
}
