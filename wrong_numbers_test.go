package qwoac_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/internal/fixture"
	"qwoac/verify"
)

// The file is built for an instance with one distance changed, so every gate of it is in order.
func TestOneWrongDistanceFails(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 0))
	for _, n := range unlessShort(3, 12, 40) {
		for i, target := range []string{"qasm3", "cx", "qasm3", "cx"} {
			spec := qwoac.DefaultSpec(fixture.Mixed(n, 3, 2), 1)
			if n > 3 && i >= 2 {
				spec.Layers[0].Gamma = -1e-8
			}
			other := spec
			other.Problem.Instance = fixture.Mixed(n, 3, 2)
			arc := rng.Perm(n + 1)
			other.Problem.Instance.Distance[arc[0]][arc[1]]++
			text := emit(t, other, qwoac.Options{Target: target})
			report := judge(t, text, spec, verify.Auto)
			if report.Verdict != verify.Failed || n < 40 && judge(t, withoutComments(text), spec, verify.Auto).OK {
				t.Fatalf("n = %d, %s: a wrong distance from %d to %d passes", n, target, arc[0], arc[1])
			}
			failure := report.Checks[len(report.Checks)-1].Failure
			if !strings.HasPrefix(failure.Block, "phase of layer 1") || failure.Input == "" || failure.Got == failure.Want {
				t.Errorf("n = %d, %s: the failure is %v", n, target, failure)
			}
		}
	}
}

func TestOtherWrongNumbersFail(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("slow")
	}
	for name, change := range map[string]func(*ansatz.Spec){
		"demand":      func(s *ansatz.Spec) { s.Problem.Instance.Demand[5]++ },
		"capacity":    func(s *ansatz.Spec) { s.Problem.Instance.Fleet[2].Capacity++ },
		"fixed cost":  func(s *ansatz.Spec) { s.Problem.Instance.Fleet[1].FixedCost += 0.01 },
		"unit cost":   func(s *ansatz.Spec) { s.Problem.Instance.Fleet[3].UnitCost += 1e-4 },
		"penalty":     func(s *ansatz.Spec) { s.Problem.Penalty *= 1.0001 },
		"time":        func(s *ansatz.Spec) { s.Layers[1].Time += 1e-6 },
		"layers":      func(s *ansatz.Spec) { s.Layers = s.Layers[:1] },
		"more layers": func(s *ansatz.Spec) { s.Layers = append(s.Layers, s.Layers[1]) },
		"order":       func(s *ansatz.Spec) { s.Walk.Order = 2 },
	} {
		spec, other := qwoac.DefaultSpec(fixture.Mixed(12, 4, 3), 2), qwoac.DefaultSpec(fixture.Mixed(12, 4, 3), 2)
		change(&other)
		// What is left of a longer circuit is too wide to follow.
		if report := judgeAlone(t, emit(t, other, qwoac.Options{}), spec, verify.Auto); report.OK || report.Verdict != verify.Failed && name != "more layers" {
			t.Errorf("a circuit for another %s:\n%v", name, report)
		}
	}
}

func TestExchangedMeasurementsFail(t *testing.T) {
	t.Parallel()
	for _, n := range []int{3, 12} {
		spec := qwoac.DefaultSpec(fixture.Mixed(n, 2, 1), 1)
		text := strings.NewReplacer("c[0] =", "c[2] =", "c[2] =", "c[0] =").Replace(emit(t, spec, qwoac.Options{}))
		if judge(t, text, spec, verify.Auto).Verdict != verify.Failed {
			t.Errorf("n = %d does not fail", n)
		}
	}
}

func TestQubitizedWalkIsHeldToItsError(t *testing.T) {
	t.Parallel()
	for _, n := range unlessShort(3, 9) {
		spec := qwoac.DefaultSpec(fixture.Mixed(n, 1, 1), 1)
		spec.Walk = ansatz.Walk{Method: ansatz.Qubitized, Error: 1e-2}
		text := emit(t, spec, qwoac.Options{Target: "cx"})
		strict := spec
		strict.Walk.Error = 1e-6
		for _, text := range []string{text, withoutComments(text)} {
			if report := judge(t, text, spec, verify.Auto); !report.OK {
				t.Errorf("n = %d:\n%v", n, report)
			}
			if judgeAlone(t, text, strict, verify.Auto).OK {
				t.Errorf("n = %d: a walk to 1e-2 passes for one to 1e-6", n)
			}
		}
	}
}

// The angles of a qubitized walk give its error, which the whole state must bear out.
func TestQubitizedErrorAgreesWithTheWholeState(t *testing.T) {
	t.Parallel()
	spec := qwoac.DefaultSpec(fixture.Mixed(4, 1, 1), 1)
	spec.Only, spec.Walk = ansatz.MixerOnly, ansatz.Walk{Method: ansatz.Qubitized, Error: 1e-2}
	text := emit(t, spec, qwoac.Options{})
	measured := judge(t, text, spec, verify.Sparse).Checks[0].Deviation
	var predicted float64
	for _, check := range judge(t, text, spec, verify.Blocks).Checks {
		predicted = max(predicted, check.Deviation)
	}
	if !(measured <= predicted+1e-9) || measured < predicted/10 {
		t.Errorf("the whole state is off by %g, and the angles say at most %g", measured, predicted)
	}
}
