package synth

import (
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// addDirect applies the cost as one table over all the data qubits.
func addDirect(b *logic.Builder, problem ansatz.Problem) {
	e := problem.Encoding()
	table := parity.NewTable(e.DataBits())
	assignments := combin.Cartesian(slices.Repeat([]int{e.Vehicles}, e.Customers))
	for _, perm := range combin.Permutations(e.Customers, e.Customers) {
		for _, assign := range assignments {
			state, code := ansatz.State{Perm: perm, Assign: assign}, 0
			e.Encode(state, func(bit int) { code |= 1 << bit })
			table.Set(code, problem.Cost(state))
		}
	}
	b.Section("costs", "the whole cost, as a sum of parities")
	b.Add(table.SearchPhases()...)
}
