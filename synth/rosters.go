package synth

import (
	"math/bits"
	"slices"

	"qwoac/cvrp"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// customerSet has bit u for the customer with code u. A vehicle's roster is the set that it serves.
type customerSet uint

func (s customerSet) odd() bool { return bits.OnesCount(uint(s))%2 == 1 }

// everyone returns the set of all n customers.
func everyone(n int) customerSet { return 1<<n - 1 }

// maxRosterCustomers is the largest n at which a table of all 2ⁿ rosters can beat adding up a load.
const maxRosterCustomers = 10

// canTabulateRosters reports whether the penalty can be one table for each vehicle. Up to three
// vehicles, whether a code names a given one is a parity of its bits.
func (b *phaseBuilder) canTabulateRosters() bool {
	return !b.lean && 2 <= b.Vehicles && b.Vehicles <= 3 && b.Customers <= maxRosterCustomers
}

// addLoads applies the penalty, given the vehicle of each customer.
func (b *phaseBuilder) addLoads(plan *loadPlan, vehicles []logic.Word) {
	if !b.canTabulateRosters() {
		b.addPenalty(plan, vehicles)
		return
	}
	singles := make([]customerSet, len(vehicles))
	for u := range singles {
		singles[u] = 1 << u
	}
	b.addCheaper(
		func(b *phaseBuilder) { b.addPenalty(plan, vehicles) },
		func(b *phaseBuilder) { b.addRosterTables(plan, singles, vehicles) },
	)
}

// addRosterTables applies the penalty, given for each of some sets the XOR of its customers' vehicles.
// Those sums must decide the penalty. A table needs no more terms over them than over the vehicles themselves.
func (b *phaseBuilder) addRosterTables(plan *loadPlan, sets []customerSet, sums []logic.Word) {
	b.Section("loads", "a phase for each vehicle, by the customers that it serves")
	var planes [2]logic.Word // one bit of every sum
	for _, sum := range sums {
		for i, q := range sum {
			planes[i] = append(planes[i], q)
		}
	}
	// A plane marks some customers, and penalty prices that set.
	tabulate := func(plane logic.Word, penalty func(marked customerSet) float64) {
		table := parity.NewTable(len(sets))
		for marked := range everyone(b.Customers) + 1 {
			code := 0
			for i, set := range sets {
				if (marked & set).odd() {
					code |= 1 << i
				}
			}
			table.Set(code, penalty(marked))
		}
		place(b.Builder, table.Phases(), plane)
	}
	ofCode := func(k int) func(customerSet) float64 {
		return func(marked customerSet) float64 { return plan.penalty(k, marked) }
	}
	ofCodeZero := func(marked customerSet) float64 { return plan.penalty(0, everyone(b.Customers)&^marked) }
	if b.Vehicles == 2 {
		tabulate(planes[0], func(marked customerSet) float64 { return ofCodeZero(marked) + ofCode(1)(marked) })
		return
	}
	tabulate(planes[0], ofCode(1))
	tabulate(planes[1], ofCode(2))
	if slices.Contains(plan.tight, 0) {
		b.Around(func() { b.Xor(planes[1], planes[0]) }, func() { tabulate(planes[0], ofCodeZero) })
	}
}

// penalty returns what vehicle k pays for serving a roster.
func (p *loadPlan) penalty(k int, roster customerSet) float64 {
	if !slices.Contains(p.tight, k) {
		return 0
	}
	var load cvrp.Load
	for u, demand := range p.instance.Demand[1:] {
		if roster>>u&1 == 1 {
			load += demand
		}
	}
	return p.price * float64(max(0, load-p.instance.Fleet[k].Capacity))
}
