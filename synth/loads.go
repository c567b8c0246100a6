package synth

import (
	"cmp"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// loadPlan is the overload penalty in the smallest numbers that give it exactly.
type loadPlan struct {
	instance *cvrp.Instance
	price    float64   // of one cvrp.Load above capacity
	vehicles int       // that a state can name
	tight    []int     // the vehicles that can be overloaded at a price
	unit     cvrp.Load // the demands' common factor
	weights  []int64   // by customer − 1: the demand in units, cut to what overloads every tight vehicle
	total    int64
}

func planLoads(problem ansatz.Problem) *loadPlan {
	in := problem.Instance
	plan := &loadPlan{instance: in, price: problem.PenaltyPerLoad(), vehicles: len(in.Fleet)}
	if problem.OrdersRoutes() {
		plan.vehicles = min(plan.vehicles, in.Customers())
	}
	for _, demand := range in.Demand {
		for demand != 0 {
			plan.unit, demand = demand, plan.unit%demand
		}
	}
	var heaviest int64
	for k, v := range in.Fleet[:plan.vehicles] {
		if plan.price > 0 && v.Capacity < in.TotalDemand() {
			plan.tight = append(plan.tight, k)
			heaviest = max(heaviest, plan.threshold(k))
		}
	}
	for _, demand := range in.Demand[1:] {
		weight := min(int64(demand/max(1, plan.unit)), heaviest)
		plan.weights, plan.total = append(plan.weights, weight), plan.total+weight
	}
	return plan
}

// threshold returns the least weight that overloads a tight vehicle.
func (p *loadPlan) threshold(k int) int64 { return int64(p.instance.Fleet[k].Capacity/p.unit) + 1 }

// needsSort reports whether the penalty depends on who stands at each position.
func (p *loadPlan) needsSort() bool {
	demands := p.instance.Demand[1:]
	return len(p.tight) > 0 && len(p.instance.Fleet) > 1 && slices.Min(demands) != slices.Max(demands)
}

// maxTabulatedLoads is the most qubits of vehicles for which one table may beat adding up.
const maxTabulatedLoads = 8

// addPenalty applies the penalty, given the vehicle of each customer.
func (b *phaseBuilder) addPenalty(plan *loadPlan, vehicles []logic.Word) {
	if len(plan.tight) == 0 || plan.vehicles == 1 { // a lone vehicle's load is the same in every state
		return
	}
	b.Section("loads", "a phase for each vehicle's load above its capacity")
	if b.Customers*b.AssignBits() <= maxTabulatedLoads {
		table := b.search("loads", func() *parity.Table { return plan.penaltyTable(b.AssignBits()) })
		byTable := func(b *phaseBuilder) { place(b.Builder, table, vehicles...) }
		if b.lean {
			byTable(b)
		} else {
			b.addCheaper(byTable, func(b *phaseBuilder) { b.addCountedPenalty(plan, vehicles) })
		}
		return
	}
	b.addCountedPenalty(plan, vehicles)
}

// penaltyTable returns the penalty over the vehicles of all the customers.
func (p *loadPlan) penaltyTable(vehicleBits int) *parity.Table {
	in := p.instance
	table := parity.NewTable(in.Customers() * vehicleBits)
	for _, assign := range combin.Cartesian(slices.Repeat([]int{len(in.Fleet)}, in.Customers())) {
		routes, code := make(cvrp.Routes, len(in.Fleet)), 0
		for u, k := range assign {
			routes[k], code = append(routes[k], u+1), code|k<<(u*vehicleBits)
		}
		table.Set(code, p.price*float64(in.Overload(routes)))
	}
	return table
}

// flagsPerCounterBit sizes the window of logic.Counter.AddEach. Each window costs a pause of one step
// for each bit, and undoing the last one hides behind reading the counter, which takes ten.
const flagsPerCounterBit = 10

// addCountedPenalty adds up each vehicle's load in one counter, and reads the overload off it.
//
// Emptying the counter of one load and filling it with the next is a single pass: taking away the
// customers of either vehicle leaves minus the next load. In Gray order, "either" is a simple test.
func (b *phaseBuilder) addCountedPenalty(plan *loadPlan, vehicles []logic.Word) {
	path := logic.GrayPath(plan.vehicles)
	for !slices.Contains(plan.tight, path[0]) {
		path = path[1:]
	}
	for !slices.Contains(plan.tight, path[len(path)-1]) {
		path = path[:len(path)-1]
	}
	var reach int64
	for _, k := range plan.tight {
		reach = max(reach, plan.threshold(k), plan.total-plan.threshold(k)+1)
	}
	counter := b.NewCounter(bits.Len64(uint64(reach-1)) + 1)

	var customers []int // those with a weight, ordered so that the counter's low bits join late
	selectors := make([]*logic.Selector, len(vehicles))
	for u, weight := range plan.weights {
		if selectors[u] = b.Selector(vehicles[u]); weight > 0 {
			customers = append(customers, u)
		}
	}
	slices.SortStableFunc(customers, func(u, v int) int {
		return cmp.Compare(plan.weights[v]&-plan.weights[v], plan.weights[u]&-plan.weights[u])
	})
	sign, window := int64(1), 1
	if b.Spreads() && !b.lean {
		window = flagsPerCounterBit * counter.Bits()
	}
	pass := func(cube logic.Cube) {
		if len(cube) == 0 {
			counter.Add(sign * plan.total)
			return
		}
		counter.AddEach(len(customers), window, func(i int) (circuit.Qubit, int64) {
			if b.lean && i >= 2 { // the counter holds on to two flags at a time
				selectors[customers[i-2]].Clear()
			}
			return selectors[customers[i]].Select(cube), sign * plan.weights[customers[i]]
		})
		if b.lean {
			clearAll(selectors)
		}
	}
	for i, k := range path {
		pass(logic.Either(path[max(0, i-1)], k, plan.vehicles))
		if slices.Contains(plan.tight, k) {
			b.addOverload(plan, k, counter, sign)
		}
		sign = -sign
	}
	last := path[len(path)-1]
	pass(logic.Either(last, last, plan.vehicles))
	clearAll(selectors)
	counter.Close()
	b.addCutDemands(plan, vehicles)
}

func clearAll(selectors []*logic.Selector) {
	for _, s := range selectors {
		s.Clear()
	}
}

// addOverload applies vehicle k's penalty, when the counter holds sign times its load. An offset
// makes the top bit say "overloaded", and the bits below it by how much.
func (b *phaseBuilder) addOverload(plan *loadPlan, k int, counter *logic.Counter, sign int64) {
	threshold := plan.threshold(k)
	counter.Read(sign, 1<<(counter.Bits()-1)-threshold, func(word logic.Word) {
		overloaded := word[len(word)-1]
		penalty := func(load cvrp.Load) circuit.Angle { return circuit.Parameter.Times(-plan.price * float64(load)) }
		b.Add(circuit.P.By(penalty(cvrp.Load(threshold)*plan.unit-plan.instance.Fleet[k].Capacity), overloaded))
		for bit := range bits.Len64(uint64(plan.total - threshold)) {
			b.Add(circuit.CP.By(penalty(plan.unit<<bit), word[bit], overloaded))
		}
	})
}

// addCutDemands charges for the part of a demand that its weight leaves out. Such a customer
// overloads any tight vehicle, so all of that part is overload.
func (b *phaseBuilder) addCutDemands(plan *loadPlan, vehicles []logic.Word) {
	for u, weight := range plan.weights {
		cut := plan.instance.Demand[u+1] - cvrp.Load(weight)*plan.unit
		if cut == 0 {
			continue
		}
		table := parity.NewTable(b.AssignBits())
		for k := range plan.vehicles {
			if slices.Contains(plan.tight, k) {
				table.Set(k, plan.price*float64(cut))
			} else {
				table.Set(k, 0)
			}
		}
		place(b.Builder, table.Phases(), vehicles[u])
	}
}
