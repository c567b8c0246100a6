package synth

import (
	"fmt"
	"iter"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/opt"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// PhaseMethod names a construction of the phase separator exp(−iγC).
type PhaseMethod string

// The phase separators.
const (
	Auto   PhaseMethod = "auto"   // whichever takes the fewest two-qubit gates
	Direct PhaseMethod = "direct" // one table of all n!·Kⁿ costs, with no work qubits
	Tables PhaseMethod = "tables" // a table of the n² distances at each position: O(n³)
	Sorted PhaseMethod = "sorted" // sort by customer, so that each distance is needed once: O(n²)
)

// Where each construction can be built at all, and where it has a chance of being the cheapest.
const (
	maxDirectBits      = 24
	maxDirectStates    = 1 << 18
	directStatesRival  = 1000
	maxTablesCustomers = 64
	tablesRival        = 14 // customers; twice as many where that saves the whole sort
)

// separator is one way to apply the phases.
type separator struct {
	method PhaseMethod
	blocks []*circuit.Block
	work   int
	cx     int
}

func (p *program) phaseSeparator() (step, error) {
	best, err := p.bestSeparator()
	if err != nil {
		return nil, err
	}
	p.phase = best.method
	p.need(best.work)
	return func(gamma circuit.Angle) iter.Seq[circuit.Call] {
		calls := make([]circuit.Call, len(best.blocks))
		for i, block := range best.blocks {
			calls[i] = circuit.Call{Block: block, Angle: gamma}
		}
		return slices.Values(calls)
	}, nil
}

func (p *program) bestSeparator() (*separator, error) {
	if p.chosen != nil {
		return p.chosen, nil
	}
	problem, n := p.spec.Problem, p.Customers
	var best *separator
	fits := func() bool { return best != nil && best.work <= p.spare }
	try := func(method PhaseMethod, build func(*logic.Builder)) {
		s := p.newSeparator(method, build)
		p.tried = append(p.tried, s)
		if best == nil || s.work <= p.spare && (!fits() || s.cx < best.cx) || !fits() && s.work < best.work {
			best = s
		}
	}
	// tryLean falls back on the form that keeps no decoder between uses.
	tryLean := func(method PhaseMethod, build func(*phaseBuilder)) {
		for _, lean := range []bool{false, true} {
			if !lean || p.options.MaxQubits > 0 {
				try(method, func(b *logic.Builder) { build(&phaseBuilder{b, p.layout, problem, lean}) })
			}
		}
	}
	direct := func() { try(Direct, func(b *logic.Builder) { addDirect(b, problem) }) }
	tables := func() { tryLean(Tables, (*phaseBuilder).addTables) }
	canDirect := p.DataBits() <= maxDirectBits && p.States() <= maxDirectStates

	switch p.options.Phase {
	case Direct:
		if !canDirect {
			return nil, fmt.Errorf("the direct phase separator takes at most %d data qubits and %d states, "+
				"and this instance has %d and %.3g: use sorted", maxDirectBits, maxDirectStates, p.DataBits(), p.States())
		}
		direct()
	case Tables:
		if n > maxTablesCustomers {
			return nil, fmt.Errorf("the tables phase separator takes at most %d customers, not %d: use sorted", maxTablesCustomers, n)
		}
		tables()
	case Sorted:
		tryLean(Sorted, (*phaseBuilder).addSorted)
	default:
		if canDirect && p.States() <= directStatesRival {
			direct()
		}
		tryLean(Sorted, (*phaseBuilder).addSorted)
		if n <= tablesRival || n <= 2*tablesRival && !planLoads(problem).needsSort() || n <= maxTablesCustomers && !fits() {
			tables()
		}
		if canDirect && !fits() {
			direct()
		}
	}
	return best, nil
}

// cancelledTogether is how many neighbouring blocks are searched at once for gates that cancel.
const cancelledTogether = 64

func (l layout) newSeparator(method PhaseMethod, build func(*logic.Builder)) *separator {
	b := logic.NewBuilder(l.DataBits())
	build(b)
	s := &separator{method: method, work: b.Width() - l.DataBits()}
	for group := range slices.Chunk(b.Blocks(), cancelledTogether) {
		runs := make([][]circuit.Gate, len(group))
		for i, block := range group {
			runs[i] = block.Gates
		}
		opt.Cancel(runs)
		for i, block := range group {
			if block.Gates = runs[i]; len(block.Gates) > 0 {
				s.blocks = append(s.blocks, block)
				s.cx += circuit.CXCount(block.Gates)
			}
		}
	}
	return s
}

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

// phaseBuilder builds the separators that work stop by stop.
type phaseBuilder struct {
	*logic.Builder
	layout
	problem ansatz.Problem
	lean    bool // spend gates to save work qubits
}

// addSorted finds each position's previous stop, then sorts the positions by customer. After that,
// each slot's distances and demand are known at compile time.
func (b *phaseBuilder) addSorted() {
	n, loads, prices := b.Customers, planLoads(b.problem), newPrices(b.problem.Instance)
	stopBits := stopCode(n).bits()
	var slots []logic.Word
	compute := b.Record(func() {
		b.Section("predecessors", "find the stop before each position on its route")
		tracker := b.newTracker(false)
		records := make([]logic.Record, n)
		for j := range records {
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
	b.addPenalty(loads, vehicles)
	b.UndoSections(compute)
}

// addTables looks the distances up where they stand, and sorts only the vehicles, if loads need it.
func (b *phaseBuilder) addTables() {
	prices, tracker := newPrices(b.problem.Instance), b.newTracker(true)
	var compute logic.Recording
	var lookup []circuit.Gate
	for j := range b.Customers {
		var previous logic.Word
		b.Section("predecessors", "")
		compute = append(compute, b.Record(func() { previous = tracker.previousStop(j) })...)
		b.Section("distances", "")
		prices.withKind(b, b.vehicle(j), func(kind logic.Word) {
			if j <= 1 { // later positions share the second one's table
				lookup = prices.arrivals(b.PermBits(), len(previous), len(kind)).SearchPhases()
			}
			place(b.Builder, lookup, b.customer(j), previous, kind)
		})
	}
	b.UndoSections(compute)
	b.ReleaseAll()

	loads := planLoads(b.problem)
	vehicles, records := make([]logic.Word, b.Customers), make([]logic.Record, b.Customers)
	for j := range records {
		vehicles[j] = b.vehicle(j)
		records[j] = logic.Record{Key: b.customer(j), Payload: vehicles[j]}
	}
	b.Section("sort", "sort the vehicles by customer")
	compute = b.Record(func() {
		if loads.needsSort() {
			vehicles = b.SortPermutation(records)
		}
	})
	b.addPenalty(loads, vehicles)
	b.UndoSections(compute)
}
