package qwoac_test

import (
	"bytes"
	"flag"
	"fmt"
	"iter"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/circuit/device"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/internal/unitary"
	"qwoac/qasm"
	"qwoac/sim/sparse"
	"qwoac/synth"
	"qwoac/verify"
)

var mutants = flag.Int("mutants", 3, "damaged files of each kind, for each stage of each circuit")

// emit returns the text of a circuit, unchecked.
func emit(t testing.TB, spec ansatz.Spec, options qwoac.Options) string {
	t.Helper()
	program, err := qwoac.Compile(t.Context(), spec, options)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if _, err := program.Write(t.Context(), &text, qwoac.WriteOptions{NoVerify: true}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func judge(t testing.TB, text string, spec ansatz.Spec, method verify.Method) *verify.Report {
	t.Helper()
	report, err := qwoac.Verify(t.Context(), strings.NewReader(text), "file", spec, verify.Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

var comment = regexp.MustCompile(`//.*`)

func withoutComments(text string) string { return comment.ReplaceAllString(text, "") }

// damages change one line of a file, or return it as it is if they do not apply to it.
var damages = []struct {
	name    string
	pattern *regexp.Regexp
	change  string
}{
	{"dropped", regexp.MustCompile(`^\s*(c?[xz]|ccx|h|sx|r[xyz]|margolus)[ (].*;$`), ""},
	{"turned round", regexp.MustCompile(`^(\s*cx) ([^,]+), ([^,]+);$`), "$1 $3, $2;"},
	{"angle", regexp.MustCompile(`^(\s*\w+\()(.*\) [^{]*;)$`), "${1}0.00001+$2"},
}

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

// stateOracle compares final states, straight from the gates' matrices.
type stateOracle struct{ want unitary.State }

func finalState(t *testing.T, text string) unitary.State {
	calls, _ := readCalls(t, text)
	state := unitary.State{0: 1}
	for _, c := range calls {
		state = state.Apply(c.gates)
	}
	return state
}

func (o stateOracle) differs(t *testing.T, damaged string) bool {
	return finalState(t, damaged).Distance(o.want) > 1e-9
}

// pathOracle is for circuits too wide for that. It finds basis states that reach each call, by
// measuring after every one, and compares the first damaged call with the original on those. The
// phase separator counts as one call.
type pathOracle struct {
	width  int
	calls  []call
	inputs [][]uint64 // by call
}

var paths = 512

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

// sections returns the lines of the gate definitions and of each stage, so that the longest does
// not take all the damage.
func sections(lines []string) (all [][]int) {
	for i, line := range lines {
		if len(all) == 0 || strings.HasPrefix(line, "// stage") {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], i)
	}
	return all
}

// damaged yields copies of a file, each with one line changed.
func damaged(text string, count int) iter.Seq2[string, string] {
	return func(yield func(what, text string) bool) {
		rng, lines := rand.New(rand.NewPCG(uint64(len(text)), 0)), strings.Split(text, "\n")
		for _, section := range sections(lines) {
			for _, damage := range damages {
				fit := slices.DeleteFunc(slices.Clone(section), func(i int) bool { return !damage.pattern.MatchString(lines[i]) })
				for _, pick := range rng.Perm(len(fit))[:min(count, len(fit))] {
					changed, i := slices.Clone(lines), fit[pick]
					changed[i] = damage.pattern.ReplaceAllString(lines[i], damage.change)
					if !yield(fmt.Sprintf("line %d, %q, %s", i+1, lines[i], damage.name), strings.Join(changed, "\n")) {
						return
					}
				}
			}
		}
	}
}

func TestDamagedFilesFail(t *testing.T) {
	grid, err := device.Shape("grid:13x13")
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		n, vehicles int
		options     qwoac.Options
	}{
		{3, 2, qwoac.Options{Target: "qasm3"}},
		{3, 2, qwoac.Options{Target: "cx"}},
		{12, 3, qwoac.Options{Target: "qasm3", Phase: synth.Sorted}},
		{12, 3, qwoac.Options{Target: "cx", Phase: synth.Sorted}},
		{8, 3, qwoac.Options{Target: "cx", Device: grid}},
	} {
		routed := test.options.Device != nil
		t.Run(fmt.Sprintf("n=%d,%s,routed=%v", test.n, test.options.Target, routed), func(t *testing.T) {
			t.Parallel()
			spec := qwoac.DefaultSpec(fixture.Mixed(test.n, test.vehicles, 1), 1)
			text, count := emit(t, spec, test.options), *mutants
			if testing.Short() {
				count = 1
			}
			var o oracle
			if test.n == 3 {
				o = stateOracle{finalState(t, text)}
			} else {
				o = newPathOracle(t, text)
			}
			if !judge(t, text, spec, verify.Auto).OK || !routed && !judge(t, withoutComments(text), spec, verify.Auto).OK {
				t.Fatal("the undamaged file fails")
			}
			var total, wrong int
			for what, text := range damaged(text, count) {
				differs := o.differs(t, text)
				if total++; differs {
					wrong++
				}
				for _, text := range []string{text, withoutComments(text)} {
					ok := judge(t, text, spec, verify.Auto).OK
					if ok && differs || !ok && !differs && test.n == 3 {
						t.Errorf("%s: differs is %v, and ok is %v", what, differs, ok)
					}
				}
				if test.n == 3 && differs && judge(t, text, spec, verify.Blocks).OK {
					t.Errorf("%s: passes block by block", what)
				}
			}
			if t.Logf("%d of %d damaged files differ", wrong, total); 2*wrong < total || total == 0 {
				t.Error("too little of the damage matters")
			}
		})
	}
}

// The file is built for an instance with one distance changed, so every gate of it is in order.
func TestOneWrongDistanceFails(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, n := range []int{3, 12, 40} {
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
			if report.OK || judge(t, withoutComments(text), spec, verify.Auto).OK {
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
		if judge(t, emit(t, other, qwoac.Options{}), spec, verify.Auto).OK {
			t.Errorf("a circuit for another %s passes", name)
		}
	}
}

func TestExchangedMeasurementsFail(t *testing.T) {
	for _, n := range []int{3, 12} {
		spec := qwoac.DefaultSpec(fixture.Mixed(n, 2, 1), 1)
		text := strings.NewReplacer("c[0] =", "c[2] =", "c[2] =", "c[0] =").Replace(emit(t, spec, qwoac.Options{}))
		if judge(t, text, spec, verify.Auto).OK {
			t.Errorf("n = %d passes", n)
		}
	}
}

func TestQubitizedWalkIsHeldToItsError(t *testing.T) {
	for _, n := range []int{3, 9} {
		spec := qwoac.DefaultSpec(fixture.Mixed(n, 1, 1), 1)
		spec.Walk = ansatz.Walk{Method: ansatz.Qubitized, Error: 1e-2}
		text := emit(t, spec, qwoac.Options{Target: "cx"})
		strict := spec
		strict.Walk.Error = 1e-6
		for _, text := range []string{text, withoutComments(text)} {
			if report := judge(t, text, spec, verify.Auto); !report.OK {
				t.Errorf("n = %d:\n%v", n, report)
			}
			if judge(t, text, strict, verify.Auto).OK {
				t.Errorf("n = %d: a walk to 1e-2 passes for one to 1e-6", n)
			}
		}
	}
}

// The angles of a qubitized walk give its error, which the whole state must bear out.
func TestQubitizedErrorAgreesWithTheWholeState(t *testing.T) {
	spec := qwoac.DefaultSpec(fixture.Mixed(4, 1, 1), 1)
	spec.Only, spec.Walk = ansatz.MixerOnly, ansatz.Walk{Method: ansatz.Qubitized, Error: 1e-2}
	text := emit(t, spec, qwoac.Options{})
	measured := judge(t, text, spec, verify.Sparse).Checks[0].Deviation
	var predicted float64
	for _, check := range judge(t, text, spec, verify.Blocks).Checks {
		predicted = max(predicted, check.Deviation)
	}
	if measured > predicted+1e-9 || measured < predicted/10 {
		t.Errorf("the whole state is off by %g, and the angles say at most %g", measured, predicted)
	}
}

// randomCase draws an instance and settings, leaning towards the edges.
func randomCase(rng *rand.Rand) (ansatz.Spec, qwoac.Options) {
	pick := func(values ...int) int { return values[rng.IntN(len(values))] }
	n, vehicles := pick(1, 2, 3, 3, 4, 4, 5, 8, 10, 11, 16, 17), pick(1, 2, 2, 3, 4, 5, 7)
	if n == 4 || n == 5 { // so that the whole state is quick
		vehicles = min(vehicles, 7-n)
	}
	in := []func(int, int, uint64) *cvrp.Instance{fixture.Mixed, fixture.Plain}[pick(0, 1)](n, vehicles, rng.Uint64())
	factor := cvrp.Load(pick(1, 1, 10, 0))
	for u := 1; u <= n; u++ {
		in.Demand[u] *= factor * cvrp.Load(pick(1, 1, 1, 1, 0, 7))
	}
	for k := range in.Fleet {
		capacity := in.Fleet[k].Capacity * max(1, factor)
		in.Fleet[k].Capacity = []cvrp.Load{capacity, capacity + 3, cvrp.Unlimited, 1}[pick(0, 0, 0, 1, 2, 3)]
	}
	spec := qwoac.DefaultSpec(in, pick(1, 1, 2))
	spec.Problem.Penalty *= float64(pick(1, 1, 1, 1, 0, 1000))
	for l := range spec.Layers {
		spec.Layers[l].Gamma *= []float64{1, -50, 1e-6, 0}[pick(0, 0, 0, 0, 1, 2, 3)]
		spec.Layers[l].Time *= []float64{1, -9, 1e-6, 0}[pick(0, 0, 0, 0, 1, 2, 3)]
	}
	spec.Walk.Steps, spec.Walk.Order = pick(1, 1, 2), pick(1, 2)
	spec.Only = []ansatz.Part{ansatz.Whole, ansatz.PrepOnly, ansatz.PhaseOnly, ansatz.MixerOnly}[pick(0, 0, 0, 0, 1, 2, 3)]
	targets := qasm.TargetNames()
	options := qwoac.Options{Target: targets[pick(0, 1, rng.IntN(len(targets)))], Phase: []synth.PhaseMethod{synth.Auto, synth.Sorted, synth.Tables}[pick(0, 1, 2)]}
	options.Parametric = slices.Index(targets, options.Target) < 2 && pick(0, 0, 1) == 1
	if (n <= 3 || n == 10) && !options.Parametric && pick(0, 0, 0, 0, 0, 0, 0, 1) == 1 {
		spec.Walk = ansatz.Walk{Method: ansatz.Qubitized, Error: math.Pow(10, -float64(pick(1, 2, 3)))}
		for l := range spec.Layers {
			spec.Layers[l].Time = math.Mod(spec.Layers[l].Time, 2) // long walks are slow to solve for
		}
	}
	return spec, options
}

func TestRandomCircuitsPass(t *testing.T) {
	count := 25 * *mutants
	if testing.Short() {
		count = 12
	}
	for seed := range count {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			spec, options := randomCase(rand.New(rand.NewPCG(uint64(seed), 1)))
			t.Logf("%s, %+v, %+v, only %q, %+v", spec.Problem.Instance.Name, spec.Layers, spec.Walk, spec.Only, options)
			text := emit(t, spec, options)
			for i, report := range []*verify.Report{
				judge(t, text, spec, verify.Auto), judge(t, text, spec, verify.Blocks), judge(t, withoutComments(text), spec, verify.Auto),
			} {
				if !report.OK {
					t.Errorf("check %d:\n%v", i, report)
				}
			}
		})
	}
}
