package forecast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/qasm"
	"qwoac/sim/exact"
	"qwoac/sim/noisy"
	"qwoac/synth"
)

const (
	// The most states that are simulated under noise, and the most codes gone through to find them.
	mostStates, mostCodes = 1 << 20, 1 << 25
	mostExactBytes        = 1 << 29 // for the noiseless figures of a bound
	shotTrajectories      = 10      // for shots, as a multiple of those for the figures
)

// Options adjust a forecast. The zero value suits most uses.
type Options struct {
	// Build is how to compile, and its Seed also draws the errors. The noise fills in its own target,
	// device and number of qubits.
	Build qwoac.Options
	Write qwoac.WriteOptions // how to check the text
	// Trajectories is how many draws of the errors to run. With 0 there are as many as take some seconds.
	Trajectories int
	Shots        int                   // how many to draw for Row.Counts
	Progress     func(done, total int) // may be nil, and is called from many goroutines
}

// Run forecasts the circuit of a spec. One that is too wide for the machine, or too large to
// simulate, gives a row that says so and no error.
func Run(ctx context.Context, spec ansatz.Spec, noise Noise, options Options) (*Row, error) {
	switch err := spec.Validate(); {
	case err != nil:
		return nil, err
	case spec.Only != ansatz.Whole:
		return nil, errors.New("a forecast is for the whole algorithm, not for one stage")
	case options.Shots < 0:
		return nil, fmt.Errorf("there cannot be %d shots", options.Shots)
	}
	e := spec.Problem.Encoding()
	row := &Row{Customers: e.Customers, Vehicles: e.Vehicles, Layers: len(spec.Layers)}
	circuit, err := row.compile(ctx, spec, noise, options)
	if errors.As(err, new(*qwoac.FitError)) || errors.As(err, new(*synth.WidthError)) {
		row.Method, row.Reason = TooWide, err.Error()
		return row, nil
	}
	if err == nil {
		err = row.simulate(ctx, spec.Problem, circuit, options)
	}
	if errors.Is(err, noisy.ErrTooLarge) {
		row.Reason = err.Error()
		err = row.bound(ctx, spec)
	}
	if err != nil {
		return nil, err
	}
	if t := noise.Tariff; t != nil && row.ShotsNeeded != nil {
		row.Price, row.PriceError = new(t.Job+*row.ShotsNeeded*t.perShot(circuit)), new(*row.ShotsNeededError*t.perShot(circuit))
	}
	return row, nil
}

// compile returns the gates of the text that the machine would be sent, with the noise in them.
func (r *Row) compile(ctx context.Context, spec ansatz.Spec, noise Noise, options Options) (c *noisy.Circuit, err error) {
	if r.Program, err = qwoac.Compile(ctx, spec, noise.implies(options.Build)); err != nil {
		return nil, err
	}
	report, err := r.Program.Report(ctx, qwoac.DefaultPrecision)
	if err != nil {
		return nil, err
	}
	text, sink := io.Pipe()
	written := make(chan error, 1)
	go func() {
		_, err := r.Program.Write(ctx, sink, options.Write)
		written <- err
		sink.CloseWithError(err)
	}()
	reader, err := qasm.NewReader(text, "the circuit")
	if err == nil {
		symbols := reader.Declarations().Symbols
		values := make([]float64, len(symbols))
		spec.Plan().Bind(symbols, values)
		c, err = noisy.Load(ctx, reader, values, noise.model())
	}
	text.CloseWithError(err) // which stops the writer, if it is the reading that failed
	if err := cmp.Or(<-written, err); err != nil {
		return nil, err
	}
	r.Target, r.Warnings = report.Target, report.Warnings
	r.Qubits, r.TwoQubit, r.ErrorFree = c.Qubits, c.TwoQubit, new(c.ErrorFree())
	return c, nil
}

// simulate fills in the figures, unless it returns an error.
func (r *Row) simulate(ctx context.Context, problem ansatz.Problem, c *noisy.Circuit, options Options) error {
	if problem.States() > mostStates || problem.Encoding().States() > mostCodes {
		return fmt.Errorf("%w, with over %d states", noisy.ErrTooLarge, mostStates)
	}
	simulator, err := noisy.New(ctx, c)
	if err != nil {
		return err
	}
	scores := newScores(problem)
	sampling := noisy.Options{Trajectories: options.Trajectories, Seed: options.Build.Seed, Progress: options.Progress}
	estimate, err := simulator.Estimate(ctx, scores.observe, sampling)
	if err != nil {
		return err
	}
	if options.Shots > 0 {
		sampling.Trajectories = shotTrajectories * estimate.Trajectories
		counts, shared, err := simulator.Sample(ctx, options.Shots, sampling)
		if err != nil {
			return err
		}
		r.Counts, r.SharedErrors = map[string]int{}, shared
		for bits, count := range counts {
			r.Counts[fmt.Sprintf("%064b", bits)[64-c.Measurements:]] = count
		}
	}
	r.Method = Simulated
	scores.fill(r, estimate)
	return nil
}

// bound counts only the shots with no error, and takes what those give from the algorithm without gates.
func (r *Row) bound(ctx context.Context, spec ansatz.Spec) error {
	r.Method, r.ValidFraction = Bound, r.ErrorFree
	if exact.Bytes(spec.Problem, exact.Options{}) > mostExactBytes {
		return nil
	}
	simulator, err := exact.New(ctx, spec.Problem, exact.Options{})
	if err != nil {
		return err
	}
	if err := simulator.Run(ctx, spec.Layers, spec.Walk); err != nil {
		return err
	}
	summary, err := simulator.Summary(ctx)
	r.POptimal, r.NoiselessPOptimal = new(*r.ErrorFree*summary.POptimal), &summary.POptimal
	r.UniformPOptimal, r.UniformExpectation = &summary.Uniform.POptimal, &summary.Uniform.Expectation
	return err
}
