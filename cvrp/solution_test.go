package cvrp_test

import (
	"strings"
	"testing"

	"qwoac/cvrp"
)

func assess(t *testing.T, instance string, options cvrp.Options, solution string) cvrp.Assessment {
	t.Helper()
	in := read(t, instance, options)
	parsed, err := in.ReadSolution(strings.NewReader(solution), "sample")
	if err != nil {
		t.Fatal(err)
	}
	return in.Assess(parsed)
}

const (
	twoRoutes   = "Route #1: 1 2\nRoute #2: 3\n"            // 120 + 80
	threeRoutes = "Route #1: 1\nRoute #2: 2\nRoute #3: 3\n" // 60 + 100 + 80
)

func TestCostAndFaults(t *testing.T) {
	for _, c := range []struct {
		instance, solution string
		cost               float64
		faults             string
	}{
		{box, twoRoutes + "Cost 200\nTime 1.5\n", 200, ""},
		{box, "route 1: 0 1 2 0\r\nROUTE #2 :\t3", 200, ""},
		{box, "TYPE : TOUR\nTOUR_SECTION\n3 1\n4 1\n2 -1\n-1\nEOF\n", 200, ""},
		{spellings["depot in the middle"], "TOUR_SECTION : 2 1 3 2 4", 200, ""},
		{edit(box, "box", "box-k2"), threeRoutes, 240, ""},
		{box + "VEHICLES : 2\n", "Route #1:\nRoute #2: 1 2\nRoute #3: 3\n", 200, ""},
		{box + "VEHICLES : 2\n", threeRoutes, 240, "3 routes are more than the fleet of 2, from the file"},
		{fleetByID, "Route #1: 3\nRoute #2:\nRoute #3: 1 2\n", 10 + 80 + 20 + 1.5*120, ""},
		{fleetByID, twoRoutes, 220, "route 1 carries 7, over the capacity of 5"},
		{box, "Route #1: 1 2\nRoute #2: 1\n", 180, "customers visited more than once: 1; customers never visited: 3"},
		{box + "DISTANCE : 130\nSERVICE_TIME : 5\n", twoRoutes, 200, ""},
		{box + "DISTANCE : 130\nSERVICE_TIME : 6\n", twoRoutes, 200, "route 1 takes 132 with its service times, over the DISTANCE of 130"},
	} {
		got := assess(t, c.instance, cvrp.Options{AllowRouteLimit: true}, c.solution)
		if got.Cost != c.cost || strings.Join(got.Faults, "; ") != c.faults || got.Mismatch != "" {
			t.Errorf("%q: got %+v", c.solution, got)
		}
	}
}

func TestAnotherStatedCostIsExplained(t *testing.T) {
	// The routes cost 20 with rounding, and 3 + 3 + 3√2 + 10 = 20.2426… without.
	uneven := edit(box, "2 30 0", "2 3 0", "30 40", "3 3", "4 0 40", "4 0 5")
	times100 := uneven + "VEHICLES_UNIT_DISTANCE_COST : 100\n"
	for _, c := range []struct {
		instance     string
		round        cvrp.Rounding
		stated, want string
	}{
		{uneven, cvrp.RoundNone, "20.24", ""},
		{uneven, "", "20.24", "Options.Round none"},
		{uneven, cvrp.RoundNone, "20.00", "Options.Round nearest"},
		{uneven, cvrp.RoundNone, "20", "Options.Round nearest"},
		{times100, cvrp.RoundNone, "20.24", ": the instance stores its costs times 100"},
		{times100, "", "20.24", "(Options.Round none), and the instance stores its costs times 100"},
		{uneven + "VEHICLES_FIXED_COST : 3\n", "", "20", "the distance alone"},
		{uneven, "", "19", "may be stale"},
	} {
		got := assess(t, c.instance, cvrp.Options{Round: c.round}, twoRoutes+"Cost: "+c.stated).Mismatch
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s: want %q, got %q", c.stated, c.want, got)
		}
	}
}

var badSolutions = map[string]string{
	"Route #1: 1 4\n":              ":1: there is no customer 4",
	"Route #1: 1 x\n":              `:1: the customer "x" is not a number`,
	"Route #1: 1 0 2\n":            ":1: the route passes the depot",
	"Route #1: 1\n2 3\n":           `:2: expected "Route #1`,
	"Route #1: 1\nRoute#2 2 3\n":   `:2: expected "Route #1`,
	"Route #1: 1\nRoute #1: 2\n":   ":2: route 1 is given twice",
	"Route #4: 1\n":                ":1: route 4 has no vehicle",
	"Route #1: 1\nCost NaN\n":      `:2: the cost "NaN" is not a number`,
	"Cost 5\n":                     `: the file has no "Route #1`,
	"TOUR_SECTION\n1 2\n5\n":       ":3: box has no node 5",
	"TOUR_SECTION\n2 3 4\n":        ":1: the tour never visits the depot",
	"TOUR_SECTION\n1 2 -1\n1 3 -1": ":3: the file has more than one tour",
}

func TestBadSolutionsAreRefused(t *testing.T) {
	in := read(t, fleetByID, cvrp.Options{})
	for text, want := range badSolutions {
		if _, err := in.ReadSolution(strings.NewReader(text), "sample"); err == nil || !strings.HasPrefix(err.Error(), "sample"+want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestWriteSolution(t *testing.T) {
	for instance, want := range map[string]string{
		box + "VEHICLES : 3\n": "Route #1: 3\nRoute #2: 1 2\nCost 200\n",
		fleetByID:              "Route #1: 3\nRoute #2:\nRoute #3: 1 2\nCost 290\n",
	} {
		var got strings.Builder
		if err := read(t, instance, cvrp.Options{}).WriteSolution(&got, cvrp.Routes{{3}, nil, {1, 2}}); err != nil || got.String() != want {
			t.Errorf("got %q, %v", got.String(), err)
		}
	}
}
