package compare

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/sim/exact"
)

// Package exact ranks the states, and this package grows the routes and merges them by cost.
func TestTheTwoIndexedSimulatorsAgree(t *testing.T) {
	layers := []ansatz.Layer{{Gamma: -0.011, Time: 1.4}, {Gamma: -0.023, Time: 2.6}}
	for n := 1; n <= 5; n++ {
		for vehicles := 1; vehicles <= 3; vehicles++ {
			for _, in := range []*cvrp.Instance{fixture.Plain(n, vehicles, 1), fixture.Mixed(n, vehicles, 1)} {
				problem := ansatz.Problem{Instance: in, Penalty: 20, Algorithm: ansatz.Indexed}
				s, number := new(spectrum), map[string]int32{}
				canonical(in, func(routes cvrp.Routes) bool {
					number[fmt.Sprint(routes)] = s.add(levelOf(problem, routes))
					return true
				})
				chances := must(s.walkComplete(t.Context(), layers))
				state := must(exact.New(t.Context(), problem, exact.Options{}))
				if err := state.Run(t.Context(), layers, exact.TrueWalk); err != nil {
					t.Fatal(err)
				}
				for solution, amplitude := range state.All() {
					name := fmt.Sprint(problem.Trips(solution))
					i, listed := number[name]
					if delete(number, name); !listed || !(math.Abs(squared(amplitude)-chances[i]/s.counts[i]) <= 1e-12) {
						t.Fatalf("%s: %s has chance %v", in.Name, name, squared(amplitude))
					}
				}
				got, want := problem.Spread(1), s.spread()
				if len(number) > 0 || !floats.EqualApprox([]float64{got.Mean, got.Sigma}, []float64{want.Mean, want.Sigma}, 1e-12) {
					t.Errorf("%s: left out %v, with spread %v, want %v", in.Name, number, got, want)
				}
			}
		}
	}
}

func TestValidStringsOfQAOAAreReadByRuns(t *testing.T) {
	problem := ansatz.Problem{Instance: fixture.Mixed(3, 3, 1), Penalty: 20, Routes: ansatz.Runs}
	var got, want []float64
	err := readStrings(t.Context(), problem, func(l level, omitted int) {
		if omitted == 0 {
			got = append(got, l.cost)
		}
	})
	for bits := range 1 << problem.Encoding().DataBits() {
		if state, valid := problem.Encoding().Decode(func(bit int) bool { return bits>>bit&1 == 1 }); valid {
			want = append(want, problem.Cost(state))
		}
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}
