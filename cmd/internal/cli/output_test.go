package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"qwoac/internal/fixture"
	"qwoac/sim/tune"
)

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) {
	return 0, &os.PathError{Op: "write", Path: "/dev/stdout", Err: syscall.ENOSPC}
}

func TestEveryCommandReportsAFailedWriteOnce(t *testing.T) {
	tiny, town := fixture.Path("examples/tiny.vrp"), fixture.Path("examples/town")
	for _, args := range [][]string{
		{"report", tiny}, {"report", tiny, "--json"}, {"compile", tiny}, {"compile", tiny, "--no-verify"},
		{"tune", tiny}, {"tune", tiny, "-o", "-"}, {"simulate", tiny}, {"compare", tiny, "--layers=1"},
		{"scaling", "--to=3"}, {"scaling", "--to=3", "--csv"}, {"generate"}, {"cost", town + ".vrp", town + ".sol"}, {"--help"}, {"--version"},
	} {
		var stderr strings.Builder
		status := Run(t.Context(), args, strings.NewReader(""), fullDisk{}, &stderr)
		if status != exitBadInput || strings.Count(stderr.String(), "cannot write standard output: "+syscall.ENOSPC.Error()) != 1 {
			t.Errorf("%v: status %d, %s", args, status, &stderr)
		}
	}
}

// The instance is missing, so an error about the output shows which was looked at first.
func TestDestinationsAreTestedBeforeTheWork(t *testing.T) {
	t.Chdir(t.TempDir())
	if os.Mkdir("folder.svg", 0o777) != nil || os.WriteFile("locked.svg", nil, 0o444) != nil {
		t.Fatal("cannot set up")
	}
	for _, command := range []string{
		"compile none.vrp -o", "tune none.vrp -o", "tune none.vrp --plot", "compare none.vrp --plot", "scaling --vehicles=-1 --plot",
		"simulate none.vrp --shots=1 -o", "simulate none.vrp --amplitudes", "simulate none.vrp --plot", "cost none.vrp none.sol --plot",
	} {
		for _, path := range []string{"folder.svg", "locked.svg", filepath.Join("missing", "out.svg")} {
			got := run(t, "", append(strings.Fields(command), path)...)
			if got.status != exitBadInput || !strings.HasPrefix(got.stderr, "qwoac: cannot write "+path+": ") {
				t.Errorf("%s %s: %+v", command, path, got)
			}
		}
	}
}

func TestAFailedSaveDoesNotLoseTheResult(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no device that is always full")
	}
	tiny, plot := fixture.Path("examples/tiny.vrp"), filepath.Join(t.TempDir(), "plot.svg")
	got := run(t, "", "tune", tiny, "-o", "/dev/full", "--plot", plot)
	_, errPlot := os.Stat(plot)
	_, errAngles := tune.ReadAngles(strings.NewReader(got.stderr[max(0, strings.Index(got.stderr, "{")):strings.LastIndex(got.stderr, "}")+1]), "stderr")
	if got.status != exitBadInput || !strings.Contains(got.stdout, "optimum 146") || errPlot != nil || errAngles != nil {
		t.Errorf("%+v, %v, %v", got, errPlot, errAngles)
	}
	if got := run(t, "", "simulate", tiny, "--shots=5", "-o", "/dev/full"); got.status != exitBadInput || !strings.Contains(got.stdout, "bit 0 rightmost") {
		t.Errorf("%+v", got)
	}
}

func TestWholeNumbersInAnyNotation(t *testing.T) {
	for text, want := range map[string]int{"1e12": 1e12, "2.5e3": 2500, "010": 10, "1_000": 1000, "9007199254740993": 1<<53 + 1} {
		var result struct{ Counts map[string]int }
		if err := json.Unmarshal([]byte(succeed(t, "simulate", fixture.Path("examples/tiny.vrp"), "--json", "--shots", text)), &result); err != nil {
			t.Fatal(err)
		}
		total := 0
		for _, shots := range result.Counts {
			total += shots
		}
		if total != want {
			t.Errorf("--shots %s made %d", text, total)
		}
	}
}

func TestFlagErrorsAreInPlainWords(t *testing.T) {
	for line, want := range map[string]string{
		"simulate --shots=1.5":   `--shots takes a whole number, not "1.5"`,
		"simulate --shots=1e30":  `--shots 1e30 is out of range`,
		"simulate --seed=-1":     `--seed takes a whole number, 0 or more, not "-1"`,
		"simulate --gamma=0,5":   `--gamma takes a number such as 1.5 or 2e-3, not "0,5"`,
		"simulate --json=maybe":  `--json takes true or false, not "maybe"`,
		"compare --layers=1,two": `--layers takes whole numbers with commas between them, not "1,two"`,
	} {
		if got := run(t, "", strings.Fields(line)...); got.status != exitBadInput || got.stderr != "qwoac: "+want+"\n" {
			t.Errorf("%s: %+v", line, got)
		}
	}
}

func TestSimulateTakesTheExactWalkByName(t *testing.T) {
	small := fixture.Path("examples/small.vrp")
	if named, plain := succeed(t, "simulate", small, "--walk=exact"), succeed(t, "simulate", small); named != plain {
		t.Errorf("got\n%s\nwant\n%s", named, plain)
	}
	angles, _ := tuneTo(t, small, "--walk=trotter")
	if got := succeed(t, "simulate", small, "--angles", angles, "--walk=exact"); !strings.Contains(got, "true walk") {
		t.Errorf("the file's walk overrode the flag:\n%s", got)
	}
	if got := run(t, "", "simulate", small, "--walk=exact", "--trotter-steps=2"); !strings.Contains(got.stderr, "do not apply to --walk exact") {
		t.Errorf("got %+v", got)
	}
	if got := run(t, "", "simulate", small, "--angles", angles, "--penalty=1"); !strings.Contains(got.stderr, "reuse the schedule with --layers 1 --gamma ") {
		t.Errorf("got %+v", got)
	}
}
