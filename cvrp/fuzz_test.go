package cvrp_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode"

	"qwoac/cvrp"
)

func expectPlainLine(t *testing.T, text string) {
	t.Helper()
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) || len(text) > 1500 {
		t.Errorf("not a short line of plain text: %q", text)
	}
}

var fuzzedOptions = []cvrp.Options{
	{},
	{Capacity: 7.5, Customers: 2, Round: cvrp.RoundNone},
	{Capacity: 8, Demands: "4,3,5", Mirror: true},
	{Capacity: 8, Metric: "GREAT_CIRCLE", Decimal: cvrp.DecimalComma},
}

// FuzzRead covers the readers of all the formats, which the seeds lead to.
func FuzzRead(f *testing.F) {
	seeds := []string{fleetByID, fleetByKind, fleetFirst, fleetLast, fleetJSON}
	for _, samples := range []map[string]string{spellings, oneWayMatrices, twoWayMatrices, matricesWithDemands, globes, tinyFiles, cases(f)} {
		seeds = slices.AppendSeq(seeds, maps.Values(samples))
	}
	for _, text := range seeds {
		for choice := range fuzzedOptions {
			f.Add(text, uint8(choice))
		}
	}
	for _, c := range slices.Concat(refusals, namedRefusals) {
		f.Add(c[0], uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		in, err := cvrp.Read(strings.NewReader(text), "sample", fuzzedOptions[int(choice)%len(fuzzedOptions)])
		if err != nil {
			expectPlainLine(t, err.Error())
			return
		}
		for _, message := range append(in.Warnings, in.Name, in.ID(1)) {
			expectPlainLine(t, message)
		}
		if all := slices.Concat(in.Distance...); !(slices.Min(all) >= 0) || math.IsInf(slices.Max(all), 0) {
			t.Errorf("got the distances %v", in.Distance)
		}
		if in.Demand[cvrp.Depot] != 0 || slices.Min(in.Demand) < 0 || in.TotalDemand() >= 1<<40 || slices.Min(capacities(in)) < 1 {
			t.Errorf("got the demands %v for %v", in.Demand, in.Fleet)
		}
	})
}

// FuzzDemands holds that the list which a circuit's header keeps gives the same instance again.
func FuzzDemands(f *testing.F) {
	for _, text := range demandLists {
		f.Add(text)
	}
	matrix := cases(f)["matrix-labelled.csv"]
	f.Fuzz(func(t *testing.T, text string) {
		in, err := cvrp.Read(strings.NewReader(matrix), "sample", cvrp.Options{Capacity: 8, Demands: text})
		if err != nil {
			expectPlainLine(t, err.Error())
			return
		}
		expectProblem(t, read(t, matrix, in.Options), in)
	})
}

func FuzzReadSolution(f *testing.F) {
	f.Add(twoRoutes + "Vehicle types: [1, 0]\nCost: 290\n")
	f.Add(cases(f)["depot-copies.tour"])
	f.Add(twoRoutes + "Cost: 200.0\n")
	f.Add("NAME : a\nTOUR_SECTION\n1 2 3\n1 4\n-1\nEOF\n")
	for text := range badSolutions {
		f.Add(text)
	}
	instances := []*cvrp.Instance{read(f, box, cvrp.Options{}), read(f, fleetByID, cvrp.Options{})}
	f.Fuzz(func(t *testing.T, text string) {
		for _, in := range instances {
			solution, err := in.ReadSolution(strings.NewReader(text), "sample")
			if err != nil {
				expectPlainLine(t, err.Error())
			} else if visited := slices.Sorted(slices.Values(slices.Concat(solution.Routes...))); in.Assess(solution).Faults == nil && !slices.Equal(visited, []int{1, 2, 3}) {
				t.Errorf("%v passed", solution.Routes)
			}
		}
	})
}
