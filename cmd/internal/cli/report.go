package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/internal/textfile"
	"qwoac/internal/words"
)

type reportFlags struct {
	buildFlags
	precision float64
	output    tableFlags
}

func newReport() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report INSTANCE...",
		Short: "Count the qubits and gates of a circuit",
		Long: `Count the qubits and gates of the circuit that compile would write with the same flags.
Gates are counted as the target writes them, and those of target qasm3 after lowering to CX.
Several instances give a row each, or a JSON list.`,
		Example: "  qwoac report examples/town.vrp --layers 4",
		Args: func(cmd *cobra.Command, paths []string) error {
			return fileArgs(slices.Repeat([]string{"INSTANCE"}, max(1, len(paths)))...)(cmd, paths)
		},
		RunE: f.run,
	}
	f.register(cmd)
	cmd.Flags().Float64Var(&f.precision, "precision", qwoac.DefaultPrecision, "`error` that the T estimate allows all rotations together")
	f.output.register(cmd)
	f.output.registerFile(cmd)
	return cmd
}

// run goes on past an instance that fails, so that one pass finds every bad file of a set.
func (f *reportFlags) run(cmd *cobra.Command, paths []string) error {
	if err := f.output.check(f.inputs(paths...), ""); err != nil {
		return err
	}
	var reports []*qwoac.Report
	var failures []error
	var result tabulated
	for _, path := range paths {
		report, err := f.reportOn(cmd, path)
		if err != nil && len(paths) > 1 && !strings.Contains(err.Error(), path) {
			err = fmt.Errorf("%s: %w", textfile.Printable(path), err)
		}
		if err == nil {
			reports, result.table.Rows = append(reports, report), append(result.table.Rows, reportRow(report))
		} else if failures = append(failures, err); cmd.Context().Err() != nil {
			break
		}
	}
	if len(reports) == 0 {
		return errors.Join(failures...)
	}
	if result.json, result.unfinished = reports, failures != nil; len(paths) == 1 {
		result.json, result.text = reports[0], func(w io.Writer) { printReport(w, reports[0]) }
	}
	return errors.Join(append(failures, f.output.write(cmd, result))...)
}

func (f *reportFlags) reportOn(cmd *cobra.Command, path string) (*qwoac.Report, error) {
	_, report, err := f.count(cmd, path, f.precision)
	if err == nil {
		warnOfBackend(cmd, report)
	}
	return report, err
}

// count builds the circuit for the instance at path, and counts it.
func (f *buildFlags) count(cmd *cobra.Command, path string, precision float64) (*qwoac.Program, *qwoac.Report, error) {
	program, _, err := f.compile(cmd, path)
	if err != nil {
		return nil, nil, err
	}
	report, err := program.Report(cmd.Context(), precision)
	if err != nil {
		return nil, nil, err
	}
	return program, report, f.addPasses(cmd, program, report)
}

// inputs lists the files that building reads.
func (f *buildFlags) inputs(instances ...string) []string {
	return append([]string{f.angles, f.hardware.device, f.hardware.calibration}, instances...)
}

func printReport(w io.Writer, r *qwoac.Report) {
	fmt.Fprintf(w, "%s\n%s\n\n", describeBuild(r), describeQubits(r))
	printPasses(w, r)
	kinds := slices.Sorted(maps.Keys(r.Gates))
	gates := table{slices.Concat([]string{"", "two-qubit", "depth", "two-qubit depth"}, kinds)}
	logical := table{{"fault-tolerant", "Toffolis", "rotations", "T"}}
	add := func(name string, cost qwoac.Cost) {
		row := []string{name, grouped(cost.TwoQubit), grouped(cost.Depth), grouped(cost.TwoQubitDepth)}
		for _, kind := range kinds {
			row = append(row, grouped(cost.Gates[kind]))
		}
		gates = append(gates, row)
		logical = append(logical, []string{name, grouped(cost.Toffolis), grouped(cost.Rotations), grouped(cost.T)})
	}
	for _, name := range r.StageOrder {
		stage := r.Stages[name]
		add(name, stage)
		if (name == ansatz.StagePhase || r.Algorithm == ansatz.Indexed) && len(stage.Parts) > 1 {
			largestFirst := func(a, b string) int { return cmp.Or(cmp.Compare(stage.Parts[b], stage.Parts[a]), cmp.Compare(a, b)) }
			for _, part := range slices.SortedFunc(maps.Keys(stage.Parts), largestFirst) {
				gates = append(gates, []string{"  " + part, grouped(stage.Parts[part])})
			}
		}
	}
	add("one layer", r.Layer)
	add("in all", r.Cost)
	fmt.Fprintf(w, "%v\n%v", gates, logical)
	fmt.Fprintf(w, "About %s T in all, at %g a Toffoli and %g a rotation, for a total error of %g.\n",
		grouped(r.TEstimate), r.TPrices.Toffoli, r.TPrices.Rotation, r.TPrices.Precision)
	fmt.Fprintf(w, "About %s T with rotations by mixed fallback, at %g each.\n", grouped(r.TEstimateFallback), r.TPrices.Fallback)
	printRouting(w, r)
}

// describeBuild says in a line what was compiled, and how.
func describeBuild(r *qwoac.Report) string {
	facts := []string{words.Count(r.Layers, "layer")}
	if r.Only != ansatz.Whole {
		facts[0] = string(r.Only) + " only"
	}
	if r.Phase != "" {
		facts = append(facts, string(r.Phase)+" separator")
	}
	facts = append(facts, describeMixing(r.Algorithm, r.Routes, r.Walk))
	return fmt.Sprintf("%s: %s, target %s", r.Instance, strings.Join(facts, ", "), r.Target)
}

func describeQubits(r *qwoac.Report) string {
	perm, assign, anc := r.Registers["perm"], r.Registers["assign"], r.Registers["anc"]
	text := fmt.Sprintf("%s qubits: %s perm, %s assign, %s anc", grouped(perm+assign+anc), grouped(perm), grouped(assign), grouped(anc))
	if r.Routing != nil {
		text += fmt.Sprintf("; routing uses %s of the device's", grouped(r.Qubits))
	}
	return text
}

// printPasses shows the counts after each pass, if they were asked for.
func printPasses(w io.Writer, r *qwoac.Report) {
	rows := table{{"after pass", "qubits", "two-qubit", "depth", "two-qubit depth"}}
	for _, p := range r.Passes {
		rows = append(rows, []string{p.Pass, grouped(p.Qubits), grouped(p.TwoQubit), grouped(p.Depth), grouped(p.TwoQubitDepth)})
	}
	if r.Passes != nil {
		fmt.Fprintln(w, rows)
	}
}
