package ansatz_test

import (
	"math"
	"testing"

	"qwoac/ansatz"
	"qwoac/cvrp"
)

func TestDefaultPenalty(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*cvrp.Instance)
		want   float64
	}{
		"round trips of 20 and 40, demand 7": {func(*cvrp.Instance) {}, 25.7}, // 3·60/7
		"unit and fixed costs":               {func(in *cvrp.Instance) { in.Fleet[1].UnitCost, in.Fleet[1].FixedCost = 2, 50 }, 60},
		"demands in tenths":                  {func(in *cvrp.Instance) { in.LoadUnit = 0.1 }, 257},
		"costs in millions":                  {func(in *cvrp.Instance) { in.Fleet[0].UnitCost, in.Fleet[1].UnitCost = 1e-6, 1e-6 }, 25.7e-6},
		"no demand":                          {func(in *cvrp.Instance) { clear(in.Demand) }, 0},
		"no limit":                           {func(in *cvrp.Instance) { in.Fleet[0].Capacity, in.Fleet[1].Capacity = cvrp.Unlimited, 7 }, 0},
		"no distances":                       {func(in *cvrp.Instance) { in.Distance = [][]float64{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}} }, 0.857},
	} {
		in := &cvrp.Instance{
			Distance: [][]float64{{0, 10, 15}, {10, 0, 7}, {25, 7, 0}},
			Demand:   []cvrp.Load{0, 3, 4},
			LoadUnit: 1,
			Fleet:    []cvrp.Vehicle{{Capacity: 4, UnitCost: 1}, {Capacity: 5, UnitCost: 1}},
		}
		c.change(in)
		if got := ansatz.DefaultPenalty(in); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestDefaultSchedulesMinimiseAtEverySize(t *testing.T) {
	for _, e := range []ansatz.Encoding{{Customers: 1, Vehicles: 1}, {Customers: 1, Vehicles: 2}, {Customers: 1000, Vehicles: 43}} {
		for p := 1; p <= ansatz.MaxLayers; p++ {
			if s := ansatz.DefaultSchedule(e, p); !(s.Gamma < 0 && s.Time > 0 && s.Beta > 0 && s.Beta <= 1) || math.IsInf(s.Time, 0) {
				t.Fatalf("%+v at p = %d: got %+v", e, p, s)
			}
		}
	}
}
