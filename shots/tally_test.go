package shots

import (
	"reflect"
	"testing"

	"qwoac/ansatz"
	"qwoac/cvrp"
)

func TestDecode(t *testing.T) {
	in := &cvrp.Instance{
		Distance: [][]float64{{0, 30, 50, 40}, {30, 0, 40, 50}, {50, 40, 0, 30}, {40, 50, 30, 0}},
		Demand:   []cvrp.Load{0, 3, 4, 4},
		LoadUnit: 1,
		Fleet:    []cvrp.Vehicle{{Capacity: 7, UnitCost: 1}, {Capacity: 7, UnitCost: 1}},
	}
	// Low bit first: three customer codes, then three vehicles.
	counts, err := read(`{
		"00 10 01 001": 3, "01 00 10 011": 1, "10 00 01 001": 2,
		"00 01 10 001": 5, "00 10 01 000": 1,
		"00 00 01 001": 7, "11 10 01 001": 1}`, routed(Braket))
	if err != nil {
		t.Fatal(err)
	}
	want := Tally{Total: 20, Valid: 12, Feasible: 11, Expectation: (6*200 + 5*220 + 140 + 4*10) / 12.0, Solutions: []Solution{
		{Routes: cvrp.Routes{{1, 2}, {3}}, Cost: 200, Shots: 4},
		{Routes: cvrp.Routes{{2, 1}, {3}}, Cost: 200, Shots: 2},
		{Routes: cvrp.Routes{{1, 3}, {2}}, Cost: 220, Shots: 5},
	}}
	got := Decode(counts, ansatz.Problem{Instance: in, Penalty: 10})
	if !reflect.DeepEqual(got, want) || got.AtBestCost() != 6 {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}
