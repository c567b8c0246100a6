package cvrp

import (
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"qwoac/internal/textfile"
)

// Limits on an instance, after Options have cut it down.
const (
	MaxCustomers = 2000
	MaxVehicles  = 1024
)

const (
	maxListed      = 100_000 // nodes or vehicles in a file
	maxLoad   Load = 1 << 40 // the total demand is below this
	maxNumber      = 1e15    // keeps every cost finite
)

// ReadFile is Read on the file at path.
func ReadFile(path string, options Options) (*Instance, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return Read(file, path, options)
}

// Read reads an instance in any of the known formats. The name is the file's: it appears in errors,
// and names an instance that does not name itself.
func Read(r io.Reader, name string, options Options) (*Instance, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	text, err := textfile.Read(r, name)
	if err != nil {
		return nil, err
	}
	d := &draft{source: source(name), options: options}
	if err := d.parse(text); err != nil {
		return nil, err
	}
	if d.name == "" {
		d.name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	}
	return d.settle()
}

// parse fills the draft with the reader that the start of the text calls for.
func (d *draft) parse(text string) error {
	head := firstLines(text)
	if len(head) == 0 {
		return d.errorf(0, "the file is empty")
	}
	if err := d.refuseForeign(head, foreignInstances); err != nil {
		return err
	}
	switch {
	case head[0].text[0] == '{', startsJSONList.MatchString(strings.TrimSpace(text)):
		return d.parseJSON(text)
	case slices.ContainsFunc(head, isOnlyInVRPLIB):
		return d.parseVRPLIB(text)
	}
	return d.parseTable(text, head)
}

// parseTable tells apart the formats that are rows of cells.
func (d *draft) parseTable(text string, head []line) error {
	first, separator := head[0], commonSeparator(head)
	rows, err := d.readRows(text, separator, 1)
	if err != nil {
		return err
	}
	matrix, isMatrix := findSheet(rows)
	headed, isHeaded := findHeader(head, separator)
	bare, isBare := findBareTable(first)
	switch {
	case isHeaded && (!isMatrix || !matrix.namesPlaces()): // which may well be called X and Y
		return d.parseCSV(text, headed)
	case isMatrix && isBare && d.options.Demands == "" && mayListNodes(rows):
		d.warnf("the rows are taken as id, x, y and demand, but could be a distance matrix: a header confirms the first, and Options.Demands the second")
		return d.parseCSV(text, bare)
	case isMatrix:
		return d.parseSheet(matrix, separator)
	case isBare && d.options.Demands == "": // the table would have its own
		return d.parseCSV(text, bare)
	case startsWithNumber(first.text) && d.options.Demands == "" && (separator == blanks || separator == '\t'):
		return d.parseTaillard(text)
	case len(rows) > 1 && (separator != blanks || startsWithNumber(first.text)):
		return d.errorf(first.number, "no row names the columns x and y, or lat and lon; nor is the table, of %d rows and %d columns, a square matrix with an empty diagonal",
			len(rows), widest(rows))
	}
	return d.parseVRPLIB(text)
}

// startsJSONList matches a list of lists or of objects.
var startsJSONList = regexp.MustCompile(`^\[\s*[[{]`)

func isOnlyInVRPLIB(l line) bool {
	key, _, _ := cutKey(l.text)
	return knownKeys[key] && (strings.HasSuffix(key, "_SECTION") || strings.HasPrefix(key, "EDGE_WEIGHT"))
}
