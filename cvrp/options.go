package cvrp

import (
	"fmt"
	"math"
	"strings"

	"qwoac/internal/textfile"
)

// Rounding says what becomes of the distances that TSPLIB rounds to the nearest whole number.
type Rounding string

// The roundings. The empty one means RoundNearest.
const (
	RoundNearest Rounding = "nearest"
	RoundNone    Rounding = "none"
)

// DecimalMark is what stands before the fraction of a number. The other mark separates thousands.
type DecimalMark string

// The decimal marks. The empty one leaves it to the numbers of the table.
const (
	DecimalPoint DecimalMark = "point"
	DecimalComma DecimalMark = "comma"
)

// Options settle what a file leaves open. The zero value takes the file as it is. A message that
// one of them can answer names it, as in "Options.Capacity".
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
	// Demands serves a file that has none, such as a distance matrix. It is a list like "4,3,5" in the
	// file's order, with or without the depot's 0, or the text of a table of ids and demands.
	// [Instance.Options] holds it as a list.
	Demands string `json:"demands,omitempty"`
	// Metric is one of [Metrics], and replaces the file's way of measuring between coordinates.
	Metric string `json:"metric,omitempty"`
	// Decimal is the decimal mark of a table.
	Decimal DecimalMark `json:"decimal,omitempty"`
	// Mirror fills a triangle of zeros in a distance matrix from the other triangle.
	Mirror bool `json:"mirror,omitempty"`
	// AllowRouteLimit lets in a file that limits the length of a route. Only [Instance.Assess] obeys
	// the limit, so such an instance is for checking solutions and not for compiling.
	AllowRouteLimit bool `json:"-"`
}

func (o Options) check() error {
	switch {
	case o.Vehicles < 0 || o.Vehicles > MaxVehicles:
		return fmt.Errorf("Options.Vehicles must be from 1 to %d, not %d", MaxVehicles, o.Vehicles)
	case o.Customers < 0 || o.Customers > MaxCustomers:
		return fmt.Errorf("Options.Customers must be from 1 to %d, not %d", MaxCustomers, o.Customers)
	case o.Round != "" && o.Round != RoundNearest && o.Round != RoundNone:
		return fmt.Errorf("Options.Round must be nearest or none, not %q", o.Round)
	case o.Capacity < 0 || math.IsNaN(o.Capacity) || math.IsInf(o.Capacity, 0):
		return fmt.Errorf("Options.Capacity must be a positive number, not %v", o.Capacity)
	case o.Decimal != "" && o.Decimal != DecimalPoint && o.Decimal != DecimalComma:
		return fmt.Errorf("Options.Decimal must be point or comma, not %s", textfile.Quote(string(o.Decimal)))
	case o.Metric != "" && !isMetric(strings.ToUpper(o.Metric)):
		return fmt.Errorf("Options.Metric must be one of %s, not %s", knownMetrics(), textfile.Quote(o.Metric))
	}
	return nil
}
