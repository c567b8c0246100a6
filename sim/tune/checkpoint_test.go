package tune

import (
	"bytes"
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/internal/fixture"
)

func saved(t *testing.T, c *Checkpoint) string {
	t.Helper()
	var text bytes.Buffer
	if err := c.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func reread(t *testing.T, text string) *Checkpoint {
	t.Helper()
	c, err := ReadCheckpoint(strings.NewReader(text), "saved.json")
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestASearchCutOffAgainAndAgainEndsAsAnUnbrokenOne(t *testing.T) {
	const resultsPerJob = 7
	for _, subCustomers := range []int{0, 3} {
		problem := problemOf(fixture.Mixed(4, 2, 1))
		options := Options{Layers: 3, Free: true, Walk: ansatz.DefaultWalk(), SubCustomers: subCustomers, Checkpoint: new(Checkpoint)}
		want, results := mustTune(t, problem, options), options.Checkpoint.Len()
		options.Checkpoint = new(Checkpoint)
		for workedOut, jobs := 0, 1; ; jobs++ {
			ctx, cutOff := context.WithCancel(t.Context())
			options.Checkpoint.Changed = func() {
				if workedOut++; workedOut%resultsPerJob == 0 {
					cutOff()
				}
			}
			got, err := Tune(ctx, problem, options)
			if cutOff(); errors.Is(err, context.Canceled) && workedOut <= results {
				options.Checkpoint = reread(t, saved(t, options.Checkpoint))
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			if got.State, want.State = nil, nil; !reflect.DeepEqual(got, want) || workedOut != results || jobs < 3 {
				t.Errorf("%d jobs worked out %d results for %+v, want %d for %+v", jobs, workedOut, got, results, want)
			}
			break
		}
	}
}

func TestALargerBudgetGoesOnFromACheckpoint(t *testing.T) {
	problem, c := problemOf(fixture.Mixed(4, 2, 1)), new(Checkpoint)
	if short := mustTune(t, problem, Options{Layers: 3, Budget: 8, Checkpoint: c}); short.Converged || short.Evaluations > 8 {
		t.Fatalf("got %+v", short)
	}
	got, want := mustTune(t, problem, Options{Layers: 3, Checkpoint: reread(t, saved(t, c))}), mustTune(t, problem, Options{Layers: 3})
	if !reflect.DeepEqual(got.Angles, want.Angles) {
		t.Errorf("got %+v, want %+v", got.Angles, want.Angles)
	}
}

// A search that began where the second state did not fit keeps to differences, and finds the same minimum.
func TestBothGradientsLeadToTheSameMinimum(t *testing.T) {
	for _, subCustomers := range []int{0, 3} {
		problem, options := problemOf(fixture.Mixed(4, 2, 1)), Options{Layers: 4, SubCustomers: subCustomers, Budget: 1, Checkpoint: new(Checkpoint)}
		mustTune(t, problem, options)
		begun := saved(t, options.Checkpoint)
		options.Budget, options.Checkpoint = 0, reread(t, begun)
		byBackwards := mustTune(t, problem, options)
		options.Checkpoint = reread(t, strings.Replace(begun, backwards, differences, 1))
		byDifferences := mustTune(t, problem, options)
		if !(math.Abs(byBackwards.Gain-byDifferences.Gain) <= 1e-6) || byBackwards.Evaluations >= byDifferences.Evaluations ||
			strings.Contains(saved(t, options.Checkpoint), `"gradient"`) {
			t.Errorf("got %+v backwards, and %+v by differences", byBackwards, byDifferences)
		}
	}
}

func TestACheckpointOfOtherSettingsIsRefusedByName(t *testing.T) {
	problem, c := problemOf(fixture.Mixed(3, 2, 1)), new(Checkpoint)
	problem.Penalty = 5
	mustTune(t, problem, Options{Layers: 2, Budget: 3, Checkpoint: c})
	text := saved(t, c)
	for want, change := range map[string]func(*ansatz.Problem, *Options){
		`another instance ("mixed-3x2"`: func(p *ansatz.Problem, _ *Options) { p.Instance = fixture.Mixed(3, 2, 2) },
		"algorithm = ps, not indexed":   func(p *ansatz.Problem, _ *Options) { p.Algorithm = ansatz.Indexed },
		"routes = joined, not runs":     func(p *ansatz.Problem, _ *Options) { p.Routes = ansatz.Runs },
		"penalty = 5, not 6":            func(p *ansatz.Problem, _ *Options) { p.Penalty = 6 },
		"layers = 2, not 3":             func(_ *ansatz.Problem, o *Options) { o.Layers = 3 },
		"schedule = linear, not free":   func(_ *ansatz.Problem, o *Options) { o.Free = true },
		"walk = the true walk, not 1 T": func(_ *ansatz.Problem, o *Options) { o.Walk = ansatz.DefaultWalk() },
		"sub-customers = 3, not 2":      func(_ *ansatz.Problem, o *Options) { o.SubCustomers = 2 },
		"seed = 0, not 9":               func(_ *ansatz.Problem, o *Options) { o.Seed = 9 },
	} {
		p, options := problem, Options{Layers: 2, Checkpoint: reread(t, text)}
		change(&p, &options)
		if _, err := Tune(t.Context(), p, options); err == nil || !strings.Contains(err.Error(), want) || saved(t, options.Checkpoint) != text {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for want, damaged := range map[string]string{
		"not version 2":           strings.Replace(text, `"version": 1`, `"version": 2`, 1),
		"not a checkpoint":        strings.Replace(text, checkpointFormat, anglesFormat, 1),
		"checkpoints are written": text[:len(text)/2],
		`"gradients" must be`:     strings.Replace(text, backwards, "sideways", 1),
		"result 2 needs":          strings.Replace(text, `"layers": 2`, `"layers": 3`, 1),
	} {
		if _, err := ReadCheckpoint(strings.NewReader(damaged), "saved.json"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
