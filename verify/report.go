package verify

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"text/tabwriter"
)

// Report is the outcome of Check.
type Report struct {
	OK     bool     `json:"ok"`     // the circuit was checked, and passed
	Method Method   `json:"method"` // the one used: never Auto
	Checks []Result `json:"checks"`
	// TrotterFidelity is |⟨true|product formula⟩|² for the final state: the error of the
	// approximation that was asked for, not of the circuit. It is nil unless the whole state of a
	// Trotterised walk was checked.
	TrotterFidelity *float64 `json:"trotter_fidelity,omitempty"`
}

// Coverage says how much of its inputs a check tried.
type Coverage string

// The coverages.
const (
	Exhaustive Coverage = "exhaustive"
	Sampled    Coverage = "sampled"
	NotRun     Coverage = "not run"
)

// Result is one check. Deviations are Euclidean distances between unit vectors, up to global
// phase, so a small one is also an angle in radians.
type Result struct {
	Name      string   `json:"name"`
	Coverage  Coverage `json:"coverage"`
	Deviation float64  `json:"deviation"` // the worst found
	Bound     float64  `json:"bound"`
	Detail    string   `json:"detail"` // what was tried, or why nothing was
	Failure   *Failure `json:"failure,omitempty"`
}

// Failure says why a circuit did not pass.
type Failure struct {
	Block  string `json:"block"`
	Line   int    `json:"line,omitempty"` // where the block begins, if in a file
	Reason string `json:"reason"`
	Input  string `json:"input,omitempty"`
	Got    string `json:"got,omitempty"`
	Want   string `json:"want,omitempty"`

	deviation float64
	undecided bool // nothing wrong was seen, but the check could not be made
}

// Error returns the failure on one line.
func (f *Failure) Error() string {
	text := f.Block
	if f.Line > 0 {
		text += fmt.Sprintf(", from line %d", f.Line)
	}
	text += ": " + f.Reason
	for _, part := range [][2]string{{"input", f.Input}, {"got", f.Got}, {"want", f.Want}} {
		if part[1] != "" {
			text += "; " + part[0] + " " + part[1]
		}
	}
	return text
}

// Err returns nil if the circuit passed, and else the most specific *Failure.
func (r *Report) Err() (err error) {
	for _, check := range r.Checks {
		if check.Failure != nil {
			err = check.Failure
		}
	}
	return err
}

// String returns the report as a table, followed by any failures.
func (r *Report) String() string {
	var text strings.Builder
	verdict := "FAILED"
	if r.OK {
		verdict = "passed"
	}
	fmt.Fprintf(&text, "Check %s (method %s)\n", verdict, r.Method)
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, check := range r.Checks {
		var deviation string
		switch {
		case check.Coverage == NotRun || check.Bound == 0:
		case check.Deviation <= check.Bound:
			deviation = fmt.Sprintf("%.1e <= %.1e", check.Deviation, check.Bound)
		default:
			deviation = fmt.Sprintf("%.1e > %.1e", check.Deviation, check.Bound)
		}
		fmt.Fprintf(table, "  %s\t%s\t%s\t%s\n", check.Name, check.Coverage, deviation, check.Detail)
	}
	_ = table.Flush() // a strings.Builder cannot fail
	if r.TrotterFidelity != nil {
		fmt.Fprintf(&text, "Trotter fidelity with the true walk: %.6f\n", *r.TrotterFidelity)
	}
	for _, check := range r.Checks {
		if check.Failure != nil {
			fmt.Fprintf(&text, "Failed: %v\n", check.Failure)
		}
	}
	return text.String()
}

func newReport(method Method, checks ...Result) *Report {
	r := &Report{Method: method, Checks: checks}
	r.OK = r.Err() == nil
	return r
}

// fail records err in the result if it is a *Failure, and else returns it.
func (r *Result) fail(err error) error {
	if !errors.As(err, &r.Failure) {
		return err
	}
	r.Deviation = max(r.Deviation, r.Failure.deviation)
	if r.Detail = "failed"; r.Failure.undecided {
		r.Coverage, r.Detail = NotRun, "could not be checked"
	}
	return nil
}

// undecided returns the failure of a check that could not be made.
func undecided(block, format string, args ...any) *Failure {
	return &Failure{Block: block, Reason: "not checked: " + fmt.Sprintf(format, args...), undecided: true}
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// direction returns the phase of z as a unit number, which is 1 for 0.
func direction(z complex128) complex128 { return cmplx.Rect(1, cmplx.Phase(z)) }

func formatAmplitude(a complex128) string {
	round := func(x float64) float64 { return math.Round(x*1e12)/1e12 + 0 }
	return fmt.Sprintf("%.12g", complex(round(real(a)), round(imag(a))))
}
