package cli

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"text/tabwriter"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/words"
	"qwoac/sim/exact"
)

// simulation is what simulate reports, with the settings that reproduce it.
type simulation struct {
	Instance  string           `json:"instance"`
	Customers int              `json:"customers"`
	Vehicles  int              `json:"vehicles"`
	Algorithm ansatz.Algorithm `json:"algorithm"`
	Routes    ansatz.Reading   `json:"routes"`
	States    int64            `json:"states"`
	Penalty   float64          `json:"penalty"`
	Layers    int              `json:"layers"`
	*ansatz.Schedule
	Walk ansatz.Walk `json:"walk"`
	Seed uint64      `json:"seed"`

	Sigma            float64          `json:"sigma"`
	Mean             float64          `json:"mean"`
	Optimum          *float64         `json:"optimum"` // null if nothing is feasible
	Expectation      float64          `json:"expectation"`
	POptimal         float64          `json:"p_optimal"`
	PFeasible        float64          `json:"p_feasible"`
	UniformPOptimal  float64          `json:"uniform_p_optimal"`
	UniformPFeasible float64          `json:"uniform_p_feasible"`
	Likeliest        []likelyRouteSet `json:"likeliest"`
	Warnings         []string         `json:"warnings"`
	Shots            int              `json:"shots,omitempty"`
	Counts           map[string]int   `json:"counts,omitempty"`
}

type likelyRouteSet struct {
	Probability float64     `json:"probability"`
	Cost        float64     `json:"cost"` // without the penalty
	Feasible    bool        `json:"feasible"`
	Optimal     bool        `json:"optimal"`
	Routes      cvrp.Routes `json:"routes"`
}

func newSimulation(ctx context.Context, simulator *exact.Simulator, s settings, top int) (*simulation, error) {
	summary, err := simulator.Summary(ctx)
	if err != nil {
		return nil, err
	}
	in, e := s.Problem.Instance, s.Problem.Encoding()
	result := &simulation{
		Instance: in.Name, Customers: e.Customers, Vehicles: e.Vehicles,
		Algorithm: s.Problem.Algorithm, Routes: s.Problem.Routes, States: int64(s.Problem.States()),
		Penalty: s.Problem.Penalty, Layers: len(s.Layers), Schedule: s.schedule, Walk: s.Walk,
		Sigma: s.spread.Sigma, Mean: summary.Uniform.Expectation,
		Expectation: summary.Expectation, POptimal: summary.POptimal, PFeasible: summary.PFeasible,
		UniformPOptimal: summary.Uniform.POptimal, UniformPFeasible: summary.Uniform.PFeasible,
		Likeliest: []likelyRouteSet{}, Warnings: penaltyWarnings(s.Problem, summary),
	}
	if s.Walk == exact.TrueWalk {
		result.Walk.Method = "exact"
	}
	if summary.Feasible() {
		result.Optimum = &summary.Optimum
	}
	outcomes, err := simulator.Likeliest(ctx, top)
	for _, outcome := range outcomes {
		cost, feasible := in.Cost(outcome.Routes), in.Overload(outcome.Routes) == 0
		for k, route := range outcome.Routes {
			outcome.Routes[k] = append([]int{}, route...) // not null
		}
		result.Likeliest = append(result.Likeliest,
			likelyRouteSet{outcome.Probability, cost, feasible, feasible && summary.IsOptimal(cost), outcome.Routes})
	}
	return result, err
}

// penaltyWarnings says why minimising the penalised cost may not lead to a feasible solution.
func penaltyWarnings(problem ansatz.Problem, summary exact.Summary) []string {
	switch {
	case !summary.Feasible():
		return []string{"no solution is feasible with this fleet: every state overloads a vehicle"}
	case summary.PenaltyTooLow():
		return []string{fmt.Sprintf("at penalty %g an overloaded solution is cheapest (%.10g, against a feasible %.10g): raise --penalty",
			problem.Penalty, summary.CheapestOverloaded, summary.Optimum)}
	}
	return []string{}
}

func (r *simulation) print(w io.Writer, withCounts bool) {
	walk, optimum := describeMixing(r.Algorithm, r.Routes, r.Walk), "none"
	if r.Optimum != nil {
		optimum = costText(*r.Optimum, 10)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s, %s, %s\n", words.Count(r.States, "state"), words.Count(r.Layers, "layer"), walk)
	if r.Schedule != nil {
		fmt.Fprintf(table, "gamma %.6g, time %.6g, beta %.6g, ", r.Gamma, r.Time, r.Beta)
	}
	fmt.Fprintf(table, "sigma %.6g, penalty %g\noptimum %s\n\n", r.Sigma, r.Penalty, optimum)
	name, legend := "PS-QWOA", ""
	if r.Algorithm == ansatz.Indexed {
		name = "indexed QWOA"
	} else if r.Routes == ansatz.Runs {
		legend = "; 0 is the depot"
	}
	fmt.Fprintf(table, "\t%s\tuniform guess\n", name)
	fmt.Fprintf(table, "expected cost\t%s\t%s\n", costText(r.Expectation, 6), costText(r.Mean, 6))
	fmt.Fprintf(table, "P(optimal)\t%.4g\t%.4g\n", r.POptimal, r.UniformPOptimal)
	fmt.Fprintf(table, "P(feasible)\t%.4g\t%.4g\n", r.PFeasible, r.UniformPFeasible)
	if len(r.Likeliest) > 0 {
		fmt.Fprintln(table, "\nprobability\tcost\t\tlikeliest routes, by vehicle"+legend)
	}
	for _, set := range r.Likeliest {
		fmt.Fprintf(table, "%.4g\t%s\t%s\t%s\n", set.Probability, costText(set.Cost, 10), set.verdict(), set.routeList())
	}
	if withCounts && r.Shots > 0 {
		fmt.Fprintln(table, "\nbits, bit 0 rightmost\tshots")
		for _, bits := range slices.Sorted(maps.Keys(r.Counts)) {
			fmt.Fprintf(table, "%s\t%d\n", bits, r.Counts[bits])
		}
	}
	_ = table.Flush() // Run reports a failed write
}

func (s likelyRouteSet) verdict() string {
	switch {
	case s.Optimal:
		return "optimal"
	case s.Feasible:
		return "feasible"
	}
	return "overloaded"
}

// routeList writes "[1 2] [] [3]", without the unused vehicles at the end of the fleet.
func (s likelyRouteSet) routeList() string {
	routes := s.Routes
	for len(routes[len(routes)-1]) == 0 {
		routes = routes[:len(routes)-1]
	}
	text := fmt.Sprint(routes)
	return text[1 : len(text)-1]
}
