package ansatz

import (
	"fmt"
	"slices"
	"strings"
)

// Algorithm says which states carry amplitude, and how they are mixed.
type Algorithm int

// The algorithms.
const (
	// PS is the product-space QWOA, on all n!·Kⁿ states.
	PS Algorithm = iota
	// Indexed is the indexed QWOA: a walk on the complete graph of the M canonical solutions.
	Indexed
)

// Reading says how the positions of one vehicle become trips. The readings agree on canonical solutions.
type Reading int

// The readings.
const (
	// Joined has a vehicle visit the customers at all its positions, in order, in one trip.
	Joined Reading = iota
	// Runs makes a trip from the depot and back of each longest run of positions with one vehicle.
	// The vehicle's load is the sum over its trips, and its fixed cost is paid once.
	Runs
)

// choice names the values 0, 1, … of a setting, for flags and files.
type choice struct {
	what  string
	names []string
}

var (
	algorithms = choice{"algorithm", []string{PS: "ps", Indexed: "indexed"}}
	readings   = choice{"reading of routes", []string{Joined: "joined", Runs: "runs"}}
)

func (c choice) name(value int) string {
	if value < 0 || value >= len(c.names) {
		return fmt.Sprint(value)
	}
	return c.names[value]
}

func (c choice) parse(name string, value *int) error {
	found := slices.Index(c.names, name)
	if found < 0 {
		return fmt.Errorf("unknown %s %q: use %s", c.what, name, strings.Join(c.names, " or "))
	}
	*value = found
	return nil
}

func (c choice) validate(value int) error { return c.parse(c.name(value), &value) }

// String returns ps or indexed.
func (a Algorithm) String() string { return algorithms.name(int(a)) }

// MarshalText returns the name that String does.
func (a Algorithm) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText reads ps or indexed.
func (a *Algorithm) UnmarshalText(name []byte) error {
	return algorithms.parse(string(name), (*int)(a))
}

// String returns joined or runs.
func (r Reading) String() string { return readings.name(int(r)) }

// MarshalText returns the name that String does.
func (r Reading) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads joined or runs.
func (r *Reading) UnmarshalText(name []byte) error { return readings.parse(string(name), (*int)(r)) }
