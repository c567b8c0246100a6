package qwoac_test

import (
	"slices"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/device"
	"qwoac/internal/fixture"
	"qwoac/synth"
	"qwoac/verify"
)

func TestTheCircuitIsRightAfterEveryPass(t *testing.T) {
	t.Parallel()
	grid, err := device.Shape("grid:6x6")
	if err != nil {
		t.Fatal(err)
	}
	used := map[ansatz.Operation]bool{}
	for _, test := range []struct {
		change  func(*ansatz.Spec)
		options qwoac.Options
		passes  []string
	}{
		{func(*ansatz.Spec) {}, qwoac.Options{Target: "quantinuum"}, []string{"synthesise", "schedule", "fit"}},
		{func(*ansatz.Spec) {}, qwoac.Options{Target: "ibm-rzz", Device: grid}, []string{"synthesise", "route", "fit"}},
		{func(s *ansatz.Spec) {
			s.Walk, s.Layers = ansatz.Walk{Method: ansatz.Qubitized, Error: 0.1}, s.Layers[1:]
		}, qwoac.Options{}, []string{"synthesise", "schedule", "fit"}},
		{func(s *ansatz.Spec) { s.Problem.Routes = ansatz.Runs }, qwoac.Options{Phase: synth.Sorted}, []string{"synthesise", "schedule", "fit"}},
		{func(s *ansatz.Spec) { s.Problem.Algorithm = ansatz.Indexed }, qwoac.Options{Device: grid}, []string{"synthesise", "route", "fit"}},
	} {
		spec := qwoac.DefaultSpec(fixture.Mixed(3, 2, 1), 2)
		test.change(&spec)
		for _, stage := range spec.Plan().Stages {
			used[stage.Operation] = true
		}
		program, err := qwoac.Compile(t.Context(), spec, test.options)
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, after := range program.Passes() {
			names = append(names, after.Pass)
			if err := after.Circuit.Check(); err != nil {
				t.Fatalf("after %s: %v", after.Pass, err)
			}
			for _, method := range []verify.Method{verify.Auto, verify.Blocks} {
				open := func() (circuit.Stream, error) { return after.Circuit.Stream(), nil }
				if report, err := verify.Check(t.Context(), open, spec, verify.Options{Method: method, Strict: true}); err != nil || !report.OK {
					t.Errorf("after %s: %v\n%v", after.Pass, err, report)
				}
			}
		}
		if !slices.Equal(names, test.passes) {
			t.Errorf("the passes are %v", names)
		}
	}
	// So no operation can lack its gates, its contract or its kernel.
	if len(used) != int(ansatz.OperationCount) {
		t.Errorf("only these operations were compiled and checked: %v", used)
	}
}
