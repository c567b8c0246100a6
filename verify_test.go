package qwoac_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"qwoac"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/verify"
)

func TestAnInstanceBuiltByHandIsValidated(t *testing.T) {
	t.Parallel()
	for want, spoil := range map[string]func(*cvrp.Instance){
		"LoadUnit":       func(in *cvrp.Instance) { in.LoadUnit = 0 },
		"3 rows":         func(in *cvrp.Instance) { in.Distance = in.Distance[:3] },
		"Distance[2] ":   func(in *cvrp.Instance) { in.Distance[2] = nil },
		"Distance[1][2]": func(in *cvrp.Instance) { in.Distance[1][2] = math.NaN() },
		"Demand[0]":      func(in *cvrp.Instance) { in.Demand[0] = 1 },
		"Demand[3]":      func(in *cvrp.Instance) { in.Demand[3] = -1 },
		"Fleet[1]":       func(in *cvrp.Instance) { in.Fleet[1].UnitCost = math.Inf(1) },
		"one vehicle":    func(in *cvrp.Instance) { in.Fleet = nil },
	} {
		in := fixture.Mixed(3, 2, 1)
		spoil(in)
		spec := qwoac.DefaultSpec(in, 1)
		spec.Problem.Penalty = 5
		if _, err := qwoac.Compile(t.Context(), spec, qwoac.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error about %s, and got %v", want, err)
		}
	}
}

func TestAFileIsVerifiedFromItsHeaderAlone(t *testing.T) {
	t.Parallel()
	town, path := fixture.Path("examples/town.vrp"), filepath.Join(t.TempDir(), "town.qasm")
	in, err := cvrp.ReadFile(town, cvrp.Options{Customers: 3, Vehicles: 2})
	if err != nil {
		t.Fatal(err)
	}
	spec := qwoac.DefaultSpec(in, 3)
	spec.Walk.Order, spec.Problem.Penalty = 2, 7
	program, err := qwoac.Compile(t.Context(), spec, qwoac.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := program.WriteFile(t.Context(), path, qwoac.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	for instance, want := range map[string]verify.Verdict{town: verify.Passed, fixture.Path("examples/small.vrp"): verify.Failed} {
		if report, err := qwoac.VerifyFile(t.Context(), path, instance, qwoac.VerifyOptions{}); err != nil || report.Verdict != want {
			t.Errorf("%s: %v\n%v", instance, err, report)
		}
	}
}
