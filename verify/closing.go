package verify

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
)

// inLastLayer reports whether a stage is in the layer after which phases are free.
func (c *blockCheck) inLastLayer(s ansatz.Stage) bool {
	return c.phasesAreFree() && s.Layer == len(c.spec.Layers)
}

// close notes that the step in hand is the last on some logical qubits.
func (c *blockCheck) close(qubits []circuit.Qubit) {
	for _, q := range qubits {
		c.closed[q] = true
	}
}

// excusePhases withdraws the failure of the gadget in hand, if all that it adds to its contract is
// a phase that depends on qubits with no step left.
func (c *blockCheck) excusePhases(err error, k *contract, roles []circuit.Qubit) error {
	var closed uint64
	for i, name := range c.names {
		q := c.holder(name)
		if i < len(roles) {
			q = roles[i]
		}
		if q >= 0 && c.closed[q] {
			closed |= 1 << i
		}
	}
	if failure, failed := errors.AsType[*Failure](err); !failed || failure.Unchecked || closed == 0 {
		return err
	}
	if k.plain != nil {
		k = k.plain()
	}
	inputs, exhaustive := c.withCarried(k.inputs(), c.local.carried)
	if !exhaustive || len(inputs) > maxCarryInputs {
		return unchecked(ErrNeedsOriginal, "it is not qwoac's own step, perhaps only by phases that no shot shows")
	}
	r := (&proof{contract: k, gadget: c.local, names: c.names}).newRunner(c.ctx)
	var outputs [][2][]term // got and wanted
	overlaps := map[uint64]complex128{}
	for batch := range slices.Chunk(inputs, batchLanes) {
		if err := r.run(batch, func(input uint64, got []term, _ float64) {
			want := r.wanted(input)
			outputs = append(outputs, [2][]term{slices.Clone(got), slices.Clone(want)})
			align(got, want, func(bits uint64, got, want complex128) { overlaps[bits&closed] += got * cmplx.Conj(want) })
		}); err != nil {
			return err
		}
	}
	var worst float64
	for _, output := range outputs {
		var squares float64
		align(output[0], output[1], func(bits uint64, got, want complex128) {
			squares += norm(got - want*direction(overlaps[bits&closed]))
		})
		worst = max(worst, finite(math.Sqrt(squares)))
	}
	if worst > c.bound(k) {
		return err
	}
	c.tally.Deviation, c.phasesDiffer = max(c.tally.Deviation, worst), true
	return nil
}
