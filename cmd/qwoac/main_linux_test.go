package main

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"qwoac/internal/fixture"
)

// The test binary stands in for qwoac when this is set.
const asMain = "QWOAC_TEST_AS_MAIN"

func TestMain(m *testing.M) {
	if os.Getenv(asMain) != "" {
		main()
	}
	os.Exit(m.Run())
}

// shell prepares a line of shell, in a folder of its own, in which $qwoac is the program and $tiny an instance.
func shell(t *testing.T, line string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), asMain+"=1", "qwoac="+self, "tiny="+fixture.Path("examples/tiny.vrp"), "TMPDIR="+cmd.Dir, "GOMAXPROCS=2")
	return cmd
}

func finish(t *testing.T, line string) (status int, stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	cmd := shell(t, line)
	cmd.Stdout, cmd.Stderr = &out, &errs
	_ = cmd.Run()
	return cmd.ProcessState.ExitCode(), out.String(), errs.String()
}

func TestALogIsAppendedTo(t *testing.T) {
	for line, want := range map[string]string{
		`generate -o /dev/stdout >> log`:                  "DEPOT_SECTION",
		`generate -o /dev/stderr 2>> log`:                 "DEPOT_SECTION",
		`generate -o /dev/fd/7 7>> log`:                   "DEPOT_SECTION",
		`compile "$tiny" -o /proc/self/fd/1 >> log`:       "OPENQASM",
		`tune "$tiny" -o /dev/stdout >> log`:              `"version"`,
		`simulate "$tiny" --shots 9 -o /dev/stdout >>log`: `"counts"`,
	} {
		status, log, stderr := finish(t, `echo first > log && "$qwoac" `+line+` && cat log`)
		if status != 0 || !strings.HasPrefix(log, "first\n") || !strings.Contains(log, want) || strings.Contains(log, "two-qubit gates,") {
			t.Errorf("%s: status %d, log %q, %s", line, status, log, stderr)
		}
	}
}

func TestAFileTooLargeToWriteLeavesTheOldOne(t *testing.T) {
	for _, setUp := range []string{"true", "ln out twin"} {
		_, stdout, stderr := finish(t, `echo old > out; `+setUp+`; (ulimit -f 1; "$qwoac" compile "$tiny" -o out); echo $?; rm -f twin; cat out; ls -A`)
		if stdout != "2\nold\nout\n" || !strings.Contains(stderr, "cannot write") || !strings.Contains(stderr, "file too large") || strings.Contains(stderr, ".qwoac-") {
			t.Errorf("after %s: %q, %s", setUp, stdout, stderr)
		}
	}
}

func TestShortOfMemoryThereIsARefusal(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector cannot start under these limits")
	}
	for _, c := range []struct{ limit, line, stdout, stderr string }{
		{"-d 400000", `generate --customers 8 --vehicles 3 | "$qwoac" simulate -`, "", "try --customers 7 --vehicles 3; with qwoac-mpi, "},
		{"-v 2097152", `generate --customers 1000 --vehicles 200 | "$qwoac" report -`, "", "the phase separator needs"},
		{"-d 250000", `scaling --from 16 --to 1000 --vehicles 100 --csv`, "\ntrotter,16,100,layer,", ": --to "},
		{"-d 400000", `verify - "$tiny" < /dev/zero`, "", ""}, // which no estimate foresees
	} {
		status, stdout, stderr := finish(t, "ulimit "+c.limit+`; "$qwoac" `+c.line)
		if status != 2 || !strings.Contains(stdout, c.stdout) ||
			!strings.Contains(stderr, "not enough memory") || !strings.Contains(stderr, c.stderr) || strings.Contains(stderr, "goroutine") {
			t.Errorf("%s: status %d, %q, %s", c.line, status, stdout, stderr)
		}
	}
}

func TestTuneDoesWithoutASecondStateThatDoesNotFit(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector cannot start under this limit")
	}
	status, _, stderr := finish(t, `"$qwoac" generate --customers 7 --vehicles 3 --unequal -o in.vrp; ulimit -d 460000; "$qwoac" tune in.vrp --evaluations 2`)
	if status != 0 || !strings.Contains(stderr, "finite differences") {
		t.Errorf("status %d, %s", status, stderr)
	}
}

// limits run a test plainly and, where that is possible, as a supervised child.
func limits() []string {
	if testing.Short() {
		return []string{""}
	}
	return []string{"", "ulimit -d 2000000; "}
}

func TestAnInterruptStopsACommandThatIsBlocked(t *testing.T) {
	for _, limit := range limits() {
		cmd := shell(t, limit+`exec "$qwoac" report -`)
		stdin, _ := cmd.StdinPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		_, _ = stdin.Write(bytes.Repeat([]byte("\n"), 1<<20)) // more than a pipe holds, so it has started reading
		_ = cmd.Process.Signal(os.Interrupt)
		if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
			t.Errorf("%s: %v", limit, cmd.ProcessState)
		}
	}
}

func TestAnInterruptLeavesNoFile(t *testing.T) {
	for _, limit := range limits() {
		cmd := shell(t, limit+`"$qwoac" generate --customers 200 -o in.vrp; exec "$qwoac" compile in.vrp --layers 1000 -o out.qasm`)
		stderr, _ := cmd.StderrPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		_, _ = bufio.NewReader(stderr).ReadString('\n') // it has read the instance
		_ = cmd.Process.Signal(os.Interrupt)
		rest, _ := io.ReadAll(stderr)
		_ = cmd.Wait()
		left, _ := filepath.Glob(filepath.Join(cmd.Dir, "*"))
		if cmd.ProcessState.ExitCode() != 130 || !strings.HasSuffix(string(rest), "qwoac: interrupted\n") || len(left) != 1 {
			t.Errorf("%s: %v, %q, leaving %v", limit, cmd.ProcessState, rest, left)
		}
	}
}
