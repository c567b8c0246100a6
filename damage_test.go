package qwoac_test

import (
	"bytes"
	"flag"
	"fmt"
	"iter"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/circuit/device"
	"qwoac/internal/fixture"
	"qwoac/synth"
	"qwoac/verify"
)

var mutants = flag.Int("mutants", 2, "damaged files of each kind, for each stage of each circuit")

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

// unlessShort returns the sizes, or in a short run only the first.
func unlessShort(sizes ...int) []int {
	if testing.Short() {
		return sizes[:1]
	}
	return sizes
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
			if testing.Short() && test.n > 3 && test.options.Target == "cx" {
				t.Skip("slow")
			}
			t.Parallel()
			spec := qwoac.DefaultSpec(fixture.Mixed(test.n, test.vehicles, 1), 1)
			text, count := emit(t, spec, test.options), *mutants
			if routed {
				count = (count + 1) / 2
			}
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
			checkDamage(t, spec, damaged(text, count), o)
		})
	}
}

// checkDamage requires every file that differs to fail. Where the whole state is checked, every
// other file must pass.
func checkDamage(t *testing.T, spec ansatz.Spec, files iter.Seq2[string, string], o oracle) {
	_, whole := o.(stateOracle)
	var total, wrong int
	for what, text := range files {
		differs := o.differs(t, text)
		if total++; differs {
			wrong++
		}
		for _, text := range []string{text, withoutComments(text)} {
			ok := judge(t, text, spec, verify.Auto).OK
			if ok && differs || !ok && !differs && whole {
				t.Errorf("%s: differs is %v, and ok is %v", what, differs, ok)
			}
		}
		if whole && differs && judge(t, text, spec, verify.Blocks).OK {
			t.Errorf("%s: passes block by block", what)
		}
	}
	if t.Logf("%d of %d damaged files differ", wrong, total); 2*wrong < total || total == 0 {
		t.Error("too little of the damage matters")
	}
}

// The file is built for an instance with one distance changed, so every gate of it is in order.
func TestOneWrongDistanceFails(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, n := range unlessShort(3, 12, 40) {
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
	if testing.Short() {
		t.Skip("slow")
	}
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
	for _, n := range unlessShort(3, 9) {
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
