package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/internal/memory"
)

var someLayers = []ansatz.Layer{{Gamma: -0.011, Time: 1.4}, {Gamma: -0.023, Time: 0.6}}

func problem(in *cvrp.Instance) ansatz.Problem { return ansatz.Problem{Instance: in, Penalty: 20} }

// partlyEqual has vehicles 1 and 3 alike, and likewise 2 and 4.
func partlyEqual(n, vehicles int) *cvrp.Instance {
	in := fixture.Mixed(n, vehicles, 1)
	for k := 2; k < vehicles; k++ {
		in.Fleet[k] = in.Fleet[k-2]
	}
	in.Name = fmt.Sprintf("partly-%dx%d", n, vehicles)
	return in
}

func smallInstances() []*cvrp.Instance {
	return []*cvrp.Instance{
		fixture.Mixed(1, 1, 1), fixture.Mixed(1, 3, 1), fixture.Mixed(2, 5, 1), fixture.Mixed(3, 2, 1),
		fixture.Mixed(4, 3, 1), fixture.Mixed(6, 1, 1), fixture.Plain(2, 4, 1), fixture.Plain(4, 4, 1),
		fixture.Plain(5, 2, 1), partlyEqual(4, 3), partlyEqual(3, 5),
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func build(t testing.TB, in *cvrp.Instance, options Options) *Simulator {
	t.Helper()
	s, err := New(t.Context(), problem(in), options)
	check(t, err)
	return s
}

func amplitudes(s *Simulator) (all []complex128) {
	for _, amplitude := range s.All() {
		all = append(all, amplitude)
	}
	return all
}

func randomise(t testing.TB, s *Simulator) []complex128 {
	rng := rand.New(rand.NewPCG(1, 2))
	scale := complex(1/math.Sqrt(2*s.problem.Encoding().States()), 0)
	check(t, s.Load(func(ansatz.State) complex128 { return scale * complex(rng.NormFloat64(), rng.NormFloat64()) }))
	return amplitudes(s)
}

func wantClose(t *testing.T, what string, got, want []complex128) {
	t.Helper()
	if distance := cmplxs.Distance(got, want, 2); !(distance <= 1e-12) {
		t.Errorf("%s: off by %.3g", what, distance)
	}
}

// model is the algorithm written straight from its definition, on states in the order of All.
type model struct {
	problem ansatz.Problem
	states  []ansatz.State
	index   map[uint64]int
}

func newModel(s *Simulator) *model {
	m := &model{problem: s.problem, index: map[uint64]int{}}
	for state := range s.All() {
		m.index[m.key(state)] = len(m.states)
		m.states = append(m.states, ansatz.State{Perm: slices.Clone(state.Perm), Assign: slices.Clone(state.Assign)})
	}
	return m
}

func (m *model) key(state ansatz.State) (key uint64) {
	m.problem.Encoding().Encode(state, func(bit int) { key |= 1 << bit })
	return key
}

// move returns where a change takes each state.
func (m *model) move(change func(ansatz.State)) (to []int) {
	var changed ansatz.State
	for _, state := range m.states {
		changed.Perm, changed.Assign = append(changed.Perm[:0], state.Perm...), append(changed.Assign[:0], state.Assign...)
		change(changed)
		to = append(to, m.index[m.key(changed)])
	}
	return to
}

func (m *model) swap(i, j int) []int {
	return m.move(func(s ansatz.State) { s.Perm[i], s.Perm[j] = s.Perm[j], s.Perm[i] })
}

func (m *model) transpositions() (moves [][]int) {
	for j := range m.problem.Encoding().Customers {
		for i := range j {
			moves = append(moves, m.swap(i, j))
		}
	}
	return moves
}

func (m *model) reassignments() (moves [][]int) {
	e := m.problem.Encoding()
	for j := range e.Customers {
		for shift := 1; shift < e.Vehicles; shift++ {
			moves = append(moves, m.move(func(s ansatz.State) { s.Assign[j] = (s.Assign[j] + shift) % e.Vehicles }))
		}
	}
	return moves
}

// evolve sums the Taylor series of exp(−it·mean of the moves), for |t| up to 2.
func evolve(v []complex128, t float64, moves ...[]int) []complex128 {
	sum, term := slices.Clone(v), v
	for k := 1; k < 24 && len(moves) > 0; k++ {
		next := make([]complex128, len(v))
		for _, to := range moves {
			for i, x := range term {
				next[to[i]] += x
			}
		}
		cmplxs.Scale(complex(0, -t/float64(k*len(moves))), next)
		cmplxs.Add(sum, next)
		term = next
	}
	return sum
}

func (m *model) phase(v []complex128, gamma float64) []complex128 {
	v = slices.Clone(v)
	for i, state := range m.states {
		v[i] *= cmplx.Rect(1, -gamma*m.problem.Cost(state))
	}
	return v
}

func (m *model) transposition(v []complex128, t float64, walk ansatz.Walk) []complex128 {
	if walk == TrueWalk {
		return evolve(v, t, m.transpositions()...)
	}
	for f := range walk.Factors(m.problem.Encoding().Customers) {
		v = evolve(v, t*f.Weight, m.swap(f.I, f.J))
	}
	return v
}

func TestRunFollowsTheDefinition(t *testing.T) {
	for _, in := range smallInstances() {
		s := build(t, in, Options{})
		m := newModel(s)
		if states := m.problem.Encoding().States(); float64(len(m.index)) != states || len(m.index) != len(m.states) {
			t.Fatalf("%s: All gave %d states, %d distinct, want %v", in.Name, len(m.states), len(m.index), states)
		}
		uniform := slices.Repeat([]complex128{complex(1/math.Sqrt(float64(len(m.states))), 0)}, len(m.states))
		wantClose(t, in.Name+" at the start", amplitudes(s), uniform)
		for _, walk := range []ansatz.Walk{TrueWalk, ansatz.DefaultWalk(), {Method: ansatz.Trotter, Steps: 2, Order: 2}} {
			want := uniform
			for _, l := range someLayers {
				want = evolve(m.transposition(m.phase(want, l.Gamma), l.Time, walk), l.Time, m.reassignments()...)
			}
			check(t, s.Run(t.Context(), someLayers, walk))
			var got []complex128
			for _, state := range m.states {
				got = append(got, s.Amplitude(state))
			}
			wantClose(t, fmt.Sprint(in.Name, walk), got, want)
		}
	}
}

func TestStepsOnArbitraryStates(t *testing.T) {
	instances := append(smallInstances(), fixture.Mixed(7, 1, 1))
	if !testing.Short() {
		instances = append(instances, fixture.Mixed(8, 1, 1))
	}
	for _, in := range instances {
		s := build(t, in, Options{NoSymmetry: true})
		m, want := newModel(s), randomise(t, s)
		check(t, s.Hamming(t.Context(), -1.7))
		want = evolve(want, -1.7, m.reassignments()...)
		wantClose(t, in.Name+" Hamming", amplitudes(s), want)
		check(t, s.Phase(t.Context(), 0.3))
		want = m.phase(want, 0.3)
		wantClose(t, in.Name+" phase", amplitudes(s), want)
		for _, walk := range []ansatz.Walk{TrueWalk, ansatz.DefaultWalk()} {
			check(t, s.Transposition(t.Context(), 1.9, walk))
			want = m.transposition(want, 1.9, walk)
			wantClose(t, fmt.Sprint(in.Name, walk), amplitudes(s), want)
		}
	}
}

func TestTrueWalkIsTheMatrixExponentialAtAnyTime(t *testing.T) {
	s := build(t, fixture.Mixed(5, 1, 1), Options{NoSymmetry: true})
	size, moves := factorial(5), newModel(s).transpositions()
	for _, time := range []float64{0, 1e-9, -3, 47.3, -250} {
		// On (re, im), −itG is the real matrix [0 tG; −tG 0].
		generator := mat.NewDense(2*size, 2*size, nil)
		for _, to := range moves {
			for i, j := range to {
				generator.Set(i, size+j, time/float64(len(moves)))
				generator.Set(size+i, j, -time/float64(len(moves)))
			}
		}
		var exponential mat.Dense
		exponential.Exp(generator)
		want := make([]complex128, size)
		for j, x := range randomise(t, s) {
			for i := range want {
				want[i] += complex(exponential.At(i, j), exponential.At(size+i, j)) * x
			}
		}
		check(t, s.Transposition(t.Context(), time, TrueWalk))
		wantClose(t, fmt.Sprint("t = ", time), amplitudes(s), want)
	}
}

func TestBranchingMatricesAreOrthogonal(t *testing.T) {
	shapes := map[shape]bool{{}: true}
	for range maxCustomers {
		grown := map[shape]bool{}
		for s := range shapes {
			rows := s.branching()
			m := mat.NewDense(len(rows), len(rows), slices.Concat(rows...))
			var product mat.Dense
			product.Mul(m, m.T())
			identity := mat.NewDiagDense(len(rows), slices.Repeat([]float64{1}, len(rows)))
			if len(rows) > maxButterfly || !mat.EqualApprox(&product, identity, 1e-15) {
				t.Errorf("shape %v has matrix %v", s, rows)
			}
			for _, c := range s.addable() {
				grown[c.shape] = true
			}
		}
		shapes = grown
	}
}

func TestResultsDoNotDependOnTheThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	instances := []*cvrp.Instance{fixture.Mixed(6, 3, 1), fixture.Plain(6, 3, 1)}
	if !testing.Short() {
		instances = append(instances, fixture.Plain(9, 1, 1))
	}
	for _, in := range instances {
		var wantState []complex128
		var wantReport string
		for _, threads := range []int{1, 5} {
			runtime.GOMAXPROCS(threads)
			s := build(t, in, Options{})
			if threads > 1 && s.space.headcount() == 1 {
				t.Fatal("the instance is too small to be shared out")
			}
			check(t, s.Run(t.Context(), someLayers[:1], TrueWalk))
			check(t, s.Transposition(t.Context(), 1, ansatz.DefaultWalk()))
			report := fmt.Sprint(s.Summary(t.Context())) + fmt.Sprint(s.Likeliest(t.Context(), 5)) +
				fmt.Sprint(s.Sample(t.Context(), 20, 1)) + fmt.Sprint(s.Distribution(t.Context(), 9)) +
				fmt.Sprint(s.Overlap(t.Context(), s))
			state := amplitudes(s)
			report += fmt.Sprint(s.Gradient(t.Context(), someLayers[:1], TrueWalk))
			if threads == 1 {
				wantState, wantReport = state, report
			} else if report != wantReport || !slices.Equal(state, wantState) {
				t.Errorf("%s differs on %d threads:\n%s\n%s", in.Name, threads, report, wantReport)
			}
		}
	}
}

func TestProgressRisesToTheTotal(t *testing.T) {
	for _, in := range []*cvrp.Instance{fixture.Mixed(1, 2, 1), fixture.Mixed(5, 2, 1), fixture.Mixed(5, 1, 1)} {
		var shares []float64
		s := build(t, in, Options{Progress: func(done, total int) { shares = append(shares, float64(done)/float64(total)) }})
		check(t, s.Run(t.Context(), someLayers, TrueWalk))
		if len(shares) < 3 || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
			t.Errorf("%s: progress was %v", in.Name, shares)
		}
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reached float64
	s := build(t, fixture.Mixed(5, 2, 1), Options{Progress: func(done, total int) {
		if reached = float64(done) / float64(total); reached > 0.25 {
			cancel()
		}
	}})
	if err := s.Run(ctx, someLayers, TrueWalk); !errors.Is(err, context.Canceled) || reached > 0.5 {
		t.Errorf("got %v after %v of the run", err, reached)
	}
}

func TestWhatCannotFitIsRefused(t *testing.T) {
	for _, size := range [][2]int{{12, 3}, {14, 1}, {31, 5}, {6, 400}, {200, 20}} {
		for _, in := range []*cvrp.Instance{fixture.Mixed(size[0], size[1], 1), fixture.Plain(size[0], size[1], 1)} {
			_, err := New(t.Context(), problem(in), Options{})
			if !errors.Is(err, memory.ErrTooLarge) || !strings.HasSuffix(err.Error(), "would fit") || strings.Contains(err.Error(), "--") {
				t.Errorf("%s: got %v", in.Name, err)
			}
		}
	}
}

func TestColumnsAreCountedBeforeTheyAreMade(t *testing.T) {
	for _, in := range smallInstances() {
		classes := fleetClasses(in.Fleet)
		got, want := countColumns(in.Customers(), classes), len(newAssignments(in.Customers(), len(in.Fleet), classes).first)
		if got != float64(want) {
			t.Errorf("%s: counted %v columns, made %d", in.Name, got, want)
		}
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	ctx := t.Context()
	s := build(t, fixture.Plain(3, 2, 1), Options{})
	_, overflow := New(ctx, ansatz.Problem{Instance: s.problem.Instance, Penalty: math.MaxFloat64}, Options{})
	_, empty := New(ctx, ansatz.Problem{}, Options{})
	_, layouts := s.Overlap(ctx, build(t, fixture.Mixed(3, 2, 1), Options{}))
	_, bins := s.Distribution(ctx, 0)
	for name, err := range map[string]error{
		"overflow": overflow, "no instance": empty, "layouts": layouts, "bins": bins,
		"gamma":   s.Phase(ctx, math.MaxFloat64),
		"time":    s.Transposition(ctx, math.NaN(), TrueWalk),
		"Hamming": s.Hamming(ctx, math.Inf(1)),
		"walk":    s.Run(ctx, someLayers, ansatz.Walk{Method: ansatz.Trotter}),
		"load":    s.Load(func(ansatz.State) complex128 { return 1 }),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func BenchmarkSteps(b *testing.B) {
	for _, in := range []*cvrp.Instance{
		fixture.Mixed(3, 2, 1), fixture.Mixed(5, 3, 1), fixture.Mixed(6, 3, 1), fixture.Mixed(7, 3, 1),
		fixture.Plain(7, 3, 1), fixture.Mixed(8, 2, 1),
	} {
		b.Run(in.Name, func(b *testing.B) {
			ctx, s := b.Context(), build(b, in, Options{})
			step := func(name string, f func() error) {
				b.Run(name, func(b *testing.B) {
					check(b, f())
					for b.Loop() {
						check(b, f())
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N)/s.problem.Encoding().States(), "ns/state")
				})
			}
			step("new", func() error { _, err := New(ctx, s.problem, Options{}); return err })
			step("phase", func() error { return s.Phase(ctx, 0.01) })
			step("hamming", func() error { return s.Hamming(ctx, 1.5) })
			step("true", func() error { return s.Transposition(ctx, 1.5, TrueWalk) })
			step("trotter", func() error { return s.Transposition(ctx, 1.5, ansatz.DefaultWalk()) })
			step("gradient", func() error { _, err := s.Gradient(ctx, someLayers[:1], ansatz.DefaultWalk()); return err })
			step("expectation", func() error { _, err := s.Expectation(ctx); return err })
			step("summary", func() error { _, err := s.Summary(ctx); return err })
			step("likeliest", func() error { _, err := s.Likeliest(ctx, 5); return err })
		})
	}
}
