package exact

import (
	"context"
	"math"
	"math/cmplx"
	"sync"

	"qwoac/ansatz"
	"qwoac/internal/memory"
)

// product is the space of PS-QWOA: all n!·Kⁿ states.
type product struct {
	crew
	problem  ansatz.Problem
	n, perms int

	assignments *assignments
	costs       *costs
	fourier     func() *fourier // built on first use
	swaps       func() swaps    // likewise
	formula     []partialSwap

	rows           []row // by panel and permutation
	panels, strips int
	globalPhase    complex128 // a factor of every amplitude
}

func newProduct(p ansatz.Problem, options Options) *product {
	e := p.Encoding()
	s := &product{
		problem: p, n: e.Customers, perms: factorial(e.Customers),
		assignments: newAssignments(e.Customers, e.Vehicles, options.classes(p.Instance.Fleet)),
		fourier:     sync.OnceValue(func() *fourier { return newFourier(e.Customers) }),
		swaps:       sync.OnceValue(func() swaps { return newSwaps(e.Customers) }),
	}
	s.panels, s.strips = (len(s.assignments.first)+lanes-1)/lanes, (s.perms+lanes-1)/lanes
	s.rows = memory.Allocate[row](s.panels * s.strips * lanes)
	s.costs = newCosts(p, s.assignments, s.strips)
	s.hireWorkers()
	return s
}

func (s *product) run(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk, progress func(done, total int)) error {
	defer s.track(progress, 2*len(layers)+1)()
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
		return s.sweep(ctx, sweep{reset: true})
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

func (s *product) transposition(ctx context.Context, t float64, walk ansatz.Walk) error {
	if walk != TrueWalk {
		if err := walk.Validate(); err != nil {
			return err
		}
	}
	switch {
	case s.n == 1:
		s.meter.pass++
		return nil
	case walk.Method == ansatz.Trotter:
		s.formula = appendFormula(s.formula[:0], walk, s.n, t)
		table := s.swaps()
		return s.each(ctx, s.panels, func(_ *worker, p int) { table.apply(ctx, s.formula, s.panel(p), s.n) })
	}
	plan := s.fourier()
	plan.setTime(t)
	return s.each(ctx, s.panels, func(_ *worker, p int) { plan.walk(s.panel(p)) })
}

// sweep is what one pass over the strips does, in this order.
type sweep struct {
	reset bool
	time  float64 // of the Hamming walk
	gamma float64
}

func (s *product) sweep(ctx context.Context, do sweep) error {
	vehicles := s.assignments.vehicles
	if do.reset {
		s.globalPhase = 1
	}
	// At one position the walk is exp(−iτ(J − 1)) = exp(iτ)·(1 + gain·J), with J all ones.
	var gain complex128
	if vehicles > 1 {
		tau := do.time / float64(s.n*(vehicles-1))
		gain = (cmplx.Rect(1, -tau*float64(vehicles)) - 1) / complex(float64(vehicles), 0)
		s.globalPhase *= cmplx.Rect(1, do.time/float64(vehicles-1))
	}
	return s.each(ctx, s.strips, func(w *worker, strip int) {
		if do.reset {
			s.fillUniform(w.strip)
		} else {
			s.gather(w, strip)
		}
		if gain != 0 {
			s.mix(w, gain)
		}
		if do.gamma != 0 {
			price, _ := s.costs.strip(strip)
			kernel.phase(w.strip[:len(s.assignments.first)], price, s.costs.terms, s.costs.width, -do.gamma/(2*math.Pi))
		}
		kernel.transpose(s.rows[strip*lanes:], w.strip, s.strips*lanes, lanes, s.panels)
	})
}

// gather copies a strip into the worker's buffer, one row for each column.
func (s *product) gather(w *worker, strip int) {
	kernel.transpose(w.strip, s.rows[strip*lanes:], lanes, s.strips*lanes, s.panels)
}

func (s *product) fillUniform(strip []row) {
	var uniform row
	amplitude := 1 / math.Sqrt(float64(s.perms)*float64(len(s.assignments.column)))
	for l := range lanes {
		uniform.re[l] = amplitude
	}
	for i := range strip {
		strip[i] = uniform
	}
}

// mix runs the Hamming walk on the worker's strip, with shared columns written out for it.
func (s *product) mix(w *worker, gain complex128) {
	a := s.assignments
	if !a.shared() {
		kernel.mix(w.strip, a.stars, a.vehicles, real(gain), imag(gain))
		return
	}
	for number, column := range a.column {
		w.unshared[number] = w.strip[column]
	}
	kernel.mix(w.unshared, a.stars, a.vehicles, real(gain), imag(gain))
	for column, number := range a.first {
		w.strip[column] = w.unshared[number]
	}
}

// panel returns the rows of eight columns, by permutation.
func (s *product) panel(p int) []row { return s.rows[p*s.strips*lanes:][:s.perms] }

func (s *product) price(ctx context.Context, f func(part int, b batch)) error {
	return s.scan(ctx, func(_ *worker, strip int) { s.costs.fill(strip, s.width()) }, f)
}

func (s *product) weigh(ctx context.Context, f func(part int, b batch)) error {
	return s.scan(ctx, s.gather, f)
}

// scan loads each strip, and makes a batch of it with a row for each column.
func (s *product) scan(ctx context.Context, load func(*worker, int), f func(part int, b batch)) error {
	return s.inParts(ctx, s.strips, func(w *worker, part, strip int) {
		load(w, strip)
		price, overloaded := s.costs.strip(strip)
		b := batch{w.strip[:len(s.assignments.first)], s.width(), s.assignments.members, overloaded, s.costs.terms, s.costs.width}
		kernel.weigh(b.rows, price, b.terms, b.perRow)
		f(part, b)
	})
}

// width returns how many permutations a strip has.
func (s *product) width() int { return min(lanes, s.perms) }
