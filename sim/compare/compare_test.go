package compare

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/sim/dense"
	"qwoac/sim/exact"
)

var testLayers = []ansatz.Layer{{Gamma: -0.011, Time: 1.9}, {Gamma: -0.023, Time: 0.8}}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestCanonicalSolutionsNumberEquations4And5(t *testing.T) {
	factorial := func(n int) int { return combin.NumPermutations(n, n) }
	for n := 1; n <= 6; n++ {
		for vehicles := 1; vehicles <= 4; vehicles++ {
			var lah int
			for k := 1; k <= min(n, vehicles); k++ {
				lah += combin.Binomial(n-1, k-1) * factorial(n) / factorial(k)
			}
			unequal, equal := fixture.Mixed(n, vehicles, 1), fixture.Plain(n, vehicles, 1)
			for in, want := range map[*cvrp.Instance]int{unequal: factorial(n+vehicles-1) / factorial(vehicles-1), equal: lah} {
				distinct := map[string]bool{}
				canonical(in, func(routes cvrp.Routes) bool {
					if in == equal {
						routes = slices.SortedFunc(slices.Values(routes), slices.Compare)
					}
					distinct[fmt.Sprint(routes)] = true
					return true
				})
				states := must(Indexed(t.Context(), ansatz.Problem{Instance: in})).States
				if len(distinct) != want || states != float64(want) {
					t.Errorf("%s: %v states, %d distinct, want %d", in.Name, states, len(distinct), want)
				}
			}
		}
	}
}

// oddsOf sums up one amplitude for each state.
func oddsOf(states []level, amplitude func(int) complex128) (odds exact.Odds) {
	optimum := math.Inf(1)
	for _, s := range states {
		if s.feasible {
			optimum = min(optimum, s.cost)
		}
	}
	for i, s := range states {
		chance := squared(amplitude(i))
		odds.Expectation += chance * s.cost
		if s.feasible {
			odds.PFeasible += chance
		}
		if s.feasible && s.cost < optimum+1e-9 {
			odds.POptimal += chance
		}
	}
	return odds
}

func expectOdds(t *testing.T, a *Algorithm, want exact.Odds) {
	t.Helper()
	got := must(a.Odds(t.Context(), testLayers))
	if !(math.Abs(got.Expectation-want.Expectation)+math.Abs(got.POptimal-want.POptimal)+math.Abs(got.PFeasible-want.PFeasible) < 1e-9) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestIndexedMatchesTheUnmergedWalk(t *testing.T) {
	in := must(cvrp.Generate(cvrp.Recipe{Customers: 4, Vehicles: 2, Seed: 1, Unequal: true}))
	problem := ansatz.Problem{Instance: in, Penalty: 30}
	// The canonical solutions are the product states whose vehicles come in order.
	var states []level
	for state := range must(exact.New(t.Context(), problem, exact.Options{})).All() {
		if slices.IsSorted(state.Assign) {
			states = append(states, level{problem.Cost(state), in.Overload(problem.Encoding().Routes(state)) == 0})
		}
	}
	size := len(states)
	psi := slices.Repeat([]complex128{complex(1/math.Sqrt(float64(size)), 0)}, size)
	for _, layer := range testLayers {
		for i := range psi {
			psi[i] *= cmplx.Rect(1, -layer.Gamma*states[i].cost)
		}
		term := slices.Clone(psi)
		for order := 1; order < 30; order++ { // the Taylor series of the walk
			next := make([]complex128, size)
			for i := range size {
				for j := range size {
					if i != j {
						next[i] += term[j] * complex(0, -layer.Time/float64((size-1)*order))
					}
				}
				psi[i] += next[i]
			}
			term = next
		}
	}
	expectOdds(t, must(Indexed(t.Context(), problem)), oddsOf(states, func(i int) complex128 { return psi[i] }))
}

func TestQAOAMatchesItsCircuit(t *testing.T) {
	problem := ansatz.Problem{Instance: fixture.Mixed(3, 3, 1), Penalty: 30}
	e, price := problem.Encoding(), must(priceOfOmission(t.Context(), problem, Margin))
	var states []level
	cheapest := map[bool]float64{true: math.Inf(1), false: math.Inf(1)} // by validity
	err := readStrings(t.Context(), problem, func(l level, omitted int) {
		state, valid := e.Decode(func(bit int) bool { return len(states)>>bit&1 == 1 })
		if valid != (omitted == 0) || valid && l.cost != problem.Cost(state) {
			t.Fatalf("string %b leaves %d out and costs %v", len(states), omitted, l.cost)
		}
		l = level{l.cost + price*float64(omitted), l.feasible && valid}
		states, cheapest[valid] = append(states, l), min(cheapest[valid], l.cost)
	})
	if gap := (cheapest[false] - cheapest[true]) / problem.Spread(1).Sigma; err != nil || !(math.Abs(gap-Margin) <= 1e-9) {
		t.Fatalf("invalid strings start %v σ above valid ones: %v", gap, err)
	}

	psi := must(dense.New(e.DataBits()))
	everywhere := func(gate func(circuit.Qubit) circuit.Gate) {
		for q := range circuit.Qubit(e.DataBits()) {
			if err := psi.Apply(t.Context(), []circuit.Gate{gate(q)}, nil); err != nil {
				t.Fatal(err)
			}
		}
	}
	everywhere(func(q circuit.Qubit) circuit.Gate { return circuit.H.On(q) })
	for _, layer := range testLayers {
		for i, s := range states {
			psi.SetAmplitude(uint64(i), psi.Amplitude(uint64(i))*cmplx.Rect(1, -layer.Gamma*s.cost))
		}
		everywhere(func(q circuit.Qubit) circuit.Gate {
			return circuit.RX.By(circuit.Radians(2*layer.Time/float64(e.DataBits())), q)
		})
	}
	expectOdds(t, must(QAOA(t.Context(), problem, Margin)), oddsOf(states, func(i int) complex128 { return psi.Amplitude(uint64(i)) }))
}

// One customer and two vehicles make one qubit, on which the three algorithms are the same.
// The cheaper of two states is σ below their mean.
func TestAllSolveOneQubit(t *testing.T) {
	ctx, problem := t.Context(), ansatz.Problem{Instance: fixture.Mixed(1, 2, 1), Penalty: 1}
	for _, a := range []*Algorithm{must(ProductSpace(ctx, problem, exact.TrueWalk)), must(Indexed(ctx, problem)), must(QAOA(ctx, problem, Margin))} {
		for _, row := range must(a.Tune(ctx, Plan{Layers: 2, Free: true})) {
			if row.Expectation > a.Spread.Mean-0.999*a.Spread.Sigma {
				t.Errorf("got %+v", row)
			}
		}
	}
}
