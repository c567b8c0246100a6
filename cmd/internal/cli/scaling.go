package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/cmd/internal/scaling"
	"qwoac/cvrp"
	"qwoac/internal/memory"
	"qwoac/internal/progress"
)

const bothAlgorithms = "both"

type scalingFlags struct {
	walkFlags
	study               scaling.Study
	from, to            int
	algorithm           string
	time                float64
	both, asJSON, asCSV bool
	plot                string
}

func newScaling() *cobra.Command {
	var f scalingFlags
	cmd := &cobra.Command{
		Use:   "scaling",
		Short: "Count a layer's gates against the number of customers",
		Long: `Build one layer for seeded random instances of growing size, and count its gates, for PS-QWOA
and for the indexed QWOA. An exponent is fitted to the upper half of the sizes.
The table gives two-qubit gates by stage; --csv and --json give every count by stage.`,
		Example: "  qwoac scaling --to 256 --both-walks --plot scaling.svg",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.register(cmd)
	registerSynthesis(cmd, &f.study.Options)
	flags := cmd.Flags()
	flags.IntVar(&f.from, "from", 3, "fewest customers `N`")
	flags.IntVar(&f.to, "to", 1024, "most customers `N`")
	flags.IntVar(&f.study.Vehicles, "vehicles", 3, "fleet size `K`")
	flags.IntVar(&f.study.PerVehicle, "customers-per-vehicle", 0, "let the fleet grow, with a vehicle for each `M` customers")
	flags.BoolVar(&f.study.Unequal, "unequal", false, "vehicles differ in capacity and cost")
	flags.StringVar(&f.algorithm, "algorithm", "", "`name` of the algorithm: ps, indexed or both (default: both, but ps with --json or --csv)")
	registerRoutes(cmd, &f.study.Routes)
	flags.Float64Var(&f.time, "time", 0, "walk time `t`, on which the qubitized walk's cost depends (default: that of compile, at each size)")
	flags.Uint64Var(&f.study.Options.Seed, "seed", 1, "`seed` of the instances")
	flags.BoolVar(&f.both, "both-walks", false, "count the Trotterised and the qubitized walk")
	flags.BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	flags.BoolVar(&f.asCSV, "csv", false, "print the result as CSV")
	flags.StringVar(&f.plot, "plot", "", "draw a log-log plot in `FILE`.pdf, .svg or .png")
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	cmd.MarkFlagsMutuallyExclusive("vehicles", "customers-per-vehicle")
	cmd.MarkFlagsMutuallyExclusive("walk", "both-walks")
	complete(cmd, "algorithm", ansatz.PS.String(), ansatz.Indexed.String(), bothAlgorithms)
	return cmd
}

func (f *scalingFlags) run(cmd *cobra.Command) error {
	kinds, err := f.check(cmd)
	if err != nil {
		return err
	}
	f.study.Sizes = scaling.Sizes(f.from, f.to)
	if given(cmd, "time") {
		f.study.Time = &f.time
	}
	results, err := f.measure(cmd, kinds)
	if len(results) == 0 {
		return err
	}
	return errors.Join(err, f.print(cmd, results), f.draw(results))
}

// measure returns the rows that it could finish, even with an error.
func (f *scalingFlags) measure(cmd *cobra.Command, kinds []scaling.Kind) (results []scaling.Series, failure error) {
	for _, kind := range kinds {
		bar := progress.New(cmd.ErrOrStderr(), string(kind.Walk.Method))
		series, err := f.study.Run(cmd.Context(), kind, bar.Update)
		bar.Close()
		finished := len(series.Points)
		if finished == 0 {
			return results, cmp.Or(failure, ifShortOfMemory(err, "--from and --to"))
		}
		if errors.Is(err, memory.ErrTooLarge) {
			err = fmt.Errorf("%w: --to %d fits", err, series.Points[finished-1].Customers)
		}
		results, failure = append(results, series), cmp.Or(err, failure)
		f.study.Sizes = f.study.Sizes[:finished] // the next kind would stop there too
	}
	return results, failure
}

func (f *scalingFlags) print(cmd *cobra.Command, results []scaling.Series) error {
	if f.asCSV {
		return scaling.WriteCSV(cmd.OutOrStdout(), results)
	}
	time := results[0].Points[len(results[0].Points)-1].Time // each point has its own too
	return printResult(cmd, f.asJSON, map[string]any{"seed": f.study.Options.Seed, "time": time, "series": results}, func(w io.Writer) {
		for _, series := range results {
			printSeries(w, series)
		}
	})
}

func (f *scalingFlags) draw(results []scaling.Series) error {
	if f.plot == "" {
		return nil
	}
	fleet, time := fmt.Sprint(f.study.Vehicles), "default walk time"
	if f.study.PerVehicle > 0 {
		fleet = fmt.Sprintf("n/%d", f.study.PerVehicle)
	}
	if f.study.Time != nil {
		time = fmt.Sprintf("t = %g", f.time)
	}
	likeness := "equal"
	if f.study.Unequal {
		likeness = "unequal"
	}
	return scaling.Plot(f.plot, fmt.Sprintf("One layer, K = %s %s vehicles, %s", fleet, likeness, time), results)
}

// check refuses bad flags before the long work, and returns the circuits to count.
func (f *scalingFlags) check(cmd *cobra.Command) ([]scaling.Kind, error) {
	if f.from < 2 || f.from > f.to || f.to > cvrp.MaxCustomers {
		return nil, fmt.Errorf("--from and --to must be in order and within 2 to %d, not %d and %d", cvrp.MaxCustomers, f.from, f.to)
	}
	if given(cmd, "customers-per-vehicle") && f.study.PerVehicle < 1 {
		return nil, errors.New("--customers-per-vehicle must be at least 1")
	}
	if err := checkPlot(f.plot); err != nil {
		return nil, err
	}
	if !given(cmd, "algorithm") {
		if f.algorithm = bothAlgorithms; f.asJSON || f.asCSV { // a script gets only the series that it asks for
			f.algorithm = ansatz.PS.String()
		}
	}
	switch f.algorithm {
	case ansatz.PS.String():
		return f.productKinds(cmd)
	case ansatz.Indexed.String():
		return []scaling.Kind{scaling.Indexed}, refuseForIndexed(cmd, append([]string{"both-walks"}, walkFlagNames...)...)
	case bothAlgorithms:
		kinds, err := f.productKinds(cmd)
		return append(kinds, scaling.Indexed), err
	}
	return nil, fmt.Errorf("unknown algorithm %q: use ps, indexed or both", f.algorithm)
}

// productKinds returns PS-QWOA with each walk that is asked for.
func (f *scalingFlags) productKinds(cmd *cobra.Command) ([]scaling.Kind, error) {
	if f.both {
		trotter, qubitized := ansatz.Walk{Method: ansatz.Trotter, Steps: f.steps, Order: f.order}, ansatz.Walk{Method: ansatz.Qubitized, Error: f.walkError}
		return []scaling.Kind{{Walk: trotter}, {Walk: qubitized}}, qubitized.Validate()
	}
	walk, err := f.walk(cmd)
	return []scaling.Kind{{Walk: walk}}, err
}

func printSeries(w io.Writer, series scaling.Series) {
	stages := series.StageOrder[1:] // the start state is no part of a layer
	rows := table{slices.Concat([]string{"n", "K", "separator", "qubits"}, stages, []string{"two-qubit", "÷ n²·log₂n", "Toffolis", "rotations", "depth", "two-qubit depth*"})}
	for _, p := range series.Points {
		row := []string{grouped(p.Customers), grouped(p.Vehicles), p.Phase, grouped(p.Qubits)}
		for _, stage := range stages {
			row = append(row, grouped(p.Stages[stage].TwoQubit))
		}
		rows = append(rows, append(row, grouped(p.TwoQubit), fmt.Sprintf("%.2f", p.Ratio), grouped(p.Toffolis), grouped(p.Rotations), grouped(p.Depth), grouped(p.Circuit.TwoQubitDepth)))
	}
	fmt.Fprintf(w, "One layer of %s\n%v* of the whole circuit, with its start state\n", series.Name(), rows)
	if series.FitFrom > 0 {
		fmt.Fprintf(w, "From n = %d on, two-qubit gates grow as n^%.2f, and two-qubit depth as n^%.2f.\n", series.FitFrom, series.Exponent, series.DepthExponent)
	}
}
