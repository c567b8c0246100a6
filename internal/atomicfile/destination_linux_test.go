package atomicfile_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"qwoac/internal/atomicfile"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func write(path, text string) error {
	return atomicfile.Write(path, func(file *os.File) error {
		_, err := file.WriteString(text)
		return err
	})
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestLinksAreFollowedAndKept(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("a/b", 0o777), os.Symlink("a/b", "short"), os.Symlink("../target", "a/b/link"), os.Symlink("short/link", "chain"))
	for _, text := range []string{"through a dangling link", "again"} {
		must(t, atomicfile.Check("chain"), write("chain", text))
		wantContent(t, "a/target", text)
		if next, _ := os.Readlink("chain"); next != "short/link" {
			t.Errorf("the link now leads to %q", next)
		}
	}
}

func TestEveryNameOfAFileSeesTheNewContent(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("one", "old text"), os.Link("one", "two"))
	for _, text := range []string{"a text that is longer", "short", ""} {
		must(t, write("one", text))
		wantContent(t, "two", text)
	}
}

func TestOwnerAndModeStay(t *testing.T) {
	t.Chdir(t.TempDir())
	owner, group := os.Getuid(), os.Getgid()
	if owner == 0 {
		owner, group = 12345, 54321
	}
	must(t, write("out", "old"), os.Chmod("out", 0o640), os.Chown("out", owner, group), write("out", "new"))
	var got syscall.Stat_t
	must(t, syscall.Stat("out", &got))
	if int(got.Uid) != owner || int(got.Gid) != group || got.Mode&0o777 != 0o640 {
		t.Errorf("owner %d:%d, mode %o", got.Uid, got.Gid, got.Mode)
	}
	wantContent(t, "out", "new")
}

func TestAFileInAReadOnlyFolderIsWritten(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	must(t, write(path, "old"), os.Chmod(folder, 0o555))
	defer func() { must(t, os.Chmod(folder, 0o755)) }()
	must(t, atomicfile.Check(path), write(path, "new"))
	wantContent(t, path, "new")
}

func TestCheckRefusesWhatWriteRefuses(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("locked", []byte("kept"), 0o444), os.Mkdir("folder", 0o777), os.Symlink("loop", "loop"), os.Symlink("nowhere/out", "astray"))
	for path, cause := range map[string]string{
		"locked": "read-only", "folder": "directory", "new/": "no folder new", "astray": "nowhere", "loop": "symbolic links",
		"locked/out": "not a directory", strings.Repeat("x", 300): "too long", "": "not the name",
	} {
		for _, err := range []error{atomicfile.Check(path), write(path, "new")} {
			if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s: got %v, want %q", path, err, cause)
			}
		}
	}
	wantContent(t, "locked", "kept")
	must(t, atomicfile.Check("fresh"))
	if files, _ := os.ReadDir("."); len(files) != 4 {
		t.Errorf("left %v", files)
	}
}

func TestAnOpenDescriptorIsAppendedTo(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("log", "first\n"))
	log, err := os.OpenFile("log", os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	name := fmt.Sprint("/dev/fd/", log.Fd())
	must(t, os.Symlink(name, "link"), write(name, "second\n"), write("link", "third\n"), log.Close())
	wantContent(t, "log", "first\nsecond\nthird\n")
}

func TestAPipeIsCheckedWithoutAReader(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o600), atomicfile.Check("pipe"))
	written := make(chan error)
	go func() { written <- write("pipe", "text") }()
	wantContent(t, "pipe", "text")
	must(t, <-written)
}

func TestAFailedWriteNamesTheDestination(t *testing.T) {
	if err := write("/dev/full", "text"); err == nil || err.Error() != "cannot write /dev/full: no space left on device" {
		t.Errorf("got %v", err)
	}
	path := filepath.Join(t.TempDir(), "out")
	err := atomicfile.Write(path, func(file *os.File) error {
		return fmt.Errorf("stage 2: %w", &os.PathError{Op: "write", Path: file.Name(), Err: syscall.ENOSPC})
	})
	if err == nil || err.Error() != "cannot write "+path+": no space left on device" {
		t.Errorf("got %v", err)
	}
}

func TestSame(t *testing.T) {
	t.Chdir(t.TempDir())
	here, _ := os.Getwd()
	must(t, write("old", ""), os.Link("old", "twin"), os.Symlink("new", "link"))
	for pair, want := range map[[2]string]bool{
		{"old", "twin"}: true, {"new", "link"}: true, {"new", here + "/new"}: true,
		{"old", "new"}: false, {"new", "other"}: false, {"/dev/null", "/dev/null"}: false,
	} {
		if atomicfile.Same(pair[0], pair[1]) != want {
			t.Errorf("Same%q is not %v", pair, want)
		}
	}
}
