package exact

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"runtime"
	"slices"
	"testing"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

func indexed(in *cvrp.Instance) ansatz.Problem { return variants(in)[2] }

func TestIndexNumbersEachCanonicalSolutionOnce(t *testing.T) {
	for _, in := range smallInstances() {
		p := indexed(in)
		x, state := newIndex(p), newState(in.Customers())
		if float64(x.size()) != p.States() {
			t.Errorf("%s has %d ranks for %v states", in.Name, x.size(), p.States())
		}
		for r := range x.size() {
			if x.unrank(state, r); !p.Holds(state) || x.rank(state) != r {
				t.Fatalf("%s: rank %d is %v, whose rank is %d", in.Name, r, state, x.rank(state))
			}
		}
	}
}

// The model's walk is the Taylor series of the mean of the M − 1 rotations of its list of states.
func TestVariantsFollowTheirDefinitions(t *testing.T) {
	for _, in := range []*cvrp.Instance{fixture.Mixed(1, 1, 1), fixture.Mixed(1, 3, 1), fixture.Mixed(4, 3, 1), fixture.Plain(5, 2, 1), partlyEqual(3, 4)} {
		for _, p := range variants(in)[1:] {
			s, err := New(t.Context(), p, Options{})
			check(t, err)
			m := newModel(s)
			walks := [][][]int{rotations(len(m.states))}
			if p.Algorithm == ansatz.PS {
				walks = [][][]int{m.transpositions(), m.reassignments()}
			}
			want := slices.Repeat([]complex128{complex(1/math.Sqrt(p.States()), 0)}, len(m.states))
			for _, layer := range someLayers {
				for i, state := range m.states {
					want[i] *= cmplx.Rect(1, -layer.Gamma*p.Cost(state))
				}
				for _, moves := range walks {
					want = evolve(want, layer.Time, moves...)
				}
			}
			name := fmt.Sprintf("%s, %v", in.Name, p.Algorithm)
			check(t, s.Run(t.Context(), someLayers, TrueWalk))
			wantClose(t, name, amplitudes(s), want)
			for _, stage := range (ansatz.Spec{Problem: p, Layers: someLayers}).Plan().Stages {
				check(t, s.Apply(t.Context(), stage))
			}
			var got []complex128
			for _, state := range m.states {
				got = append(got, s.Amplitude(state))
			}
			wantClose(t, name+", stage by stage", got, want)
		}
	}
}

func rotations(size int) (moves [][]int) {
	for shift := 1; shift < size; shift++ {
		to := make([]int, size)
		for i := range to {
			to[i] = (i + shift) % size
		}
		moves = append(moves, to)
	}
	return moves
}

func TestCompleteWalkOnAnyState(t *testing.T) {
	s, err := New(t.Context(), indexed(fixture.Plain(4, 3, 1)), Options{NoSymmetry: true})
	check(t, err)
	before := randomise(t, s)
	check(t, s.Apply(t.Context(), ansatz.Stage{Operation: ansatz.CompleteWalk, Angle: 1.3}))
	wantClose(t, "the walk", amplitudes(s), evolve(before, 1.3, rotations(len(before))...))
	if got := s.Amplitude(ansatz.State{Perm: []int{0, 1, 2, 3}, Assign: []int{0, 1, 0, 1}}); got != 0 {
		t.Errorf("a state that is not canonical has amplitude %v", got)
	}
}

func TestIndexedIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var summaries []Summary
	for _, cores := range []int{1, 3} {
		runtime.GOMAXPROCS(cores)
		s, err := New(t.Context(), indexed(fixture.Mixed(7, 3, 1)), Options{})
		check(t, err)
		check(t, s.Run(t.Context(), someLayers, TrueWalk))
		summary, err := s.Summary(t.Context())
		check(t, err)
		summaries = append(summaries, summary)
		wantNear(t, "the mean", summary.Uniform.Expectation, s.problem.Spread(1).Mean)
	}
	if summaries[0] != summaries[1] {
		t.Errorf("got %v", summaries)
	}
}

func TestIndexedRefusals(t *testing.T) {
	in := fixture.Mixed(3, 2, 1)
	s, err := New(t.Context(), indexed(in), Options{})
	check(t, err)
	if _, err := s.Overlap(t.Context(), build(t, in, Options{})); err == nil || s.Hamming(t.Context(), 1) == nil {
		t.Error("PS-QWOA's state or walk was taken")
	}
	_, err = New(t.Context(), indexed(fixture.Plain(200, 5, 1)), Options{})
	if size, ok := errors.AsType[*SizeError](err); !ok || size.Fits.Customers < 7 {
		t.Errorf("got %v", err)
	}
}
