package synth

import (
	"qwoac/ansatz"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// addDirect applies the cost as one table over all the data qubits.
func addDirect(b *logic.Builder, problem ansatz.Problem) {
	e := problem.Encoding()
	table := parity.NewTable(e.DataBits())
	for state := range problem.AllStates() {
		code := 0
		e.Encode(state, func(bit int) { code |= 1 << bit })
		table.Set(code, problem.Cost(state))
	}
	b.Section("costs", "the whole cost, as a sum of parities")
	b.Add(table.SearchPhases()...)
}
