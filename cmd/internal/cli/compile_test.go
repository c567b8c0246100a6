package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"qwoac"
	"qwoac/internal/fixture"
)

func example(name string) string { return fixture.Path("examples/" + name) }

// succeed runs a command line that must work, and returns its standard output.
func succeed(t *testing.T, args ...string) string {
	t.Helper()
	got := run(t, "", args...)
	if got.status != exitOK {
		t.Fatalf("%v: %+v", args, got)
	}
	return got.stdout
}

func TestVerifyTakesItsSettingsFromTheHeaderOrTheFlags(t *testing.T) {
	town := example("town.vrp")
	flags := []string{"--customers", "3", "--vehicles", "3", "--penalty", "7", "--layers", "2", "--gamma", "-0.3", "--trotter-order", "2"}
	text := succeed(t, append([]string{"compile", town}, flags...)...)
	bare := regexp.MustCompile(`//.*`).ReplaceAllString(text, "")
	for name, c := range map[string]struct {
		text   string
		args   []string
		status int
	}{
		"the header":            {text, []string{town}, exitOK},
		"the flags":             {bare, append([]string{town}, flags...), exitOK},
		"a flag left out":       {bare, append([]string{town}, flags[:10]...), exitCheckFailed},
		"a flag that overrides": {text, []string{town, "--trotter-order", "1"}, exitCheckFailed},
		"another instance":      {text, []string{example("small.vrp")}, exitCheckFailed},
		"a later format":        {strings.Replace(text, "qwoac-format: 2", "qwoac-format: 3", 1), []string{town}, exitBadInput},
		"a file cut short":      {text[:len(text)-5], []string{town}, exitBadInput},
	} {
		got := run(t, c.text, append([]string{"verify", "--json", "-"}, c.args...)...)
		if got.status != c.status || strings.Contains(got.stdout, `"ok": true`) != (c.status == exitOK) {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestTheHeaderSaysWhereTheAnglesCameFrom(t *testing.T) {
	text := succeed(t, "compile", example("small.vrp"), "--tune", "--sub-customers", "3")
	for _, want := range []string{"the angles follow --gamma -", "the angles are carried over"} {
		if !strings.Contains(text, `// note: "`+want) {
			t.Errorf("the header lacks %q", want)
		}
	}
}

func TestReportCountsTheFile(t *testing.T) {
	args := []string{example("town.vrp"), "--layers", "2", "--target", "cx"}
	var report qwoac.Report
	if err := json.Unmarshal([]byte(succeed(t, append([]string{"report", "--json"}, args...)...)), &report); err != nil {
		t.Fatal(err)
	}
	text := succeed(t, append([]string{"compile", "--no-verify"}, args...)...)
	for _, name := range []string{"cx", "rz", "sx", "x"} {
		if written := len(regexp.MustCompile(`(?m)^`+name+`[ (]`).FindAllString(text, -1)); int64(written) != report.Gates[name] {
			t.Errorf("the file has %d %s, and the report %d", written, name, report.Gates[name])
		}
	}
	stages := report.Stages
	layer := stages["phase"].TwoQubit + stages["transposition"].TwoQubit + stages["hamming"].TwoQubit
	if report.Layer.TwoQubit != layer || report.TwoQubit != stages["prep"].TwoQubit+2*layer || report.TwoQubit != report.Gates["cx"] {
		t.Errorf("the stages do not add up: %+v", report)
	}
}

func TestCompileGivesTheSameBytesOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	args := []string{"compile", example("town.vrp"), "--target", "cx", "--no-verify"}
	alone := succeed(t, args...)
	runtime.GOMAXPROCS(5)
	if succeed(t, args...) != alone {
		t.Error("the files differ")
	}
}

func TestCompileRefusesBadFlagsAndLeavesTheOutputAlone(t *testing.T) {
	output := filepath.Join(t.TempDir(), "kept.qasm")
	if err := os.WriteFile(output, []byte("kept"), 0o666); err != nil {
		t.Fatal(err)
	}
	for flags, cause := range map[string]string{
		"--layers 0":                    "--layers",
		"--gamma NaN":                   "finite",
		"--gamma 1e308 --sigma 1e-308":  "finite",
		"--penalty -1":                  "--penalty",
		"--target quil":                 "unknown target",
		"--phase direct":                "use sorted",
		"--only half":                   "unknown stage",
		"--max-qubits 20":               "at least",
		"--trotter-order 3":             "1 or 2",
		"--walk qubitized --parametric": "cannot be parametric",
		"--target qasm2 --parametric":   "cannot be parametric",
		"--method dense":                "--method blocks",
	} {
		got := run(t, "", append([]string{"compile", example("town.vrp"), "-o", output}, strings.Fields(flags)...)...)
		if got.status != exitBadInput || !strings.Contains(got.stderr, cause) {
			t.Errorf("%s: %+v", flags, got)
		}
	}
	kept, _ := os.ReadFile(output)
	if files, _ := os.ReadDir(filepath.Dir(output)); string(kept) != "kept" || len(files) != 1 {
		t.Errorf("the folder holds %v, and the output %q", files, kept)
	}
}

func TestCompileChecksThePublicBenchmarks(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	for _, name := range []string{
		"tsplib/eil7.vrp", "pyvrp-vrplib/E-n13-k4.vrp", "qoblib/XSH-n20-k4-01.vrp",
		"pyvrp-vrplib/A-n32-k5.vrp", "pyvrp-instances/X-n101-k25.vrp", "pyvrp-hfvrp/X115-HVRP.vrp",
	} {
		summary := succeed(t, "compile", fixture.Shared(t, "instances/"+name), "--json", "-o", filepath.Join(t.TempDir(), "out.qasm"))
		if !strings.Contains(summary, `"ok": true`) {
			t.Errorf("%s: %s", name, summary)
		}
	}
}

func TestScalingAgreesAcrossItsFormats(t *testing.T) {
	args := []string{"scaling", "--from", "16", "--to", "32", "--customers-per-vehicle", "8"}
	// At n = 32 the Trotter step is 496 partial swaps of 38 CX.
	for flag, want := range map[string]string{"--seed=1": " 18,848 ", "--json": `"two_qubit": 18848`, "--csv": "trotter,32,4,transposition,182,18848,"} {
		if got := succeed(t, append(args, flag)...); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%s", flag, want, got)
		}
	}
}
