package main

import (
	"fmt"
	"os"
	"strings"
)

const dataHeading = "customers,vehicles,fleet,seed,penalty,optimum,algorithm,schedule,layers,expectation,p_optimal,p_feasible,evaluations,converged\n"

// save writes the records as CSV.
func (rs records) save(path string) {
	var csv strings.Builder
	csv.WriteString(dataHeading)
	for _, r := range rs {
		fmt.Fprintf(&csv, "%d,%d,%s,%d,%g,%g,%s,%s,%d,%.6g,%.4g,%.4g,%d,%t\n", r.Customers, r.Vehicles, fleet(r.Recipe), r.Seed,
			r.Penalty, r.Optimum, r.Algorithm, r.Schedule, r.Layers, r.Expectation, r.POptimal, r.PFeasible, r.Evaluations, r.Converged)
	}
	write(path, csv.String())
}

// load reads what save wrote.
func load(path string) (rs records) {
	for line := range strings.Lines(strings.TrimPrefix(string(must(os.ReadFile(path))), dataHeading)) {
		var r record
		var fleet string
		must(fmt.Sscan(strings.ReplaceAll(line, ",", " "), &r.Customers, &r.Vehicles, &fleet, &r.Seed,
			&r.Penalty, &r.Optimum, &r.Algorithm, &r.Schedule, &r.Layers, &r.Expectation, &r.POptimal, &r.PFeasible, &r.Evaluations, &r.Converged))
		r.Unequal = fleet == "unequal"
		rs = append(rs, r)
	}
	return rs
}
