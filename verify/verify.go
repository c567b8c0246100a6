package verify

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
)

// Method is a way to check a circuit.
type Method string

// The methods.
const (
	Auto   Method = "auto"   // the whole state where that takes seconds, and else Blocks
	Dense  Method = "dense"  // the whole state, with an amplitude for every setting of the qubits
	Sparse Method = "sparse" // the whole state, with only the amplitudes that are not 0
	Blocks Method = "blocks" // step by step, at any size

	// Original is never asked for. A report has it if the circuit was held against another.
	Original Method = "original"
)

// Options adjusts Check. The zero value suits most uses.
type Options struct {
	Method Method // Auto if empty
	Seed   uint64 // picks sampled inputs, and the values of free angles
	// Progress, if set, is told how far the check has come. Calls never overlap.
	Progress func(done, total int)

	// Strict is for a circuit that no other tool has touched. Without it, a whole circuit may differ
	// in phases just before its measurements, and any circuit may have angles cut to 9 decimals or more.
	Strict bool
	// Original, if set, is the circuit that this one was rewritten from. It is checked, and the two
	// are proved equal.
	Original Opener
	// Rebuilt, if set, yields circuits that this one may have been rewritten from. They are tried as
	// originals if it cannot be checked by itself.
	Rebuilt iter.Seq[Opener]
}

// Opener starts one more pass over a circuit.
type Opener = func() (circuit.Stream, error)

// Validate reports an unknown method.
func (o Options) Validate() error {
	if !slices.Contains([]Method{"", Auto, Dense, Sparse, Blocks}, o.Method) {
		return fmt.Errorf("unknown method %q: use auto, dense, sparse or blocks", o.Method)
	}
	return nil
}

// Check reports whether a circuit does what the spec says. It calls open for each pass over the
// circuit, and a circuit that passes seldom needs a second.
//
// A wrong circuit is not an error but a verdict in the report. The error is for bad arguments, a
// stream that cannot be read, a method that cannot fit in memory, and the end of ctx.
func Check(ctx context.Context, open func() (circuit.Stream, error), spec ansatz.Spec, options Options) (*Report, error) {
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	if err := options.Validate(); err != nil {
		return nil, err
	}
	j := &job{open: open, spec: spec, plan: spec.Plan(), options: options, encoding: spec.Problem.Encoding()}
	report, err := j.decide(ctx)
	if err != nil {
		return nil, err
	}
	report.Subject = j.subject()
	return report, nil
}

// job is the arguments of one Check.
type job struct {
	open     Opener
	spec     ansatz.Spec
	plan     ansatz.Plan
	options  Options
	encoding ansatz.Encoding
}

// random returns a generator for one purpose, so that no use of it shifts another.
func (j *job) random(purpose uint64) *rand.Rand {
	return rand.New(rand.NewPCG(j.options.Seed, purpose))
}

// The purposes of random numbers.
const (
	forAngles = iota
	forAmplitudes
	forSamples
	forSelect
	forCarried // and all that follow
)

func (j *job) progress(done, total int) {
	if j.options.Progress != nil {
		j.options.Progress(done, total)
	}
}

// planAt returns the plan with other angles.
func (j *job) planAt(layers []ansatz.Layer) ansatz.Plan {
	spec := j.spec
	spec.Layers = layers
	return spec.Plan()
}

// phasesAreFree reports whether phases just before the measurements may differ, as no shot shows them.
func (j *job) phasesAreFree() bool { return j.spec.Only == ansatz.Whole && !j.options.Strict }

// bind gives the circuit's symbols random values, since the spec's own angles could hide an error:
// a 0, or two layers alike. It returns the values, and the layers that they make.
func (j *job) bind(symbols []string) (values []float64, layers []ansatz.Layer, err error) {
	layers = slices.Clone(j.spec.Layers)
	if len(symbols) == 0 {
		return nil, layers, nil
	}
	rng := j.random(forAngles)
	// A typical customer then turns the phase by about a radian.
	gamma, n := 1.0, j.encoding.Customers
	if cost := j.spec.Problem.Cost(j.spec.Problem.RandomState(rng)); cost > 0 {
		gamma = float64(n) / cost
	}
	values = make([]float64, len(symbols))
	known := 0
	set := func(name string, angle *float64, size float64) {
		if i := slices.Index(symbols, name); i >= 0 {
			values[i] = size * (0.5 + rng.Float64())
			*angle = values[i]
			known++
		}
	}
	for l := range layers {
		set(ansatz.GammaSymbol(l+1, len(layers)), &layers[l].Gamma, -gamma)
		set(ansatz.TimeSymbol(l+1, len(layers)), &layers[l].Time, 1)
	}
	if known < len(symbols) {
		return nil, nil, &Failure{
			Block: "inputs", Reason: "not an angle of the algorithm", Got: symbols[slices.Index(values, 0)],
			Want: fmt.Sprintf("%s to %s", ansatz.GammaSymbol(1, len(layers)), ansatz.TimeSymbol(len(layers), len(layers))),
		}
	}
	return values, layers, nil
}

// formatState names a state as users count: customers and vehicles from 1.
func formatState(s ansatz.State) string {
	fromOne := func(codes []int) []int {
		codes = slices.Clone(codes)
		for i := range codes {
			codes[i]++
		}
		return codes
	}
	return fmt.Sprintf("customers %v on vehicles %v", fromOne(s.Perm), fromOne(s.Assign))
}
