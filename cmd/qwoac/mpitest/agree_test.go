//go:build launch

package mpitest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// wantAgreement covers both commands, both fleets, both walks and both readings.
func wantAgreement(t *testing.T, program []string) {
	const (
		simulate = "simulate - --json --layers 3 --top 20 --shots 300 -o counts.json --amplitudes state.json --plot costs.svg "
		tune     = "tune - --json --layers 2 --schedule free -o angles.json --checkpoint progress.json "
	)
	equal, unequal := generate(t, "--customers 5 --vehicles 3"), generate(t, "--customers 5 --vehicles 3 --unequal --asymmetric")
	wantSameAsPlain(t, program, equal, simulate+"--walk trotter --routes runs")
	wantSameAsPlain(t, program, unequal, simulate)
	wantSameAsPlain(t, program, equal, tune+"--walk exact")
	wantSameAsPlain(t, program, unequal, tune)
}

func TestRanksAgreeWithThePlainProgram(t *testing.T) {
	for _, count := range []int{1, 2, 3, 5} {
		t.Run(fmt.Sprint(count), func(t *testing.T) {
			t.Parallel()
			wantAgreement(t, onRanks(count))
		})
	}
}

func TestWhatIsSpreadIsSaidOnce(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ instance, args, note string }{
		{"--customers 7 --vehicles 3 --unequal", "simulate - --json", "over 3 ranks"}, // in many rounds
		{"--customers 2 --vehicles 2", "simulate - --json", "over 3 ranks"},           // with two columns
		{"--customers 9 --vehicles 2", "tune - --json --evaluations 1", "--sub-customers 9 tunes"},
		{"--customers 5 --vehicles 1", "simulate - --json", "one of the 3 ranks"},
		{"--customers 5 --vehicles 2", "tune - --json --algorithm indexed", "one of the 3 ranks"},
		{"--customers 3 --vehicles 2", "report - --json", "only simulate and tune"},
	} {
		said := wantSameAsPlain(t, onRanks(3), generate(t, c.instance), c.args).stderr.String()
		if strings.Count(said, c.note) != 1 || strings.Count(said, "customers;") != 1 {
			t.Errorf("%s: %s", c.args, said)
		}
	}
}

func TestOnlyTheLeaderNeedsTheFiles(t *testing.T) {
	t.Parallel()
	const args = "simulate in.vrp --shots 9 -o counts.json"
	elsewhere := t.TempDir()
	j := newJob(t, slices.Concat(onRanks(1), strings.Fields(args), []string{":", "-n", "2", "--wdir", elsewhere, spread}), "", args)
	check(t, os.WriteFile(filepath.Join(j.Dir, "in.vrp"), []byte(generate(t, "")), 0o600))
	j.succeed()
	if left, _ := os.ReadDir(elsewhere); len(left) > 0 || j.files()["counts.json"] == "" {
		t.Errorf("the leader wrote %v, and the others %v", j.files(), left)
	}
}

func TestWithoutALauncherItIsOneRank(t *testing.T) {
	t.Parallel()
	alone := []string{"env", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self", "OMPI_MCA_oob_tcp_if_include=lo"}
	wantSameAsPlain(t, append(alone, spread), generate(t, ""), "simulate - --json")
	for task, want := range []int{2, 0} { // as srun leaves them, if it cannot connect them
		j := newJob(t, append(alone, "SLURM_STEP_NUM_TASKS=2", fmt.Sprint("SLURM_PROCID=", task), spread), "", "generate")
		if status := j.finish(); status != want || j.stdout.Len() > 0 || strings.Contains(j.stderr.String(), "--mpi=pmix") != (task == 0) {
			t.Errorf("task %d: status %d, %s", task, status, &j.stderr)
		}
	}
}
