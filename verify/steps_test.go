package verify

import (
	"iter"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

// A wide start state is only as right as the contracts of its steps. Together they must give the
// uniform superposition, and each must list every input that reaches it.
func TestShuffleContractsMakeEveryPermutation(t *testing.T) {
	checkMakesEveryPermutation(t, ansatz.Shuffle, 7, 5040)
	checkMakesEveryPermutation(t, ansatz.RelabellingShuffle, 8, 40320)
}

func checkMakesEveryPermutation(t *testing.T, shuffle func(int) iter.Seq[ansatz.ShuffleStep], n, count int) {
	e := ansatz.Encoding{Customers: n, Vehicles: 1}
	s := shuffler{Encoding: e, chooses: map[[2]int]*contract{}}
	state := map[uint64]complex128{0: 1}
	for step := range shuffle(n) {
		k, roles := s.contract(step)
		inputs, next := k.inputs(), map[uint64]complex128{}
		for rest, amplitude := range state {
			var input uint64
			for i, q := range roles {
				input, rest = input|rest>>q&1<<i, rest&^(1<<q)
			}
			if !slices.Contains(inputs, input) {
				t.Fatalf("%+v does not list the input %b", step, input)
			}
			for _, out := range k.act(input, nil) {
				if out.bits&^k.live != 0 {
					t.Fatalf("%+v gives %b, and says that only %b is live", step, out.bits, k.live)
				}
				basis := rest
				for i, q := range roles {
					basis |= out.bits >> i & 1 << q
				}
				next[basis] += amplitude * out.amplitude
			}
		}
		state = next
	}
	for basis, amplitude := range state {
		_, valid := e.Decode(func(bit int) bool { return basis>>bit&1 == 1 })
		if !valid || basis>>e.DataBits() != 0 || !(cmplx.Abs(amplitude-complex(1/math.Sqrt(float64(count)), 0)) <= 1e-14) {
			t.Fatalf("%b has the amplitude %v", basis, amplitude)
		}
	}
	if len(state) != count {
		t.Errorf("there are %d states", len(state))
	}
}

func decodeSamples(t *testing.T, in *cvrp.Instance) (all []cvrp.Routes) {
	problem := ansatz.Problem{Instance: in}
	for _, basis := range newSamples(problem, rand.New(rand.NewPCG(1, 0))).states {
		state, valid := problem.Encoding().Decode(func(bit int) bool { return basis.Bit(circuit.Qubit(bit)) })
		if !valid {
			t.Fatal("a sample is not a valid state")
		}
		all = append(all, problem.Encoding().Routes(state))
	}
	return all
}

func TestSamplesUseEveryNumber(t *testing.T) {
	for _, size := range [][2]int{{3, 40}, {12, 1}, {12, 4}, {151, 5}} {
		n, vehicles := size[0], size[1]
		in := fixture.Mixed(n, vehicles, 1)
		type arc struct {
			unitCost float64
			from, to int
		}
		arcs, ends, loads := map[arc]bool{}, map[[3]int]bool{}, map[[2]cvrp.Load]bool{}
		for _, routes := range decodeSamples(t, in) {
			for k, route := range routes {
				loads[[2]cvrp.Load{cvrp.Load(k), in.Load(route)}] = true
				stops := slices.Concat([]int{cvrp.Depot}, route, []int{cvrp.Depot})
				for i := 1; i < len(stops) && len(route) > 0; i++ {
					arcs[arc{in.Fleet[k].UnitCost, stops[i-1], stops[i]}] = true
					if i == 1 || i == len(stops)-1 {
						ends[[3]int{k, stops[i-1], stops[i]}] = true
					}
				}
			}
		}
		if len(arcs) != min(vehicles, 3)*n*(n+1) || len(ends) != 2*n*vehicles {
			t.Errorf("%s: %d arcs, and %d depot arcs by vehicle", in.Name, len(arcs), len(ends))
		}
		for k, v := range in.Fleet {
			for _, load := range []cvrp.Load{0, v.Capacity - 1, v.Capacity, v.Capacity + 1} {
				if n > 3 && vehicles > 1 && !loads[[2]cvrp.Load{cvrp.Load(k), load}] {
					t.Errorf("%s: vehicle %d never carries %d", in.Name, k, load)
				}
			}
		}
	}
}

func TestFewStatesAreAllSampled(t *testing.T) {
	problem := ansatz.Problem{Instance: fixture.Mixed(4, 3, 1)}
	s, distinct := newSamples(problem, rand.New(rand.NewPCG(1, 0))), map[string]bool{}
	for i := range s.states {
		distinct[s.format(i)] = true
	}
	if !s.complete || len(distinct) != 24*81 {
		t.Errorf("%d distinct states", len(distinct))
	}
}

// One select by the angle τ is the first-order walk. It is exact at x = ±1, and leaks sin τ at x = 0.
func TestSignalOfOneSelect(t *testing.T) {
	const time = 0.1
	s, tau := newSignal(2, time), ansatz.QubitizedTime(time, 2)
	s.selectBy(tau)
	if distance, x := s.distance(); !(math.Abs(distance-2*math.Sin(tau/2)) <= 1e-9) || x != 0 {
		t.Errorf("the distance is %g at %g", distance, x)
	}
}
