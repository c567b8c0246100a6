package cvrp_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"qwoac/cvrp"
)

func withDemands(demands ...int) string {
	text := "x,y,demand\n0,0,0\n"
	for _, demand := range demands {
		text += fmt.Sprintf("30,40,%d\n", demand)
	}
	return text
}

func TestFleetSize(t *testing.T) {
	named := edit(box, "box", "box-n4-k3")
	for _, c := range []struct {
		text    string
		options cvrp.Options
		size    int
		source  cvrp.FleetSource
	}{
		{named + "VEHICLES : 4\n", cvrp.Options{Vehicles: 5}, 5, cvrp.FleetFromOptions},
		{named + "VEHICLES : 4\n", cvrp.Options{Customers: 1}, 4, cvrp.FleetFromFile},
		{named, cvrp.Options{}, 3, cvrp.FleetFromName},
		{named, cvrp.Options{Customers: 2}, 1, cvrp.FleetFewest},
		{box, cvrp.Options{Capacity: 12}, 1, cvrp.FleetFewest},
		{withDemands(6, 6, 6), cvrp.Options{Capacity: 10}, 3, cvrp.FleetFewest},          // the total suggests 2
		{withDemands(4, 4, 3, 3, 3, 3), cvrp.Options{Capacity: 10}, 2, cvrp.FleetFewest}, // first fit needs 3
	} {
		if in := read(t, c.text, c.options); len(in.Fleet) != c.size || in.FleetSource != c.source {
			t.Errorf("%+v: got %d, %v; want %d, %v", c.options, len(in.Fleet), in.FleetSource, c.size, c.source)
		}
	}
}

// canCarry tries every assignment of the demands to vehicles with the room given.
func canCarry(demands, room []cvrp.Load) bool {
	if len(demands) == 0 {
		return true
	}
	for k := range room {
		left := slices.Clone(room)
		if left[k] -= demands[0]; left[k] >= 0 && canCarry(demands[1:], left) {
			return true
		}
	}
	return false
}

func capacities(in *cvrp.Instance) (room []cvrp.Load) {
	for _, v := range in.Fleet {
		room = append(room, v.Capacity)
	}
	return room
}

func TestPackingAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var demands []int
		for range 1 + rng.IntN(7) {
			demands = append(demands, 3+rng.IntN(9))
		}
		in := read(t, withDemands(demands...), cvrp.Options{Capacity: 18})
		if room := capacities(in); !canCarry(in.Demand[1:], room) || canCarry(in.Demand[1:], room[1:]) {
			t.Fatalf("%v: %d vehicles are not the fewest", demands, len(room))
		}

		in.Fleet = nil
		for range 3 {
			in.Fleet = append(in.Fleet, cvrp.Vehicle{Capacity: in.TotalDemand()/3 + cvrp.Load(rng.IntN(4)), UnitCost: 1})
		}
		if warnings := rewrite(t, in).Warnings; (warnings == nil) != canCarry(in.Demand[1:], capacities(in)) {
			t.Fatalf("%v in %v: warned %q", demands, capacities(in), warnings)
		}
	}
}

func TestHardPackingIsNotCalledTheFewest(t *testing.T) {
	// Thirty triples fill thirty vehicles exactly, which is far too well hidden for the search.
	rng := rand.New(rand.NewPCG(3, 4))
	var demands []int
	for range 30 {
		a, b := 25000+rng.IntN(12000), 25000+rng.IntN(12000)
		demands = append(demands, a, b, 100000-a-b)
	}
	in := read(t, withDemands(demands...), cvrp.Options{Capacity: 100000})
	if (len(in.Fleet) == 30) != (in.FleetSource == cvrp.FleetFewest) {
		t.Errorf("got %d, %v", len(in.Fleet), in.FleetSource)
	}
}

func TestUnequalFleetKeepsOneOfEachKindLargestFirst(t *testing.T) {
	for size, want := range map[int][]cvrp.Load{1: {9}, 2: {5, 9}, 3: {5, 5, 9}} {
		if got := capacities(read(t, fleetByID, cvrp.Options{Vehicles: size})); !slices.Equal(got, want) {
			t.Errorf("%d vehicles: got %v", size, got)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct {
		text    string
		options cvrp.Options
		want    string
	}{
		{box, cvrp.Options{Vehicles: 1}, "cannot carry the demand: it holds 7 of 12"},
		{box, cvrp.Options{Capacity: 4}, "customer 3 needs 5, and the largest vehicle holds 4"},
		{box, cvrp.Options{Capacity: 6, Vehicles: 2}, "there is room in total"},
		{box, cvrp.Options{Capacity: 8}, "replaces the file's capacity of 7"},
		{box + "LORRIES : 3\n", cvrp.Options{}, "unknown key LORRIES on line 20"},
		{box + "SERVICE_TIME : 3\n", cvrp.Options{}, "service time is ignored"},
		{edit(box, "30", "0.3", "40", "0.4"), cvrp.Options{}, "Options.Round none keeps them"},
		{edit(box, "EUC_2D", "ATT"), cvrp.Options{Round: cvrp.RoundNone}, "no effect on ATT"},
		{fleetByID, cvrp.Options{Vehicles: 2}, "keeps 1, 3"},
		{edit(boxCSV, "demand", "demand,price"), cvrp.Options{Capacity: 7}, `ignored: "price"`},
	} {
		if got := strings.Join(read(t, c.text, c.options).Warnings, "\n"); !strings.Contains(got, c.want) {
			t.Errorf("want %q, got %q", c.want, got)
		}
	}
	if got := read(t, box, cvrp.Options{}).Warnings; got != nil {
		t.Errorf("a clean file gave %q", got)
	}
}

// rewrite sends an instance through a file.
func rewrite(t testing.TB, in *cvrp.Instance) *cvrp.Instance {
	t.Helper()
	var file strings.Builder
	if err := in.WriteVRPLIB(&file); err != nil {
		t.Fatal(err)
	}
	return read(t, file.String(), cvrp.Options{})
}

func TestGeneratedInstancesAreFeasibleAndSurviveAFile(t *testing.T) {
	digests := map[string]bool{}
	for seed := range 140 {
		recipe := cvrp.Recipe{Customers: 1 + seed%7, Vehicles: 1 + seed%5, Seed: uint64(seed), Unequal: seed&1 != 0, Asymmetric: seed&2 != 0}
		in, err := cvrp.Generate(recipe)
		if err != nil {
			t.Fatal(err)
		}
		if in.Customers() != recipe.Customers || len(in.Fleet) != recipe.Vehicles || !canCarry(in.Demand, capacities(in)) {
			t.Errorf("%+v: got demands %v for %v", recipe, in.Demand, in.Fleet)
		}
		if recipe.Vehicles > 1 && in.EqualFleet() == recipe.Unequal {
			t.Errorf("%+v: got the fleet %v", recipe, in.Fleet)
		}
		if there, back := []int{1, 2, 3, 4, 5}, []int{5, 4, 3, 2, 1}; !recipe.Asymmetric && recipe.Customers >= 5 && in.Length(there) != in.Length(back) {
			t.Errorf("%+v is not symmetric", recipe)
		}
		again, _ := cvrp.Generate(recipe)
		expectProblem(t, rewrite(t, in), again)
		digests[in.Digest()] = true
	}
	if len(digests) != 140 {
		t.Errorf("only %d instances differ", len(digests))
	}
}
