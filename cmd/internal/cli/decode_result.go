package cli

import (
	"fmt"
	"io"
	"text/tabwriter"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/words"
	"qwoac/shots"
)

type decodeResult struct {
	Shots            *int64            `json:"shots"` // nil for probabilities
	ValidFraction    float64           `json:"valid_fraction"`
	FeasibleFraction float64           `json:"feasible_fraction"`
	BestFraction     float64           `json:"best_fraction"` // of shots that are feasible at the best cost
	Penalty          float64           `json:"penalty"`
	Expectation      *float64          `json:"expectation"` // over the valid shots, if there are any
	Best             *decodedSolution  `json:"best"`
	Solutions        []decodedSolution `json:"solutions"`
	Warnings         []string          `json:"warnings"`
}

type decodedSolution struct {
	Cost     float64   `json:"cost"`
	Routes   [][]int   `json:"routes"` // by vehicle
	Loads    []float64 `json:"loads"`
	Shots    *int64    `json:"shots"`
	Fraction float64   `json:"fraction"`
}

func newDecodeResult(problem ansatz.Problem, counts shots.Counts, tally shots.Tally, top int) decodeResult {
	share := func(amount float64) float64 { return amount / tally.Total }
	count := func(amount float64) *int64 {
		if counts.Shots == 0 {
			return nil
		}
		return new(int64(amount))
	}
	result := decodeResult{
		Shots:            count(tally.Total),
		ValidFraction:    share(tally.Valid),
		FeasibleFraction: share(tally.Feasible),
		BestFraction:     share(tally.AtBestCost()),
		Penalty:          problem.Penalty,
		Solutions:        []decodedSolution{},
		Warnings:         []string{},
	}
	for _, doubt := range counts.Doubts {
		result.Warnings = append(result.Warnings, doubt.Text)
	}
	if tally.Valid > 0 {
		result.Expectation = &tally.Expectation
	}
	for _, solution := range tally.Solutions[:min(top, len(tally.Solutions))] {
		decoded := decodedSolution{Cost: solution.Cost, Shots: count(solution.Shots), Fraction: share(solution.Shots)}
		for _, route := range solution.Routes {
			decoded.Routes = append(decoded.Routes, append([]int{}, route...)) // [] in JSON, not null
			decoded.Loads = append(decoded.Loads, problem.Instance.Amount(problem.Instance.Load(route)))
		}
		result.Solutions = append(result.Solutions, decoded)
	}
	if len(result.Solutions) > 0 {
		result.Best = &result.Solutions[0]
	}
	return result
}

func (r decodeResult) print(w io.Writer, in *cvrp.Instance, guessing guessingResult) {
	sample, amount := "probabilities, with no shot count", "share"
	if r.Shots != nil {
		sample, amount = words.Count(*r.Shots, "shot"), "shots"
	}
	fmt.Fprintf(w, "%s: %.4g%% valid, %.4g%% feasible\n", sample, 100*r.ValidFraction, 100*r.FeasibleFraction)
	if r.Expectation != nil {
		fmt.Fprintf(w, "mean cost of the valid shots %s, with penalty %g\n", costText(*r.Expectation, 6), r.Penalty)
		guessing.print(w)
	}
	if r.Best == nil {
		return
	}
	fmt.Fprintf(w, "\nbest cost %s, in %.4g%% of the shots\n", costText(r.Best.Cost, 10), 100*r.BestFraction)
	_ = printRoutes(w, in, in.Assess(&cvrp.Solution{Routes: r.Best.Routes}).Routes) // Run reports a failed write
	if len(r.Solutions) == 1 {
		return
	}
	fmt.Fprintln(w, "\ncheapest solutions")
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "  cost\t%s\troutes by vehicle\n", amount)
	for _, solution := range r.Solutions {
		routes := fmt.Sprint(solution.Routes)
		fmt.Fprintf(table, "  %s\t%s\t%s\n", costText(solution.Cost, 10), solution.amount(), routes[1:len(routes)-1])
	}
	_ = table.Flush()
}

func (s decodedSolution) amount() string {
	if s.Shots == nil {
		return fmt.Sprintf("%.4g%%", 100*s.Fraction)
	}
	return fmt.Sprint(*s.Shots)
}
