package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"sync"

	"qwoac/ansatz"
	"qwoac/internal/memory"
)

// TrueWalk asks for exp(−itG_π) itself, with no product formula. So does a qubitized walk, which
// stands for the true one to within its error.
var TrueWalk = ansatz.Walk{}

// Options adjusts a Simulator. The zero value suits most uses.
type Options struct {
	// NoSymmetry keeps an amplitude for every state even where vehicles are equal. Load needs it.
	NoSymmetry bool
	// Progress, if set, is told how far each Run has come. Calls never overlap.
	Progress func(done, total int)
}

// Simulator holds the state of the algorithm for one problem. Build it once and run it many
// times. Its methods use all cores, and must not be called concurrently, except for Amplitude and
// All. A step that is cancelled leaves the state undefined until the next Reset or Run.
type Simulator struct {
	problem  ansatz.Problem
	options  Options
	n, perms int

	assignments *assignments
	costs       *costs
	extremes    extremes
	fourier     func() *fourier // built on first use
	swaps       func() swaps    // likewise
	formula     []partialSwap

	rows           []row // by panel and permutation
	panels, strips int
	globalPhase    complex128 // a factor of every amplitude

	workers []worker
	meter   meter
}

// New returns a simulator in the uniform state. It refuses a problem that does not fit in memory
// before it allocates anything large.
func New(ctx context.Context, p ansatz.Problem, options Options) (*Simulator, error) {
	if err := (ansatz.Spec{Problem: p, Layers: []ansatz.Layer{{}}, Walk: ansatz.DefaultWalk()}).Validate(); err != nil {
		return nil, err
	}
	if err := checkSize(p, options); err != nil {
		return nil, err
	}
	e := p.Encoding()
	s := &Simulator{
		problem: p, options: options, n: e.Customers, perms: factorial(e.Customers),
		assignments: newAssignments(e.Customers, e.Vehicles, options.classes(p.Instance.Fleet)),
		fourier:     sync.OnceValue(func() *fourier { return newFourier(e.Customers) }),
		swaps:       sync.OnceValue(func() swaps { return newSwaps(e.Customers) }),
	}
	s.panels, s.strips = (len(s.assignments.first)+lanes-1)/lanes, (s.perms+lanes-1)/lanes
	s.rows = memory.Allocate[row](s.panels * s.strips * lanes)
	s.costs = newCosts(p, s.assignments, s.strips)
	s.hireWorkers()
	if err := s.survey(ctx); err != nil {
		return nil, err
	}
	if err := s.Reset(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// Run starts from the uniform state and applies the layers.
func (s *Simulator) Run(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk) error {
	s.meter = meter{report: s.options.Progress, passes: 2*len(layers) + 1}
	defer func() { s.meter = meter{} }()
	// The two walks commute, so a layer's Hamming walk shares a pass with the next layer's phase.
	next := sweep{reset: true}
	for _, layer := range layers {
		next.gamma = layer.Gamma
		if err := s.sweep(ctx, next); err != nil {
			return err
		}
		if err := s.Transposition(ctx, layer.Time, walk); err != nil {
			return err
		}
		next = sweep{time: layer.Time}
	}
	return s.sweep(ctx, next)
}

// Reset returns to the uniform state.
func (s *Simulator) Reset(ctx context.Context) error { return s.sweep(ctx, sweep{reset: true}) }

// Phase applies exp(−iγC).
func (s *Simulator) Phase(ctx context.Context, gamma float64) error {
	return s.sweep(ctx, sweep{gamma: gamma})
}

// Hamming applies exp(−itG_a).
func (s *Simulator) Hamming(ctx context.Context, t float64) error {
	return s.sweep(ctx, sweep{time: t})
}

// Transposition applies exp(−itG_π), or the product formula of a Trotterised walk.
func (s *Simulator) Transposition(ctx context.Context, t float64, walk ansatz.Walk) error {
	if walk != TrueWalk {
		if err := walk.Validate(); err != nil {
			return err
		}
	}
	switch {
	case !finite(t):
		return fmt.Errorf("t = %v is not finite", t)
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

func (s *Simulator) sweep(ctx context.Context, do sweep) error {
	vehicles := s.assignments.vehicles
	if do.reset {
		s.globalPhase = 1
	}
	if !finite(do.time) || !finite(do.gamma*s.extremes.highest) || !finite(do.gamma*s.extremes.lowest) {
		return errors.New("an angle is too large, or not a number")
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
func (s *Simulator) gather(w *worker, strip int) {
	kernel.transpose(w.strip, s.rows[strip*lanes:], lanes, s.strips*lanes, s.panels)
}

func (s *Simulator) fillUniform(strip []row) {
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
func (s *Simulator) mix(w *worker, gain complex128) {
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
func (s *Simulator) panel(p int) []row { return s.rows[p*s.strips*lanes:][:s.perms] }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
