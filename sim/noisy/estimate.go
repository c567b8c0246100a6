package noisy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"qwoac/internal/multinomial"
	"qwoac/internal/parallel"
)

// With no number of trajectories given, a few are run first to learn what one costs.
const (
	pilotTrajectories = 8
	leastTrajectories = 40
	mostTrajectories  = 4000
	usualWork         = 2e10 // some seconds
	mostWork          = 1e11 // for leastTrajectories
)

// Options say how to sample.
type Options struct {
	// Trajectories is how many with an error to run. With 0 it follows from the work that one takes,
	// which is counted and not timed, and the error wraps ErrTooLarge if even a few take too much.
	Trajectories int
	Seed         uint64
	Progress     func(done, total int) // may be nil, and is called from many goroutines
}

// Estimate holds the expected values of some functions of a shot.
type Estimate struct {
	Mean         []float64
	ErrorFree    []float64 // the same, given that no error strikes
	Trajectories int

	weight  float64     // the chance of an error
	samples [][]float64 // by trajectory
}

// Estimate samples the expected values that observe takes from a distribution. It is called from
// many goroutines.
func (s *Simulator) Estimate(ctx context.Context, observe func(Outcomes) []float64, options Options) (*Estimate, error) {
	if options.Trajectories < 0 || options.Trajectories == 1 {
		return nil, fmt.Errorf("a sampling error takes 2 or more trajectories, not %d", options.Trajectories)
	}
	e := &Estimate{ErrorFree: observe(s.ErrorFree()), weight: s.errorChance()}
	if e.Mean = slices.Clone(e.ErrorFree); e.weight == 0 {
		return e, nil
	}
	extend := func(count int, options Options) (work float64, err error) {
		first := len(e.samples)
		e.samples = append(e.samples, make([][]float64, count-first)...)
		return s.run(ctx, first, count, options, func(i int, outcomes Outcomes, _ *rand.Rand) { e.samples[i] = observe(outcomes) })
	}
	if e.Trajectories = options.Trajectories; e.Trajectories == 0 {
		tooSlow := fmt.Errorf("%w in minutes, unless a number of trajectories is given", ErrTooLarge)
		if s.errorFreeWork*leastTrajectories > mostWork {
			return nil, tooSlow
		}
		work, err := extend(pilotTrajectories, Options{Seed: options.Seed})
		if work /= pilotTrajectories; err != nil || work*leastTrajectories > mostWork {
			return nil, cmp.Or(err, tooSlow)
		}
		e.Trajectories = int(min(max(usualWork/work, leastTrajectories), mostTrajectories))
	}
	if _, err := extend(e.Trajectories, options); err != nil {
		return nil, err
	}
	floats.Scale(1-e.weight, e.Mean)
	for _, sample := range e.samples {
		floats.AddScaled(e.Mean, e.weight/float64(e.Trajectories), sample)
	}
	return e, nil
}

// Error returns the standard error of a function of the means, given its slope along each of them.
//
// A small sample may lack the rare trajectories that matter most, and then look surer than it is.
// So the spread also counts one that does no harm, and one in which every value is 0.
func (e *Estimate) Error(slopes []float64) float64 {
	if e.Trajectories == 0 {
		return 0
	}
	count, values := float64(e.Trajectories), make([]float64, e.Trajectories)
	for i, sample := range e.samples {
		values[i] = floats.Dot(slopes, sample)
	}
	mean := floats.Sum(values) / count
	values = append(values, floats.Dot(slopes, e.ErrorFree), 0)
	floats.AddConst(-mean, values)
	return e.weight * floats.Norm(values, 2) / math.Sqrt(count*(count-1))
}

// Sample draws shots, and counts them by their bits. Each shot with an error has a trajectory of
// its own, as on a machine, unless there are more than options.Trajectories. They then share that
// many, and shared says so.
func (s *Simulator) Sample(ctx context.Context, shots int, options Options) (counts map[uint64]int, shared bool, err error) {
	options.Seed = ^options.Seed // not the trajectories of an estimate, which the shots may be held against
	rng := rand.New(rand.NewPCG(options.Seed, math.MaxUint64))
	counts = draw(func(yield func(uint64, float64) bool) { _ = yield(0, 1-s.errorChance()) && yield(1, s.errorChance()) }, shots, rng)
	struck := counts[1]
	counts = draw(s.ErrorFree(), shots-struck, rng)
	drawn := make([]map[uint64]int, min(struck, cmp.Or(options.Trajectories, mostTrajectories)))
	_, err = s.run(ctx, 0, len(drawn), options, func(i int, outcomes Outcomes, rng *rand.Rand) {
		share := struck / len(drawn)
		if i < struck%len(drawn) {
			share++
		}
		drawn[i] = draw(outcomes, share, rng)
	})
	for _, part := range drawn {
		for bits, count := range part {
			counts[bits] += count
		}
	}
	return counts, struck > len(drawn), err
}

func draw(outcomes Outcomes, shots int, rng *rand.Rand) map[uint64]int {
	var weights multinomial.Weights
	var listed []uint64
	for bits, probability := range outcomes {
		weights.Add(probability)
		listed = append(listed, bits)
	}
	counts := map[uint64]int{}
	for i, hits := range weights.Split(rng, shots) {
		counts[listed[i]] += hits
	}
	return counts
}

// run shares the trajectories from first to just before end among the cores, and returns their
// work. Each has its own random numbers.
func (s *Simulator) run(ctx context.Context, first, end int, options Options, use func(i int, _ Outcomes, _ *rand.Rand)) (work float64, err error) {
	states := make([]state, s.workers())
	works, failures := make([]float64, end-first), make([]error, end-first)
	running, stop := context.WithCancel(ctx)
	defer stop()
	var done atomic.Int64
	parallel.For(running, len(states), end-first, func(worker, task int) {
		now, rng := &states[worker], rand.New(rand.NewPCG(options.Seed, scramble(first+task)))
		now.width, now.work = s.width, 0
		outcomes, err := s.trajectory(ctx, now, rng)
		if failures[task] = err; err != nil {
			stop()
			return
		}
		use(first+task, outcomes, rng)
		if works[task] = now.work; options.Progress != nil {
			options.Progress(first+int(done.Add(1)), end)
		}
	})
	return floats.Sum(works), cmp.Or(ctx.Err(), cmp.Or(failures...))
}

// scramble spreads neighbouring numbers apart, since generators with nearly equal seeds start out alike.
func scramble(number int) uint64 { return rand.NewPCG(uint64(number), 0).Uint64() }
