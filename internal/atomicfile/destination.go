package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// destination is what a path turns out to be.
type destination struct {
	path     string      // with the links to a regular file followed
	old      fs.FileInfo // nil if nothing is there yet
	stream   bool        // a device, a pipe or an open descriptor, which can only be appended to
	standard *os.File    // our own standard output or error, if it is one of them
}

// locate finds out what is at a path, and refuses what may not be written.
func locate(path string) (destination, error) {
	old, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		target, err := followLinks(path)
		return destination{path: target}, err
	} else if err != nil {
		return destination{}, err
	}
	to := destination{path: path, old: old, stream: true}
	for _, standard := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := standard.Stat(); err == nil && os.SameFile(info, old) {
			to.standard = standard
			return to, nil
		}
	}
	switch {
	case old.IsDir():
		return to, errors.New("it is a directory")
	case old.Mode()&fs.ModeSocket != 0:
		return to, errors.New("it is a socket")
	case !old.Mode().IsRegular():
		return to, mayWrite(path)
	case old.Mode().Perm()&0o222 == 0:
		return to, errors.New("it is read-only")
	}
	if to.path, err = followLinks(path); err != nil {
		return to, err
	}
	to.stream = descriptorName.MatchString(to.path)
	file, err := os.OpenFile(to.path, os.O_WRONLY, 0)
	if err != nil {
		return to, err
	}
	return to, file.Close()
}

var descriptorName = regexp.MustCompile(`^(/dev|/proc/\d+(/task/\d+)?)/fd/\d+$`)

// followLinks returns the absolute name that a chain of links ends in. Unlike filepath.EvalSymlinks
// it does not need that file to exist, and it stops at the name of a descriptor.
func followLinks(path string) (string, error) {
	const maxLinks = 255
	for range maxLinks {
		folder, name := filepath.Split(path)
		resolved, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return "", fmt.Errorf("there is no folder %s", filepath.Clean(folder))
		case err != nil:
			return "", err
		case name == "":
			return "", errors.New("it is not the name of a file")
		}
		if !filepath.IsAbs(resolved) {
			// The working directory may be known by a link, from which .. would lead elsewhere.
			if here, err := os.Getwd(); err == nil {
				here, _ = filepath.EvalSymlinks(here)
				resolved = filepath.Join(here, resolved)
			}
		}
		path = filepath.Join(resolved, name)
		next, err := os.Readlink(path)
		if err != nil || descriptorName.MatchString(path) {
			return path, nil
		}
		if path = next; !filepath.IsAbs(next) {
			path = resolved + string(filepath.Separator) + next // Join would drop a "link/.." unread
		}
	}
	return "", errors.New("too many links")
}
