package synth

import (
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// contiguous reports whether every trip is a run of positions, so that no vehicle's last stop need be kept.
func contiguous(problem ansatz.Problem) bool {
	return problem.Routes == ansatz.Runs || problem.Algorithm == ansatz.Indexed
}

// makesManyTrips reports whether a vehicle can leave the depot more than once.
func makesManyTrips(problem ansatz.Problem) bool {
	return problem.Routes == ansatz.Runs && problem.Algorithm == ansatz.PS
}

// previousInRun returns a word with the customer at position j − 1 if the same vehicle serves
// position j, and else with the depot.
func (t *tracker) previousInRun(j int) logic.Word {
	before, here := t.vehicle(j-1), t.vehicle(j)
	if t.problem.OrdersRoutes() { // the low bits tell
		before, here = before[:1], here[:1]
	}
	stop, customer := t.BorrowWord(t.code.bits()), t.customer(j-1)
	t.Around(func() {
		t.Xor(here, before)
		t.XorConst(before, -1)
		t.XorConst(customer, int(t.code))
	}, func() {
		t.WithAnd(before, func(same circuit.Qubit) {
			for i, q := range customer {
				t.Toffoli(q, same, stop[i])
			}
			if len(stop) > len(customer) { // this bit is set in every customer's stop code
				t.CX(same, stop[len(customer)])
			}
		})
	})
	return stop
}

// addFixedCosts charges each vehicle's fixed cost once, where the trips cannot bear it.
func (b *phaseBuilder) addFixedCosts() {
	fleet := b.problem.Instance.Fleet
	if !makesManyTrips(b.problem) || b.Vehicles == 1 || !slices.ContainsFunc(fleet, func(v cvrp.Vehicle) bool { return v.FixedCost != 0 }) {
		return
	}
	b.Section("fixed_costs", "give back the fixed cost of each vehicle that serves no position")
	if size := b.Customers * b.AssignBits(); size <= maxTabulatedLoads {
		table := b.search("fixed costs", b.fixedCostTable)
		trial := &phaseBuilder{Builder: logic.NewBuilder(b.Width()), layout: b.layout, problem: b.problem}
		if trial.addIdleVehicles(); b.lean || circuit.CXCount(table) <= circuit.CXCount(trial.Gates()) {
			place(b.Builder, table, logic.Span(b.AssignBit(0, 0), size))
			return
		}
	}
	b.addIdleVehicles()
}

// fixedCostTable returns the fixed costs over the vehicles of all the positions.
func (b *phaseBuilder) fixedCostTable() *parity.Table {
	table := parity.NewTable(b.Customers * b.AssignBits())
	for _, assign := range combin.Cartesian(slices.Repeat([]int{b.Vehicles}, b.Customers)) {
		code, cost := 0, 0.0
		for j, k := range assign {
			if code |= k << (j * b.AssignBits()); !slices.Contains(assign[:j], k) {
				cost += b.problem.Instance.Fleet[k].FixedCost
			}
		}
		table.Set(code, cost)
	}
	return table
}

// addIdleVehicles takes one vehicle at a time, and puts its phase on the AND of no position having it.
func (b *phaseBuilder) addIdleVehicles() {
	selectors, flags := make([]*logic.Selector, b.Customers), make(logic.Word, b.Customers)
	for j := range selectors {
		selectors[j] = b.Selector(b.vehicle(j))
	}
	for _, k := range logic.GrayPath(b.Vehicles) {
		fixed := b.problem.Instance.Fleet[k].FixedCost
		if fixed == 0 {
			continue
		}
		for j, selector := range selectors {
			flags[j] = selector.Select(logic.Either(k, k, b.Vehicles))
		}
		addPhaseOnZero(b.Builder, flags, circuit.Parameter.Times(-fixed), len(flags))
	}
	clearAll(selectors)
}
