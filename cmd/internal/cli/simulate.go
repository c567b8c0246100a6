package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/internal/memory"
	"qwoac/internal/progress"
	"qwoac/sim/exact"
)

const (
	maxTop         = 100_000
	maxSavedStates = 20_000_000 // nearly 2 GB of JSON
	bytesPerCount  = 600
)

type simulateFlags struct {
	specFlags
	top, shots               int
	counts, amplitudes, plot string
	asJSON                   bool
}

func newSimulate() *cobra.Command {
	var f simulateFlags
	cmd := &cobra.Command{
		Use:   "simulate INSTANCE",
		Short: "Run the exact algorithm, without gates",
		Long: `Run the algorithm on an amplitude for each of its states, without gates, and compare it with uniform guessing.

PS-QWOA's transposition walk is the true one. With --walk trotter, --trotter-steps or --trotter-order it
is the product formula of the compiled circuit instead, and with --angles the walk they were tuned for.`,
		Example: `  qwoac simulate examples/small.vrp --layers 4
  qwoac simulate examples/tiny.vrp --walk trotter --shots 1000 -o counts.json`,
		Annotations: map[string]string{spreading: "yes"},
		Args:        fileArgs("INSTANCE"),
		RunE:        func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.register(cmd)
	flags := cmd.Flags()
	flags.Lookup("walk").DefValue, flags.Lookup("walk").Usage = "", "`method` of the transposition walk: exact, trotter or qubitized (default exact)"
	flags.IntVar(&f.top, "top", 5, "list the `N` likeliest route sets")
	flags.IntVar(&f.shots, "shots", 0, "sample `N` measurements")
	flags.StringVarP(&f.counts, "output", "o", "", "save the counts of --shots to `FILE`, for decode")
	flags.StringVar(&f.amplitudes, "amplitudes", "", "save every amplitude to `FILE`, by bit string")
	flags.StringVar(&f.plot, "plot", "", "draw the cost distribution before and after in `FILE`.pdf, .svg or .png")
	flags.BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	return cmd
}

func (f *simulateFlags) validate(cmd *cobra.Command, path string) error {
	switch {
	case f.top < 0 || f.top > maxTop:
		return fmt.Errorf("--top must be 0 to %d, not %d", maxTop, f.top)
	case given(cmd, "shots") && f.shots < 1:
		return fmt.Errorf("--shots must be 1 or more, not %d", f.shots)
	case f.counts != "" && f.shots == 0:
		return errors.New("-o saves counts, so it needs --shots")
	}
	return checkOutputs([]string{path, f.angles}, f.plot, f.counts, f.amplitudes)
}

// simulatedSettings is settings with the walk that is to be simulated.
func (f *simulateFlags) simulatedSettings(cmd *cobra.Command, path string) (settings, error) {
	if f.algorithm == ansatz.Indexed {
		return f.settings(cmd, path)
	}
	if _, err := f.simulatedWalk(cmd); err != nil {
		return settings{}, err
	}
	isExact := f.method == exactWalk
	if isExact {
		f.method = string(ansatz.Trotter) // a spec can only name a walk that compiles
	}
	s, err := f.settings(cmd, path)
	if err == nil && s.Walk.Method == ansatz.Qubitized {
		notef(cmd, "simulating the true walk, which each qubitized walk follows to within %g", s.Walk.Error)
	}
	if isExact || s.Walk.Method == ansatz.Qubitized || !s.walkChosen {
		s.Walk = exact.TrueWalk
	}
	return s, err
}

func (f *simulateFlags) run(cmd *cobra.Command, path string) error {
	if err := f.validate(cmd, path); err != nil {
		return err
	}
	s, err := f.simulatedSettings(cmd, path)
	if err != nil {
		return err
	}
	ctx, encoding, states := cmd.Context(), s.Problem.Encoding(), s.Problem.States()
	if f.amplitudes != "" && states > maxSavedStates {
		return fmt.Errorf("--amplitudes saves at most %d states, and there are %.3g; try fewer --customers", maxSavedStates, states)
	}
	bar := progress.New(cmd.ErrOrStderr(), "simulating")
	defer bar.Close()
	simulator, err := exact.New(ctx, s.Problem, exact.Options{Progress: bar.Update, Ranks: ranksFor(cmd, s.Problem)})
	if err != nil {
		return err
	}
	if err := memory.Check(min(float64(f.shots), states)*bytesPerCount, "counting the shots", "try fewer --shots"); err != nil {
		return err
	}
	if err := simulator.Run(ctx, s.Layers, s.Walk); err != nil {
		return err
	}
	result, err := newSimulation(ctx, simulator, s, f.top)
	if err != nil {
		return err
	}
	if result.Counts, err = sampleCounts(ctx, simulator, encoding, f.shots, f.seed); err != nil {
		return err
	}
	result.Seed, result.Shots = f.seed, f.shots
	bar.Close()
	for _, warning := range result.Warnings {
		notef(cmd, "warning: %s", warning)
	}
	countsErr := saveResult(cmd, f.counts, func(w io.Writer) error { return writeCounts(w, result.Counts) })
	err = errors.Join(
		countsErr,
		saveResult(cmd, f.amplitudes, func(w io.Writer) error { return writeAmplitudes(ctx, w, simulator, encoding) }),
		plotDistribution(ctx, f.plot, simulator, s.Problem, len(s.Layers)),
	)
	if isStdout(f.counts) || isStdout(f.amplitudes) {
		return err
	}
	countsSaved := f.counts != "" && countsErr == nil
	return errors.Join(err, printResult(cmd, f.asJSON, result, func(w io.Writer) { result.print(w, !countsSaved) }))
}

// bitString writes a state's data bits as Qiskit does, with bit 0 rightmost.
func bitString(e ansatz.Encoding, state ansatz.State) []byte {
	text := bytes.Repeat([]byte{'0'}, e.DataBits())
	e.Encode(state, func(bit int) { text[len(text)-1-bit] = '1' })
	return text
}

func sampleCounts(ctx context.Context, simulator *exact.Simulator, e ansatz.Encoding, shots int, seed uint64) (map[string]int, error) {
	counts := map[string]int{}
	if shots == 0 {
		return counts, nil
	}
	sample, err := simulator.Sample(ctx, shots, seed)
	for _, count := range sample {
		counts[string(bitString(e, count.State))] = count.Shots
	}
	return counts, err
}

func writeCounts(w io.Writer, counts map[string]int) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Version int            `json:"version"`
		Counts  map[string]int `json:"counts"`
	}{1, counts})
}

func writeAmplitudes(ctx context.Context, w io.Writer, simulator *exact.Simulator, e ansatz.Encoding) error {
	all, err := simulator.Gather(ctx)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 1<<16)
	before := `{"version": 1, "amplitudes": {`
	for state, amplitude := range all {
		_, err := fmt.Fprintf(out, "%s\n\"%s\": [%v, %v]", before, bitString(e, state), real(amplitude), imag(amplitude))
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		before = ","
	}
	fmt.Fprint(out, "\n}}\n")
	return out.Flush()
}
