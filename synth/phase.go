package synth

import (
	"context"
	"iter"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/memory"
)

// PhaseMethod names a construction of the phase separator exp(−iγC).
type PhaseMethod string

// The phase separators.
const (
	Auto   PhaseMethod = "auto"   // whichever takes the fewest two-qubit gates
	Direct PhaseMethod = "direct" // one table of the costs of all states, with no work qubits
	Tables PhaseMethod = "tables" // a table of the n² distances at each position: O(n³)
	Sorted PhaseMethod = "sorted" // sort by customer, so that each distance is needed once: O(n²)
)

func (p *program) phaseSeparator(ctx context.Context, _ []ansatz.Stage) (construction, error) {
	if err := memory.Check(p.separatorBytes(), "the phase separator", "use fewer customers or vehicles"); err != nil {
		return construction{}, err
	}
	best, err := p.bestSeparator(ctx)
	if err != nil {
		return construction{}, err
	}
	p.phase = best.method
	p.need(best.work)
	calls := func(gamma circuit.Angle) iter.Seq[circuit.Call] {
		calls := make([]circuit.Call, len(best.blocks))
		for i, block := range best.blocks {
			calls[i] = circuit.Call{Block: block, Angle: gamma}
		}
		return slices.Values(calls)
	}
	return construction{calls, circuit.Promises{Diagonal: true}}, nil
}

// separatorBytes estimates the memory of the sorted separator, the only one that can be large.
func (p *program) separatorBytes() float64 {
	const bytesPerGate, gatesPerStop = 60, 130 // a stop's gates are for one vehicle, or one column of the sort
	n, b := float64(p.Customers), float64(p.PermBits())
	tariffs := float64(len(distinctTariffs(p.spec.Problem)))
	return bytesPerGate * n * (gatesPerStop*(float64(p.Vehicles)+b*b/4) + 2*n*tariffs)
}
