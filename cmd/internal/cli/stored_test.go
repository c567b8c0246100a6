package cli

import (
	"path/filepath"
	"testing"

	"qwoac/internal/fixture"
)

// These files stand for those that users have stored. They are never written again: a new format
// gets a new folder.
func TestFilesOfFormat1StillOpen(t *testing.T) {
	stored := func(name string) string { return fixture.Path("testdata/format-1/" + name) }
	instance := stored("instance.json")
	circuits, _ := filepath.Glob(stored("*.qasm"))
	if len(circuits) == 0 {
		t.Fatal("found no circuits")
	}
	for _, circuit := range circuits {
		succeed(t, "verify", circuit, instance)
	}
	succeed(t, "verify", stored("tuned.qasm"), instance, "--angles", stored("angles.json"))
	succeed(t, "decode", stored("tuned.qasm"), instance, stored("counts.json"))
}
