package verify

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"text/tabwriter"
)

// Verdict is what a check came to.
type Verdict string

// The verdicts.
const (
	Passed    Verdict = "passed"
	Failed    Verdict = "failed"    // a difference from the algorithm was shown
	Unchecked Verdict = "unchecked" // nothing was shown either way
)

// Report is the outcome of Check.
type Report struct {
	OK      bool     `json:"ok"` // the verdict is Passed
	Verdict Verdict  `json:"verdict"`
	Subject Subject  `json:"checked_as"`
	Method  Method   `json:"method"` // the one used: never Auto
	Checks  []Result `json:"checks"`
	// PhasesDiffer says that the circuit passed but for phases just before its measurements.
	PhasesDiffer bool `json:"phases_differ,omitempty"`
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

// Err returns nil if the circuit passed, and else the most specific *Failure behind the verdict.
func (r *Report) Err() (err error) {
	for _, check := range r.Checks {
		if check.Failure != nil && (r.Verdict != Failed || !check.Failure.Unchecked) {
			err = check.Failure
		}
	}
	return err
}

// String returns the report as a table, followed by any failures.
func (r *Report) String() string {
	var text strings.Builder
	heading := map[Verdict]string{Passed: "Check passed", Failed: "Check FAILED", Unchecked: "The circuit was not checked"}
	fmt.Fprintf(&text, "%s (method %s)\n  as %v\n", heading[r.Verdict], r.Method, r.Subject)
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
	if r.PhasesDiffer {
		text.WriteString("Only phases before the measurements differ, which no shot can show.\n")
	}
	for _, check := range r.Checks {
		switch f := check.Failure; {
		case f == nil:
		case !f.Unchecked:
			fmt.Fprintf(&text, "Failed: %v\n", f)
		case r.Verdict == Unchecked:
			fmt.Fprintf(&text, "Why: %v\n", f)
		default:
			fmt.Fprintf(&text, "Also: %v\n", f)
		}
	}
	if f, ok := errors.AsType[*Failure](r.Err()); ok && f.Unchecked {
		fmt.Fprintf(&text, "What to do: %s\n", f.Advice)
	}
	return text.String()
}

// newReport gives checks their verdict: one difference shown outweighs any that could not be made.
func newReport(method Method, checks ...Result) *Report {
	r := &Report{Verdict: Passed, Method: method, Checks: checks}
	for _, check := range checks {
		if check.Failure != nil && !check.Failure.Unchecked {
			r.Verdict = Failed
		} else if check.Failure != nil && r.Verdict == Passed {
			r.Verdict = Unchecked
		}
	}
	r.OK = r.Verdict == Passed
	return r
}

// Add puts one more check in the report, and settles the verdict again.
func (r *Report) Add(check Result) {
	settled := newReport(r.Method, append(r.Checks, check)...)
	r.OK, r.Verdict, r.Checks = settled.OK, settled.Verdict, settled.Checks
	r.PhasesDiffer = r.PhasesDiffer && r.OK
}

// Doubt withdraws a verdict of Failed, for a caller that is not sure of the spec.
func (r *Report) Doubt(reason string, advice error) {
	if r.Verdict == Failed {
		*r = Report{Subject: r.Subject, Method: r.Method}
		r.Add(Skipped("settings", reason, advice))
	}
}

// Skipped returns a check that could not be made.
func Skipped(name, reason string, advice error) Result {
	result := Result{Name: name}
	_ = result.fail(unchecked(advice, "%s", reason))
	return result
}

// is reports whether there is a report, and it has this verdict.
func (r *Report) is(verdict Verdict) bool { return r != nil && r.Verdict == verdict }

// last returns the last check, which is the one that did not pass if any.
func (r *Report) last() Result { return r.Checks[len(r.Checks)-1] }

// fail records err in the result if it is a *Failure, and else returns it.
func (r *Result) fail(err error) error {
	if !errors.As(err, &r.Failure) {
		return err
	}
	r.Deviation, r.Detail = finite(max(r.Deviation, r.Failure.deviation)), "failed"
	if r.Failure.Unchecked {
		r.Coverage, r.Deviation, r.Detail = NotRun, 0, "could not be checked"
	}
	return nil
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// direction returns the phase of z as a unit number, which is 1 for 0.
func direction(z complex128) complex128 { return cmplx.Rect(1, cmplx.Phase(z)) }

func formatAmplitude(a complex128) string {
	round := func(x float64) float64 { return math.Round(x*1e12)/1e12 + 0 }
	return fmt.Sprintf("%.12g", complex(round(real(a)), round(imag(a))))
}
