package qwoac_test

import (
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
	"qwoac/qasm"
	"qwoac/synth"
	"qwoac/verify"
)

// damages change one line of a file, or return it as it is if they do not apply to it.
var damages = []struct {
	name    string
	pattern *regexp.Regexp
	change  string
}{
	{"dropped", regexp.MustCompile(`^\s*(c?[xz]|ccx|cnot|ecr|h|sx|v|r[xyz]|rzz|RZZ|zz|prx|gpi2?|margolus|partial_swap)[ (].*;$`), ""},
	{"turned round", regexp.MustCompile(`^(\s*(?:cx|cnot|ecr)) ([^,]+), ([^,]+);$`), "$1 $3, $2;"},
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

// mutant is a file with one line changed.
type mutant struct {
	text, damage, where string
	section             string // its first line
}

func (m mutant) inWalk() bool {
	walks := []string{ansatz.StageTransposition, ansatz.StageHamming, ansatz.StageComplete}
	return slices.ContainsFunc(walks, func(name string) bool { return strings.Contains(m.section, name) })
}

func damaged(text string, count int) iter.Seq[mutant] {
	return func(yield func(mutant) bool) {
		rng, lines := rand.New(rand.NewPCG(uint64(len(withoutComments(text))), 0)), strings.Split(text, "\n")
		for _, section := range sections(lines) {
			for _, damage := range damages {
				fit := slices.DeleteFunc(slices.Clone(section), func(i int) bool { return !damage.pattern.MatchString(lines[i]) })
				for _, pick := range rng.Perm(len(fit))[:min(count, len(fit))] {
					changed, i := slices.Clone(lines), fit[pick]
					changed[i] = damage.pattern.ReplaceAllString(lines[i], damage.change)
					if !yield(mutant{strings.Join(changed, "\n"), damage.name, fmt.Sprintf("line %d, %q", i+1, lines[i]), lines[section[0]]}) {
						return
					}
				}
			}
		}
	}
}

// subject is a circuit to damage.
type subject struct {
	n, vehicles int
	walk        ansatz.Walk
	options     qwoac.Options
	variant
}

func (s subject) String() string {
	return fmt.Sprintf("n=%d,%s,%s,%s%d,routed=%v,%v", s.n, s.options.Target, s.options.Phase, s.walk.Method, s.walk.Order, s.options.Device != nil, s.variant)
}

func (s subject) spec() ansatz.Spec {
	spec := s.variant.spec(s.n, s.vehicles)
	spec.Walk, spec.Layers[0].Time = s.walk, min(spec.Layers[0].Time, 0.5)
	return spec
}

// subjects has every target small, with the walks and separators in turn, and then some that are
// too wide for the whole state.
func subjects(t *testing.T) (all []subject) {
	grid, err := device.Shape("grid:13x13")
	if err != nil {
		t.Fatal(err)
	}
	walks := []ansatz.Walk{ansatz.DefaultWalk(), {Method: ansatz.Trotter, Steps: 1, Order: 2}, {Method: ansatz.Qubitized, Error: 0.1}}
	phases := []synth.PhaseMethod{synth.Direct, synth.Tables, synth.Sorted}
	for i, target := range qasm.TargetNames() {
		vehicles := 2 - i%3/2 // a qubitized walk has qubits enough
		all = append(all, subject{3, vehicles, walks[i%3], qwoac.Options{Target: target, Phase: phases[(i+i/3)%3]}, variant{}})
	}
	if testing.Short() {
		return all[:3]
	}
	return append(all,
		subject{9, 3, walks[0], qwoac.Options{Target: "qasm3", Phase: synth.Sorted}, variant{}},
		subject{9, 2, walks[1], qwoac.Options{Target: "cx", Phase: synth.Tables}, variant{}},
		subject{7, 3, walks[0], qwoac.Options{Target: "quantinuum", Phase: synth.Tables}, variant{}},
		subject{8, 2, walks[0], qwoac.Options{Target: "cx", Device: grid}, variant{}},
		subject{3, 2, walks[0], qwoac.Options{Target: "qasm3", Phase: synth.Sorted}, byRuns},
		subject{3, 2, walks[0], qwoac.Options{Target: "ibm", Phase: synth.Tables}, indexed},
		subject{3, 3, walks[0], qwoac.Options{Target: "qasm3", Phase: synth.Direct}, indexedOnEqual},
		subject{6, 3, walks[0], qwoac.Options{Target: "qasm3", Phase: synth.Sorted}, indexedOnEqual},
	)
}

func TestDamagedFilesNeverPass(t *testing.T) {
	t.Parallel()
	for _, s := range subjects(t) {
		t.Run(s.String(), func(t *testing.T) {
			t.Parallel()
			spec := s.spec()
			text := emit(t, spec, s.options)
			var o oracle
			if s.n == 3 {
				o = stateOracle{finalState(t, text)}
			} else {
				o = newPathOracle(t, text)
			}
			if !judge(t, text, spec, verify.Auto).OK || s.options.Device == nil && !judge(t, withoutComments(text), spec, verify.Auto).OK {
				t.Fatal("the undamaged file does not pass")
			}
			var total, wrong, failed int
			for m := range damaged(text, (*mutants+1)/2) {
				total++
				if differs, verdict := checkDamage(t, spec, text, m, o); differs {
					if wrong++; verdict == verify.Failed {
						failed++
					}
				}
			}
			if t.Logf("%d of %d damaged files differ, and %d are shown to", wrong, total, failed); 2*wrong < total || 2*failed < wrong || total == 0 {
				t.Error("too little of the damage matters, or is found")
			}
		})
	}
}

// checkDamage holds the verdicts on a file, with its comments kept, stripped and falsified, against
// the oracle. It returns the first.
func checkDamage(t *testing.T, spec ansatz.Spec, original string, m mutant, o oracle) (differs bool, verdict verify.Verdict) {
	differs = o.differs(t, m.text)
	state, whole := o.(stateOracle)
	qubitized := spec.Walk.Method == ansatz.Qubitized
	// The angles of a qubitized walk are free within its error.
	excused := qubitized && m.damage == "angle" && m.inWalk()
	var stripped verify.Options
	if !whole || qubitized { // nothing else could pass such a file
		stripped.Original = opener(original)
	}
	reports := []*verify.Report{
		judgeAlone(t, m.text, spec, verify.Auto), judgeWith(t, withoutComments(m.text), spec, stripped),
		judgeAlone(t, falsified(m.text, rand.New(rand.NewPCG(uint64(len(m.text)), 1))), spec, verify.Blocks),
	}
	if whole {
		reports = append(reports, judgeAlone(t, m.text, spec, verify.Blocks))
	}
	for i, report := range reports {
		switch {
		case report.OK && report.PhasesDiffer && (whole && state.shotsDiffer(t, m.text) || !whole && !m.inWalk()) && !excused,
			report.OK && !report.PhasesDiffer && differs && !excused,
			!report.OK && !differs && whole && !qubitized && i < 2:
			t.Errorf("%s, %s: differs is %v, and check %d says\n%v", m.where, m.damage, differs, i, report)
		}
	}
	return differs && !excused, reports[0].Verdict
}
