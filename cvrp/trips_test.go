package cvrp_test

import (
	"reflect"
	"strings"
	"testing"

	"qwoac/cvrp"
)

func TestTripsAreSavedAndPricedAsOneVehicle(t *testing.T) {
	in := &cvrp.Instance{
		Distance: [][]float64{{0, 30, 50, 40}, {30, 0, 40, 50}, {50, 40, 0, 30}, {40, 50, 30, 0}},
		Demand:   []cvrp.Load{0, 3, 4, 4},
		LoadUnit: 1,
		Fleet:    []cvrp.Vehicle{{Capacity: 7, UnitCost: 2, FixedCost: 5}, {Capacity: 7, UnitCost: 1}},
	}
	var saved strings.Builder
	if err := in.WriteSolution(&saved, cvrp.Routes{{1, 0, 3}, {2}}); err != nil || saved.String() != "Route #1: 1 0 3\nRoute #2: 2\nTrips: runs\nCost 385\n" {
		t.Fatalf("wrote %q, %v", saved.String(), err)
	}
	for text, want := range map[string]struct {
		cost   float64
		faults []string
	}{
		saved.String(): {5 + 2*(60+80) + 100, nil},
		"TRIPS : runs\r\nRoute #1: 0 1 0 0 3 0 0\r\nRoute #2: 2\r\n": {385, nil},
		"Route #1: 2 0 3\nRoute #2: 1\nTrips: runs\n":                {5 + 2*(100+80) + 60, []string{"route 1 carries 8, over the capacity of 7"}},
	} {
		solution, err := in.ReadSolution(strings.NewReader(text), "a.sol")
		if err != nil {
			t.Fatal(err)
		}
		if got := in.Assess(solution); got.Cost != want.cost || got.Mismatch != "" || !reflect.DeepEqual(got.Faults, want.faults) || len(got.Routes[0].Customers) != 3 {
			t.Errorf("%q: %+v", text, got)
		}
	}
}
