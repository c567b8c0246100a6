package atomicfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAbandonRemovesADraftThatHasAName(t *testing.T) {
	folder := t.TempDir()
	d, err := draftBeside(filepath.Join(folder, "out"), newFileMode)
	if err != nil {
		t.Fatal(err)
	}
	defer d.discard()
	if !d.named {
		if err := link(d.file, d.name); err != nil {
			t.Fatal(err)
		}
		d.named = true
	}
	Abandon()
	defer drafts.Unlock()
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
