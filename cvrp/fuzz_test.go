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

// FuzzRead covers the readers of all the formats, which the seeds lead to.
func FuzzRead(f *testing.F) {
	for _, text := range append(slices.Collect(maps.Values(spellings)), fleetByID, fleetByKind, fleetFirst, fleetLast, fleetJSON) {
		f.Add(text, false)
		f.Add(text, true)
	}
	for _, c := range refusals {
		f.Add(c[0], false)
	}
	f.Fuzz(func(t *testing.T, text string, withOptions bool) {
		var options cvrp.Options
		if withOptions {
			options = cvrp.Options{Capacity: 7.5, Customers: 2, Round: cvrp.RoundNone}
		}
		in, err := cvrp.Read(strings.NewReader(text), "sample", options)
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

func FuzzReadSolution(f *testing.F) {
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
