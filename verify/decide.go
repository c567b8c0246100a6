package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"qwoac/ansatz"
)

// decide returns the verdict.
func (j *job) decide(ctx context.Context) (*Report, error) {
	if rounding := j.phaseRounding(); !(rounding <= widestBound) {
		reason := fmt.Sprintf("its phases reach %.2g radians, which double precision cannot carry to within %g", j.largestPhase(), widestBound)
		return newReport(Blocks, Skipped("phases", reason, errSmallerAngles)), nil
	}
	if j.options.Original != nil {
		return j.againstOriginal(ctx)
	}
	report, err := j.alone(ctx)
	if err != nil || report.Verdict != Unchecked {
		return report, err
	}
	if report, err = j.againstRebuilt(ctx, report); err != nil || report.Verdict != Unchecked {
		return report, err
	}
	if j.method() != Auto || j.plan.Uses(ansatz.TranspositionWalk) {
		return report, nil
	}
	whole, err := j.whole(ctx, Auto, lastResort)
	if whole.is(Failed) || whole.is(Passed) {
		return whole, nil
	}
	return report, err
}

func (j *job) method() Method { return cmp.Or(j.options.Method, Auto) }

// settles reports whether a check of the whole state is enough to pass the circuit. A qubitized
// walk widens its bound, and a fault elsewhere could hide in that.
func (j *job) settles(whole *Report) bool {
	return whole.is(Passed) && !j.plan.Uses(ansatz.TranspositionWalk)
}

// alone checks the circuit with no other to hold it against: whole if that is quick or asked for,
// and block by block if that leaves anything open.
func (j *job) alone(ctx context.Context) (whole *Report, err error) {
	switch j.method() {
	case Auto:
		whole, err = j.whole(ctx, Auto, affordable)
	case Dense, Sparse:
		if whole, err = j.whole(ctx, j.method(), unlimited); whole.is(Failed) || whole.is(Unchecked) {
			return whole, nil
		}
	}
	if err != nil || j.settles(whole) {
		return whole, err
	}
	blocks, err := j.blocks(ctx)
	switch {
	case err != nil:
		return nil, err
	case whole.is(Failed) && blocks.is(Failed) && blocks.last().Failure.Block != whole.last().Failure.Block:
		return newReport(whole.Method, whole.last(), blocks.last()), nil // the blocks say where
	case whole.is(Failed):
		return whole, nil
	case whole.is(Passed) && blocks.is(Passed):
		blocks.Method, blocks.Checks = whole.Method, slices.Concat(whole.Checks, blocks.Checks[1:])
	}
	return blocks, nil
}
