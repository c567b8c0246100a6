package opt

import (
	"iter"
	"slices"
	"sync"

	"qwoac/circuit"
)

// AssignLanes returns a circuit of the same gates and width, in which calls do not wait for one
// another merely because they use the same work qubits.
//
// In a stage with CleanCalls, a job begins with each Fresh call or, if no qubits are Held, with every
// call. The work qubits are cut into lanes, each wide enough for any job, and the jobs take the
// lanes in turn. They begin with the last qubits, which other stages take last and give back first.
// Calls before the first job stay where they are. Only names change, so the result still streams.
func AssignLanes(c *circuit.Circuit) *circuit.Circuit {
	assigned := *c
	assigned.Stages = slices.Clone(c.Stages)
	for i, stage := range c.Stages {
		if !stage.CleanCalls || c.Work < 2 {
			continue
		}
		assigned.Stages[i].Calls = workArea{circuit.Qubit(c.Width - c.Work), c.Work}.inLanes(stage)
		if stage.Held > 0 { // any of them may hold a job's state between its calls
			assigned.Stages[i].Held = c.Work
		}
	}
	return &assigned
}

// workArea is a circuit's work qubits.
type workArea struct {
	first circuit.Qubit
	size  int
}

func (w workArea) inLanes(stage circuit.Stage) iter.Seq[circuit.Call] {
	cut := sync.OnceValues(func() (int, int) { return w.cut(stage) })
	return func(yield func(circuit.Call) bool) {
		lanes, width := cut()
		var offset circuit.Qubit
		lane, next := -1, 0 // of the job in hand, if any, and of the one after it
		for call := range stage.Calls {
			if stage.Held == 0 || call.Fresh {
				lane, offset = next, circuit.Qubit(w.size-(next+1)*width)
			}
			if w.reach(call) > 0 {
				call, next = w.shifted(call, offset), (lane+1)%lanes
			}
			if !yield(call) {
				return
			}
		}
	}
}

// cut returns how many lanes a stage gets, and their width. More lanes than the data has room for
// its widest gadget would only stand idle.
func (w workArea) cut(stage circuit.Stage) (lanes, width int) {
	width, widest := 1, 1
	for call := range stage.Calls {
		data := 0
		for _, q := range call.Qubits {
			if q < w.first {
				data++
			}
		}
		width, widest = max(width, w.reach(call)), max(widest, data)
	}
	return max(1, min(w.size/width, int(w.first)/widest)), width
}

// reach returns how many work qubits there are up to the last that a call touches.
func (w workArea) reach(call circuit.Call) int {
	end := w.first
	for _, q := range call.Qubits {
		end = max(end, q+1)
	}
	if call.Block.Width == 0 {
		for i := range call.Block.Gates {
			end = max(end, slices.Max(call.Block.Gates[i].Operands())+1)
		}
	}
	return int(end - w.first)
}

// shifted returns a call with its work qubits moved up.
func (w workArea) shifted(call circuit.Call, offset circuit.Qubit) circuit.Call {
	shift := func(qubits []circuit.Qubit) {
		for i, q := range qubits {
			if q >= w.first {
				qubits[i] += offset
			}
		}
	}
	switch {
	case offset == 0:
	case call.Block.Width > 0:
		call.Qubits = slices.Clone(call.Qubits)
		shift(call.Qubits)
	default:
		block := *call.Block
		call.Block, block.Gates = &block, slices.Clone(block.Gates)
		for i := range block.Gates {
			shift(block.Gates[i].Operands())
		}
	}
	return call
}
