package verify

import (
	"errors"
	"slices"

	"qwoac/circuit"
)

const (
	maxGadget = 1 << 18 // gates
	maxCalls  = 3       // that one step may take
	maxProved = 16      // forms of one step that are kept for matching
)

// expect consumes the next calls, which must meet a contract on these logical qubits.
func (c *blockCheck) expect(k *contract, roles []circuit.Qubit, name func() string) error {
	var own *Failure // of the calls that the step takes as a suspect
	failures := map[int]*Failure{}
	for _, calls := range [...]int{1, 0, 2, maxCalls} { // a step that does nothing may be left out
		gates := c.lengthOf(calls)
		if failures[gates] == nil {
			err := c.try(k, roles, gates)
			if err == nil && c.suspect != nil && c.needsGates(k, roles) {
				return c.bearOut()
			}
			var failed bool
			if failures[gates], failed = errors.AsType[*Failure](err); !failed {
				return err
			}
		}
		if calls == c.suspectCalls {
			own = failures[gates]
		}
	}
	_ = c.blame(own, name())
	gates := c.lengthOf(c.suspectCalls)
	if own.Unchecked || c.localize(k, roles, gates) != nil {
		return own
	}
	err := c.suspend(own, k, gates)
	c.setLive(k, roles)
	return err
}

// lengthOf returns the gates in the next few calls, or in as many as the stage has.
func (c *blockCheck) lengthOf(calls int) (length int) {
	for range calls {
		if length > 0 && (length == maxGadget || c.tape.endsAt(length) || c.tape.markAt(length).stage != "") {
			break
		}
		length = c.tape.find(length+1, maxGadget, beginsCall)
	}
	return length
}

// try consumes so many gates if they meet the contract.
func (c *blockCheck) try(k *contract, roles []circuit.Qubit, length int) error {
	if err := c.localize(k, roles, length); err != nil {
		return err
	}
	if !slices.ContainsFunc(k.proved, c.local.equal) {
		if err := c.prove(k); err != nil {
			if err = c.excusePhases(err, k, roles); err != nil {
				return err
			}
		} else if len(k.proved) < maxProved {
			k.proved = append(k.proved, c.local.clone())
		}
	}
	c.tally.calls++
	c.tape.consume(length)
	c.layout = c.after
	c.setLive(k, roles)
	return nil
}

func (c *blockCheck) setLive(k *contract, roles []circuit.Qubit) {
	for i, q := range roles {
		c.live[q] = k.live>>i&1 == 1
	}
}

// needsGates reports whether a step does anything, so that passing it says where it began.
func (c *blockCheck) needsGates(k *contract, roles []circuit.Qubit) bool {
	last := c.local.clone()
	defer func() { c.local = last }()
	return k.learn == nil && c.localize(k, roles, 0) == nil && c.prove(k) != nil
}
