package atomicfile_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qwoac/internal/atomicfile"
)

func TestWriteIsWholeOrNothing(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	for _, step := range []struct {
		text, want string
		err        error
	}{{"first", "first", nil}, {"half", "first", errors.New("stopped")}, {"second", "second", nil}} {
		err := atomicfile.Write(path, func(file *os.File) error {
			_, _ = file.WriteString(step.text)
			return step.err
		})
		got, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(folder); !errors.Is(err, step.err) || string(got) != step.want || len(files) != 1 {
			t.Errorf("writing %q: error %v, content %q, files %v", step.text, err, got, files)
		}
	}
}

func TestErrorsNameTheUsersPath(t *testing.T) {
	folder := t.TempDir()
	for _, path := range []string{folder, filepath.Join(folder, "missing", "out")} {
		err := atomicfile.Write(path, func(*os.File) error { return nil })
		if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("got %v", err)
		}
	}
}
