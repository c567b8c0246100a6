package synth

import (
	"context"
	"fmt"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/opt"
	"qwoac/synth/internal/logic"
)

// Where each construction can be built at all, and where it has a chance of being the cheapest.
const (
	maxDirectBits      = 24
	maxDirectStates    = 1 << 18
	directStatesRival  = 1000
	maxTablesCustomers = 64
	tablesRival        = 14 // customers; twice as many where that saves the whole sort
	compactRival       = 8  // customers; which gates cancel depends on the style, and on today's machines each one counts
)

// separator is one way to apply the phases.
type separator struct {
	method PhaseMethod
	blocks []*circuit.Block
	work   int
	cx     int
}

// contest builds rival separators for a program, and keeps the best.
type contest struct {
	*program
	best     *separator
	searched map[string][]circuit.Gate // shared by the rivals
}

// bestSeparator returns the separator that the options name or, for Auto, the winner among them all.
func (p *program) bestSeparator(ctx context.Context) (*separator, error) {
	if p.chosen != nil {
		return p.chosen, nil
	}
	c := &contest{program: p, searched: map[string][]circuit.Gate{}}
	switch method := p.options.Phase; {
	case method == Direct && !p.canBeDirect():
		return nil, fmt.Errorf("the direct phase separator takes at most %d data qubits and %d states, "+
			"and this instance has %d and %.3g: use sorted", maxDirectBits, maxDirectStates, p.DataBits(), p.spec.Problem.States())
	case method == Tables && p.Customers > maxTablesCustomers:
		return nil, fmt.Errorf("the tables phase separator takes at most %d customers, not %d: use sorted", maxTablesCustomers, p.Customers)
	case method == Auto || method == "":
		c.enterLikelyWinners(ctx)
	default:
		c.enter(ctx, method)
	}
	return c.best, ctx.Err()
}

func (p *program) canBeDirect() bool {
	return p.DataBits() <= maxDirectBits && p.spec.Problem.States() <= maxDirectStates
}

func (c *contest) enterLikelyWinners(ctx context.Context) {
	if c.canBeDirect() && c.spec.Problem.States() <= directStatesRival {
		c.enter(ctx, Direct)
		if c.best != nil && c.best.cx <= c.predecessorsCX() { // which the others spend before their first phase
			return
		}
	}
	c.enter(ctx, Sorted)
	tablesMayBeCheaper := c.Customers <= tablesRival || c.Customers <= 2*tablesRival && !planLoads(c.spec.Problem).needsSort()
	// Tables and then direct are ever narrower, so they are the last resort when nothing fits.
	if tablesMayBeCheaper || !c.fits(c.best) && c.Customers <= maxTablesCustomers {
		c.enter(ctx, Tables)
	}
	if !c.fits(c.best) && c.canBeDirect() {
		c.enter(ctx, Direct)
	}
}

// style is how a separator treats its work qubits.
type style struct {
	compact bool // it reuses them at once, where it could spread over them and be shallower
	lean    bool // it spends gates to need fewer
}

// styles lists those that are worth building for a method. The first wins a tie.
func (c *contest) styles(method PhaseMethod) []style {
	styles := []style{{compact: c.options.Compact}}
	if method == Direct {
		return styles
	}
	if !c.options.Compact && c.Customers <= compactRival {
		styles = append(styles, style{compact: true})
	}
	if c.options.MaxQubits > 0 {
		styles = append(styles, style{compact: c.options.Compact, lean: true})
	}
	return styles
}

// enter builds a method's separator in each of its styles.
func (c *contest) enter(ctx context.Context, method PhaseMethod) {
	for _, style := range c.styles(method) {
		s, err := c.newSeparator(ctx, method, style)
		if err != nil {
			return // cancelled, as bestSeparator will say
		}
		c.tried = append(c.tried, s)
		if c.beatsBest(s) {
			c.best = s
		}
	}
}

func (c *contest) fits(s *separator) bool { return s != nil && s.work <= c.spare }

// beatsBest prefers the fewest gates among those that fit and, while none does, the fewest qubits.
func (c *contest) beatsBest(s *separator) bool {
	if c.fits(c.best) {
		return c.fits(s) && s.cx < c.best.cx
	}
	return c.best == nil || s.work < c.best.work
}

// cancelledTogether is how many neighbouring blocks are searched at once for gates that cancel.
const cancelledTogether = 64

func (c *contest) newSeparator(ctx context.Context, method PhaseMethod, style style) (*separator, error) {
	newBuilder := logic.NewSpreadBuilder
	if style.compact {
		newBuilder = logic.NewBuilder
	}
	b := &phaseBuilder{newBuilder(c.DataBits()), c.layout, c.spec.Problem, style.lean, c.searched}
	build := map[PhaseMethod]func(){Direct: func() { addDirect(b.Builder, b.problem) }, Tables: b.addTables, Sorted: b.addSorted}
	if err := b.Until(ctx, build[method]); err != nil {
		return nil, err
	}
	s := &separator{method: method, work: b.Place() - c.DataBits()}
	for group := range slices.Chunk(b.Blocks(), cancelledTogether) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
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
	return s, nil
}
