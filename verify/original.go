package verify

import (
	"context"
	"errors"
	"fmt"

	"qwoac/circuit"
	"qwoac/verify/internal/equal"
)

const equalName = "equal to the original"

const (
	// localBound is what two equal circuits may differ by in any one place: toolkits take angles
	// within 10⁻¹² for the same. Without it a small rotation could hide in a long circuit's sum.
	localBound = 1e-11
	// overcount allows for the Frobenius norm, which counts an error once for each basis state of a
	// factor, and carriedErrors for the cut angles that gather on a qubit before they are dropped.
	overcount, carriedErrors = 4, 100
)

// againstOriginal proves the circuit equal to the original that it was given, and checks that.
func (j *job) againstOriginal(ctx context.Context) (*Report, error) {
	rewritten, err := j.loadRuns(ctx, j.open, nil)
	match := equality{Result: Result{Name: equalName}}
	if err == nil {
		match, err = j.compareWith(ctx, rewritten, j.options.Original)
	}
	if err := match.fail(err); err != nil {
		return nil, err
	}
	if match.Failure == nil {
		return j.checkOriginal(ctx, j.options.Original, match)
	}
	if !match.Failure.Unchecked {
		return newReport(Original, match.Result), nil
	}
	// Gates that differ need not make states differ. The circuit itself may tell.
	alone, err := j.alone(ctx)
	switch {
	case err != nil:
		return nil, err
	case alone.is(Failed):
		alone.Add(match.Result)
		return alone, nil
	case alone.is(Passed) && !match.followed:
		return alone, nil
	case alone.is(Passed):
		match.Failure.Reason += ", though that does not change the final state"
	}
	return newReport(Original, match.Result), nil
}

// againstRebuilt tries each rebuilt circuit as the original of one that could not be checked alone.
func (j *job) againstRebuilt(ctx context.Context, alone *Report) (*Report, error) {
	if j.options.Rebuilt == nil {
		return alone, nil
	}
	rewritten, err := j.loadRuns(ctx, j.open, nil)
	if err == nil {
		for open := range j.options.Rebuilt {
			var match equality
			if match, err = j.compareWith(ctx, rewritten, open); err == nil {
				match.Detail += ", as compiled again"
				return j.checkOriginal(ctx, open, match)
			}
			if !errors.As(err, new(*Failure)) || match.followed {
				break
			}
		}
	}
	if err != nil && !errors.As(err, new(*Failure)) {
		return nil, err
	}
	return alone, ctx.Err()
}

// checkOriginal returns the verdict on an original, which is also that on a circuit equal to it.
func (j *job) checkOriginal(ctx context.Context, open Opener, match equality) (*Report, error) {
	inner := *j
	inner.open, inner.options.Original = open, nil
	if j.options.Original == nil {
		inner.options.Rebuilt = nil
	}
	report, err := inner.decide(ctx)
	if err != nil {
		return nil, err
	}
	for i := range report.Checks {
		check := &report.Checks[i]
		if check.Name = "original: " + check.Name; check.Failure != nil {
			check.Failure.Reason = "in the original, " + check.Failure.Reason
		}
	}
	report.Method, report.PhasesDiffer = Original, report.PhasesDiffer || match.phasesDiffer
	report.Add(match.Result)
	return report, nil
}

// equality is the check that two circuits are equal.
type equality struct {
	Result
	followed     bool // they were matched gate for gate, whether or not they differ a little
	phasesDiffer bool
}

// compareWith returns a *Failure unless a circuit is proved equal to an original.
func (j *job) compareWith(ctx context.Context, rewritten *runs, open Opener) (match equality, err error) {
	match.Result = Result{Name: equalName, Coverage: Exhaustive}
	original, err := j.loadRuns(ctx, open, rewritten.layers)
	if failure, ok := errors.AsType[*Failure](err); ok {
		return match, unchecked(errSimplerTool, "in the original, %v", failure)
	} else if err != nil {
		return match, err
	}
	var inputs [][2]circuit.Qubit
	for bit := range original.inputs {
		inputs = append(inputs, [2]circuit.Qubit{original.inputs[bit], rewritten.inputs[bit]})
	}
	outcome, err := equal.Compare(ctx, original.Circuit, rewritten.Circuit, inputs, j.progress)
	if err != nil {
		return match, err
	}
	local := localBound + j.phaseRounding()
	match.Bound = wholeBound + j.phaseRounding()
	for _, r := range [...]*runs{original, rewritten} {
		each, all := j.cutOff(r.digits)
		local += carriedErrors * each
		match.Bound = min(match.Bound+overcount*(all+roundingPerGate*float64(r.gates)), widestBound)
	}
	match.Deviation, match.followed = outcome.Distance+outcome.Phases, outcome.Followed
	if match.phasesDiffer = j.phasesAreFree() && !(outcome.Phases <= local && match.Deviation <= match.Bound); match.phasesDiffer {
		match.Deviation = outcome.Distance
	} else {
		outcome.Worst = max(outcome.Worst, outcome.Phases)
	}
	if outcome.Followed && match.Deviation <= match.Bound && outcome.Worst <= local {
		match.Detail = fmt.Sprintf("its %d gates do on every input what the original does", rewritten.gates)
		return match, nil
	}
	where := fmt.Sprintf("by line %d of this file and line %d of the original", outcome.At.Rewritten, outcome.At.Original)
	failure := unchecked(errSimplerTool, "the two part ways %s, and could not be matched up again", where)
	if outcome.Followed {
		failure.Reason = fmt.Sprintf("the two part ways %s, and their states may be up to %.1e apart", where, finite(match.Deviation))
	}
	failure.Line, failure.OriginalLine = outcome.At.Rewritten, outcome.At.Original
	return match, failure
}
