package cvrp_test

import (
	"strings"
	"testing"

	"qwoac/cvrp"
)

func TestSolutionsOfOtherTools(t *testing.T) {
	files := cases(t)
	fleet, tiny, typed, tour := files["fleet.vrp"], files["tiny.vrp"], files["vehicle-types.sol"], files["depot-copies.tour"]
	for _, c := range []struct {
		instance, solution string
		cost               float64
		refusal            string
	}{
		{fleet, typed, 293.5, ""},
		{fleet, edit(typed, "types: 2 1", "types: [3, 2]", "Cost: 293.5", ""), 293.5, ""},
		{fleetByID, twoRoutes + "Vehicle types: 1 0\n", 20 + 1.5*120 + 10 + 80, ""},
		{box, twoRoutes + "Vehicle types: 7 7\n", 200, ""},
		{box, "Route #1: [0, 1, 2, 0]\nRoute #2: 0 -> 3 -> 0\n", 200, ""},
		{fleet, edit(typed, "Cost: 293.5", ""), 0, `:3: neither its numbers nor a stated cost tell whether "Vehicle types" counts from 0 or from 1`},
		{fleet, edit(typed, "2 1\n", "3 3\n"), 0, `:3: "Vehicle types" uses more vehicles of type 3`},
		{fleet, edit(typed, "2 1\n", "2\n"), 0, "has 1 numbers for 2 routes"},
		{fleet, edit(typed, "Vehicle types", "Vehicles"), 0, `:3: "Vehicles: 2 1" seems to give the routes their vehicles`},
		{tiny, tour, 146, ""},
		{tiny, edit(tour, ": 5", ": 6", "5\n4", "5\n6\n4"), 146, ""},
		{tinyCSV, tour, 146, ""},
		{tiny, edit(tour, ": 5", ": 13"), 0, ":9: tiny has no node 5"},
		{tiny, "Objective: 146\nRoute for vehicle 0:\n 0 Load(0) -> 3 Load(5) -> 0\n", 0, ":2: this is the printout of OR-Tools"},
		{tiny, "tiny, Cost: 0_146\nThe tours traveled by the 2 salesmen are:\n", 0, "MTSP_SOLUTION_FILE"},
		{tiny, tiny, 0, "this is an instance, not a solution"},
	} {
		var options cvrp.Options
		if c.instance == tinyCSV {
			options.Capacity = 8
		}
		in := read(t, c.instance, options)
		solution, err := in.ReadSolution(strings.NewReader(c.solution), "sample")
		if err != nil || c.refusal != "" {
			if err == nil || c.refusal == "" || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%q: want %q, got %v", c.solution, c.refusal, err)
			}
		} else if got := in.Assess(solution); got.Cost != c.cost || got.Faults != nil || got.Mismatch != "" {
			t.Errorf("%q: got %+v", c.solution, got)
		}
	}
}

func TestACustomerThatWasCutIsNoCopyOfTheDepot(t *testing.T) {
	in := read(t, box, cvrp.Options{Customers: 2, Vehicles: 3})
	_, err := in.ReadSolution(strings.NewReader("DIMENSION : 4\nTOUR_SECTION\n1 2 4 3\n"), "sample")
	if err == nil || !strings.Contains(err.Error(), "has no node 4") {
		t.Errorf("got %v", err)
	}
}

func TestLKHsStatedLengthIsChecked(t *testing.T) {
	files := cases(t)
	if got := assess(t, files["tiny.vrp"], cvrp.Options{}, edit(files["depot-copies.tour"], "= 146", "= 140")); !strings.Contains(got.Mismatch, "140, not 146") {
		t.Errorf("got %+v", got)
	}
}
