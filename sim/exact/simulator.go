package exact

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"qwoac/ansatz"
	"qwoac/cvrp"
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
	space    space
	extremes extremes
}

// space holds an amplitude and a cost for each state of one algorithm, and has its kernels.
type space interface {
	apply(ctx context.Context, stage ansatz.Stage) error
	// run does what apply would for the start state and each stage of the layers, in fewer passes.
	run(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk, progress func(done, total int)) error

	// price works out the costs, once, and weigh looks at the current state. Both show f every state.
	// The batches of one part come in order, on one goroutine.
	price(ctx context.Context, f func(part int, b batch)) error
	weigh(ctx context.Context, f func(part int, b batch)) error

	amplitude(ansatz.State) complex128
	all(yield func(ansatz.State, complex128) bool)
	load(amplitude func(ansatz.State) complex128)
	overlap(ctx context.Context, other space) (complex128, error)
	sample(ctx context.Context, shots int, rng *rand.Rand) ([]Count, error)
	likeliest(ctx context.Context, count int) ([]Outcome, error)
}

var (
	errNoKernel = errors.New("exact: the operation is not one of this algorithm's")
	errLayout   = errors.New("exact: the two states are laid out differently")
)

// New returns a simulator in the uniform state. It refuses a problem that does not fit in memory
// before it allocates anything large.
func New(ctx context.Context, p ansatz.Problem, options Options) (*Simulator, error) {
	if err := (ansatz.Spec{Problem: p, Layers: []ansatz.Layer{{}}, Walk: ansatz.DefaultWalk()}).Validate(); err != nil {
		return nil, err
	}
	if err := checkSize(p, options); err != nil {
		return nil, err
	}
	s := &Simulator{problem: p, options: options}
	if p.Algorithm == ansatz.Indexed {
		s.space = newCanonical(p)
	} else {
		s.space = newProduct(p, options)
	}
	if err := s.survey(ctx); err != nil {
		return nil, err
	}
	if err := s.Reset(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// Run starts from the uniform state and applies the layers. The indexed QWOA ignores the walk.
func (s *Simulator) Run(ctx context.Context, layers []ansatz.Layer, walk ansatz.Walk) error {
	for _, layer := range layers {
		if err := s.checkAngles(layer); err != nil {
			return err
		}
	}
	return s.space.run(ctx, layers, walk, s.options.Progress)
}

// Apply runs one stage of a plan.
func (s *Simulator) Apply(ctx context.Context, stage ansatz.Stage) error {
	angles := ansatz.Layer{Time: stage.Angle}
	if stage.Operation == ansatz.Diagonal {
		angles = ansatz.Layer{Gamma: stage.Angle}
	}
	if err := s.checkAngles(angles); err != nil {
		return err
	}
	return s.space.apply(ctx, stage)
}

func (s *Simulator) checkAngles(l ansatz.Layer) error {
	switch {
	case !finite(l.Time):
		return fmt.Errorf("t = %v is not finite", l.Time)
	case !finite(l.Gamma*s.extremes.highest) || !finite(l.Gamma*s.extremes.lowest):
		return errors.New("an angle is too large, or not a number")
	}
	return nil
}

// Reset returns to the uniform state.
func (s *Simulator) Reset(ctx context.Context) error { return s.space.run(ctx, nil, TrueWalk, nil) }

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
func (s *Simulator) Amplitude(state ansatz.State) complex128 { return s.space.amplitude(state) }

// All yields each of the algorithm's states with its amplitude, in a fixed order. The state's slices
// are reused, and must not be changed.
func (s *Simulator) All() iter.Seq2[ansatz.State, complex128] { return s.space.all }

// Load sets every amplitude, calling the function in the order of All. It needs
// Options.NoSymmetry, and does not normalise.
func (s *Simulator) Load(amplitude func(ansatz.State) complex128) error {
	if !s.options.NoSymmetry {
		return errors.New("exact: Load needs Options.NoSymmetry")
	}
	s.space.load(amplitude)
	return nil
}

// Overlap returns ⟨s|other⟩. The two must have the same algorithm, n, K and equal vehicles, and agree
// on Options.NoSymmetry.
func (s *Simulator) Overlap(ctx context.Context, other *Simulator) (complex128, error) {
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
	return s.space.sample(ctx, shots, rand.New(rand.NewPCG(seed, 0)))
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
	return s.space.likeliest(ctx, count)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
