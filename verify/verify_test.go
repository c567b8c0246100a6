package verify

import (
	"context"
	"encoding/json"
	"errors"
	"iter"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/fixture"
)

var methods = []Method{Auto, Dense, Sparse, Blocks}

// script is a stream written out by hand.
type script struct {
	declared circuit.Declarations
	chunks   []circuit.Chunk
	measured []circuit.Qubit
	err      error // after the last chunk
}

func (s *script) Declarations() circuit.Declarations { return s.declared }
func (s *script) Measured() []circuit.Qubit          { return s.measured }

func (s *script) Chunks() iter.Seq2[circuit.Chunk, error] {
	return func(yield func(circuit.Chunk, error) bool) {
		for _, chunk := range s.chunks {
			if !yield(chunk, nil) {
				return
			}
		}
		if s.err != nil {
			yield(circuit.Chunk{}, s.err)
		}
	}
}

func (s *script) open() (circuit.Stream, error) { return s, nil }

func (s *script) gates(block string) *[]circuit.Gate {
	return &s.chunks[slices.IndexFunc(s.chunks, func(c circuit.Chunk) bool { return c.Block == block })].Gates
}

func (s *script) add(block string, gates ...circuit.Gate) {
	*s.gates(block) = append(*s.gates(block), gates...)
}

func (s *script) forgetMarks() {
	for i, chunk := range s.chunks {
		s.chunks[i] = circuit.Chunk{Gates: chunk.Gates}
	}
}

func (s *script) check(t *testing.T, spec ansatz.Spec, method Method) *Report {
	t.Helper()
	report, err := Check(t.Context(), s.open, spec, Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(report); err != nil || report.OK != (report.Err() == nil) || report.OK != (report.Verdict == Passed) {
		t.Fatalf("%v:\n%v", err, report)
	}
	return report
}

func pairSpec() ansatz.Spec {
	return ansatz.Spec{
		Problem: ansatz.Problem{Instance: fixture.Mixed(2, 2, 1), Penalty: 20},
		Layers:  []ansatz.Layer{{Gamma: -0.02, Time: 0.9}}, Walk: ansatz.DefaultWalk(),
	}
}

// pairCircuit is the algorithm for two customers and two vehicles, with a spare qubit. Qubit 0 is
// the first customer, qubit 1 its opposite, and qubits 2 and 3 the vehicles.
func pairCircuit(spec ansatz.Spec, gamma, time circuit.Angle) *script {
	var phase []circuit.Gate
	free := []circuit.Qubit{0, 2, 3}
	for subset := uint(1); subset < 8; subset++ { // the Walsh series of the cost
		var weight float64
		for x := range 8 {
			cost := spec.Problem.Cost(ansatz.State{Perm: []int{x & 1, 1 - x&1}, Assign: []int{x >> 1 & 1, x >> 2}})
			weight += cost / 8 * float64(1-bits.OnesCount(subset&uint(x))%2*2)
		}
		var parity []circuit.Gate
		top := free[bits.Len(subset)-1]
		for i, q := range free {
			if subset>>i&1 == 1 && q != top {
				parity = append(parity, circuit.CX.On(q, top))
			}
		}
		phase = slices.Concat(phase, parity, []circuit.Gate{circuit.RZ.By(gamma.Scale(2*weight), top)}, parity)
	}
	call := func(name string, gates ...circuit.Gate) circuit.Chunk {
		return circuit.Chunk{Block: name, Gates: gates}
	}
	prep := []circuit.Chunk{
		{Stage: ansatz.StagePrep}, call("orders", circuit.H.On(0), circuit.X.On(1), circuit.CX.On(0, 1)),
		call("first", circuit.H.On(2)), call("second", circuit.H.On(3)),
	}
	separator := []circuit.Chunk{{Stage: ansatz.StagePhase, Layer: 1}, call("costs", phase...)}
	mixer := []circuit.Chunk{
		{Stage: ansatz.StageTransposition, Layer: 1},
		call("swap", circuit.CX.On(0, 1), circuit.RX.By(time.Scale(2), 0), circuit.CX.On(0, 1)),
		{Stage: ansatz.StageHamming, Layer: 1},
		call("change", circuit.RX.By(time, 2)), call("last", circuit.RX.By(time, 3)),
	}
	return &script{
		declared: circuit.Declarations{Width: 5}, measured: []circuit.Qubit{0, 1, 2, 3},
		chunks: map[ansatz.Part][]circuit.Chunk{
			ansatz.Whole: slices.Concat(prep, separator, mixer), ansatz.PrepOnly: prep, ansatz.PhaseOnly: separator, ansatz.MixerOnly: mixer,
		}[spec.Only],
	}
}

func boundPair(spec ansatz.Spec) *script {
	return pairCircuit(spec, circuit.Radians(spec.Layers[0].Gamma), circuit.Radians(spec.Layers[0].Time))
}

func TestRightCircuitsPass(t *testing.T) {
	for _, only := range []ansatz.Part{ansatz.Whole, ansatz.PrepOnly, ansatz.PhaseOnly, ansatz.MixerOnly} {
		for _, method := range methods {
			spec := pairSpec()
			spec.Only = only
			s := boundPair(spec)
			report := s.check(t, spec, method)
			if !report.OK || report.Method == Auto || method != Auto && report.Method != method {
				t.Errorf("%q by %s:\n%v", only, method, report)
			}
			// Two customers have one swap, so the product formula is exact.
			walks := method != Blocks && (only == ansatz.Whole || only == ansatz.MixerOnly)
			if f := report.TrotterFidelity; walks != (f != nil) || walks && !(math.Abs(*f-1) <= 1e-12) {
				t.Errorf("%q by %s: fidelity %v", only, method, f)
			}
			want := map[bool]Verdict{true: Unchecked, false: Passed}[method == Blocks]
			if s.forgetMarks(); s.check(t, spec, method).Verdict != want {
				t.Errorf("%q by %s is not %s without marks", only, method, want)
			}
		}
	}
}

func TestWrongCircuitsFail(t *testing.T) {
	tiny := circuit.Radians(1e-7)
	for blamed, damage := range map[string]func(*script){
		"prep: the permutations":          func(s *script) { s.add("orders", circuit.RY.By(tiny, 1)) },
		"prep: the vehicle at position 1": func(s *script) { s.add("second", circuit.RZ.By(tiny, 3)) },
		"phase of layer 1":                func(s *script) { s.add("costs", circuit.CP.By(tiny, 0, 3)) },
		"qubit 4 does not come back":      func(s *script) { s.add("costs", circuit.CCX.On(2, 3, 4)) },
		"partial swap":                    func(s *script) { s.add("swap", circuit.CP.By(tiny, 0, 2)) },
		"vehicle at position 0 (change)":  func(s *script) { s.add("change", circuit.RX.By(tiny, 4)) },
		"vehicle at position 1":           func(s *script) { *s.gates("last") = nil },
		"the end of the algorithm": func(s *script) {
			s.chunks = append(s.chunks, circuit.Chunk{Block: "extra", Gates: []circuit.Gate{circuit.H.On(0)}})
		},
		"bit 2 reads the wrong qubit": func(s *script) { s.measured = []circuit.Qubit{0, 1, 4, 3} },
		"qubit 3 twice":               func(s *script) { s.measured[2] = 3 },
		"3 measurements":              func(s *script) { s.measured = s.measured[:3] },
		"got theta":                   func(s *script) { s.declared.Symbols = []string{"theta"} },
	} {
		for _, method := range methods {
			spec := pairSpec()
			s := boundPair(spec)
			damage(s)
			report := s.check(t, spec, method)
			if report.Verdict != Failed || (method == Auto || method == Blocks) && !strings.Contains(report.String(), blamed) {
				t.Errorf("%s, by %s:\n%v", blamed, method, report)
			}
			if s.forgetMarks(); s.check(t, spec, method).OK {
				t.Errorf("%s, by %s: passes without marks", blamed, method)
			}
		}
	}
}

// Doing nothing keeps the uniform state as a walk does, and keeps 0 as a phase separator does.
func TestStagesAloneAreCheckedAsOperators(t *testing.T) {
	for _, only := range []ansatz.Part{ansatz.PhaseOnly, ansatz.MixerOnly} {
		for _, method := range methods {
			spec := pairSpec()
			spec.Only = only
			s := boundPair(spec)
			if s.chunks = nil; s.check(t, spec, method).OK {
				t.Errorf("no gates pass as %s, by %s", only, method)
			}
		}
	}
}

func TestFreeAnglesTakeValuesOfTheirOwn(t *testing.T) {
	spec := pairSpec()
	spec.Layers[0] = ansatz.Layer{} // at which any coefficient would do
	for _, method := range methods {
		for _, scales := range [][2]float64{{1, 1}, {1.001, 1}, {1, -1}} {
			s := pairCircuit(spec, circuit.Symbol(2).Times(scales[0]), circuit.Symbol(1).Times(scales[1]))
			s.declared.Symbols = []string{"time_01", "gamma_01"}
			if report := s.check(t, spec, method); report.OK != (scales == [2]float64{1, 1}) {
				t.Errorf("scales %v by %s:\n%v", scales, method, report)
			}
		}
	}
}

func TestWrongMarksDoNotFailARightCircuit(t *testing.T) {
	spec := pairSpec()
	s := boundPair(spec)
	costs := s.gates("costs")
	*s.gates("swap") = slices.Concat((*costs)[5:], *s.gates("swap"))
	*costs = (*costs)[:5]
	if report := s.check(t, spec, Blocks); report.Verdict != Unchecked || !errors.Is(report.Err(), ErrNeedsOriginal) {
		t.Error(report)
	}
	report, err := Check(t.Context(), s.open, spec, Options{Method: Blocks, Original: boundPair(spec).open})
	if err != nil || report.Verdict != Passed || report.Method != Original {
		t.Error(report, err)
	}
}

func TestPhasesBeforeTheMeasurements(t *testing.T) {
	turn := circuit.Radians(0.3)
	for name, test := range map[string]struct {
		change func(*script)
		free   bool
	}{
		"after the last walk":   {func(s *script) { s.add("last", circuit.CP.By(turn, 0, 3)) }, true},
		"after the last swap":   {func(s *script) { s.add("swap", circuit.RZ.By(turn, 1)) }, true},
		"before a Hamming walk": {func(s *script) { s.add("swap", circuit.RZ.By(turn, 2)) }, false},
		"before a swap":         {func(s *script) { s.add("costs", circuit.RZ.By(turn, 0)) }, false},
	} {
		for _, only := range []ansatz.Part{ansatz.Whole, ansatz.MixerOnly} {
			if only == ansatz.MixerOnly && !test.free {
				continue
			}
			spec := pairSpec()
			spec.Only = only
			s := boundPair(spec)
			test.change(s)
			for _, options := range []Options{
				{Method: Dense}, {Method: Blocks}, {Original: boundPair(spec).open},
				{Method: Dense, Strict: true}, {Method: Blocks, Strict: true}, {Original: boundPair(spec).open, Strict: true},
			} {
				report, err := Check(t.Context(), s.open, spec, options)
				passes := test.free && only == ansatz.Whole && !options.Strict
				if err != nil || report.Verdict == Unchecked || report.OK != passes || report.PhasesDiffer != passes {
					t.Errorf("%s, only %q, %+v: %v\n%v", name, only, options, err, report)
				}
			}
		}
	}
}

func TestADeviationThatIsNotANumberFails(t *testing.T) {
	result := Result{Bound: 1}
	if err := result.fail(&Failure{deviation: math.NaN()}); err != nil || result.Deviation != farthest || finite(math.NaN()) <= widestBound {
		t.Errorf("%+v, %v", result, err)
	}
}

// route ends every call with a swap of two qubits, and says so in the next layout.
func (s *script) route() {
	layout := []circuit.Qubit{3, 0, 4, 1, 2}
	for i := range s.chunks {
		chunk := &s.chunks[i]
		if chunk.Block == "" {
			continue
		}
		chunk.Layout = slices.Clone(layout)
		for j, g := range chunk.Gates {
			chunk.Gates[j] = g.Placed(layout, circuit.Angle{})
		}
		a, b := &layout[i%5], &layout[(i+2)%5]
		chunk.Gates = append(chunk.Gates, circuit.CX.On(*a, *b), circuit.CX.On(*b, *a), circuit.CX.On(*a, *b))
		*a, *b = *b, *a
	}
	s.declared.Physical, s.measured = true, layout[:4]
}

func TestRoutedCircuits(t *testing.T) {
	for _, only := range []ansatz.Part{ansatz.Whole, ansatz.MixerOnly} {
		spec := pairSpec()
		spec.Only = only
		for _, method := range methods {
			s := boundPair(spec)
			if s.route(); !s.check(t, spec, method).OK {
				t.Errorf("%q by %s:\n%v", only, method, s.check(t, spec, method))
			}
			swap := s.gates("swap")
			if *swap = (*swap)[:3]; s.check(t, spec, method).OK {
				t.Errorf("%q by %s: a layout passes for the swap that it claims", only, method)
			}
			s = boundPair(spec)
			s.route()
			s.forgetMarks()
			report := s.check(t, spec, method)
			if canFollow := only == ansatz.Whole && method != Blocks; report.OK != canFollow || !canFollow && report.Verdict != Unchecked {
				t.Errorf("%q by %s with no layouts:\n%v", only, method, report)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	spec, torn := pairSpec(), errors.New("torn")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range methods {
		s, options := boundPair(spec), Options{Method: method}
		if _, err := Check(cancelled, s.open, spec, options); !errors.Is(err, context.Canceled) {
			t.Errorf("%s when cancelled: %v", method, err)
		}
		s.err = torn
		if _, err := Check(t.Context(), s.open, spec, options); !errors.Is(err, torn) {
			t.Errorf("%s on a torn stream: %v", method, err)
		}
		for _, g := range []circuit.Gate{circuit.X.On(5), circuit.CX.On(1, 1), circuit.RZ.By(circuit.Radians(math.NaN()), 0)} {
			s = boundPair(spec)
			s.add("last", g)
			if report, err := Check(t.Context(), s.open, spec, options); err == nil {
				t.Errorf("%s on %v:\n%v", method, g, report)
			}
		}
	}
	if _, err := Check(t.Context(), boundPair(spec).open, spec, Options{Method: "guess"}); err == nil {
		t.Error("an unknown method is accepted")
	}
	spec.Problem.Instance = fixture.Mixed(30, 2, 1)
	if _, err := Check(t.Context(), boundPair(pairSpec()).open, spec, Options{Method: Sparse}); err == nil {
		t.Error("30! states are not refused")
	}
	if report := boundPair(pairSpec()).check(t, spec, Auto); report.OK {
		t.Error("five qubits pass for 30 customers")
	}
}
