package synth

import (
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// phaseBuilder builds the separators that work stop by stop.
type phaseBuilder struct {
	*logic.Builder
	layout
	problem  ansatz.Problem
	lean     bool // spend gates to save work qubits
	searched map[string][]circuit.Gate
}

// search returns the gates for a table. Rival separators share them by name, as a search takes long.
func (b *phaseBuilder) search(name string, table func() *parity.Table) []circuit.Gate {
	if _, ok := b.searched[name]; !ok {
		b.searched[name] = table().SearchPhases()
	}
	return b.searched[name]
}

// addSorted finds each position's previous stop, then sorts the positions by customer. After that,
// each slot's distances and demand are known at compile time.
func (b *phaseBuilder) addSorted() {
	n, loads, prices := b.Customers, planLoads(b.problem), newPrices(b.problem)
	stopBits := stopCode(n).bits()
	var slots []logic.Word
	compute := b.Record(func() {
		b.Section("predecessors", "find the stop before each position on its route")
		tracker := b.newTracker(false)
		records := make([]logic.Record, n)
		for _, j := range tracker.order() {
			previous := tracker.previousStop(j)
			if j == 0 {
				previous = b.BorrowWord(stopBits)
			}
			records[j] = logic.Record{Key: b.customer(j), Payload: previous}
			if loads.needsSort() || prices.differ() {
				records[j].Payload = slices.Concat(previous, b.vehicle(j))
			}
		}
		b.Section("sort", "sort the positions by customer")
		slots = b.SortPermutation(records)
	})
	b.Section("distances", "a phase for each customer, by the stop before it")
	vehicles := make([]logic.Word, n)
	for u, slot := range slots {
		vehicles[u] = b.vehicle(u)
		if len(slot) > stopBits {
			vehicles[u] = slot[stopBits:]
		}
		prices.withKind(b, vehicles[u], func(kind logic.Word) {
			place(b.Builder, prices.arrivalsAt(u+1, len(kind)).Phases(), slot[:stopBits], kind)
		})
	}
	b.addLoads(loads, vehicles)
	b.UndoSections(compute)
	b.ReleaseAll()
	b.addFixedCosts()
}

// addTables looks the distances up where they stand, and moves only the vehicles, if loads need it.
func (b *phaseBuilder) addTables() {
	prices, tracker := newPrices(b.problem), b.newTracker(true)
	var compute logic.Recording
	for j := range b.Customers {
		var previous logic.Word
		b.Section("predecessors", "")
		compute = append(compute, b.Record(func() { previous = tracker.previousStop(j) })...)
		b.Section("distances", "")
		prices.withKind(b, b.vehicle(j), func(kind logic.Word) {
			lookup := b.search(fmt.Sprint("arrivals", len(previous), len(kind)), func() *parity.Table {
				return prices.arrivals(b.PermBits(), len(previous), len(kind))
			})
			place(b.Builder, lookup, b.customer(j), previous, kind)
		})
		if contiguous(b.problem) || j == b.Customers-1 { // no later position needs what was found
			b.UndoSections(compute)
			b.ReleaseAll()
			compute = nil
		}
	}

	if loads := planLoads(b.problem); loads.needsSort() && b.censusMayPay() {
		b.addCheaper(func(b *phaseBuilder) { b.addLoadsBySorting(loads) }, func(b *phaseBuilder) { b.addLoadsByCensus(loads) })
	} else {
		b.addLoadsBySorting(loads)
	}
	b.addFixedCosts()
}

// addLoadsBySorting applies the penalty, and sorts the vehicles by customer first if it must.
func (b *phaseBuilder) addLoadsBySorting(loads *loadPlan) {
	vehicles, records := make([]logic.Word, b.Customers), make([]logic.Record, b.Customers)
	for j := range records {
		vehicles[j] = b.vehicle(j)
		records[j] = logic.Record{Key: b.customer(j), Payload: vehicles[j]}
	}
	b.Section("sort", "sort the vehicles by customer")
	compute := b.Record(func() {
		if loads.needsSort() {
			vehicles = b.SortPermutation(records)
		}
	})
	b.addLoads(loads, vehicles)
	b.UndoSections(compute)
	b.ReleaseAll()
}

// addCheaper runs whichever of two builds takes fewer CX, and the first if they tie.
func (b *phaseBuilder) addCheaper(first, second func(*phaseBuilder)) {
	cx := func(build func(*phaseBuilder)) int {
		trial := *b
		trial.Builder = logic.NewBuilder(b.Width())
		build(&trial)
		return circuit.CXCount(trial.Gates())
	}
	if cx(second) < cx(first) {
		first = second
	}
	first(b)
}
