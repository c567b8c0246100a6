package opt_test

import (
	"slices"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/opt"
)

func TestJobsTakeTheLanesInTurn(t *testing.T) {
	const data, work = 2, 5
	gadget := &circuit.Block{Name: "copy", Width: 2, Gates: []circuit.Gate{circuit.CX.On(0, 1)}}
	mark := circuit.Call{Block: &circuit.Block{Name: "mark", Gates: []circuit.Gate{circuit.CX.On(0, 2)}}}
	open, use := mark, circuit.Call{Block: gadget, Qubits: []circuit.Qubit{2, 3}}
	open.Fresh = true
	noWork := circuit.Call{Block: &circuit.Block{Name: "flip", Gates: []circuit.Gate{circuit.X.On(0)}}, Fresh: true}
	calls := []circuit.Call{use, open, use, mark, noWork, open, use, open}
	for _, test := range []struct {
		promises circuit.Promises
		targets  []circuit.Qubit
	}{
		{circuit.Promises{}, []circuit.Qubit{3, 2, 3, 2, 0, 2, 3, 2}},
		{circuit.Promises{CleanCalls: true}, []circuit.Qubit{6, 3, 6, 3, 0, 5, 4, 5}},
		{circuit.Promises{CleanCalls: true, Held: 1}, []circuit.Qubit{3, 5, 6, 5, 0, 3, 4, 5}},
	} {
		c := &circuit.Circuit{Width: data + work, Work: work, Stages: []circuit.Stage{{Calls: slices.Values(calls), Promises: test.promises}}}
		assigned := opt.AssignLanes(c)
		for range 2 { // the source's calls must be left as they were
			var targets []circuit.Qubit
			for g := range assigned.Gates() {
				targets = append(targets, g.Qubits[1])
			}
			if !slices.Equal(targets, test.targets) {
				t.Errorf("%+v: the targets are %v, not %v", test.promises, targets, test.targets)
			}
		}
	}
}
