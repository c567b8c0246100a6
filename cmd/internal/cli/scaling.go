package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/cmd/internal/scaling"
	"qwoac/cmd/internal/tables"
	"qwoac/cvrp"
	"qwoac/internal/memory"
	"qwoac/internal/progress"
)

const bothAlgorithms = "both"

type scalingFlags struct {
	walkFlags
	study       scaling.Study
	from, to    int
	algorithm   string
	time        float64
	both, asCSV bool
	output      tableFlags
	plot        string
}

func newScaling() *cobra.Command {
	var f scalingFlags
	cmd := &cobra.Command{
		Use:   "scaling",
		Short: "Count a layer's gates against the number of customers",
		Long: `Build one layer for seeded random instances of growing size, and count its gates, for PS-QWOA
and for the indexed QWOA. An exponent is fitted to the upper half of the sizes.
The table gives two-qubit gates by stage; CSV and JSON give every count by stage.`,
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
	flags.StringVar(&f.algorithm, "algorithm", "", "`name` of the algorithm: ps, indexed or both (default: both, but ps for JSON or CSV)")
	registerRoutes(cmd, &f.study.Routes)
	flags.Float64Var(&f.time, "time", 0, "walk time `t`, on which the qubitized walk's cost depends (default: that of compile, at each size)")
	flags.Uint64Var(&f.study.Options.Seed, "seed", 1, "`seed` of the instances")
	flags.BoolVar(&f.both, "both-walks", false, "count the Trotterised and the qubitized walk")
	flags.BoolVar(&f.asCSV, "csv", false, "the same as --format csv")
	flags.StringVar(&f.plot, "plot", "", "draw a log-log plot in `FILE`.pdf, .svg or .png")
	f.output.register(cmd)
	f.output.registerFile(cmd)
	cmd.MarkFlagsMutuallyExclusive("format", "csv")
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
	return errors.Join(err, f.print(cmd, results, err != nil), f.draw(results))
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

func (f *scalingFlags) print(cmd *cobra.Command, results []scaling.Series, unfinished bool) error {
	time := results[0].Points[len(results[0].Points)-1].Time // each point has its own too
	return f.output.write(cmd, tabulated{
		json: map[string]any{"seed": f.study.Options.Seed, "time": time, "series": results},
		text: func(w io.Writer) {
			for _, series := range results {
				printSeries(w, series)
			}
		},
		table: f.table(results), unfinished: unfinished,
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
	if f.asCSV {
		f.output.format = tables.CSV
	}
	if err := f.output.check(nil, f.plot); err != nil {
		return nil, err
	}
	if !given(cmd, "algorithm") {
		if f.algorithm = bothAlgorithms; f.output.asJSON || f.output.format == tables.CSV { // a script gets only the series that it asks for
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
