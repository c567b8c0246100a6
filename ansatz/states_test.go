package ansatz_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

// held lists a problem's states, by trying every permutation with every assignment.
func held(p ansatz.Problem) (states []ansatz.State) {
	e := p.Encoding()
	for _, assign := range combin.Cartesian(slices.Repeat([]int{e.Vehicles}, e.Customers)) {
		for _, perm := range combin.Permutations(e.Customers, e.Customers) {
			if s := (ansatz.State{Perm: perm, Assign: assign}); p.Holds(s) {
				states = append(states, s)
			}
		}
	}
	return states
}

func variants(instances ...*cvrp.Instance) (all []ansatz.Problem) {
	for _, in := range instances {
		all = append(all, ansatz.Problem{Instance: in, Penalty: 7, Routes: ansatz.Runs}, ansatz.Problem{Instance: in, Penalty: 7, Algorithm: ansatz.Indexed})
	}
	return all
}

func TestCanonicalSolutionsAreCountedByEqs4And5(t *testing.T) {
	for n := 1; n <= 5; n++ {
		for vehicles := 1; vehicles <= 4; vehicles++ {
			orders, lah := combin.NumPermutations(n, n), 0
			for k := 1; k <= min(n, vehicles); k++ {
				lah += combin.Binomial(n-1, k-1) * orders / combin.NumPermutations(k, k)
			}
			for in, want := range map[*cvrp.Instance]int{
				fixture.Plain(n, vehicles, 1): lah, fixture.Mixed(n, vehicles, 1): orders * combin.Binomial(n+vehicles-1, n),
			} {
				p := ansatz.Problem{Instance: in, Algorithm: ansatz.Indexed}
				if got := len(held(p)); got != want || p.States() != float64(want) {
					t.Errorf("%s holds %d states and counts %v, want %d", in.Name, got, p.States(), want)
				}
			}
		}
	}
}

func TestHoldsOrdersEqualVehiclesBySmallestCustomer(t *testing.T) {
	p := ansatz.Problem{Instance: fixture.Plain(3, 3, 1), Algorithm: ansatz.Indexed}
	for _, test := range []struct {
		perm, assign []int
		want         bool
	}{
		{[]int{2, 0, 1}, []int{0, 0, 1}, true},
		{[]int{1, 2, 0}, []int{0, 1, 1}, false},
		{[]int{2, 0, 1}, []int{0, 0, 2}, false},
		{[]int{0, 1, 2}, []int{0, 1, 0}, false},
		{[]int{0, 0, 1}, []int{0, 0, 0}, false},
		{[]int{0, 1}, []int{0, 0}, false},
	} {
		if got := p.Holds(ansatz.State{Perm: test.perm, Assign: test.assign}); got != test.want {
			t.Errorf("%v", test)
		}
	}
}

func TestRunsAreTripsWithOneFixedCostAndOneLoad(t *testing.T) {
	in := fixture.Mixed(4, 3, 1)
	in.Fleet[0].Capacity = max(in.Demand[3], in.Demand[4]) // each trip fits, and both do not
	in.Fleet[1].Capacity, in.Fleet[2].Capacity = cvrp.Unlimited, cvrp.Unlimited
	p, s := ansatz.Problem{Instance: in, Penalty: 7, Routes: ansatz.Runs}, ansatz.State{Perm: []int{2, 1, 0, 3}, Assign: []int{0, 2, 1, 0}}
	if got := p.Trips(s); !reflect.DeepEqual(got, cvrp.Routes{{3, 0, 4}, {1}, {2}}) {
		t.Errorf("the trips are %v", got)
	}
	trip := func(k, u int) float64 { return in.Fleet[k].UnitCost * (in.Distance[0][u] + in.Distance[u][0]) }
	want := trip(0, 3) + trip(0, 4) + trip(1, 1) + trip(2, 2) + in.Fleet[0].FixedCost + in.Fleet[1].FixedCost + in.Fleet[2].FixedCost +
		7*in.Amount(min(in.Demand[3], in.Demand[4]))
	if got := p.Cost(s); !scalar.EqualWithinRel(got, want, 1e-12) {
		t.Errorf("the cost is %v, want %v", got, want)
	}
}

func TestRandomStatesAreUniform(t *testing.T) {
	const each = 200
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range variants(fixture.Mixed(3, 3, 1), fixture.Plain(4, 2, 1), fixture.Plain(3, 4, 1)) {
		states, seen := held(p), map[string]float64{}
		for range each * len(states) {
			seen[fmt.Sprint(p.RandomState(rng))]++
		}
		var pearson float64
		for _, s := range states {
			pearson += math.Pow(seen[fmt.Sprint(s)]-each, 2) / each
		}
		if tail := (distuv.ChiSquared{K: p.States() - 1}).Survival(pearson); len(seen) != len(states) || !(tail >= 1e-4) {
			t.Errorf("%s, %v: %d of %d states came up, with χ² = %v", p.Instance.Name, p.Algorithm, len(seen), len(states), pearson)
		}
	}
}

func TestRandomStatesBeyondWhatAFloatCounts(t *testing.T) {
	// L(n, k + 1)/L(n, k) = (n − k)/(k(k + 1)) passes 1 near k = √n, and k varies by about 3 here.
	p, rng := ansatz.Problem{Instance: fixture.Plain(400, 100, 1), Algorithm: ansatz.Indexed}, rand.New(rand.NewPCG(1, 2))
	var routes []float64
	for range 200 {
		s := p.RandomState(rng)
		if routes = append(routes, float64(s.Assign[399]+1)); !p.Holds(s) {
			t.Fatalf("%v is not canonical", s)
		}
	}
	if mean := stat.Mean(routes, nil); !(math.Abs(mean-20) <= 1) || !math.IsInf(p.States(), 1) || p.CompleteRate() != 1 {
		t.Errorf("%v routes on average, of %v states", mean, p.States())
	}
}

func TestSpreadIsOverTheAlgorithmsOwnStates(t *testing.T) {
	symmetric := fixture.Plain(2, 2, 1)
	symmetric.Distance = [][]float64{{0, 0.1, 0.7}, {0.1, 0, 0.8}, {0.7, 0.8, 0}} // the depot is on the way
	symmetric.Fleet[0].Capacity, symmetric.Fleet[1].Capacity = cvrp.Unlimited, cvrp.Unlimited
	for _, p := range variants(fixture.Mixed(1, 3, 1), fixture.Mixed(2, 2, 1), fixture.Mixed(5, 3, 1), fixture.Mixed(4, 1, 1),
		fixture.Plain(5, 2, 1), fixture.Plain(3, 5, 1), symmetric) {
		var costs []float64
		for _, s := range held(p) {
			costs = append(costs, p.Cost(s))
		}
		mean, sigma := stat.PopMeanStdDev(costs, nil)
		if got := p.Spread(1); !got.Exact || !(math.Abs(got.Mean-mean)+math.Abs(got.Sigma-sigma) <= 1e-12*mean) {
			t.Errorf("%s, %v: got %+v, want %v and %v", p.Instance.Name, p.Algorithm, got, mean, sigma)
		}
	}
}

func TestSampledSpreadFollowsTheVariant(t *testing.T) {
	// Every distance is 1 and nothing is overloaded, so a state costs n plus its number of trips.
	const n = 30
	in := fixture.Plain(n, 2, 1)
	for u, row := range in.Distance {
		for w := range row {
			row[w] = float64(min(1, (u-w)*(u-w)))
		}
	}
	in.Fleet = slices.Repeat([]cvrp.Vehicle{{Capacity: cvrp.Unlimited, UnitCost: 1}}, 2)
	two := (n - 1.0) / (n + 1) // L(n, 2)/M
	wants := []ansatz.Spread{{Mean: n + 1 + (n-1)/2.0, Sigma: math.Sqrt(n-1) / 2}, {Mean: n + 1 + two, Sigma: math.Sqrt(two * (1 - two))}}
	for i, p := range variants(in) {
		if got, want := p.Spread(1), wants[i]; got.Exact || !(math.Abs(got.Mean-want.Mean)+math.Abs(got.Sigma-want.Sigma) <= 0.1*want.Sigma) {
			t.Errorf("%v: got %+v, want %+v", p.Algorithm, got, want)
		}
	}
}
