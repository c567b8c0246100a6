package cli

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/internal/fixture"
	"qwoac/sim/tune"
)

func TestTuneGoesOnFromItsCheckpoint(t *testing.T) {
	tiny, path := fixture.Path("examples/tiny.vrp"), filepath.Join(t.TempDir(), "progress.json")
	tuneWith := func(flags ...string) outcome {
		return run(t, "", append([]string{"tune", tiny, "--layers=3", "--json"}, flags...)...)
	}
	tuneWith("--checkpoint", path, "--evaluations=6")
	if got := tuneWith("--checkpoint", path); got.stdout != tuneWith().stdout || !strings.Contains(got.stderr, "holds 4 results") {
		t.Errorf("got %+v", got)
	}
	angles, _ := tuneTo(t, tiny)
	saved, _ := os.ReadFile(path)
	for want, flags := range map[string][]string{
		"layers = 3, not 2":   {"--checkpoint", path, "--layers=2"},
		"the same file":       {"--checkpoint", path, "-o", path},
		"not a checkpoint":    {"--checkpoint", angles},
		"overwrite the input": {"--checkpoint", tiny},
		"can be read again":   {"--checkpoint", "-"},
		"cannot write":        {"--checkpoint", filepath.Join(path, "below")},
	} {
		got := tuneWith(flags...)
		if now, _ := os.ReadFile(path); got.status != exitBadInput || !strings.Contains(got.stderr, want) || string(now) != string(saved) {
			t.Errorf("%v: got %+v", flags, got)
		}
	}
}

// The file is never closed here, as when the process ends in the middle of an evaluation.
func TestAnInterruptSavesTheCheckpointAtOnce(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	cmd, path := new(cobra.Command), filepath.Join(t.TempDir(), "progress.json")
	cmd.SetContext(ctx)
	file, err := openCheckpoint(cmd, path)
	if err != nil {
		t.Fatal(err)
	}
	file.progress.Changed = nil // which would save by the clock
	if _, err := tune.Tune(ctx, ansatz.Problem{Instance: fixture.Mixed(3, 2, 1)}, tune.Options{Checkpoint: file.progress}); err != nil {
		t.Fatal(err)
	}
	interrupt()
	saved, err := readInput(cmd, path, tune.ReadCheckpoint)
	for begin := time.Now(); err != nil && time.Since(begin) < time.Minute; time.Sleep(time.Millisecond) {
		saved, err = readInput(cmd, path, tune.ReadCheckpoint)
	}
	if err != nil || saved.Len() != file.progress.Len() {
		t.Errorf("got %v, %v", saved, err)
	}
}
