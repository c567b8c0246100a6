package ansatz_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/internal/fixture"
)

func ExampleEncoding_Routes() {
	// π = (3,2,1,4) and a = (1,3,2,1), as codes from 0.
	state := ansatz.State{Perm: []int{2, 1, 0, 3}, Assign: []int{0, 2, 1, 0}}
	fmt.Println(ansatz.Encoding{Customers: 4, Vehicles: 3}.Routes(state))
	// Output: [[3 4] [1] [2]]
}

func ExampleSchedule_Layers() {
	fmt.Println(ansatz.Schedule{Gamma: -1, Time: 2, Beta: 0.5}.Layers(3, 4))
	// Output: [{-0.125 2} {-0.1875 1.5} {-0.25 1}]
}

func TestDecodeAcceptsExactlyTheStates(t *testing.T) {
	e, valid := ansatz.Encoding{Customers: 3, Vehicles: 3}, 0
	for code := range 1 << e.DataBits() {
		if s, ok := e.Decode(func(bit int) bool { return code>>bit&1 == 1 }); ok {
			again := 0
			e.Encode(s, func(bit int) { again |= 1 << bit })
			if valid++; again != code {
				t.Errorf("%b comes back as %b", code, again)
			}
		}
	}
	if valid != 6*27 {
		t.Errorf("%d codes are valid", valid)
	}
}

func TestFactorsGiveEachPairItsShare(t *testing.T) {
	for n := 2; n <= 7; n++ {
		for order := 1; order <= 2; order++ {
			factors := slices.Collect(ansatz.Walk{Steps: 3, Order: order}.Factors(n))
			shares := map[[2]int]float64{}
			for i, f := range factors {
				shares[[2]int{f.I, f.J}] += f.Weight
				if mirror := factors[len(factors)-1-i]; order == 2 && mirror != f {
					t.Errorf("n = %d: the second order is not symmetric at factor %d", n, i)
				}
			}
			for _, pair := range combin.Combinations(n, 2) {
				if share := shares[[2]int(pair)]; !(math.Abs(share*float64(n*(n-1)/2)-1) <= 1e-14) {
					t.Errorf("n = %d, order %d: pair %v has %g", n, order, pair, share)
				}
			}
		}
	}
}

func TestSpreadIsThatOfAllStates(t *testing.T) {
	problem := ansatz.Problem{Instance: fixture.Mixed(5, 3, 1), Penalty: 20}
	var costs []float64
	for _, perm := range combin.Permutations(5, 5) {
		for _, assign := range combin.Cartesian([]int{3, 3, 3, 3, 3}) {
			costs = append(costs, problem.Cost(ansatz.State{Perm: perm, Assign: assign}))
		}
	}
	mean, sigma := stat.PopMeanStdDev(costs, nil)
	if got := problem.Spread(1); !got.Exact || !(math.Abs(got.Mean-mean) <= 1e-9) || !(math.Abs(got.Sigma-sigma) <= 1e-9) {
		t.Errorf("got %+v, want %g ± %g", got, mean, sigma)
	}
}

func TestSampledSpreadOfATour(t *testing.T) {
	// Only the first stop costs anything, u for customer u: uniform on 1 … n.
	const n = 40
	in := fixture.Plain(n, 1, 1)
	for node, row := range in.Distance {
		clear(row)
		in.Distance[0][node] = float64(node)
	}
	got, sigma := ansatz.Problem{Instance: in}.Spread(1), math.Sqrt((n*n-1)/12.0)
	if got.Exact || !(math.Abs(got.Mean/((n+1)/2.0)-1) <= 0.02) || !(math.Abs(got.Sigma/sigma-1) <= 0.02) {
		t.Errorf("got %+v, want σ = %g", got, sigma)
	}
}

func TestEqualCostsGiveFiniteAngles(t *testing.T) {
	sigma := ansatz.Problem{Instance: fixture.Plain(1, 3, 1)}.Spread(1).Sigma
	if layers := (ansatz.Schedule{Gamma: -1, Time: 1}).Layers(1, sigma); sigma != 0 || layers[0].Gamma != -1 {
		t.Errorf("σ = %g gives %v", sigma, layers)
	}
}
