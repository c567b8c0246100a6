// Package atomicfile writes files whole or not at all.
//
// Apart from that, a path is treated as the shell's > treats it: links are followed, and a file that
// exists keeps its owner, permissions and other names. There are two differences, and both keep
// data. A read-only file is refused even to root, and a name for an open descriptor, such as
// /dev/stdout, is appended to.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Check returns the error that Write would meet at path, as far as that can be known without
// changing what is there. Call it before long work.
func Check(path string) error {
	to, err := locate(path)
	if err != nil || to.old != nil {
		return describe(path, err)
	}
	d, err := draftBeside(to.path, newFileMode)
	if err == nil {
		d.discard()
	}
	return describe(path, err)
}

// Write calls fill with a new, empty file and, if it succeeds, puts what it wrote at path. Until then
// fill may read back what it wrote, and whatever was at path is untouched.
func Write(path string, fill func(*os.File) error) error {
	to, err := locate(path)
	if err != nil {
		return describe(path, err)
	}
	if to.stream {
		return spool(fill, func(d *draft) error { return describe(path, d.appendTo(to)) })
	}
	d, err := draftToReplace(to)
	if err != nil && to.old != nil {
		return spool(fill, func(d *draft) error { return describe(path, d.overwrite(to.path)) })
	} else if err != nil {
		return describe(path, err)
	}
	defer d.discard()
	if err := d.fill(fill, path); err != nil {
		return err
	}
	// A file that is mounted on its own, as in a container, can be written but not replaced.
	if err = d.rename(to.path); err != nil && to.old != nil && isMountPoint(err) {
		err = d.overwrite(to.path)
	}
	return describe(path, err)
}

// Copy is Write for a stream: w gets nothing unless fill succeeds.
func Copy(w io.Writer, fill func(*os.File) error) error {
	return spool(fill, func(d *draft) error { return d.copyTo(w) })
}

// Same reports whether writing to one path would replace what the other holds, or is going to hold.
func Same(a, b string) bool {
	first, errA := locate(a)
	second, errB := locate(b)
	switch {
	case errA != nil || errB != nil:
		return false
	case first.old != nil && second.old != nil:
		return first.old.Mode().IsRegular() && os.SameFile(first.old, second.old)
	}
	return first.path == second.path
}

// spool fills a draft in the system's temporary folder, and hands it to deliver.
func spool(fill func(*os.File) error, deliver func(*draft) error) error {
	name := "to the temporary folder " + os.TempDir()
	d, err := draftIn(os.TempDir(), privateMode)
	if err != nil {
		return describe(name, err)
	}
	defer d.discard()
	if err := d.fill(fill, name); err != nil {
		return err
	}
	return deliver(d)
}

// describe names the user's path in an error, in place of the draft's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
