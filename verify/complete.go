package verify

import (
	"cmp"
	"fmt"
	"math/cmplx"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
)

// completeCheck checks a walk on the complete graph, which is V, then a phase R on 0, then U. It shows:
//
//   - U takes 0 to the start state s, by the contracts of the preparation.
//   - U·V is the identity, since each step of U reverses its step of V on any input.
//   - V changes only qubits that R tests, and R is exact on any value of those.
//
// So U·R·V is 1 + (exp(−iθ) − 1)·ss† on every state of the algorithm. The steps of V are also held,
// inverted, against the contracts of the preparation. That confirms where they were cut, and tells a
// fault that shows on s from one that might show nowhere.
type completeCheck struct {
	*blockCheck
	undone []*undoneStep // those whose step of U is still to come
	latest map[*contract]*undoneStep
	doubt  error // about the first step of U that was not shown to reverse V
}

// undoneStep is the inverse of a step of V.
type undoneStep struct {
	gadget
	before   uint64  // the roles that could be 1 before it
	wrong    bool    // it is the suspect
	reversed *gadget // the last step of U that was shown to reverse it
}

func (c *blockCheck) checkComplete(s ansatz.Stage) error {
	theta := s.Angle * c.spec.Problem.CompleteRate()
	if c.tape.endsAt(0) && cmplx.Abs(cmplx.Rect(1, theta)-1) <= gadgetBound {
		return nil // a walk that does nothing may be left out
	}
	w := &completeCheck{blockCheck: c, latest: map[*contract]*undoneStep{}}
	c.begin("undoing the start state", gadgetBound)
	for step := range c.preparation.Backward() {
		c.advanceTo(step, 0.5, 0)
		if err := w.checkUndone(step); err != nil {
			return err
		}
	}
	if err := c.checkReflection(s, theta); err != nil {
		return err
	}
	lastSteps := w.lastSteps()
	for step := range c.preparation.Steps() {
		c.advanceTo(step, 0.5, 1)
		c.close(lastSteps[step])
		if err := w.checkRedone(step); err != nil {
			return err
		}
	}
	if w.doubt == nil {
		return nil
	}
	c.begin(reversalName, gadgetBound)
	return w.doubt
}

// checkUndone expects a step of V. Off the way to s, it can leave any of its qubits at 1.
func (w *completeCheck) checkUndone(step ansatz.PrepStep) error {
	k, roles := w.preparation.contract(step)
	var before uint64
	for i, q := range roles {
		if w.live[q] {
			before |= 1 << i
		}
	}
	k.undone, k.live = true, ones(len(roles))
	earlier := w.suspect
	if err := w.expectOnce(k, roles, func() string { return fmt.Sprintf("%v: the inverse of %v", w.stage, step) }); err != nil {
		return err
	}
	if w.suspect != earlier {
		w.latest[k] = &undoneStep{before: before, wrong: true}
	} else if last := w.latest[k]; last == nil || last.wrong || last.before != before || !last.equal(w.local) {
		w.latest[k] = &undoneStep{gadget: w.local.clone(), before: before}
	}
	w.undone = append(w.undone, w.latest[k])
	return nil
}

// checkRedone expects a step of U, which brings its qubits back to where its step of V found them.
func (w *completeCheck) checkRedone(step ansatz.PrepStep) error {
	undone := w.undone[len(w.undone)-1]
	w.undone = w.undone[:len(w.undone)-1]
	k, roles := w.preparation.contract(step)
	k.undone, k.live = false, undone.before
	line, name := w.tape.line(), func() string { return fmt.Sprintf("%v: %v", w.stage, step) }
	w.begin("making it again", gadgetBound)
	earlier := w.suspect
	if err := w.expectOnce(k, roles, name); err != nil || undone.wrong || w.suspect != earlier || w.doubt != nil {
		return err
	}
	w.begin(reversalName, gadgetBound).calls++
	if undone.reversed != nil && undone.reversed.equal(w.local) {
		return nil
	}
	doubt, err := w.proveReversal(undone, k.fields, len(roles), spreadsWide(step))
	if doubt != nil {
		doubt.Block, doubt.Line = name(), line
		w.doubt = doubt
	}
	reversed := w.local.clone()
	undone.reversed = &reversed
	return err
}

// lastSteps lists the qubits that each step of U is the last on, if phases are free after it.
func (w *completeCheck) lastSteps() map[ansatz.PrepStep][]circuit.Qubit {
	if !w.inLastLayer(w.stage) {
		return nil
	}
	last, seen := map[ansatz.PrepStep][]circuit.Qubit{}, make([]bool, len(w.live))
	for step := range w.preparation.Backward() {
		_, roles := w.preparation.contract(step)
		for _, q := range roles {
			if !seen[q] {
				last[step], seen[q] = append(last[step], q), true
			}
		}
	}
	return last
}

// checkReflection expects the steps of an ansatz.Reflection.
func (c *blockCheck) checkReflection(s ansatz.Stage, theta float64) error {
	c.begin("phase on 0", gadgetBound)
	reflection := c.preparation.reflection
	contracts := map[[2]bool]*contract{}
	fold := func(i int, undone bool) error {
		f, kind := reflection.Folds[i], [2]bool{i == 0, undone}
		contracts[kind] = cmp.Or(contracts[kind], folding(i == 0, undone))
		return c.expect(contracts[kind], asQubits(f.A, f.B, f.Into), func() string {
			return fmt.Sprintf("%v: folding qubits %d and %d into %d", s, f.A, f.B, f.Into)
		})
	}
	for i := range reflection.Folds {
		if err := fold(i, false); err != nil {
			return err
		}
	}
	k := phaseOnZero(len(reflection.Last), theta)
	if err := c.expect(k, asQubits(reflection.Last...), func() string { return fmt.Sprintf("%v: the phase on 0", s) }); err != nil {
		return err
	}
	for i := range slices.Backward(reflection.Folds) {
		if err := fold(i, true); err != nil {
			return err
		}
	}
	return nil
}

// folding returns an ansatz.Fold or its inverse. The first is into a clean qubit.
func folding(first, undone bool) *contract {
	const a, b, into = 1, 2, 4
	k := &contract{
		fields: []field{{"a", 1}, {"b", 1}, {"into", 1}}, inputs: between(0, 2*into), live: a | b | into, undone: undone, borders: first,
		act: func(input uint64, out []term) []term {
			switch input {
			case 0, into:
				return append(out, term{input, 1})
			case a | into:
				return append(out, term{a, -1})
			}
			return append(out, term{input ^ into, 1})
		},
	}
	if first {
		k.inputs = between(0, into)
	}
	if first && undone {
		k.live = a | b
	}
	return k
}

func phaseOnZero(size int, theta float64) *contract {
	return &contract{
		fields: []field{{"tested", size}}, inputs: between(0, 1<<size), live: ones(size), angle: theta, borders: true,
		act: func(input uint64, out []term) []term {
			if input == 0 {
				return append(out, term{0, cmplx.Rect(1, -theta)})
			}
			return append(out, term{input, 1})
		},
	}
}

func asQubits(numbers ...int) (qubits []circuit.Qubit) {
	for _, q := range numbers {
		qubits = append(qubits, circuit.Qubit(q))
	}
	return qubits
}
