// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write calls fill with a new, empty file and, if it succeeds, puts that file at path. Until then
// fill may read back what it wrote, and whatever was at path is untouched. A path that is a device
// or a pipe, such as /dev/stdout, gets a copy of the finished file.
func Write(path string, fill func(*os.File) error) error {
	old, err := os.Stat(path)
	switch {
	case err == nil && old.IsDir():
		return fmt.Errorf("cannot write %s: it is a directory", path)
	case err == nil && !old.Mode().IsRegular():
		special, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return describe(path, err)
		}
		return errors.Join(Copy(special, fill), special.Close())
	}
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	draft := filepath.Join(filepath.Dir(target), ".qwoac-"+rand.Text()[:10])
	file, err := os.OpenFile(draft, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return describe(path, err)
	}
	defer discard(file)
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	if err := fill(file); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return describe(path, err)
	}
	return describe(path, os.Rename(draft, target))
}

// Copy is Write for a stream: w gets nothing unless fill succeeds.
func Copy(w io.Writer, fill func(*os.File) error) error {
	file, err := os.CreateTemp("", "qwoac-")
	if err != nil {
		return err
	}
	defer discard(file)
	if err := fill(file); err != nil {
		return err
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return err
}

// discard removes a draft, if it is still there.
func discard(file *os.File) {
	_ = file.Close()
	_ = os.Remove(file.Name())
}

// describe names the user's path in an error, in place of the draft's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
