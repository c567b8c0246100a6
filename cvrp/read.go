package cvrp

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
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

// Rounding says what becomes of EUC_2D distances.
type Rounding string

// The roundings. The empty one means RoundNearest.
const (
	RoundNearest Rounding = "nearest"
	RoundNone    Rounding = "none"
)

// Options settle what a file leaves open. The zero value takes the file as it is.
type Options struct {
	// Vehicles is the size of the fleet. By default it is the file's, else the -k in the instance's
	// name, else the fewest that can carry the demand. An unequal fleet is cut down by taking one
	// vehicle of each kind in turn, the largest kind first.
	Vehicles int `json:"vehicles,omitempty"`
	// Customers keeps only the first so many. The -k in the name then does not apply.
	Customers int      `json:"customers,omitempty"`
	Round     Rounding `json:"round,omitempty"`
	// Capacity is that of every vehicle, in the file's units.
	Capacity float64 `json:"capacity,omitempty"`
	// AllowRouteLimit lets in a file that limits the length of a route. Only [Instance.Assess] obeys
	// the limit, so such an instance is for checking solutions and not for compiling.
	AllowRouteLimit bool `json:"-"`
}

func (o Options) check() error {
	switch {
	case o.Vehicles < 0 || o.Vehicles > MaxVehicles:
		return fmt.Errorf("--vehicles must be from 1 to %d, not %d", MaxVehicles, o.Vehicles)
	case o.Customers < 0 || o.Customers > MaxCustomers:
		return fmt.Errorf("--customers must be from 1 to %d, not %d", MaxCustomers, o.Customers)
	case o.Round != "" && o.Round != RoundNearest && o.Round != RoundNone:
		return fmt.Errorf("--round must be nearest or none, not %q", o.Round)
	case o.Capacity < 0 || math.IsNaN(o.Capacity) || math.IsInf(o.Capacity, 0):
		return fmt.Errorf("--capacity must be a positive number, not %v", o.Capacity)
	}
	return nil
}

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
	d := &draft{source: source(name)}
	if err := d.parse(text); err != nil {
		return nil, err
	}
	if d.name == "" {
		d.name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	}
	return d.settle(options)
}

// parse fills the draft with the reader that the start of the text calls for.
func (d *draft) parse(text string) error {
	head := firstLines(text)
	if len(head) == 0 {
		return d.errorf(0, "the file is empty")
	}
	first := head[0]
	if strings.HasPrefix(first.text, "{") {
		return d.parseJSON(text)
	}
	for _, l := range head {
		switch {
		case strings.HasPrefix(strings.ToUpper(l.text), "CUST NO."):
			return d.errorf(l.number, "%s, and this file has time windows (Solomon's layout)", plainOnly)
		case routeLine.MatchString(l.text):
			return d.errorf(l.number, "this is a solution, not an instance")
		case strings.HasPrefix(l.text, "OPENQASM"):
			return d.errorf(l.number, "this is a circuit, not an instance")
		}
	}
	if layout, ok := findTable(head); ok {
		return d.parseCSV(text, layout)
	}
	if startsWithNumber(first.text) {
		return d.parseTaillard(text)
	}
	if looksLikeTable(head) {
		return d.errorf(first.number, "no row names the columns x, y and demand")
	}
	return d.parseVRPLIB(text)
}
