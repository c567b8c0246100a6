package verify

import (
	"errors"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
)

const reversalName = "each step reverses its undoing"

// maxReversalBits is the most qubits of a step that take every value. Beyond, they take random ones.
const maxReversalBits = 18

// spreadsWide reports whether a step takes a basis state to so many that a superposition of all its
// inputs is quicker to follow than each by itself.
func spreadsWide(step ansatz.PrepStep) bool {
	return step.Action == ansatz.Tabulate || step.Action == ansatz.DrawVehicle || step.Action == ansatz.PickRoute
}

// proveReversal shows that the gadget in hand reverses a step of V, whatever its roles held. The two
// get work qubits of their own, so each must return those to 0.
//
// It returns a doubt and never a fault, since not every input need occur.
func (w *completeCheck) proveReversal(undone *undoneStep, fields []field, roles int, wide bool) (doubt *Failure, err error) {
	redone, names := w.local, w.names
	if redone.width == roles && undone.equal(redone) {
		return nil, nil
	}
	extra := redone.width - roles
	if undone.width+extra > 64 {
		return unchecked(ErrNeedsOriginal, "it and its undoing touch %d qubits, where the step has %d", undone.width+extra, roles), nil
	}
	moved := span(span(nil, 0, roles), redone.width, undone.width-roles)
	both := gadget{
		gates: circuit.Call{Block: &circuit.Block{Gates: circuit.Inverse(undone.gates)}, Qubits: moved}.AppendGates(nil),
		width: undone.width + extra, carried: redone.carried | undone.carried<<extra,
	}
	both.gates = append(both.gates, redone.gates...)

	k := &contract{fields: fields, act: func(input uint64, out []term) []term { return append(out, term{input, 1}) }}
	k.inputs = func() []uint64 { return w.valuesOf(undone.before, 1<<maxReversalBits, batchLanes) }
	if wide {
		k.start, both.carried = w.superposition(undone.before|both.carried, roles), 0
		k.inputs, k.act = between(0, 1), func(_ uint64, out []term) []term { return append(out, k.start...) }
	}
	w.local, w.names = both, make([]circuit.Qubit, both.width) // no message names them
	err = w.prove(k)
	w.local, w.names = redone, names
	if failure, failed := errors.AsType[*Failure](err); failed && !failure.Unchecked {
		return unchecked(ErrNeedsOriginal, "it is right for the start state, and does not reverse its undoing on other inputs, which may never occur"), nil
	} else if failed {
		return unchecked(ErrNeedsOriginal, "with its undoing, it spreads a state too wide to follow"), nil
	}
	return nil, err
}

// valuesOf returns every value of some qubits if there are at most so many, and else random ones, in
// rising order.
func (c *blockCheck) valuesOf(qubits uint64, most, sampled int) (values []uint64) {
	if math.Ldexp(1, bits.OnesCount64(qubits)) <= float64(most) {
		for value := -qubits & qubits; value != 0; value = (value - qubits) & qubits {
			values = append(values, value)
		}
		return slices.Insert(values, 0, 0)
	}
	c.tally.Coverage, c.tally.sampled = Sampled, "the qubits of the widest steps"
	rng := c.random(forCarried + uint64(c.tape.consumed))
	for len(values) < sampled {
		value := rng.Uint64() & qubits
		values = append(values, value, qubits&^value)
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// superposition gives the values of some qubits random phases. Two operators that differ on any of
// them agree on it with probability 0. A sample is kept small enough to spread over all the roles.
func (c *blockCheck) superposition(qubits uint64, roles int) (terms []term) {
	const most = 1 << 13 // which the largest table has
	values := c.valuesOf(qubits, most, max(16, most>>roles))
	rng, size := c.random(forAmplitudes), 1/math.Sqrt(float64(len(values)))
	for _, value := range values {
		terms = append(terms, term{value, cmplx.Rect(size, 2*math.Pi*rng.Float64())})
	}
	return terms
}
