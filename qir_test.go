package qwoac_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/circuit/device"
	"qwoac/internal/fixture"
	"qwoac/synth"
	"qwoac/verify"
)

var (
	qirComment = regexp.MustCompile(`(?m)^;.*`)
	qirGate    = regexp.MustCompile(`^  call void @__quantum__qis__\w+\(double 0x(\w+)`)
)

// falsifiedQIR is falsified for QIR's comments.
func falsifiedQIR(text string, rng *rand.Rand) string {
	return strings.ReplaceAll(falsified(strings.ReplaceAll(text, "\n; ", "\n// "), rng), "\n// ", "\n; ")
}

// damagedQIR returns files with one gate of each stage dropped, or turned a little further.
func damagedQIR(text string, rng *rand.Rand) (texts []string) {
	stages := strings.SplitAfter(text, "\n; stage")
	for s, stage := range stages {
		lines := strings.Split(stage, "\n")
		gates := slices.DeleteFunc(rng.Perm(len(lines)), func(i int) bool { return !qirGate.MatchString(lines[i]) })
		for nth, i := range gates[:min(*mutants, len(gates))] {
			changed, all := slices.Clone(lines), slices.Clone(stages)
			if changed[i] = ""; (s+nth)%2 == 0 {
				hex := qirGate.FindStringSubmatch(lines[i])[1]
				bits, _ := strconv.ParseUint(hex, 16, 64)
				changed[i] = strings.Replace(lines[i], hex, fmt.Sprintf("%016X", math.Float64bits(math.Float64frombits(bits)+1e-5)), 1)
			}
			all[s] = strings.Join(changed, "\n")
			texts = append(texts, strings.Join(all, ""))
		}
	}
	return texts
}

func TestDamagedQIRNeverPasses(t *testing.T) {
	t.Parallel()
	s := subject{3, 2, ansatz.DefaultWalk(), qwoac.Options{Target: "qir", Phase: synth.Sorted}, variant{}}
	spec, rng := s.spec(), rand.New(rand.NewPCG(1, 1))
	text := emit(t, spec, s.options)
	o, wrong := stateOracle{finalState(t, text)}, 0
	damaged := damagedQIR(text, rng)
	for _, text := range damaged {
		differs, shotsDiffer := o.differs(t, text), o.shotsDiffer(t, text)
		if differs {
			wrong++
		}
		for i, report := range []*verify.Report{
			judge(t, text, spec, verify.Auto), judge(t, qirComment.ReplaceAllString(text, ""), spec, verify.Auto),
			judgeAlone(t, text, spec, verify.Blocks), judgeAlone(t, falsifiedQIR(text, rng), spec, verify.Blocks),
		} {
			if report.OK && (shotsDiffer || differs && !report.PhasesDiffer) || !report.OK && !differs && i < 2 {
				t.Errorf("differs is %v, and check %d says\n%v", differs, i, report)
			}
		}
	}
	if wrong == 0 || 2*wrong < len(damaged) {
		t.Errorf("only %d of %d damaged files differ", wrong, len(damaged))
	}

	// Bits 0 and 1 change places if only their labels do.
	if report := judge(t, strings.NewReplacer(`"c[0]`, `"c[1]`, `"c[1]`, `"c[0]`).Replace(text), spec, verify.Auto); report.Verdict != verify.Failed {
		t.Error(report)
	}
}

func TestWideQIRIsCheckedWhateverItsComments(t *testing.T) {
	t.Parallel()
	spec, rng := qwoac.DefaultSpec(fixture.Mixed(9, 2, 1), 1), rand.New(rand.NewPCG(1, 2))
	text := emit(t, spec, qwoac.Options{Target: "qir"})
	if report := judgeAlone(t, text, spec, verify.Blocks); !report.OK {
		t.Error(report)
	}
	if report := judge(t, qirComment.ReplaceAllString(text, ""), spec, verify.Auto); !report.OK {
		t.Error(report)
	}
	for range *mutants {
		if report := judgeAlone(t, falsifiedQIR(text, rng), spec, verify.Blocks); report.Verdict == verify.Failed {
			t.Error(report)
		}
	}
}

func TestFalseCommentsNeverFailRightQIR(t *testing.T) {
	t.Parallel()
	spec, rng := qwoac.DefaultSpec(fixture.Mixed(3, 2, 1), 2), rand.New(rand.NewPCG(1, 3))
	text := emit(t, spec, qwoac.Options{Target: "qir"})
	for range 6 * *mutants {
		if report := judge(t, falsifiedQIR(text, rng), spec, verify.Blocks); !report.OK {
			t.Error(report)
		}
	}
}

func TestRandomCircuitsPassAsQIR(t *testing.T) {
	t.Parallel()
	for seed := range 3 * *mutants {
		spec, options := randomCase(rand.New(rand.NewPCG(uint64(seed), 3)))
		options.Target, options.Parametric = "qir", false
		if report := judgeAlone(t, emit(t, spec, options), spec, verify.Blocks); !report.OK {
			t.Errorf("seed %d:\n%v", seed, report)
		}
	}
}

func TestWhatQIRDoesNotGoWith(t *testing.T) {
	t.Parallel()
	grid, err := device.Shape("grid:5x5")
	if err != nil {
		t.Fatal(err)
	}
	for want, options := range map[string]qwoac.Options{
		"only constant angles":        {Target: "qir", Parametric: true},
		"couple every pair of qubits": {Target: "qir", Device: grid},
	} {
		if _, err := qwoac.Compile(t.Context(), qwoac.DefaultSpec(fixture.Plain(3, 2, 1), 1), options); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestQIRWarnsPastTheQubitsOfHelios(t *testing.T) {
	t.Parallel()
	for customers, fits := range map[int]bool{16: true, 17: false} { // 80 and 102 data qubits
		spec := qwoac.DefaultSpec(fixture.Plain(customers, 2, 1), 1)
		spec.Only = ansatz.MixerOnly
		program, err := qwoac.Compile(t.Context(), spec, qwoac.Options{Target: "qir"})
		if err != nil {
			t.Fatal(err)
		}
		report, err := program.Report(t.Context(), qwoac.DefaultPrecision)
		if err != nil || strings.Contains(fmt.Sprint(report.Warnings), "Helios has 98") == fits {
			t.Errorf("%d customers: %+v, %v", customers, report, err)
		}
	}
}
