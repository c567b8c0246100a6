package synth_test

import (
	"cmp"
	"errors"
	"testing"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/count"
	"qwoac/circuit/lower"
	"qwoac/circuit/opt"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/synth"
)

func indexedSpec(in *cvrp.Instance, only ansatz.Part) ansatz.Spec {
	spec := specFor(in, only)
	spec.Problem.Algorithm = ansatz.Indexed
	return spec
}

func runsSpec(in *cvrp.Instance, only ansatz.Part) ansatz.Spec {
	spec := specFor(in, only)
	spec.Problem.Routes = ansatz.Runs
	return spec
}

// partsCX counts the first stage by part.
func partsCX(c *circuit.Circuit) map[string]int {
	parts := map[string]int{}
	for call := range c.Stages[0].Calls {
		parts[cmp.Or(call.Block.Part, call.Block.Name)] += circuit.CXCount(call.Block.Gates)
	}
	return parts
}

// These closed forms give each step of ansatz.Preparation its CX. docs/circuits.md quotes the chief ones.
func TestFormulasOfTheIndexedWalk(t *testing.T) {
	for _, size := range [][2]int{{5, 2}, {6, 9}, {9, 3}, {17, 8}, {21, 25}} {
		n, k := size[0], size[1]
		b, c := length(n-1), length(k-1)
		exactly := func(what string, got, want int) {
			t.Helper()
			if got != want {
				t.Errorf("n = %d, K = %d: %s takes %d CX, and its formula gives %d", n, k, what, got, want)
			}
		}
		within := func(what string, got, bound int) {
			t.Helper()
			if got > bound || got == 0 {
				t.Errorf("n = %d, K = %d: %s takes %d CX, and its bound is %d", n, k, what, got, bound)
			}
		}
		draw := func(c int) int { return (2*c+1)<<c + 10*c }

		equal := build(t, indexedSpec(fixture.Plain(n, k, 1), ansatz.Whole), synth.Options{Phase: synth.Sorted})
		parts, sweeps, rest, qubits := partsCX(equal), 0, 0, n*b+length(min(n, k)-1)+3+length(min(n-1, k)-1)
		for m := 1; m < n; m++ {
			counter, find := length(min(m, k)-1), max(1, 6*ones(m)-9)
			sweeps += m*(5*length(m)+5) + (m+1)*find + (m-1)*(7*counter+10) + counter + 1
			count := length(min(m+1, k) - 1)
			rest, qubits = rest+draw(count)+6<<count+22*count, qubits+count
		}
		exactly("moving the customers", parts["stop"]+parts["shift"]+parts["pass"]+parts["arrive"], sweeps)
		within("the rest of insertion", stageCX(equal, ansatz.StagePrep)-sweeps, rest)
		exactly("the walk of equal vehicles", stageCX(equal, ansatz.StageComplete), 2*stageCX(equal, ansatz.StagePrep)+6*qubits-10)

		unequal := build(t, indexedSpec(fixture.Mixed(n, k, 1), ansatz.Whole), synth.Options{Phase: synth.Sorted})
		draws := partsCX(unequal)["draw_vehicle"]
		within("drawing the vehicles", draws, n*draw(c))
		exactly("the start state", stageCX(unequal, ansatz.StagePrep), permutationsCX(n)+draws)
		if qubits = n * (b + c); n > 9 { // round 9 is the first with a token and a flag
			qubits += 2
		}
		exactly("the walk", stageCX(unequal, ansatz.StageComplete), 2*(permutationsCX(n)+draws)+6*qubits-10)

		parts = partsCX(build(t, runsSpec(fixture.Mixed(n, k, 1), ansatz.PhaseOnly), synth.Options{Phase: synth.Sorted}))
		within("predecessors in runs", parts["predecessors"], 2*(n-1)*(3*b+8*c-5))
		within("fixed costs", parts["fixed_costs"], 6*k*n*c)
	}
}

func TestRunsNeedNoRegisterForEachVehicle(t *testing.T) {
	width := func(spec ansatz.Spec) int { return build(t, spec, synth.Options{Phase: synth.Sorted}).Width }
	few, many := fixture.Plain(12, 17, 1), fixture.Plain(12, 32, 1) // whose codes are of one size
	for _, in := range []*cvrp.Instance{few, many} {
		for k := range in.Fleet {
			in.Fleet[k].Capacity = cvrp.Unlimited
		}
	}
	if a, b := width(runsSpec(few, ansatz.PhaseOnly)), width(runsSpec(many, ansatz.PhaseOnly)); a != b {
		t.Errorf("%d qubits with 17 vehicles, and %d with 32", a, b)
	}
}

func TestTheIndexedWalkSaysHowNarrowItCanBe(t *testing.T) {
	for _, in := range []*cvrp.Instance{fixture.Plain(4, 2, 1), fixture.Plain(9, 5, 1), fixture.Mixed(6, 25, 1)} {
		spec := indexedSpec(in, ansatz.MixerOnly)
		_, err := synth.Build(t.Context(), spec, synth.Options{MaxQubits: spec.Problem.Encoding().DataBits()})
		narrow, ok := errors.AsType[*synth.WidthError](err)
		if !ok {
			t.Fatalf("%s: %v", in.Name, err)
		}
		if c := build(t, spec, synth.Options{MaxQubits: narrow.Needed}); c.Width != narrow.Needed {
			t.Errorf("%s has %d qubits, and was said to need %d", in.Name, c.Width, narrow.Needed)
		}
	}
}

func TestTheManualsCountsOfTheVariants(t *testing.T) {
	if testing.Short() {
		t.Skip("builds circuits of a hundred customers")
	}
	for _, row := range fixture.ReadPage(t, "docs/circuits.md").Table("| Instance | Circuit |") {
		t.Run(row[0]+","+row[1], func(t *testing.T) {
			t.Parallel()
			path := fixture.Path("testdata/reference/" + row[0] + ".vrp")
			if folder := baseline[row[0]].sharedFolder; folder != "" {
				path = fixture.Shared(t, "instances/"+folder+"/"+row[0]+".vrp")
			}
			in, err := cvrp.ReadFile(path, cvrp.Options{})
			if err != nil {
				t.Fatal(err)
			}
			spec := map[string]func(*cvrp.Instance, ansatz.Part) ansatz.Spec{"default": specFor, "runs": runsSpec, "indexed": indexedSpec}[row[1]]
			c := build(t, spec(in, ansatz.Whole), synth.Options{})
			phase := stageCX(c, ansatz.StagePhase)
			walks := stageCX(c, ansatz.StageTransposition) + stageCX(c, ansatz.StageHamming) + stageCX(c, ansatz.StageComplete)
			costs, err := count.Circuit(t.Context(), opt.AssignLanes(c), lower.ToCX)
			if err != nil {
				t.Fatal(err)
			}
			wantRow(t, row[2:], "%d %d %d %d %d", c.Width, stageCX(c, ansatz.StagePrep), phase, walks, costs.Total.TwoQubitDepth)
		})
	}
}
