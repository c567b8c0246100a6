package synth

import (
	"fmt"
	"iter"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/opt"
	"qwoac/internal/memory"
	"qwoac/synth/internal/logic"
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
	if err := memory.Check(p.separatorBytes(), "the phase separator", "use fewer --customers or --vehicles"); err != nil {
		return nil, err
	}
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

// separatorBytes estimates the memory of the sorted separator, the only one that can be large.
func (p *program) separatorBytes() float64 {
	const bytesPerGate, gatesPerStop = 60, 130 // a stop's gates are for one vehicle, or one column of the sort
	n, b := float64(p.Customers), float64(p.PermBits())
	tariffs := float64(len(distinctTariffs(p.spec.Problem.Instance)))
	return bytesPerGate * n * (gatesPerStop*(float64(p.Vehicles)+b*b/4) + 2*n*tariffs)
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
	searched := map[string][]circuit.Gate{}
	// tryLean falls back on the form that keeps no decoder between uses.
	tryLean := func(method PhaseMethod, build func(*phaseBuilder)) {
		for _, lean := range []bool{false, true} {
			if !lean || p.options.MaxQubits > 0 {
				try(method, func(b *logic.Builder) { build(&phaseBuilder{b, p.layout, problem, lean, searched}) })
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
			if direct(); best.cx <= p.predecessorsCX() { // which the others spend before their first phase
				break
			}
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
