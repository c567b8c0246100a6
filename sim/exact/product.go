package exact

import (
	"context"
	"math"
	"math/cmplx"
	"sync"

	"qwoac/ansatz"
)

// product is the space of PS-QWOA with several vehicles: all n!·Kⁿ states, or one rank's share of them.
type product struct {
	crew
	split
	problem  ansatz.Problem
	n, perms int

	assignments *assignments
	costs       *costs
	fourier     func() *fourier // built on first use
	swaps       func() swaps    // likewise
	formula     []partialSwap

	ket, bra    *matrix    // the state, and the second state of a gradient
	globalPhase complex128 // a factor of every amplitude
}

func newProduct(p ansatz.Problem, options Options, leadersWorkers int) *product {
	e := p.Encoding()
	s := &product{
		problem: p, n: e.Customers, perms: factorial(e.Customers),
		assignments: newAssignments(e.Customers, e.Vehicles, options.classes(p.Instance.Fleet)),
		fourier:     sync.OnceValue(func() *fourier { return newFourier(e.Customers) }),
		swaps:       sync.OnceValue(func() swaps { return newSwaps(e.Customers, singly) }),
	}
	s.split = newSplit(options.Ranks, (s.columns()+lanes-1)/lanes, (s.perms+lanes-1)/lanes, leadersWorkers)
	s.crew = newCrew(s.panels * s.strips * lanes / s.ranks.Size())
	s.ket, s.costs = s.newMatrix(), newCosts(p, s.assignments, s.ownStrips)
	for i := range s.stripWorkers() {
		s.workers[i].ket = s.newScratch()
	}
	return s
}

func (s *product) columns() int { return len(s.assignments.first) }

// stripWorkers returns how many of the workers can be at work on strips.
func (s *product) stripWorkers() int { return min(len(s.workers), s.perRound, s.ownStrips.size()) }

func (s *product) newScratch() scratch {
	buffers := scratch{rows: make([]row, s.panels*lanes)}
	if s.assignments.shared() {
		buffers.unshared = make([]row, len(s.assignments.column))
	}
	return buffers
}

func (s *product) run(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk, progress func(done, total int)) error {
	defer s.track(progress, 2*len(layers)+1)()
	if len(layers) == 0 {
		return s.reset(ctx)
	}
	// The two walks commute, so a layer's Hamming walk shares a pass with the next layer's phase.
	next := sweep{reset: true}
	for _, layer := range layers {
		next.gamma = layer.Gamma
		if err := s.sweep(ctx, next); err != nil {
			return err
		}
		if err := s.transposition(ctx, layer.Time, walk); err != nil {
			return err
		}
		next = sweep{time: layer.Time}
	}
	return s.sweep(ctx, next)
}

func (s *product) apply(ctx context.Context, stage ansatz.Stage) error {
	switch stage.Operation {
	case ansatz.UniformState:
		return s.reset(ctx)
	case ansatz.Diagonal:
		return s.sweep(ctx, sweep{gamma: stage.Angle})
	case ansatz.PartialSwaps:
		return s.transposition(ctx, stage.Angle, stage.Walk)
	case ansatz.TranspositionWalk:
		return s.transposition(ctx, stage.Angle, TrueWalk)
	case ansatz.BlockWalks:
		return s.sweep(ctx, sweep{time: stage.Angle})
	}
	return errNoKernel
}

// eachPanel makes one pass over this rank's panels.
func (s *product) eachPanel(ctx context.Context, task func(w *worker, panel int)) error {
	return s.each(ctx, s.ownPanels.size(), func(w *worker, i int) { task(w, s.ownPanels.first+i) })
}

// panel returns the rows of eight columns of the state, by permutation.
func (s *product) panel(p int) []row { return s.rowsOf(s.ket, p)[:s.perms] }

// members returns how many assignments each lane of a panel stands for. It leaves out the padding.
func (s *product) members(panel int) []float64 {
	return s.assignments.members[panel*lanes : min(s.columns(), (panel+1)*lanes)]
}

func (s *product) reset(ctx context.Context) error {
	s.globalPhase = 1
	return s.eachPanel(ctx, func(_ *worker, p int) { s.fillUniform(s.rowsOf(s.ket, p)) })
}

func (s *product) transposition(ctx context.Context, t float64, walk ansatz.Walk) error {
	switch {
	case s.n == 1:
		s.meter.endPass()
		return nil
	case walk.Method == ansatz.Trotter:
		s.formula = appendFormula(s.formula[:0], walk, s.n, t)
		table := s.swaps()
		return s.eachPanel(ctx, func(_ *worker, p int) {
			panel := s.panel(p)
			inBlocks(ctx, s.formula, 0, s.n, func(f partialSwap, first int) {
				kernel.swap(panel[first:], table[f.j][f.i].pairs, f.cos, f.sin)
			})
		})
	}
	plan := s.fourier()
	plan.setTime(t)
	return s.eachPanel(ctx, func(_ *worker, p int) { plan.walk(s.panel(p)) })
}

// sweep is what one pass over the strips does, in this order.
type sweep struct {
	reset bool
	time  float64 // of the Hamming walk
	gamma float64
}

func (s *product) sweep(ctx context.Context, do sweep) error {
	states := use{read: []*matrix{s.ket}, write: []*matrix{s.ket}}
	if do.reset {
		s.globalPhase, states.read = 1, nil
	}
	gain := s.gain(do.time)
	s.globalPhase *= cmplx.Rect(1, do.time/float64(s.assignments.vehicles-1))
	return s.eachStrip(ctx, states, func(w *worker, strip int) {
		if do.reset {
			s.fillUniform(w.ket.rows)
		}
		if gain != 0 {
			s.mix(w.ket, s.unshare(w.ket), gain)
		}
		if do.gamma != 0 {
			s.pricedRows(strip).phase(w.ket.rows, do.gamma)
		}
	})
}

// gain describes the Hamming walk for time t. At one position that is
// exp(−iτ(J − 1)) = exp(iτ)·(1 + gain·J), with J all ones.
func (s *product) gain(t float64) complex128 {
	vehicles := s.assignments.vehicles
	tau := t / float64(s.n*(vehicles-1))
	return (cmplx.Rect(1, -tau*float64(vehicles)) - 1) / complex(float64(vehicles), 0)
}

func (s *product) fillUniform(rows []row) {
	var uniform row
	amplitude := 1 / math.Sqrt(float64(s.perms)*float64(len(s.assignments.column)))
	for l := range lanes {
		uniform.re[l] = amplitude
	}
	for i := range rows {
		rows[i] = uniform
	}
}

// unshare returns a strip with a row for each assignment.
func (s *product) unshare(strip scratch) []row {
	if !s.assignments.shared() {
		return strip.rows
	}
	for number, column := range s.assignments.column {
		strip.unshared[number] = strip.rows[column]
	}
	return strip.unshared
}

// mix runs the Hamming walk on what unshare returned, and leaves the result in the strip.
func (s *product) mix(strip scratch, unshared []row, gain complex128) {
	a := s.assignments
	kernel.mix(unshared, a.stars, a.vehicles, real(gain), imag(gain))
	if a.shared() {
		for column, number := range a.first {
			strip.rows[column] = unshared[number]
		}
	}
}

// pricedRows returns the costs of a strip that has a row for each column.
func (s *product) pricedRows(strip int) pricedRows {
	price, overloaded := s.costs.strip(strip)
	return pricedRows{price, overloaded, s.costs.terms, s.costs.width, s.assignments.members}
}

func (s *product) batches() int { return s.ownStrips.size() }

// price shows only the columns that have all the costs between them.
func (s *product) price(ctx context.Context, f func(batch)) error {
	typical := s.costs.typicalTerms(s.assignments)
	trails := make([][]trail, len(s.workers))
	return s.eachStrip(ctx, use{}, func(w *worker, strip int) {
		if trails[w.id] == nil {
			trails[w.id] = make([]trail, 1<<s.n)
		}
		s.costs.fill(strip, s.width(), trails[w.id])
		costs := s.pricedRows(strip)
		costs.terms, costs.members = typical, costs.members[:len(typical)/costs.perRow]
		f(costs.weigh(w, strip-s.ownStrips.first, s.width()))
	})
}

func (s *product) weigh(ctx context.Context, f func(batch)) error {
	return s.eachStrip(ctx, use{read: []*matrix{s.ket}}, func(w *worker, strip int) {
		f(s.pricedRows(strip).weigh(w, strip-s.ownStrips.first, s.width()))
	})
}

// width returns how many permutations a strip has.
func (s *product) width() int { return min(lanes, s.perms) }
