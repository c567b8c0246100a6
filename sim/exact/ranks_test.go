package exact

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"sync"
	"testing"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/cluster"
	"qwoac/internal/fixture"
	"qwoac/internal/memory"
)

// lead starts followers on goroutines, and returns their leader.
func lead(t *testing.T, size int) cluster.Group {
	ranks := cluster.InProcess(size)
	var followers sync.WaitGroup
	for _, rank := range ranks[1:] {
		followers.Go(func() {
			if err := Follow(context.Background(), rank); err != nil {
				panic(err) // the leader would wait for ever
			}
		})
	}
	t.Cleanup(func() {
		check(t, Dismiss(context.Background(), ranks[0]))
		followers.Wait()
	})
	return ranks[0]
}

// inManyRounds makes small states take several rounds, as large ones do.
func inManyRounds(t *testing.T) {
	round, merge := roundBytes, mergeBytes
	roundBytes, mergeBytes = 5000, 600
	t.Cleanup(func() { roundBytes, mergeBytes = round, merge })
}

// everything returns all that a simulator can say of a problem.
func everything(t *testing.T, p ansatz.Problem, walk ansatz.Walk, ranks cluster.Group) map[string]any {
	ctx, said := t.Context(), map[string]any{}
	note := func(name string) func(any, error) {
		return func(value any, err error) { check(t, err); said[name] = value }
	}
	s, err := New(ctx, p, Options{Ranks: ranks})
	check(t, err)
	note("ties")(s.Likeliest(ctx, 30))
	note("gradient")(s.Gradient(ctx, someLayers, walk))
	check(t, s.Run(ctx, someLayers, walk))
	check(t, s.Phase(ctx, 0.01))
	note("expectation")(s.Expectation(ctx))
	note("summary")(s.Summary(ctx))
	note("distribution")(s.Distribution(ctx, 9))
	note("likeliest")(s.Likeliest(ctx, 30))
	note("sample")(s.Sample(ctx, 40, 3))
	all, err := s.Gather(ctx)
	check(t, err)
	var state []complex128
	for _, amplitude := range all {
		state = append(state, amplitude)
	}
	said["state"] = state
	return said
}

func TestRanksAgreeWithOneProcessToTheLastBit(t *testing.T) {
	type job struct {
		problem ansatz.Problem
		walk    ansatz.Walk
		want    map[string]any
	}
	var jobs []job
	for _, in := range []*cvrp.Instance{
		fixture.Mixed(5, 3, 1), fixture.Plain(5, 3, 1), partlyEqual(4, 3), fixture.Mixed(4, 1, 1),
		fixture.Plain(3, 2, 1), fixture.Mixed(1, 20, 1), // fewer columns than ranks, and fewer strips
	} {
		for i, p := range append(variants(in), problem(in)) {
			walk := []ansatz.Walk{TrueWalk, ansatz.DefaultWalk()}[i%2]
			jobs = append(jobs, job{p, walk, everything(t, p, walk, nil)})
		}
	}
	inManyRounds(t)
	for _, size := range []int{1, 2, 3, 5} {
		ranks := lead(t, size)
		for _, j := range jobs {
			for name, got := range everything(t, j.problem, j.walk, ranks) {
				if !reflect.DeepEqual(got, j.want[name]) {
					t.Errorf("%s, %v, %v, %v: the %s differs on %d ranks", j.problem.Instance.Name, j.problem.Algorithm, j.problem.Routes, j.walk, name, size)
				}
			}
		}
	}
}

// counted adds up the bytes that a rank sends.
type counted struct {
	cluster.Group
	sent int
}

func (c *counted) Exchange(ctx context.Context, sends, receives []cluster.Message) error {
	for _, m := range sends {
		c.sent += len(m.Data)
	}
	return c.Group.Exchange(ctx, sends, receives)
}

func TestARankHoldsAndSendsWhatTheManualSays(t *testing.T) {
	const size, state = 4, 16 * 720 * 64
	ranks := &counted{Group: lead(t, size)}
	s := build(t, fixture.Mixed(6, 2, 1), Options{Ranks: ranks})
	if held := len(s.space.(*product).ket.rows) * rowBytes; held != state/size {
		t.Errorf("the leader holds %d of %d bytes", held, state)
	}
	ranks.sent = 0
	check(t, s.Hamming(t.Context(), 1))
	check(t, s.Transposition(t.Context(), 1, TrueWalk))
	// The rest is the orders, and 90 strips that do not divide by 4.
	if want := 2.0 * state * (size - 1) / (size * size); !(math.Abs(float64(ranks.sent)/want-1) <= 0.04) {
		t.Errorf("the leader sent %d bytes, want %v", ranks.sent, want)
	}
}

func TestRanksStayInStepAfterARefusal(t *testing.T) {
	ctx, options := t.Context(), Options{Ranks: lead(t, 3), NoSymmetry: true}
	in := fixture.Mixed(3, 2, 1)
	_, tooLarge := New(ctx, problem(fixture.Mixed(12, 3, 1)), options)
	if !errors.Is(tooLarge, memory.ErrTooLarge) || !strings.Contains(tooLarge.Error(), "on each of 3 ranks") {
		t.Errorf("got %v", tooLarge)
	}
	_, overflow := New(ctx, ansatz.Problem{Instance: in, Penalty: math.MaxFloat64}, options)
	s := build(t, in, options)
	_, overlap := s.Overlap(ctx, s)
	for name, err := range map[string]error{
		"overflow": overflow, "overlap": overlap,
		"load":      s.Load(func(ansatz.State) complex128 { return 1 }),
		"walk":      s.Run(ctx, someLayers, ansatz.Walk{Method: ansatz.Trotter}),
		"angle":     s.Phase(ctx, math.MaxFloat64),
		"operation": s.Apply(ctx, ansatz.Stage{Operation: ansatz.CompleteWalk}),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	mean, err := s.Expectation(ctx)
	check(t, err)
	wantNear(t, "the mean", mean, s.problem.Spread(1).Mean)
}

func TestARefusalNamesRanksThatWouldDo(t *testing.T) {
	p := problem(fixture.Mixed(11, 3, 1))
	_, err := New(t.Context(), p, Options{})
	size, ok := errors.AsType[*SizeError](err)
	if !ok || size.Ranks < 2 || !(size.RankBytes*float64(size.Ranks) >= 16*p.States()) || !(size.RankBytes <= 16*p.States()/2) {
		t.Errorf("got %+v", size)
	}
	_, err = New(t.Context(), indexed(fixture.Mixed(12, 40, 1)), Options{})
	if size, ok := errors.AsType[*SizeError](err); !ok || size.Ranks != 0 {
		t.Errorf("the indexed QWOA got %v", size)
	}
}
