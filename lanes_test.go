package qwoac_test

import (
	"slices"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth"
	"qwoac/verify"
)

// The check reads from the gates where a round keeps its markers. No call may then use others.
func TestACallInAnotherLaneNeverPasses(t *testing.T) {
	t.Parallel()
	for _, v := range []variant{{}, indexed, indexedOnEqual} {
		spec := v.spec(11, 3) // the shuffle's first rounds with markers are 9 and 10
		if v == indexedOnEqual {
			spec = v.spec(8, 3)
		}
		program, err := qwoac.Compile(t.Context(), spec, qwoac.Options{Phase: synth.Sorted})
		if err != nil {
			t.Fatal(err)
		}
		spec.Only = ansatz.PrepOnly
		c := *program.Circuit()
		passes := func(calls []circuit.Call) bool {
			c.Stages = []circuit.Stage{{Name: ansatz.StagePrep, Calls: slices.Values(calls)}}
			open := func() (circuit.Stream, error) { return c.Stream(), nil }
			report, err := verify.Check(t.Context(), open, spec, verify.Options{Method: verify.Blocks})
			return err == nil && report.OK
		}
		calls := slices.Collect(program.Circuit().Stages[0].Calls)
		if !passes(calls) {
			t.Fatalf("%v: the start state does not pass", v)
		}
		firstWork, lanes := circuit.Qubit(c.Width-c.Work), map[circuit.Qubit]bool{}
		for i, call := range calls {
			marker := slices.IndexFunc(call.Qubits, func(q circuit.Qubit) bool { return q >= firstWork })
			if name := call.Block.Name; marker < 0 || name != "choose" && name != "choose_first" && name != "stop" {
				continue
			}
			lanes[call.Qubits[marker]] = true
			for _, stray := range []circuit.Qubit{firstWork, circuit.Qubit(c.Width - 1)} {
				if slices.Contains(call.Qubits, stray) {
					continue
				}
				changed := slices.Clone(calls)
				changed[i].Qubits = slices.Clone(call.Qubits)
				if changed[i].Qubits[marker] = stray; passes(changed) {
					t.Errorf("%v: call %d, %s, passes on qubit %d", v, i, call.Block.Name, stray)
				}
			}
		}
		if len(lanes) < 2 {
			t.Errorf("%v: the rounds use the lanes %v", v, lanes)
		}
	}
}
