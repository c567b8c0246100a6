package qwoac_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/synth"
	"qwoac/verify"
)

// variant is a problem other than the default.
type variant struct {
	algorithm ansatz.Algorithm
	routes    ansatz.Reading
	equal     bool // vehicles
}

var (
	byRuns         = variant{routes: ansatz.Runs}
	indexed        = variant{algorithm: ansatz.Indexed}
	indexedOnEqual = variant{algorithm: ansatz.Indexed, equal: true}
	variants       = []variant{byRuns, indexed, indexedOnEqual}
)

func (v variant) spec(n, vehicles int) ansatz.Spec {
	in := fixture.Mixed(n, vehicles, 1)
	if v.equal {
		in.Fleet = slices.Repeat(in.Fleet[:1], vehicles)
	}
	return v.specOf(in)
}

func (v variant) specOf(in *cvrp.Instance) ansatz.Spec {
	spec := qwoac.DefaultSpec(in, 1)
	spec.Problem.Algorithm, spec.Problem.Routes = v.algorithm, v.routes
	return spec
}

func TestRunsMatchTheExactSimulator(t *testing.T) {
	t.Parallel()
	for i := range 15 {
		n, vehicles := 1+i/3, 1+i%3
		if n == 5 && testing.Short() {
			break
		}
		spec := byRuns.spec(n, vehicles)
		for _, phase := range []synth.PhaseMethod{synth.Tables, synth.Sorted, synth.Direct}[:min(3, 6-n)] {
			if phase == synth.Direct && n > 3 {
				continue
			}
			if report := judge(t, emit(t, spec, qwoac.Options{Phase: phase}), spec, verify.Sparse); !report.OK || report.Method != verify.Sparse || report.PhasesDiffer {
				t.Errorf("%s:\n%v", phase, report)
			}
		}
	}
}

func TestVariantsOfPublicInstancesPassUntilDamaged(t *testing.T) {
	t.Parallel()
	in, err := cvrp.ReadFile(fixture.Shared(t, "instances/pyvrp-vrplib/A-n32-k5.vrp"), cvrp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range []variant{byRuns, indexed} {
		spec := v.specOf(in)
		text := emit(t, spec, qwoac.Options{})
		if report := judgeAlone(t, text, spec, verify.Auto); !report.OK {
			t.Error(report)
		}
		at := strings.LastIndex(text, "  cx q") // in the last gate defined
		if report := judgeAlone(t, text[:at]+"  cz"+text[at+4:], spec, verify.Auto); report.Verdict != verify.Failed {
			t.Error(report)
		}
	}
}

func TestSamplesOfTheVariantsUseEveryNumber(t *testing.T) {
	t.Parallel()
	for _, v := range variants {
		for name, change := range map[string]func(*cvrp.Instance){
			"distance":   func(in *cvrp.Instance) { in.Distance[11][3]++ },
			"way home":   func(in *cvrp.Instance) { in.Distance[1][0]++ },
			"demand":     func(in *cvrp.Instance) { in.Demand[5]++ },
			"capacity":   func(in *cvrp.Instance) { changeLast(in, func(v *cvrp.Vehicle) { v.Capacity++ }) },
			"fixed cost": func(in *cvrp.Instance) { changeLast(in, func(v *cvrp.Vehicle) { v.FixedCost += 0.01 }) },
		} {
			spec, other := v.spec(12, 4), v.spec(12, 4)
			spec.Only, other.Only = ansatz.PhaseOnly, ansatz.PhaseOnly
			change(other.Problem.Instance)
			if report := judgeAlone(t, emit(t, other, qwoac.Options{Phase: synth.Sorted}), spec, verify.Blocks); report.Verdict != verify.Failed {
				t.Errorf("%+v, for another %s:\n%v", v, name, report)
			}
		}
	}
}

// changeLast changes the last vehicle, and all that are like it.
func changeLast(in *cvrp.Instance, change func(*cvrp.Vehicle)) {
	last := in.Fleet[len(in.Fleet)-1]
	for k := range in.Fleet {
		if in.Fleet[k] == last {
			change(&in.Fleet[k])
		}
	}
}

// Each change leaves the way to the start state as it was. The whole state shows that the first spoils
// the walk and the second happens not to, which no check of single steps could tell.
func TestStepsThatAreRightOnlyOnTheWayToTheStartStateAreUnchecked(t *testing.T) {
	t.Parallel()
	const moving, flag, scratch = 1, 3, 4 // in a stop, whose moving and flag are never both 1 on that way
	spec := indexedOnEqual.spec(5, 2)
	spec.Only = ansatz.MixerOnly
	for gate, whole := range map[circuit.Gate]verify.Verdict{
		circuit.CZ.On(moving, flag): verify.Failed, circuit.CCX.On(moving, flag, scratch): verify.Passed,
	} {
		t.Run(gate.Kind.String(), func(t *testing.T) {
			t.Parallel()
			program, err := qwoac.Compile(t.Context(), spec, qwoac.Options{})
			if err != nil {
				t.Fatal(err)
			}
			c := *program.Circuit()
			calls := slices.Collect(c.Stages[0].Calls)
			for i, call := range calls {
				gates := slices.Clone(call.Block.Gates)
				switch name := call.Block.Name; {
				case name == "undo_stop":
					gates = append(gates, gate)
				case name == "stop" && gate.Kind == circuit.CCX: // so that the two are still inverses, gate for gate
					gates = slices.Insert(gates, 0, gate)
				default:
					continue
				}
				calls[i].Block = &circuit.Block{Name: call.Block.Name, Width: scratch + 1, Gates: gates}
				calls[i].Qubits = append(calls[i].Qubits, circuit.Qubit(c.Width))
			}
			c.Width, c.Stages = c.Width+1, []circuit.Stage{{Name: ansatz.StageComplete, Layer: 1, Calls: slices.Values(calls)}}
			for method, want := range map[verify.Method]verify.Verdict{verify.Blocks: verify.Unchecked, verify.Sparse: whole} {
				open := func() (circuit.Stream, error) { return c.Stream(), nil }
				report, err := verify.Check(t.Context(), open, spec, verify.Options{Method: method})
				if err != nil || report.Verdict != want || method == verify.Blocks && !strings.Contains(fmt.Sprint(report.Err()), "does not reverse") {
					t.Errorf("%v\n%v", err, report)
				}
			}
		})
	}
}
