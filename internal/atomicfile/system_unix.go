//go:build linux || darwin

package atomicfile

import (
	"errors"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// mayWrite asks without opening, which would block on a pipe, or end its reader.
func mayWrite(path string) error { return unix.Access(path, unix.W_OK) }

// inherit gives a draft the owner of the file that it is to replace. It fails if that is not allowed,
// or if the file has other names, or attributes such as an access list.
func inherit(draft *os.File, to destination) error {
	old := to.old.Sys().(*syscall.Stat_t)
	if attributes, _ := unix.Listxattr(to.path, nil); old.Nlink > 1 || attributes > 0 {
		return errors.ErrUnsupported
	}
	return draft.Chown(int(old.Uid), int(old.Gid))
}

// flush meets the errors that network file systems keep until a close. It closes a duplicate, because
// a draft without a name lasts only while it is open.
func flush(draft *os.File) error {
	duplicate, err := unix.Dup(int(draft.Fd()))
	if err != nil {
		return err
	}
	return unix.Close(duplicate)
}

func isMountPoint(renameErr error) bool { return errors.Is(renameErr, unix.EBUSY) }
