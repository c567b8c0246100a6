package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qwoac/internal/fixture"
	"qwoac/verify"
)

func verdictCase(name string) string { return fixture.Path("testdata/verdicts/" + name) }

func saved(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "saved")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func without(pattern, text string) string {
	return regexp.MustCompile(pattern).ReplaceAllString(text, "")
}

// judge verifies a text, and holds the exit status and the words against the verdict.
func judge(t *testing.T, text string, args ...string) (report verify.Report, printed string) {
	t.Helper()
	got := run(t, text, slices.Concat([]string{"verify", "-", "--json"}, args)...)
	if err := json.Unmarshal([]byte(got.stdout), &report); err != nil || report.OK != (got.status == exitOK) || got.status == exitBadInput {
		t.Fatalf("%v: %+v", args, got)
	}
	printed = report.String() + got.stderr
	if report.Verdict == verify.Unchecked && (regexp.MustCompile(`(?i)fail|wrong`).MatchString(printed) || !strings.Contains(printed, "What to do: ")) {
		t.Errorf("an unchecked circuit gets these words:\n%s", printed)
	}
	return report, printed
}

func wantVerdict(t *testing.T, want verify.Verdict, text string, args ...string) (printed string) {
	t.Helper()
	report, printed := judge(t, text, args...)
	if report.Verdict != want {
		t.Errorf("%v: want %s, and got\n%s", args, want, printed)
	}
	return printed
}

func TestAWalksErrorHidesNoWrongDistance(t *testing.T) {
	instance, _ := os.ReadFile(example("oneway.json"))
	other := saved(t, strings.Replace(string(instance), "[0, 20,", "[0, 20.1,", 1))
	compile := func(path string) (header, body string) {
		text := succeed(t, "compile", path, "--customers", "3", "--penalty", "20", "--sigma", "50", "--walk", "qubitized", "--no-verify")
		cut := strings.Index(text, "// bits:")
		return text[:cut], text[cut:]
	}
	header, right := compile(example("oneway.json"))
	_, wrong := compile(other)
	if right == wrong {
		t.Fatal("the distance was not changed")
	}
	wantVerdict(t, verify.Failed, header+wrong, example("oneway.json"))
	wantVerdict(t, verify.Passed, header+without(`// stage.*`, right), example("oneway.json"))
	wantVerdict(t, verify.Unchecked, header+without(`// stage.*`, wrong), example("oneway.json"))
}

func TestPhasesBeyondDoublePrecisionAreNotChecked(t *testing.T) {
	town := example("town.vrp")
	text := succeed(t, "compile", town, "--gamma", "-1e15", "--no-verify")
	printed := wantVerdict(t, verify.Unchecked, without(`(?s)// stage: phase.*?\n\n`, text), town)
	got := run(t, "", "compile", town, "--gamma", "-1e15")
	if !strings.Contains(printed, "double precision") || got.status != exitCheckFailed || got.stdout != "" || strings.Contains(got.stderr, "fail") {
		t.Errorf("%s%+v", printed, got)
	}
}

func TestLargeCostsPassAndPrintInFull(t *testing.T) {
	for _, name := range []string{"large-fixed-cost.json", "large-distances.json"} {
		succeed(t, "compile", verdictCase(name), "--layers", "2")
		succeed(t, "compile", verdictCase(name), "--layers", "2", "--method", "blocks")
		costs := regexp.MustCompile(`expected cost +(\S+) +(\S+)`).FindStringSubmatch(succeed(t, "simulate", verdictCase(name), "--layers", "2"))
		if costs[1] >= costs[2] {
			t.Errorf("%s: %s", name, costs[0])
		}
	}
}

func TestFilesFromOtherToolsPass(t *testing.T) {
	tiny := example("tiny.vrp")
	original := saved(t, succeed(t, "compile", tiny))
	for tool, dropsPhases := range map[string]bool{"qiskit": true, "pytket": true, "cirq": false} {
		text, _ := os.ReadFile(verdictCase("tiny-by-" + tool + ".qasm"))
		for _, args := range [][]string{{tiny}, {tiny, "--original", original}} {
			if printed := wantVerdict(t, verify.Passed, string(text), args...); strings.Contains(printed, "Only phases") != dropsPhases {
				t.Errorf("%s:\n%s", tool, printed)
			}
		}
	}
}

func TestEachFlagOverridesItsOwnSetting(t *testing.T) {
	tiny := example("tiny.vrp")
	for _, flags := range [][]string{
		{"--layers", "2", "--gamma", "-0.3", "--time", "0.7", "--trotter-steps", "2", "--trotter-order", "2", "--beta", "0.4", "--sigma", "30", "--walk", "trotter", "--penalty", "9"},
		{"--walk", "qubitized", "--walk-error", "0.1", "--only", "mixer", "--time", "0.3", "--customers", "2"},
	} {
		text := succeed(t, append([]string{"compile", tiny}, flags...)...)
		for flag := range slices.Chunk(flags, 2) {
			wantVerdict(t, verify.Passed, text, tiny, flag[0], flag[1])
		}
		wantVerdict(t, verify.Failed, text, tiny, "--time", "1.5")
	}
	angles := filepath.Join(t.TempDir(), "angles.json")
	succeed(t, "tune", tiny, "--layers", "3", "--schedule", "free", "-o", angles)
	wantVerdict(t, verify.Passed, succeed(t, "compile", tiny, "--angles", angles), tiny, "--layers", "3")
}

func TestTheReportSaysWhatWasChecked(t *testing.T) {
	tiny := example("tiny.vrp")
	for want, flags := range map[string][]string{
		"as only the prep stage of tiny (n = 3, K = 2)\n":                           {"--only", "prep"},
		"as the whole circuit of tiny (n = 3, K = 2), 3 layers, 2 Trotter steps of": {"--layers", "3", "--trotter-steps", "2"},
	} {
		if printed := wantVerdict(t, verify.Passed, succeed(t, append([]string{"compile", tiny}, flags...)...), tiny); !strings.Contains(printed, want) {
			t.Errorf("want %q in\n%s", want, printed)
		}
	}
}

func TestChangingTheHeaderNeverFailsARightCircuit(t *testing.T) {
	tiny := example("tiny.vrp")
	text := succeed(t, "compile", tiny, "--layers", "2")
	for _, changed := range []string{
		without(`//.*`, text), without(`// angles.*\n// build.*`, text), strings.Replace(text, "// penalty: ", "// penalty: 1", 1),
		strings.Replace(text, `"sha256":"`, `"sha256":"0`, 1), strings.Replace(text, "// walk:", "// only: \"prep\"\n// walk:", 1),
	} {
		wantVerdict(t, verify.Unchecked, changed, tiny)
	}
	wantVerdict(t, verify.Passed, without(`// checksum.*`, text), tiny)
	wantVerdict(t, verify.Failed, text, example("small.vrp"))
}

func TestAWideFileIsHeldAgainstItsOriginal(t *testing.T) {
	town := example("town.vrp")
	text := succeed(t, "compile", town, "--target", "cx", "--gamma", "-0.2", "--layers", "2")
	original, bare := saved(t, text), without(`//.*\n`, text)
	if printed := wantVerdict(t, verify.Unchecked, bare, town); !strings.Contains(printed, "--original") {
		t.Error(printed)
	}
	wantVerdict(t, verify.Passed, bare, town, "--original", original)
	wantVerdict(t, verify.Passed, bare, town, "--gamma", "-0.2", "--layers", "2")

	// A turn about Y commutes with neither end of a CX, so the two part by the run of that very gate.
	lines, at := strings.Split(bare, "\n"), 5000
	for !strings.HasPrefix(lines[at], "cx ") || !strings.HasPrefix(lines[at-1], "cx ") {
		at++
	}
	damaged := slices.Insert(slices.Clone(lines), at, "ry(0.000001) "+strings.Fields(lines[at])[2])
	report, printed := judge(t, strings.Join(damaged, "\n"), town, "--original", original)
	failure := report.Checks[len(report.Checks)-1].Failure
	if report.Verdict != verify.Unchecked || failure.Line != at+2 || strings.Split(text, "\n")[failure.OriginalLine-1] != lines[at] {
		t.Errorf("a rotation on line %d:\n%s", at+1, printed)
	}
	wrong := strings.Replace(text, "c[0] = measure perm[0]", "c[0] = measure anc[0]", 1)
	wantVerdict(t, verify.Failed, without(`//.*`, wrong), town, "--original", saved(t, wrong))
}

func TestVerifyHoldsAFileAgainstADevice(t *testing.T) {
	tiny := example("tiny.vrp")
	text := succeed(t, "compile", tiny, "--device", "grid:3x3")
	wantVerdict(t, verify.Passed, text, tiny, "--device", "grid:3x3")
	wantVerdict(t, verify.Failed, text, tiny, "--device", "line:9")
}
