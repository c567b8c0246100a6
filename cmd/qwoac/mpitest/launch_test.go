//go:build launch

package mpitest

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"qwoac/internal/fixture"
)

var (
	plain  = fixture.Path("bin/qwoac")
	spread = fixture.Path("bin/qwoac-mpi")
)

// mpirun starts a command line that works as any user, on any number of cores, and with no network.
func mpirun(transports string, args ...string) []string {
	return append([]string{
		"mpirun", "--allow-run-as-root", "--oversubscribe", "--quiet", "--mca", "pml", "ob1", "--mca", "btl", transports,
		"--mca", "btl_vader_single_copy_mechanism", "none", // containers may forbid the others
	}, args...)
}

// onRanks returns the program, on so many ranks of this machine.
func onRanks(count int) []string {
	return mpirun("self,vader", "--mca", "oob_tcp_if_include", "lo", "-n", fmt.Sprint(count), spread)
}

// job is one run of a program, in a folder of its own.
type job struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr strings.Builder
}

func newJob(t *testing.T, program []string, stdin, args string) *job {
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute) // a job that hangs is a failure
	t.Cleanup(cancel)
	j := &job{Cmd: exec.CommandContext(ctx, program[0], slices.Concat(program[1:], strings.Fields(args))...), t: t}
	j.Dir, j.Stdin, j.Stdout, j.Stderr = t.TempDir(), strings.NewReader(stdin), &j.stdout, &j.stderr
	j.Env = append(os.Environ(), "TMPDIR="+t.TempDir()) // jobs that start together race to make Open MPI's folder
	j.Cancel = func() error { return j.Process.Signal(syscall.SIGTERM) }
	return j
}

// finish runs the job if it has not started, and returns its exit status.
func (j *job) finish() int {
	if j.Process == nil {
		check(j.t, j.Start())
	}
	_ = j.Wait()
	return j.ProcessState.ExitCode()
}

func (j *job) succeed() *job {
	j.t.Helper()
	if status := j.finish(); status != 0 {
		j.t.Fatalf("%v: status %d: %s", j.Args, status, &j.stderr)
	}
	return j
}

// files returns what the job's folder holds.
func (j *job) files() map[string]string {
	entries, err := os.ReadDir(j.Dir)
	check(j.t, err)
	files := map[string]string{}
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(j.Dir, entry.Name()))
		check(j.t, err)
		files[entry.Name()] = string(text)
	}
	return files
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func generate(t *testing.T, flags string) string {
	return newJob(t, []string{plain}, "", "generate "+flags).succeed().stdout.String()
}

// wantSameAsPlain runs a command line with both programs, and compares their JSON and their files.
func wantSameAsPlain(t *testing.T, program []string, stdin, args string) *job {
	t.Helper()
	got, want := newJob(t, program, stdin, args).succeed(), newJob(t, []string{plain}, stdin, args).succeed()
	gotFiles, wantFiles := got.files(), want.files()
	gotFiles["stdout.json"], wantFiles["stdout.json"] = got.stdout.String(), want.stdout.String()
	for name, text := range wantFiles {
		if filepath.Ext(name) != ".json" {
			if gotFiles[name] != text {
				t.Errorf("%s: %s differs", args, name)
			}
			continue
		}
		var a, b any
		check(t, json.Unmarshal([]byte(gotFiles[name]), &a))
		check(t, json.Unmarshal([]byte(text), &b))
		wantClose(t, args+": "+name, a, b)
	}
	return got
}

// wantClose compares decoded JSON, with numbers to within 1e-10.
func wantClose(t *testing.T, where string, got, want any) {
	t.Helper()
	same := false
	switch want := want.(type) {
	case float64:
		x, ok := got.(float64)
		same = ok && math.Abs(x-want) <= 1e-10
	case []any:
		list, _ := got.([]any)
		same = len(list) == len(want)
		for i := range min(len(list), len(want)) {
			wantClose(t, fmt.Sprint(where, " ", i), list[i], want[i])
		}
	case map[string]any:
		object, _ := got.(map[string]any)
		same = len(object) == len(want)
		for key := range want {
			wantClose(t, where+" "+key, object[key], want[key])
		}
	default:
		same = got == want
	}
	if !same {
		t.Fatalf("%s is %v, want %v", where, got, want)
	}
}
