package cvrp_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

func readPublic(t *testing.T, name string, options cvrp.Options) *cvrp.Instance {
	t.Helper()
	in, err := cvrp.ReadFile(fixture.Shared(t, "instances/"+name), options)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func assessPublic(t *testing.T, instance, solution string, round cvrp.Rounding) cvrp.Assessment {
	t.Helper()
	in := readPublic(t, instance, cvrp.Options{Round: round, AllowRouteLimit: true})
	text, err := os.ReadFile(fixture.Shared(t, "instances/"+solution))
	if err != nil {
		t.Fatal(err)
	}
	parsed, err := in.ReadSolution(strings.NewReader(string(text)), solution)
	if err != nil {
		t.Fatal(err)
	}
	return in.Assess(parsed)
}

func TestPublishedCosts(t *testing.T) {
	expect := func(instance, solution string, round cvrp.Rounding, scale, want float64) {
		got := assessPublic(t, instance, solution, round)
		explained := scale == 1 && got.Mismatch == "" || scale == 100 && strings.HasSuffix(got.Mismatch, ": the instance stores its costs times 100")
		if !(math.Abs(got.Cost/scale-want) <= 0.005) || got.Faults != nil || !explained {
			t.Errorf("%s: cost %v, want %v; %q %s", solution, got.Cost, want, got.Faults, got.Mismatch)
		}
	}
	for name, want := range map[string]float64{
		"pyvrp-vrplib/E-n13-k4": 247, "pyvrp-vrplib/P-n16-k8": 450, "pyvrp-vrplib/A-n32-k5": 784, "pyvrp-vrplib/ORTEC-n242-k12": 123750,
		"pyvrp-instances/X-n101-k25": 27591, "pyvrp-instances/X-n502-k39": 69226, "pyvrp-instances/X-n1001-k43": 72355,
		"cvrplib/E-n22-k4": 375, "cvrplib/F-n45-k4": 724,
	} {
		expect(name+".vrp", name+".sol", "", 1, want)
	}
	for name, want := range map[string]float64{
		"pyvrp-vrplib/CMT1": 524.611, "pyvrp-vrplib/CMT6": 555.43, "pyvrp-vrplib/Golden_1": 5623.47, "cvrplib/Golden_9": 579.702,
	} {
		expect(name+".vrp", name+".sol", cvrp.RoundNone, 1, want)
	}
	for name, want := range map[string]float64{"X115-HVRP": 19412.56, "X110-HD": 15859.34, "X101-FSMFD": 35170.24} {
		expect("pyvrp-hfvrp/"+name+".vrp", "pyvrp-hfvrp/"+name+".sol", cvrp.RoundNone, 100, want)
	}
	for name, want := range map[string]float64{"ulysses16": 6859, "bays29": 2020, "bayg29": 1610} {
		expect("tsplib/"+name+".tsp", "tsplib/"+name+".opt.tour", "", 1, want)
	}
	expect("vrpsolvereasy/X115-HVRP.vrp", "pyvrp-hfvrp/X115-HVRP.sol", cvrp.RoundNone, 1, 19412.56)
	expect("qoblib/XSH-n20-k4-01.vrp", "qoblib/XSH-n20-k4-01.opt.sol", "", 1, 646)
}

func TestFaultyPublishedSolution(t *testing.T) {
	got := assessPublic(t, "cvrplib/B-n50-k8.vrp", "cvrplib/B-n50-k8.sol", "")
	if got.Cost != 1319 || !slices.Contains(got.Faults, "customers visited more than once: 2") || !slices.Contains(got.Faults, "customers never visited: 3") {
		t.Errorf("got %v, %q", got.Cost, got.Faults)
	}
}

// optimum returns the least cost for any number of equal vehicles, by dynamic programming over sets
// of customers.
func optimum(in *cvrp.Instance) float64 {
	n := in.Customers()
	path := slices.Repeat([]float64{math.Inf(1)}, n<<n) // by set and last customer
	best := slices.Repeat([]float64{math.Inf(1)}, 1<<n)
	for set := 1; set < 1<<n; set++ {
		var load cvrp.Load
		for last := range n {
			if set>>last&1 == 0 {
				continue
			}
			rest, cost := set&^(1<<last), &path[set*n+last]
			if load += in.Demand[last+1]; rest == 0 {
				*cost = in.Distance[cvrp.Depot][last+1]
			}
			for before := range n {
				*cost = min(*cost, path[rest*n+before]+in.Distance[before+1][last+1])
			}
			best[set] = min(best[set], *cost+in.Distance[last+1][cvrp.Depot])
		}
		if load > in.Fleet[0].Capacity {
			best[set] = math.Inf(1)
		}
		for part := (set - 1) & set; part > 0 && len(in.Fleet) > 1; part = (part - 1) & set {
			best[set] = min(best[set], best[part]+best[set^part])
		}
	}
	return best[1<<n-1]
}

func TestKnownOptimaOfFilesWithoutSolutions(t *testing.T) {
	for name, want := range map[string]float64{
		"tsplib/eil7.vrp": 114, "tsplib/eil13.vrp": 290, "tsplib/burma14.tsp": 3323, "tsplib/gr17.tsp": 2085, "tsplib/br17.atsp": 39,
		"provideq/SmallSample.vrp": 17, "provideq/VerySmallSampleForGrover.vrp": 4,
	} {
		if got := optimum(readPublic(t, name, cvrp.Options{})); got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestEveryPublicInstanceIsReadOrRefusedWithItsCause(t *testing.T) {
	causes := map[string]string{
		"refuse/C101.txt": "time windows", "refuse/OkSmall.txt": "time windows", "refuse/OkSmallMultipleDepots.txt": "several depots",
		"refuse/lrc206.vrp": "pickups", "refuse/X-n101-50-k13.vrp": "backhauls", "tsplib/gil262.vrp": "several depots",
		"pyvrp-vrplib/CMT6.vrp": "route-length limit", "pyvrp-vrplib/Golden_1.vrp": "route-length limit",
		"tsplib95-py/eil7.vrp": "has 21 numbers", "tsplib95-py/eil13.vrp": "has 78 numbers", "tsplib/bestSolutions.txt": "DIMENSION",
	}
	paths, _ := filepath.Glob(filepath.Join(fixture.Shared(t, "instances"), "*", "*"))
	for _, path := range paths {
		cause := causes[filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path)]
		if kind := filepath.Ext(path); kind == ".sol" || kind == ".tour" {
			cause = "not an instance"
		}
		if _, err := cvrp.ReadFile(path, cvrp.Options{}); (err == nil) != (cause == "") || err != nil && !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: want %q, got %v", path, cause, err)
		}
	}
}

func TestBothTaillardLayoutsHoldTheSameInstance(t *testing.T) {
	first, last := readPublic(t, "vroom-hvrp/HVRP13.txt", cvrp.Options{}), readPublic(t, "vrpsolvereasy/c50_13hvrp.txt", cvrp.Options{})
	for k := range last.Fleet {
		last.Fleet[k].FixedCost = 0 // only this copy has them
	}
	expectProblem(t, first, last)
}
