package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/words"
)

// blockCheck follows the algorithm step by step along a tape.
//
// Between steps it knows that the state is the algorithm's own so far, that each live logical
// qubit lies where the layout says, and that every other qubit is 0. Each step is checked on all
// inputs that this allows, or a sample of them, and must restore it.
type blockCheck struct {
	*job
	ctx  context.Context
	tape *tape

	marked   bool            // whether to cut where the marks say, or to search
	layout   []circuit.Qubit // nil unless the circuit is routed
	live     []bool          // by logical qubit: whether it may be other than 0
	reserved int             // the logical qubits below this are never borrowed

	tallies []*tally
	tally   *tally // of the step in hand
	advance func(fraction float64)

	localizer
	samples    *samples // the phase separator's inputs, once made
	resolution float64  // the largest error in a cost that its bound lets through
}

// tally gathers the steps that one line of the report covers.
type tally struct {
	Result
	calls, proofs, inputs int
}

func (j *job) blocks(ctx context.Context) (*Report, error) {
	report, hinted, err := j.cutAndCheck(ctx, true)
	if err != nil || report.OK || !hinted {
		return report, err
	}
	if second, _, err := j.cutAndCheck(ctx, false); err != nil || second.OK {
		return second, err // it was the marks that were wrong
	}
	return report, nil
}

// cutAndCheck makes one pass, and says whether it leant on marks that it could do without.
func (j *job) cutAndCheck(ctx context.Context, useMarks bool) (report *Report, hinted bool, err error) {
	c := &blockCheck{job: j, ctx: ctx, reserved: j.encoding.DataBits()}
	c.begin(wholeName, 0).Coverage = NotRun
	c.tally.Detail = fmt.Sprintf("%s states", formatCount(j.encoding))
	if c.tape, err = j.load(ctx); err != nil {
		c.begin("inputs", 0)
	} else {
		defer c.tape.close()
		c.marked = useMarks && c.tape.markAt(0).stage != ""
		if err = c.run(); c.tape.err != nil {
			return nil, false, c.tape.err
		}
	}
	var checks []Result
	for _, t := range c.tallies {
		if t != c.tally || err == nil {
			checks = append(checks, t.summary())
		}
	}
	if err != nil {
		if err := c.tally.fail(err); err != nil {
			return nil, false, err
		}
		checks = append(checks, c.tally.Result)
	}
	return newReport(Blocks, checks...), c.marked && c.layout == nil, nil
}

// begin makes the named tally the one in hand.
func (c *blockCheck) begin(name string, bound float64) *tally {
	i := slices.IndexFunc(c.tallies, func(t *tally) bool { return t.Name == name })
	if i < 0 {
		i = len(c.tallies)
		c.tallies = append(c.tallies, &tally{Result: Result{Name: name, Coverage: Exhaustive, Bound: bound}})
	}
	c.tally = c.tallies[i]
	return c.tally
}

func (t *tally) summary() Result {
	if t.Detail == "" {
		t.Detail = fmt.Sprintf("%s in place: %d run on %s in all, the rest matched gate for gate",
			words.Count(t.calls, "step"), t.proofs, words.Count(t.inputs, "input"))
		if t.Coverage == Sampled {
			t.Detail += "; other data that a step moves took random values"
		}
	}
	return t.Result
}

func (c *blockCheck) run() error {
	c.live = make([]bool, c.encoding.DataBits()+2*max(1, c.encoding.PermBits()))
	for q := range c.encoding.DataBits() {
		c.live[q] = !c.startsFromZero()
	}
	c.numbers = make([]circuit.Qubit, c.tape.width)
	if err := c.findData(); err != nil {
		c.begin("layout", 0)
		return err
	}
	stages := c.stages(c.tape.layers)
	for i, s := range stages {
		const units = 1000
		c.advance = func(fraction float64) { c.progress(int(units*(float64(i)+fraction)), units*len(stages)) }
		c.advance(0)
		if err := c.checkStage(s); err != nil {
			return c.excuse(err)
		}
	}
	c.progress(1, 1)
	return c.checkEnd()
}

// findData settles where the logical qubits begin.
func (c *blockCheck) findData() error {
	c.layout = c.tape.markAt(0).layout
	places := c.layout
	if places == nil {
		places = circuit.Register{Size: min(c.tape.width, c.encoding.DataBits())}.Qubits()
	}
	if err := checkPlaces(places, c.encoding.DataBits(), c.tape.width); err != nil {
		return &Failure{Block: "circuit", Reason: "it has " + err.Error()}
	}
	return nil
}

// excuse explains a failure that only shows that a routed circuit has lost its layouts.
func (c *blockCheck) excuse(err error) error {
	var failure *Failure
	if errors.As(err, &failure) && c.layout == nil && !c.marked && c.tape.stream.Declarations().Physical {
		failure.Reason = "not checked: there are no layout comments to follow physical qubits by, and taken as unrouted, " + failure.Reason
		failure.undecided = true
	}
	return err
}

func (c *blockCheck) checkStage(s stage) error {
	switch {
	case s.name == ansatz.StagePrep:
		if err := c.checkPermutations(); err != nil {
			return err
		}
		return c.checkAssignments()
	case s.name == ansatz.StagePhase:
		return c.checkPhase(s)
	case s.name == ansatz.StageHamming:
		return c.checkHamming(s)
	case c.spec.Walk.Method == ansatz.Qubitized:
		return c.checkQubitized(s)
	}
	return c.checkTrotter(s)
}

// checkEnd checks that any gates left do nothing, and that the data are what is measured.
func (c *blockCheck) checkEnd() error {
	c.skipIdle()
	if !c.tape.endsAt(0) {
		c.begin("gates after the last stage", gadgetBound)
		rest := len(c.tape.peek(maxGadget))
		if err := c.try(idle(), nil, rest); err != nil {
			return c.blame(err, "the end of the algorithm")
		}
		return c.checkEnd()
	}
	c.begin("measurements", 0).Detail = "each reads the qubit that its data bit has reached"
	measured := c.tape.stream.Measured()
	if err := c.checkMeasured(measured, c.tape.width); err != nil {
		return err
	}
	for bit, q := range measured {
		if want := place(c.layout, circuit.Qubit(bit)); q != want {
			return &Failure{
				Block: "measurements", Reason: fmt.Sprintf("bit %d reads the wrong qubit", bit),
				Got: fmt.Sprint("qubit ", q), Want: fmt.Sprint("qubit ", want),
			}
		}
	}
	return nil
}

// blame names the step that a failure happened in, and the block that the tape has reached.
func (c *blockCheck) blame(err error, format string, args ...any) error {
	var failure *Failure
	if errors.As(err, &failure) && failure.Block == "" {
		failure.Block, failure.Line = fmt.Sprintf(format, args...), c.tape.line()
		if block := c.tape.markAt(0).block; block != "" {
			failure.Block += " (" + block + ")"
		}
	}
	return err
}

// place returns where a logical qubit lies, or −1 if the layout does not say.
func place(layout []circuit.Qubit, logical circuit.Qubit) circuit.Qubit {
	if layout == nil {
		return logical
	}
	if int(logical) < len(layout) {
		return layout[logical]
	}
	return -1
}

// layoutAt returns where the circuit claims that the logical qubits lie at a position.
func (c *blockCheck) layoutAt(position int) ([]circuit.Qubit, error) {
	if c.layout == nil {
		return nil, nil
	}
	layout := c.tape.markAt(position).layout
	if c.tape.endsAt(position) {
		layout = append([]circuit.Qubit{}, c.tape.stream.Measured()...)
		if err := c.checkMeasured(layout, c.tape.width); err != nil {
			return nil, err
		}
	}
	if layout == nil {
		return c.layout, nil
	}
	if err := checkPlaces(layout, c.encoding.DataBits(), c.tape.width); err != nil {
		return nil, undecided("", "the layout after it has %v", err)
	}
	return layout, nil
}

// holder returns the live logical qubit at a place, or −1.
func (c *blockCheck) holder(q circuit.Qubit) circuit.Qubit {
	if c.layout != nil {
		q = circuit.Qubit(slices.Index(c.layout, q))
	}
	if uint(q) < uint(len(c.live)) && c.live[q] {
		return q
	}
	return -1
}

// swapsHome returns the swaps that bring each qubit from at[i] to homes[i]. It changes at.
func swapsHome(at, homes []circuit.Qubit) (swaps []circuit.Gate) {
	for i, home := range homes {
		if at[i] == home {
			continue
		}
		swaps = append(swaps, circuit.Swap.On(at[i], home))
		if displaced := slices.Index(at, home); displaced >= 0 {
			at[displaced] = at[i]
		}
		at[i] = home
	}
	return swaps
}

// formatCount writes n!·Kⁿ, which can be beyond a float64.
func formatCount(e ansatz.Encoding) string {
	if states := e.States(); states < 1e9 {
		return fmt.Sprintf("%.0f", states)
	}
	return fmt.Sprintf("%d! x %d^%d", e.Customers, e.Vehicles, e.Customers)
}
