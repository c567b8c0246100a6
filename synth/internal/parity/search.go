package parity

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"qwoac/circuit"
	"qwoac/internal/parallel"
)

// The search's effort is set by counts, never by a clock, so that its answer is repeatable.
const (
	fitBudget      = 1 << 19 // table entries fitted, over all orders of the bits
	maxOrders      = 200
	fittedTogether = 4 // orders tried side by side
	searchedSet    = 2 // how many of the best sets of terms get a beam search
)

// SearchPhases is Phases with fewer CX, for tables that are small or used many times. It tries
// many orders of the bits for a short list of terms, then searches for networks that reach them
// with any qubit as a target.
func (t *Table) SearchPhases() []circuit.Gate {
	// A network's length counts both its CX and its terms, which bound what a search can reach.
	shortest := func(a, b fitting) int { return cmp.Compare(len(a.gates), len(b.gates)) }
	rng := rand.New(rand.NewPCG(0, 0))
	order := make([]circuit.Qubit, t.bits)
	for i := range order {
		order[i] = circuit.Qubit(i)
	}
	fittings := []fitting{t.fitInOrder(order)}
	tries := min(maxOrders, t.bits*t.bits, fitBudget>>t.bits)
	for len(fittings) <= tries { // first at random, then by moving one bit of the best order so far
		best, batch := slices.MinFunc(fittings, shortest), make([]fitting, min(fittedTogether, tries+1-len(fittings)))
		for i := range batch {
			order := slices.Clone(best.order)
			if len(fittings) <= tries/4 {
				rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
			} else {
				from := rng.IntN(len(order))
				moved := order[from]
				order = slices.Insert(slices.Delete(order, from, from+1), rng.IntN(len(order)), moved)
			}
			batch[i].order = order
		}
		parallel.All(len(batch), func(i int) { batch[i] = t.fitInOrder(batch[i].order) })
		fittings = append(batch, fittings...)
	}
	slices.SortStableFunc(fittings, shortest)
	fittings = slices.CompactFunc(fittings, func(a, b fitting) bool {
		return slices.EqualFunc(a.terms, b.terms, func(x, y term) bool { return x.mask == y.mask })
	})
	fittings = fittings[:min(searchedSet, len(fittings))]
	limit := circuit.CXCount(fittings[0].gates)
	parallel.All(len(fittings), func(i int) {
		if gates := beamNetwork(fittings[i].terms, t.bits, limit); gates != nil {
			fittings[i].gates = gates
		}
	})
	best := slices.MinFunc(fittings, func(a, b fitting) int { return cmp.Compare(circuit.CXCount(a.gates), circuit.CXCount(b.gates)) })
	return circuit.Call{Block: &circuit.Block{Gates: best.gates}, Qubits: best.order, Angle: circuit.Parameter.Times(1)}.AppendGates(nil)
}

// fitting is a table's terms and a network for them, with its bit order[i] renumbered i.
type fitting struct {
	order []circuit.Qubit
	terms []term
	gates []circuit.Gate
}

func (t *Table) fitInOrder(order []circuit.Qubit) fitting {
	renumbered := Table{bits: t.bits, entries: make([]entry, len(t.entries))}
	for i, e := range t.entries {
		renumbered.entries[i].value = e.value
		for rank, bit := range order {
			renumbered.entries[i].code |= e.code >> bit & 1 << rank
		}
	}
	terms := renumbered.fit()
	return fitting{order, terms, grayNetwork(terms, t.bits)}
}
