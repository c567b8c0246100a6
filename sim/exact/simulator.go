package exact

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/cluster"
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
	// Ranks, if set, share the state of a problem that Spreads. The caller must be their leader, and the
	// others must Follow. Amplitude, All, Load and Overlap are not for a state that is spread.
	Ranks cluster.Group
}

// Simulator holds the state of the algorithm for one problem. Build it once and run it many
// times. Its methods use all cores, and must not be called concurrently, except for Amplitude and
// All. A step that is cancelled leaves the state undefined until the next Reset or Run.
type Simulator struct {
	problem  ansatz.Problem
	options  Options
	space    space
	extremes extremes
	grain    grain
	id       int64 // by which the other ranks know it

	lastRun     *runOf // that made the state, if it has not changed since
	hasGradient bool   // the second state is there
}

type runOf struct {
	layers []ansatz.Layer
	walk   ansatz.Walk
}

// space holds an amplitude and a cost for each state of one algorithm, and has its kernels. Where it
// is spread, every rank makes the same calls, and the leader's results are the whole.
type space interface {
	apply(ctx context.Context, stage ansatz.Stage) error
	// run does what apply would for the start state and each stage of the layers, in fewer passes.
	run(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk, progress func(done, total int)) error

	addBra()
	// gradient follows addBra and run, and returns Im⟨bra|G|ket⟩ for the generator G of each angle.
	gradient(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk) ([]ansatz.Layer, error)

	// price works out the costs, once, and shows f each of them. weigh shows it every state as it is now.
	price(ctx context.Context, f func(batch)) error
	weigh(ctx context.Context, f func(batch)) error
	batches() int   // the number of tasks that those have on this rank
	headcount() int // and of workers

	amplitude(ansatz.State) complex128
	all(yield func(ansatz.State, complex128) bool)
	load(amplitude func(ansatz.State) complex128)
	overlap(ctx context.Context, other space) (complex128, error)
	sample(ctx context.Context, shots int, source *rand.PCG) ([]Count, error)
	likeliest(ctx context.Context, count int, unit grain) ([]Outcome, error)
}

var (
	errNoKernel = errors.New("exact: the operation is not one of this algorithm's")
	errLayout   = errors.New("exact: the two states are laid out differently")
	errSpread   = errors.New("exact: the state is spread over several ranks")
)

// New returns a simulator in the uniform state. It refuses a problem that does not fit in memory
// before it allocates anything large.
func New(ctx context.Context, p ansatz.Problem, options Options) (*Simulator, error) {
	if err := (ansatz.Spec{Problem: p, Layers: []ansatz.Layer{{}}, Walk: ansatz.DefaultWalk()}).Validate(); err != nil {
		return nil, err
	}
	options.Ranks = options.ranksFor(p)
	if err := checkSize(ctx, p, options); err != nil {
		return nil, err
	}
	o := order{Verb: create, Simulator: simulators.Add(1), Problem: p, NoSymmetry: options.NoSymmetry, Number: runtime.GOMAXPROCS(0)}
	if err := announce(ctx, options.Ranks, o); err != nil {
		return nil, err
	}
	return newShare(ctx, o, options)
}

// newShare returns this rank's part of the simulator that an order creates.
func newShare(ctx context.Context, o order, options Options) (*Simulator, error) {
	s := &Simulator{problem: o.Problem, options: options, id: o.Simulator, grain: grainFor(1)}
	switch {
	case Spreads(o.Problem):
		s.space = newProduct(o.Problem, options, o.Number)
	case o.Problem.Algorithm == ansatz.Indexed:
		s.space = newCanonical(o.Problem)
	default:
		s.space = newTours(o.Problem)
	}
	if err := s.survey(ctx); err != nil {
		return nil, err
	}
	if err := s.space.run(ctx, nil, TrueWalk, nil); err != nil {
		return nil, err
	}
	return s, nil
}

// Run starts from the uniform state and applies the layers. The indexed QWOA ignores the walk.
func (s *Simulator) Run(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk) error {
	return s.run(ctx, layers, walk, s.options.Progress)
}

func (s *Simulator) run(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk, progress func(done, total int)) error {
	for _, layer := range layers {
		if err := s.check(layer, walk); err != nil {
			return err
		}
	}
	s.lastRun, s.grain = nil, grainFor(1)
	if err := s.tell(ctx, order{Verb: runLayers, Layers: layers, Walk: walk}); err != nil {
		return err
	}
	if err := s.space.run(ctx, layers, walk, progress); err != nil {
		return err
	}
	s.lastRun = &runOf{slices.Clone(layers), walk}
	return nil
}

// Apply runs one stage of a plan.
func (s *Simulator) Apply(ctx context.Context, stage ansatz.Stage) error {
	angles, walk := ansatz.Layer{Time: stage.Angle}, TrueWalk
	switch stage.Operation {
	case ansatz.Diagonal:
		angles = ansatz.Layer{Gamma: stage.Angle}
	case ansatz.PartialSwaps:
		walk = stage.Walk
	}
	if err := s.check(angles, walk); err != nil {
		return err
	}
	s.lastRun = nil
	if err := s.tell(ctx, order{Verb: applyStage, Stage: stage}); err != nil {
		return err
	}
	return s.space.apply(ctx, stage)
}

func (s *Simulator) check(l ansatz.Layer, walk ansatz.Walk) error {
	switch {
	case !finite(l.Time):
		return fmt.Errorf("t = %v is not finite", l.Time)
	case !finite(l.Gamma*s.extremes.Highest) || !finite(l.Gamma*s.extremes.lowest()):
		return errors.New("an angle is too large, or not a number")
	case walk != TrueWalk && s.problem.Algorithm != ansatz.Indexed:
		return walk.Validate()
	}
	return nil
}

// Reset returns to the uniform state.
func (s *Simulator) Reset(ctx context.Context) error { return s.run(ctx, nil, TrueWalk, nil) }

// Phase applies exp(−iγC).
func (s *Simulator) Phase(ctx context.Context, gamma float64) error {
	return s.Apply(ctx, ansatz.Stage{Operation: ansatz.Diagonal, Angle: gamma})
}

// Hamming applies PS-QWOA's exp(−itG_a).
func (s *Simulator) Hamming(ctx context.Context, t float64) error {
	return s.Apply(ctx, ansatz.Stage{Operation: ansatz.BlockWalks, Angle: t})
}

// Transposition applies PS-QWOA's exp(−itG_π), or the product formula of a Trotterised walk.
func (s *Simulator) Transposition(ctx context.Context, t float64, walk ansatz.Walk) error {
	return s.Apply(ctx, ansatz.Stage{Operation: ansatz.PartialSwaps, Angle: t, Walk: walk})
}

// Amplitude returns the amplitude of a valid state, which is 0 unless the problem Holds it.
func (s *Simulator) Amplitude(state ansatz.State) complex128 { return s.whole().amplitude(state) }

// All yields each of the algorithm's states with its amplitude, in a fixed order. The state's slices
// are reused, and must not be changed.
func (s *Simulator) All() iter.Seq2[ansatz.State, complex128] { return s.whole().all }

func (s *Simulator) spread() bool { return s.options.Ranks.Size() > 1 }

func (s *Simulator) whole() space {
	if s.spread() {
		panic(errSpread)
	}
	return s.space
}

// Gather is All for a state that may be spread over ranks, of which it then makes a copy.
func (s *Simulator) Gather(ctx context.Context) (iter.Seq2[ansatz.State, complex128], error) {
	if !s.spread() {
		return s.All(), nil
	}
	share := s.space.(*product)
	if err := memory.Check(float64(share.panels*share.strips*lanes*rowBytes), "gathering the state on one rank", "try fewer customers"); err != nil {
		return nil, err
	}
	if err := s.tell(ctx, order{Verb: gatherState}); err != nil {
		return nil, err
	}
	whole, err := share.gather(ctx)
	if err != nil {
		return nil, err
	}
	return whole.all, nil
}

// Load sets every amplitude, calling the function in the order of All. It needs
// Options.NoSymmetry, and does not normalise.
func (s *Simulator) Load(amplitude func(ansatz.State) complex128) error {
	if !s.options.NoSymmetry {
		return errors.New("exact: Load needs Options.NoSymmetry")
	} else if s.spread() {
		return errSpread
	}
	var total float64
	s.space.load(func(state ansatz.State) complex128 {
		z := amplitude(state)
		total += real(z)*real(z) + imag(z)*imag(z)
		return z
	})
	s.lastRun, s.grain = nil, grainFor(total)
	return nil
}

// Overlap returns ⟨s|other⟩. The two must have the same algorithm, n, K and equal vehicles, and agree
// on Options.NoSymmetry.
func (s *Simulator) Overlap(ctx context.Context, other *Simulator) (complex128, error) {
	if s.spread() || other.spread() {
		return 0, errSpread
	}
	return s.space.overlap(ctx, other.space)
}

// Fidelity returns the squared size of Overlap.
func (s *Simulator) Fidelity(ctx context.Context, other *Simulator) (float64, error) {
	overlap, err := s.Overlap(ctx, other)
	return real(overlap * cmplx.Conj(overlap)), err
}

// Count is how often one state was measured.
type Count struct {
	State ansatz.State
	Shots int
}

// Sample measures the current state so many times, and returns the states that came up. The same
// seed gives the same counts. The time depends on how many states come up, not on the shots.
func (s *Simulator) Sample(ctx context.Context, shots int, seed uint64) ([]Count, error) {
	if err := s.tell(ctx, order{Verb: takeSample, Number: shots, Seed: seed}); err != nil {
		return nil, err
	}
	return s.space.sample(ctx, shots, rand.NewPCG(seed, 0))
}

// Outcome is a set of routes, and the chance of measuring any of the states that encode it.
type Outcome struct {
	Routes      cvrp.Routes
	Probability float64
}

// Likeliest returns the count likeliest route sets, likeliest first. States are merged if they
// differ only in how their trips are interleaved or ordered, or in which of some equal vehicles drives
// which route. A route and its reverse stay apart.
func (s *Simulator) Likeliest(ctx context.Context, count int) ([]Outcome, error) {
	if count < 1 {
		return nil, nil
	}
	if err := s.tell(ctx, order{Verb: takeLikeliest, Number: count}); err != nil {
		return nil, err
	}
	return s.space.likeliest(ctx, count, s.grain)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
