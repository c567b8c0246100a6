package verify

import (
	"errors"

	"qwoac/ansatz"
)

// suspect is the first step whose gates do not meet its contract. That alone shows nothing, since
// the comments may have cut the circuit in the wrong place. So the check takes the step as done and
// goes on. If what follows passes, the cut was right and the gates are wrong. If not, there is no
// telling.
type suspect struct {
	failure  *Failure
	stage    string
	tally    *tally
	contract *contract // nil if the step is no gadget
	gadget   gadget
	followed bool // a step that does something has passed since
	// excusable says that a step whose angle is read from the gates may have left its own to this one.
	excusable bool
	first     bool // of its tally: in a routed operator, only a comment may have laid it out
}

// errBorneOut ends a pass whose suspect has turned out to be at fault.
var errBorneOut = errors.New("the steps after the suspect bear it out")

// suspend makes a failed step of so many gates the suspect, and moves past it. If the step is a
// gadget, k is its contract and c.local holds it.
func (c *blockCheck) suspend(failure *Failure, k *contract, length int) error {
	switch s := c.suspect; {
	case s != nil && k != nil && k == s.contract && c.stepsStandAlone() && length > 0 && c.local.equal(s.gadget):
		return errBorneOut // no misplaced cut gives the same gates twice
	case s != nil || failure.Unchecked:
		return failure
	}
	c.suspect = &suspect{
		failure: failure, stage: c.stage.Name, tally: c.tally, contract: k, gadget: c.local.clone(),
		excusable: k != nil && c.stage.Operation == ansatz.TranspositionWalk, first: c.tally.calls == 0,
	}
	if c.tape.endsAt(0) && c.stepsStandAlone() && (k != nil || c.stageStart == c.tape.consumed) {
		return errBorneOut // the circuit ends too soon
	}
	after, err := c.layoutAt(length)
	c.tape.consume(length)
	c.layout = after
	return err
}

// bearOut is called when a step that does something has passed.
func (c *blockCheck) bearOut() error {
	// Where a walk takes a pair more than once, the gates that passed may be those of its later turn.
	recurs := c.stage.Operation == ansatz.PartialSwaps && c.stage.Walk.Steps*c.stage.Walk.Order > 1
	if c.suspect == nil {
		return nil
	}
	if c.suspect.followed = true; c.stepsStandAlone() && !recurs {
		return errBorneOut
	}
	return nil
}

// roundHasPassed reports whether the suspect's stage has come round again, with no gate left over.
func (c *blockCheck) roundHasPassed() bool {
	s, here := c.suspect, c.tape.markAt(0)
	return s != nil && s.followed && s.stage == c.stage.Name && here.stage == c.stage.Name && here.layer == c.stage.Layer
}

// stepsStandAlone reports whether one step can confirm where the one before it ended. In a routed
// circuit it says nothing of where other qubits lie, and in a qubitized walk the contracts themselves
// are read from the gates as the comments cut them.
//
// In a complete walk, the contracts of the preparation try fewer inputs than occur. A step that is
// tried on more, as it borders them or touches other qubits, can fail for a gate that they do not miss.
func (c *blockCheck) stepsStandAlone() bool {
	if s := c.suspect; c.stage.Operation == ansatz.CompleteWalk && (s.stage != c.stage.Name || s.contract.borders || s.gadget.carried != 0) {
		return false
	}
	return c.layout == nil && c.stage.Operation != ansatz.TranspositionWalk
}

// settle turns the end of a pass into its outcome. Steps that passed only with their phases set
// aside bear nothing out: those phases may be the ones that the suspect lacks.
func (c *blockCheck) settle(err error) error {
	failure, failed := errors.AsType[*Failure](err)
	borneOut := err == nil || errors.Is(err, errBorneOut)
	if s := c.suspect; s != nil && borneOut && !s.excusable && !c.phasesDiffer {
		c.tally, failure, failed = s.tally, s.failure, true
	} else if s != nil && (borneOut || failed) {
		c.tally, failed = s.tally, true
		failure = unchecked(ErrNeedsOriginal, "its gates and comments do not follow the algorithm's steps from here on")
		failure.Block, failure.Line = s.failure.Block, s.failure.Line
	}
	if !failed {
		return err
	}
	if !failure.Unchecked && !c.plan.FromZero() && c.layout != nil && c.suspect != nil && c.suspect.first {
		return unchecked(errNeedsComments, "nothing confirms where its input was taken to lie")
	}
	if failure.Unchecked { // the measurements may still show a difference
		if c.tape.drain(); c.tape.err == nil {
			if err := c.checkMeasured(c.tape.stream.Measured(), c.tape.width); err != nil {
				c.begin("measurements", 0)
				return err
			}
		}
	}
	return failure
}
