package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/cmd/internal/plots"
	"qwoac/cmd/internal/tables"
	"qwoac/internal/progress"
	"qwoac/internal/words"
	"qwoac/sim/compare"
	"qwoac/sim/exact"
)

const bothSchedules = "both"

type compareFlags struct {
	problemFlags
	walkFlags
	depths             []int
	schedule, plot     string
	budget, qaoaQubits int
	output             tableFlags
}

func newCompare() *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use:   "compare INSTANCE",
		Short: "Set PS-QWOA beside the earlier algorithms",
		Long: `Simulate and tune PS-QWOA, the indexed QWOA and penalty QAOA on one instance and penalty.

All get the same optimiser, stopping rule and budget, and a start measured in the same way. A free
schedule goes on from the linear one, whose evaluations it includes. The expected cost of penalty
QAOA includes its price on invalid bit strings.`,
		Example: "  qwoac compare examples/tiny.vrp --layers 1,2,4,8 --plot convergence.svg",
		Args:    fileArgs("INSTANCE"),
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.problemFlags.register(cmd)
	f.registerSimulated(cmd, exactWalk)
	registerBudget(cmd, &f.budget)
	flags := cmd.Flags()
	_ = flags.MarkHidden("algorithm")
	flags.IntSliceVar(&f.depths, "layers", []int{1, 2, 4, 8}, "numbers of layers `P,P,…`")
	flags.StringVar(&f.schedule, "schedule", bothSchedules, "`kind` of schedule: linear, free or both")
	flags.IntVar(&f.qaoaQubits, "qaoa-qubits", 20, "leave penalty QAOA out beyond `N` qubits")
	flags.StringVar(&f.plot, "plot", "", "draw the convergence against P in `FILE`.pdf, .svg or .png")
	f.output.register(cmd)
	f.output.registerFile(cmd)
	complete(cmd, "schedule", compare.Linear, compare.Free, bothSchedules)
	return cmd
}

// comparison is what compare reports.
type comparison struct {
	Instance string             `json:"instance"`
	Routes   ansatz.Reading     `json:"routes"`
	Penalty  float64            `json:"penalty"`
	Walk     *ansatz.Walk       `json:"walk,omitempty"` // of PS-QWOA, unless it is the true one
	Optimum  *float64           `json:"optimum"`        // null if nothing is feasible
	States   map[string]float64 `json:"states"`         // by algorithm
	Rows     []compare.Row      `json:"rows"`
}

func (f *compareFlags) validate(cmd *cobra.Command, path string) error {
	f.depths = slices.Compact(slices.Sorted(slices.Values(f.depths)))
	switch {
	case given(cmd, "algorithm"):
		return errors.New("--algorithm does not apply: compare runs them all")
	case len(f.depths) == 0 || f.depths[0] < 1 || slices.Max(f.depths) > ansatz.MaxLayers:
		return fmt.Errorf("--layers must list numbers from 1 to %d, not %v", ansatz.MaxLayers, f.depths)
	case !slices.Contains([]string{compare.Linear, compare.Free, bothSchedules}, f.schedule):
		return fmt.Errorf("unknown schedule %q: use linear, free or both", f.schedule)
	}
	return cmp.Or(positive(cmd, "evaluations", f.budget), f.output.check([]string{path}, f.plot))
}

func (f *compareFlags) run(cmd *cobra.Command, path string) error {
	walk, err := f.simulatedWalk(cmd)
	if err := cmp.Or(err, f.validate(cmd, path)); err != nil {
		return err
	}
	problem, err := f.problem(cmd, path)
	if err != nil {
		return err
	}
	algorithms, err := f.algorithms(cmd, problem, walk)
	if err != nil {
		return err
	}
	result := comparison{Instance: problem.Instance.Name, Routes: problem.Routes, Penalty: problem.Penalty, States: map[string]float64{}}
	if walk != exact.TrueWalk {
		result.Walk = &walk
	}
	if limits := algorithms[0].Limits; limits.Feasible() {
		result.Optimum = &limits.Optimum
	}
	tuneErr := f.tuneAll(cmd, algorithms, &result)
	if len(result.Rows) <= 1 { // the first is only the uniform start
		return tuneErr
	}
	err = errors.Join(tuneErr, f.output.write(cmd, tabulated{
		json: result, text: func(w io.Writer) { result.print(w, walk) }, table: result.table(problem, walk), unfinished: tuneErr != nil,
	}))
	if f.plot != "" && tuneErr == nil {
		err = errors.Join(err, plots.Lines(f.plot, result.charts(f.depths)...))
	}
	return err
}

// tuneAll adds the rows to a result as they are finished.
func (f *compareFlags) tuneAll(cmd *cobra.Command, algorithms []*compare.Algorithm, result *comparison) error {
	for _, a := range algorithms {
		result.States[a.Name] = a.States
		for _, p := range slices.Concat([]int{0}, f.depths) {
			bar := progress.New(cmd.ErrOrStderr(), a.Name+", "+words.Count(p, "layer"))
			rows, err := a.Tune(cmd.Context(), compare.Plan{Layers: p, Free: f.schedule != compare.Linear, Budget: f.budget, Progress: bar.Update})
			bar.Close()
			if err != nil {
				return err
			}
			if f.schedule == compare.Free {
				rows = rows[len(rows)-1:]
			}
			result.Rows = append(result.Rows, rows...)
		}
	}
	return nil
}

func (f *compareFlags) algorithms(cmd *cobra.Command, problem ansatz.Problem, walk ansatz.Walk) ([]*compare.Algorithm, error) {
	product, err := compare.ProductSpace(cmd.Context(), problem, walk)
	if err != nil {
		return nil, err
	}
	warnOfPenalty(cmd, problem, product.Limits)
	indexed, err := compare.Indexed(cmd.Context(), problem)
	if err != nil {
		return nil, ifShortOfMemory(err, "--customers")
	}
	if qubits := problem.Encoding().DataBits(); qubits > f.qaoaQubits {
		notef(cmd, "penalty QAOA is left out: it needs %d qubits, and --qaoa-qubits is %d", qubits, f.qaoaQubits)
		return []*compare.Algorithm{product, indexed}, nil
	}
	qaoa, err := compare.QAOA(cmd.Context(), problem, compare.Margin)
	return []*compare.Algorithm{product, indexed, qaoa}, ifShortOfMemory(err, "--qaoa-qubits")
}

func (c comparison) print(w io.Writer, walk ansatz.Walk) {
	optimum := "none"
	if c.Optimum != nil {
		optimum = costText(*c.Optimum, 10)
	}
	fmt.Fprintf(w, "optimum %s, penalty %g, %s\n\n", optimum, c.Penalty, describeMixing(ansatz.PS, c.Routes, walk))
	rows := table{{"", "layers", "expected cost", "P(optimal)", "P(feasible)", "evaluations"}}
	for _, row := range c.Rows {
		if row.Layers == 0 {
			rows = append(rows, []string{row.Algorithm + ", " + words.Count(int64(c.States[row.Algorithm]), "state")})
		}
		rows = append(rows, append([]string{"  " + row.Schedule, fmt.Sprint(row.Layers)}, outcomeCells(row)...))
	}
	fmt.Fprint(w, rows)
	for _, note := range c.notes() {
		fmt.Fprintln(w, note)
	}
}

// outcomeCells writes a row's expected cost, its two chances and its evaluations.
func outcomeCells(row compare.Row) []string {
	evaluations := fmt.Sprint(row.Evaluations)
	if !row.Converged {
		evaluations = "*" + evaluations
	}
	return append(oddsCells(exact.Odds{Expectation: row.Expectation, POptimal: row.POptimal, PFeasible: row.PFeasible}), evaluations)
}

func (c comparison) notes() []string {
	if slices.ContainsFunc(c.Rows, func(row compare.Row) bool { return !row.Converged }) {
		return []string{"* stopped by --evaluations before it settled"}
	}
	return nil
}

func (c comparison) table(problem ansatz.Problem, walk ansatz.Walk) tables.Table {
	walk.Method = cmp.Or(walk.Method, exactWalk)
	t, in := tables.Table{Notes: c.notes()}, problem.Instance
	settings := append(tables.Row{
		tables.Setting("instance", in.Name), tables.Setting("customers", in.Customers()), tables.Setting("vehicles", len(in.Fleet)), tables.Detail("sha256", in.Digest()),
		tables.Setting("optimum", c.Optimum), tables.Setting("penalty", c.Penalty), tables.Setting("routes", c.Routes),
	}, walkSettings(walk)...)
	for _, row := range c.Rows {
		cells := outcomeCells(row)
		t.Rows = append(t.Rows, append(tables.Row{
			tables.Figure("algorithm", "algorithm", row.Algorithm), tables.Figure("schedule", "schedule", row.Schedule), tables.Figure("layers", "layers", row.Layers),
			tables.Figure("expectation", "expected cost", row.Expectation).As(cells[0]), tables.Figure("p_optimal", "P(optimal)", row.POptimal).As(cells[1]),
			tables.Figure("p_feasible", "P(feasible)", row.PFeasible).As(cells[2]), tables.Figure("evaluations", "evaluations", row.Evaluations).As(cells[3]),
			tables.Detail("converged", row.Converged), tables.Detail("states", c.States[row.Algorithm]),
		}, settings...))
	}
	return t
}

func (c comparison) charts(depths []int) []plots.Chart {
	x := plots.Axis{Label: "layers p", Log: true}
	for _, p := range depths {
		x.Ticks = append(x.Ticks, float64(p))
	}
	chart := func(y plots.Axis, value func(compare.Row) float64) plots.Chart {
		var lines []plots.Series
		for _, row := range c.Rows {
			if row.Layers == 0 {
				continue
			}
			name := row.Algorithm + ", " + row.Schedule
			i := slices.IndexFunc(lines, func(s plots.Series) bool { return s.Name == name })
			if i < 0 {
				i, lines = len(lines), append(lines, plots.Series{Name: name, Family: row.Algorithm, Dashed: row.Schedule == compare.Free})
			}
			lines[i].X, lines[i].Y = append(lines[i].X, float64(row.Layers)), append(lines[i].Y, value(row))
		}
		return plots.Chart{Title: c.Instance, X: x, Y: y, Series: lines}
	}
	cost := chart(plots.Axis{Label: "expected penalised cost"}, func(row compare.Row) float64 { return row.Expectation })
	if c.Optimum != nil {
		cost.Series = append(cost.Series, plots.Series{Name: "optimum", Guide: true, X: x.Ticks, Y: slices.Repeat([]float64{*c.Optimum}, len(depths))})
	}
	return []plots.Chart{
		cost,
		chart(plots.Axis{Label: "P(optimal)", Log: true}, func(row compare.Row) float64 { return row.POptimal }),
		chart(plots.Axis{Label: "evaluations", Log: true}, func(row compare.Row) float64 { return float64(row.Evaluations) }),
	}
}
