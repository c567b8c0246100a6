package qwoac_test

import (
	"cmp"
	"maps"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/unitary"
	"qwoac/qasm"
	"qwoac/sim/dense"
	"qwoac/sim/sparse"
)

// call is a chunk that is kept, with the stage it lies in.
type call struct {
	stage string
	line  int
	gates []circuit.Gate
}

func readCalls(t testing.TB, text string) (calls []call, width int) {
	t.Helper()
	reader, err := qasm.NewReader(strings.NewReader(text), "file")
	if err != nil {
		t.Fatal(err)
	}
	for chunk, err := range reader.Chunks() {
		if err != nil {
			t.Fatal(err)
		}
		if chunk.Stage != "" {
			calls = append(calls, call{stage: chunk.Stage, line: chunk.Line})
		} else if last := calls[len(calls)-1]; chunk.Block != "" && chunk.Block != "gates" && last.stage != ansatz.StagePhase {
			calls = append(calls, call{stage: last.stage, line: chunk.Line})
		}
		calls[len(calls)-1].gates = append(calls[len(calls)-1].gates, chunk.Gates...)
	}
	return calls, reader.Declarations().Width
}

// oracle decides whether a damaged file still does what the original does. It compares the two
// with each other, and knows nothing of the algorithm or of how verify goes about its job.
type oracle interface {
	differs(t *testing.T, damaged string) bool
}

// stateOracle compares final states.
type stateOracle struct{ want unitary.State }

func finalState(t *testing.T, text string) unitary.State {
	calls, width := readCalls(t, text)
	vector, err := dense.New(width)
	for _, c := range calls {
		err = cmp.Or(err, vector.Apply(t.Context(), c.gates, nil))
	}
	if err != nil {
		t.Fatal(err)
	}
	return maps.Collect(vector.Above(1e-14))
}

func (o stateOracle) differs(t *testing.T, damaged string) bool {
	return !(finalState(t, damaged).Distance(o.want) <= 1e-9)
}

// shotsDiffer is differs with the phases left out.
func (o stateOracle) shotsDiffer(t *testing.T, damaged string) bool {
	sizes := func(state unitary.State) unitary.State {
		state = maps.Clone(state)
		for basis, amplitude := range state {
			state[basis] = complex(cmplx.Abs(amplitude), 0)
		}
		return state
	}
	return !(sizes(finalState(t, damaged)).Distance(sizes(o.want)) <= 1e-9)
}

// pathOracle is for circuits too wide for that. It finds basis states that reach each call, by
// measuring after every one, and compares the first damaged call with the original on those. The
// phase separator counts as one call.
type pathOracle struct {
	width  int
	calls  []call
	inputs [][]uint64 // by call
}

const paths = 512

func newPathOracle(t *testing.T, text string) pathOracle {
	var o pathOracle
	o.calls, o.width = readCalls(t, text)
	rng, stride := rand.New(rand.NewPCG(7, 0)), sparse.Words(o.width)
	states := make([]uint64, paths*stride)
	for _, c := range o.calls {
		o.inputs = append(o.inputs, states)
		next, seen := slices.Clone(states), make([]float64, paths)
		followed := o.run(c.gates, states, func(lane int, basis sparse.Basis, _ complex128) {
			if seen[lane]++; rng.Float64()*seen[lane] < 1 { // any term, however small
				copy(next[lane*stride:], basis)
			}
		})
		if !followed {
			t.Fatalf("cannot follow the call at line %d", c.line)
		}
		states = next
	}
	return o
}

func (o pathOracle) run(gates []circuit.Gate, states []uint64, visit func(int, sparse.Basis, complex128)) bool {
	batch := sparse.NewBatch(o.width)
	batch.MaxEntangled = 9
	batch.Load(states)
	return batch.Apply(gates, nil) == nil && batch.Results(visit) == nil
}

func (o pathOracle) differs(t *testing.T, damaged string) bool {
	calls, _ := readCalls(t, damaged)
	for i, c := range o.calls {
		if i < len(calls) && slices.Equal(c.gates, calls[i].gates) {
			continue
		}
		if len(calls) != len(o.calls) { // a call was dropped
			calls = slices.Insert(calls, i, call{})
		}
		// Undoing the original must give every input back, with one phase.
		var phase complex128
		same, stride := true, sparse.Words(o.width)
		followed := o.run(slices.Concat(calls[i].gates, circuit.Inverse(c.gates)), o.inputs[i], func(lane int, basis sparse.Basis, a complex128) {
			if !slices.Equal(basis, o.inputs[i][lane*stride:][:stride]) {
				a, same = 0, same && cmplx.Abs(a) < 1e-9
			} else if phase == 0 {
				phase = a
			}
			same = same && (a == 0 || cmplx.Abs(a-phase) < 1e-9)
		})
		if !followed || !same {
			return true
		}
	}
	return false
}
