package shots

import (
	"reflect"
	"testing"

	"qwoac/ansatz"
	"qwoac/cvrp"
)

func TestDecodeFollowsTheAlgorithmAndTheReading(t *testing.T) {
	in := &cvrp.Instance{
		Distance: [][]float64{{0, 30, 50, 40}, {30, 0, 40, 50}, {50, 40, 0, 30}, {40, 50, 30, 0}},
		Demand:   []cvrp.Load{0, 3, 4, 4},
		LoadUnit: 1,
		Fleet:    []cvrp.Vehicle{{Capacity: 7, UnitCost: 1}, {Capacity: 7, UnitCost: 1}},
	}
	// Low bit first: three customer codes, then three vehicles. Only the first is canonical.
	counts, err := read(`{"00 10 01 001": 5, "01 00 10 011": 1, "00 01 10 010": 3, "10 01 00 101": 2}`, routed(Braket))
	if err != nil {
		t.Fatal(err)
	}
	for problem, want := range map[ansatz.Problem]Tally{
		{Instance: in, Algorithm: ansatz.Indexed}: {Total: 11, Valid: 5, Feasible: 5, Expectation: 200, Solutions: []Solution{
			{Routes: cvrp.Routes{{1, 2}, {3}}, Cost: 200, Shots: 5},
		}},
		{Instance: in, Routes: ansatz.Runs}: {Total: 11, Valid: 11, Feasible: 11, Expectation: (6*200 + 5*240) / 11.0, Solutions: []Solution{
			{Routes: cvrp.Routes{{1, 2}, {3}}, Cost: 200, Shots: 6},
			{Routes: cvrp.Routes{{1, 0, 2}, {3}}, Cost: 240, Shots: 5},
		}},
	} {
		if got := Decode(counts, problem); !reflect.DeepEqual(got, want) {
			t.Errorf("got  %+v\nwant %+v", got, want)
		}
	}
}
