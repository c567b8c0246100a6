package verify

import (
	"cmp"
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

	layout []circuit.Qubit // nil unless the circuit is routed
	lane   circuit.Qubit   // how far up the work qubits the start state's round has its markers
	live   []bool          // by logical qubit: whether it may be other than 0
	closed []bool          // by logical qubit: whether only its measurement is left, and its phase is free

	stage        ansatz.Stage // the one in hand
	stageStart   int          // the gates before it
	suspect      *suspect
	suspectCalls int // how many calls a step takes if it becomes the suspect
	phasesDiffer bool

	tallies []*tally
	tally   *tally // of the step in hand
	advance func(fraction float64)

	localizer
	preparation *preparation // of the indexed QWOA
	samples     *samples     // the phase separator's inputs, once made
	resolution  float64      // the largest error in a cost that its bound lets through
}

// tally gathers the steps that one line of the report covers.
type tally struct {
	Result
	calls, proofs, inputs int
	sampled               string // what took random values, if more than the data that a step moves
}

// blocks checks the circuit step by step.
func (j *job) blocks(ctx context.Context) (first *Report, err error) {
	// A damaged step most often has one call, but it may have lost that or gained another.
	for _, calls := range []int{1, 0, 2} {
		c := &blockCheck{job: j, ctx: ctx, suspectCalls: calls}
		report, err := c.report()
		if err != nil || report.Verdict != Unchecked {
			return report, err
		}
		if first = cmp.Or(first, report); c.suspect == nil || c.suspect.contract == nil {
			break
		}
	}
	return first, nil
}

// report makes one pass over the circuit.
func (c *blockCheck) report() (report *Report, err error) {
	c.begin(wholeName, 0).Coverage = NotRun
	c.tally.Detail = fmt.Sprintf("%s states", formatCount(c.spec.Problem))
	if c.tape, err = c.load(c.ctx); err != nil {
		c.begin("inputs", 0)
	} else {
		defer c.tape.close()
		if err = c.settle(c.run()); c.tape.err != nil {
			return nil, c.tape.err
		}
	}
	var checks []Result
	for _, t := range c.tallies {
		if err == nil || t != c.tally && (t.calls > 0 || t.Detail != "") {
			checks = append(checks, t.summary())
		}
	}
	if err != nil {
		if err := c.tally.fail(err); err != nil {
			return nil, err
		}
		checks = append(checks, c.tally.Result)
	}
	report = newReport(Blocks, checks...)
	report.PhasesDiffer = c.phasesDiffer && report.OK
	return report, nil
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
			t.Detail += "; " + cmp.Or(t.sampled, "other data that a step moves") + " took random values"
		}
	}
	return t.Result
}

func (c *blockCheck) run() error {
	held := 2 * max(1, c.encoding.PermBits()) // the work qubits that carry state from step to step
	if c.spec.Problem.Algorithm == ansatz.Indexed {
		c.preparation = newPreparation(c.spec.Problem)
		held = c.preparation.reflection.Held
	}
	logical := c.encoding.DataBits() + held
	if c.tape.markAt(0).layout == nil { // the markers may lie in any lane
		logical = max(logical, c.tape.width)
	}
	c.live = make([]bool, logical)
	for q := range c.encoding.DataBits() {
		c.live[q] = !c.plan.FromZero()
	}
	c.numbers, c.closed = make([]circuit.Qubit, c.tape.width), make([]bool, len(c.live))
	stages := c.planAt(c.tape.layers).Stages
	if err := c.findData(); err != nil {
		c.begin("block by block", 0)
		return err
	}
	for i, s := range stages {
		const units = 1000
		c.advance = func(fraction float64) { c.progress(int(units*(float64(i)+fraction)), units*len(stages)) }
		c.advance(0)
		c.stage, c.stageStart = s, c.tape.consumed
		if c.roundHasPassed() {
			return errBorneOut
		}
		if err := contracts[s.Operation](c, s); err != nil {
			return err
		}
	}
	c.progress(1, 1)
	return c.checkEnd()
}

// findData settles where the logical qubits begin.
func (c *blockCheck) findData() error {
	first := c.tape.markAt(0)
	switch c.layout = first.layout; {
	case c.tape.width < c.encoding.DataBits():
		return &Failure{Block: "circuit", Reason: fmt.Sprintf("it has %s for %d data bits", words.Count(c.tape.width, "qubit"), c.encoding.DataBits())}
	case c.tape.endsAt(0):
	case first.stage == "":
		return unchecked(ErrNeedsOriginal, "it has no comments that mark its steps")
	}
	if c.layout != nil {
		if err := checkPlaces(c.layout, c.encoding.DataBits(), c.tape.width); err != nil {
			return unchecked(errNeedsComments, "its first layout has %v", err)
		}
	}
	return nil
}

// contracts maps each operation to the check of its steps.
var contracts = [ansatz.OperationCount]func(*blockCheck, ansatz.Stage) error{
	ansatz.UniformState:      (*blockCheck).checkUniform,
	ansatz.Diagonal:          (*blockCheck).checkPhase,
	ansatz.PartialSwaps:      (*blockCheck).checkTrotter,
	ansatz.TranspositionWalk: (*blockCheck).checkQubitized,
	ansatz.BlockWalks:        (*blockCheck).checkHamming,
	ansatz.CanonicalState:    (*blockCheck).checkCanonical,
	ansatz.CompleteWalk:      (*blockCheck).checkComplete,
}

// checkEnd checks that any gates left do nothing, and that the data are what is measured.
func (c *blockCheck) checkEnd() error {
	if !c.tape.endsAt(0) {
		c.begin("gates after the last stage", gadgetBound)
		if !c.tape.endsAt(maxGadget) {
			return unchecked(ErrNeedsOriginal, "many gates are left when the algorithm has ended, from line %d", c.tape.line())
		}
		if err := c.try(idle(), nil, c.tape.held()); err != nil {
			return c.blame(err, "the end of the algorithm")
		}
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
func (c *blockCheck) blame(err error, step string) error {
	if failure, ok := errors.AsType[*Failure](err); ok && failure.Block == "" {
		failure.Block, failure.Line = step, c.tape.line()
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
		return nil, unchecked(errNeedsComments, "the layout after it has %v", err)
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

// formatCount writes the number of states, which can be beyond a float64.
func formatCount(problem ansatz.Problem) string {
	e := problem.Encoding()
	if states := problem.States(); states < 1e9 {
		return fmt.Sprintf("%.0f", states)
	} else if problem.Algorithm == ansatz.Indexed {
		return fmt.Sprintf("at least %d! canonical", e.Customers)
	}
	return fmt.Sprintf("%d! x %d^%d", e.Customers, e.Vehicles, e.Customers)
}
