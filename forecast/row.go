package forecast

import (
	"cmp"
	"slices"

	"qwoac"
)

// Method says where a row's figures come from.
type Method string

// The methods.
const (
	Simulated Method = "simulated"
	// Bound is for a circuit too large to simulate. ValidFraction and POptimal then count only the
	// shots with no error at all, and the true figures are higher.
	Bound Method = "error-free bound"
	// TooWide is for a circuit that needs more qubits than there are, and has no figures.
	TooWide Method = "too wide"
)

// Row is the forecast for one circuit. A figure is nil where it is not known, and each Error is the
// standard error that sampling leaves in the figure before it. Those of guessing are exact.
type Row struct {
	Customers int    `json:"customers"`
	Vehicles  int    `json:"vehicles"`
	Layers    int    `json:"layers"`
	Method    Method `json:"method"`
	Reason    string `json:"reason,omitempty"` // why it was not simulated

	Target       string          `json:"target,omitempty"`
	Qubits       int             `json:"qubits"`
	TwoQubit     int64           `json:"two_qubit"`
	Warnings     []qwoac.Warning `json:"warnings,omitempty"`
	ErrorFree    *float64        `json:"error_free"` // the chance of a shot in which no error strikes
	Trajectories int             `json:"trajectories"`

	ValidFraction      *float64 `json:"valid_fraction"`
	ValidFractionError *float64 `json:"valid_fraction_error"`
	POptimal           *float64 `json:"p_optimal"` // of all shots
	POptimalError      *float64 `json:"p_optimal_error"`
	POptimalValid      *float64 `json:"p_optimal_valid"` // of the valid shots
	POptimalValidError *float64 `json:"p_optimal_valid_error"`
	Expectation        *float64 `json:"expectation"` // the mean penalised cost of the valid shots
	ExpectationError   *float64 `json:"expectation_error"`

	NoiselessPOptimal  *float64 `json:"noiseless_p_optimal"`
	UniformPOptimal    *float64 `json:"uniform_p_optimal"`
	UniformExpectation *float64 `json:"uniform_expectation"`

	// ShotsNeeded is how many shots, valid or not, put the p-value of their mean cost below 0.05 in
	// 19 runs out of 20. It is nil unless Expectation is clearly below that of guessing.
	ShotsNeeded      *float64 `json:"shots_needed"`
	ShotsNeededError *float64 `json:"shots_needed_error"`
	Price            *float64 `json:"price"` // of ShotsNeeded in one job, in the tariff's unit
	PriceError       *float64 `json:"price_error"`

	// Counts holds Options.Shots noisy shots, by bit string with bit 0 rightmost. If SharedErrors is
	// set, there were too many to draw the errors of each anew, so they vary more than a machine's.
	Counts       map[string]int `json:"counts,omitempty"`
	SharedErrors bool           `json:"shared_errors,omitempty"`

	Program *qwoac.Program `json:"-"` // nil if it is too wide
}

// WorthRunning reports whether so many shots tell the run from guessing.
func (r *Row) WorthRunning(shots int) bool {
	return r.ShotsNeeded != nil && *r.ShotsNeeded <= float64(shots)
}

// Best returns the row with the most customers that is worth running with so many shots, and among
// those the one that needs the fewest. It returns nil if there is none.
func Best(rows []*Row, shots int) *Row {
	worthy := slices.DeleteFunc(slices.Clone(rows), func(r *Row) bool { return !r.WorthRunning(shots) })
	if len(worthy) == 0 {
		return nil
	}
	return slices.MinFunc(worthy, func(a, b *Row) int {
		return cmp.Or(cmp.Compare(b.Customers, a.Customers), cmp.Compare(*a.ShotsNeeded, *b.ShotsNeeded))
	})
}
