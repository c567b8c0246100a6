//go:build launch

package mpitest

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// limited returns a job of two ranks, of which the follower has so many kilobytes of data.
func limited(kilobytes int) []string {
	script := fmt.Sprintf(`[ "$OMPI_COMM_WORLD_RANK" = 0 ] || ulimit -d %d; exec "$0" "$@"`, kilobytes)
	program := onRanks(2)
	return slices.Insert(program, len(program)-1, "env", "GOMAXPROCS=1", "sh", "-c", script)
}

func TestARefusalEndsAllRanksWithOneMessage(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		program           []string
		stdin, args, want string
	}{
		{onRanks(3), "nonsense", "simulate -", "stdin"},
		{onRanks(3), generate(t, ""), "simulate - --penalty 1e308 --sigma 1", "overflow"},
		{limited(600_000), generate(t, "--customers 8 --vehicles 3 --unequal"), "simulate -", "on each of 2 ranks"},
	} {
		j := newJob(t, c.program, c.stdin, c.args)
		status, said := j.finish(), j.stderr.String()
		if status != 2 || j.stdout.Len() > 0 || strings.Count(said, "qwoac:") != 1 || !strings.Contains(said, c.want) {
			t.Errorf("%s: status %d, %s", c.args, status, said)
		}
	}
}

// rankProcess returns the process of one of a job's ranks.
func (j *job) rankProcess(rank int) int {
	children, err := os.ReadFile(fmt.Sprintf("/proc/%d/task/%[1]d/children", j.Process.Pid))
	check(j.t, err)
	for child := range strings.FieldsSeq(string(children)) {
		environment, _ := os.ReadFile("/proc/" + child + "/environ")
		if slices.Contains(strings.Split(string(environment), "\x00"), fmt.Sprint("OMPI_COMM_WORLD_RANK=", rank)) {
			pid, _ := strconv.Atoi(child)
			return pid
		}
	}
	j.t.Fatalf("rank %d is not running", rank)
	return 0
}

// startUntilSaved starts a search, and returns once it has a checkpoint.
func (j *job) startUntilSaved() {
	check(j.t, j.Start())
	for begin := time.Now(); time.Since(begin) < time.Minute; time.Sleep(2 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(j.Dir, "progress.json")); err == nil {
			return
		}
	}
	j.t.Fatal("there is no checkpoint")
}

func TestAKilledRankEndsTheJobAndTheSearchGoesOn(t *testing.T) {
	t.Parallel()
	const (
		search  = "tune - --json --layers 20 --schedule free --trotter-steps 10 -o angles.json --checkpoint "
		shorter = " --evaluations 12"
	)
	instance := generate(t, "--customers 6 --vehicles 2 --unequal")
	unbroken := newJob(t, []string{plain}, instance, search+"progress.json"+shorter).succeed().stdout.String()
	for _, c := range []struct {
		rank   int
		signal syscall.Signal
	}{{1, syscall.SIGKILL}, {0, syscall.SIGKILL}, {1, syscall.SIGTERM}, {0, syscall.SIGTERM}} {
		j := newJob(t, onRanks(2), instance, search+"progress.json")
		j.startUntilSaved()
		check(t, syscall.Kill(j.rankProcess(c.rank), c.signal))
		if status, left := j.finish(), slices.Collect(maps.Keys(j.files())); status <= 0 || !slices.Equal(left, []string{"progress.json"}) {
			t.Fatalf("%+v: status %d, leaving %v: %s", c, status, left, &j.stderr)
		}
		resumed := newJob(t, []string{plain}, instance, search+filepath.Join(j.Dir, "progress.json")+shorter).succeed()
		if resumed.stdout.String() != unbroken || !strings.Contains(resumed.stderr.String(), "to go on from") {
			t.Errorf("%+v: got %s%s, want %s", c, &resumed.stderr, &resumed.stdout, unbroken)
		}
	}
}
