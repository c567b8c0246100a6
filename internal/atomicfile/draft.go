package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

const (
	newFileMode fs.FileMode = 0o666 // less the umask
	privateMode fs.FileMode = 0o600
)

// A draft is a file in the making. Where the system allows, it has no name until it is finished,
// so that not even a killed process leaves it behind.
type draft struct {
	file  *os.File
	name  string // the temporary one that it has, or will get
	named bool
}

// drafts holds the unfinished drafts. Its lock is held whenever a name or a destination changes.
var drafts = struct {
	sync.Mutex
	open map[*draft]bool
}{open: map[*draft]bool{}}

// Abandon is for a process that is about to exit in the middle of its work. It waits for a file that
// is being put in place, removes all drafts, and blocks every later write for good.
func Abandon() {
	drafts.Lock()
	for d := range drafts.open {
		d.remove()
	}
}

func draftIn(folder string, mode fs.FileMode) (*draft, error) {
	drafts.Lock()
	defer drafts.Unlock()
	d := &draft{name: filepath.Join(folder, ".qwoac-"+rand.Text()[:10])}
	var err error
	if d.file, err = createUnnamed(folder, mode); err != nil {
		if d.file, err = os.OpenFile(d.name, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode); err != nil {
			return nil, err
		}
		d.named = true
	}
	drafts.open[d] = true
	return d, nil
}

func draftBeside(path string, mode fs.FileMode) (*draft, error) {
	return draftIn(filepath.Dir(path), mode)
}

// draftToReplace returns a draft that can take the destination's place with nothing but the content
// changed, or an error if there can be none.
func draftToReplace(to destination) (*draft, error) {
	if to.old == nil {
		return draftBeside(to.path, newFileMode)
	}
	d, err := draftBeside(to.path, privateMode)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(inherit(d.file, to), d.file.Chmod(to.old.Mode())); err != nil {
		d.discard()
		return nil, err
	}
	return d, nil
}

// fill calls write on the draft. A fault of the draft itself is reported under the given name.
func (d *draft) fill(write func(*os.File) error, name string) error {
	err := write(d.file)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == d.file.Name() {
		return describe(name, err)
	}
	return err
}

// rename gives the draft its final name.
func (d *draft) rename(path string) error {
	if err := flush(d.file); err != nil {
		return err
	}
	drafts.Lock()
	defer drafts.Unlock()
	if !d.named {
		if err := link(d.file, d.name); err != nil {
			return err
		}
		d.named = true
	}
	return os.Rename(d.name, path)
}

// overwrite copies the draft into a file that cannot be replaced. The part that lengthens the file
// goes first, so that a full disk is met while the old content is still whole.
func (d *draft) overwrite(path string) (err error) {
	drafts.Lock()
	defer drafts.Unlock()
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, file.Close()) }()
	oldSize, errOld := file.Seek(0, io.SeekEnd)
	size, errNew := d.file.Seek(0, io.SeekEnd)
	if err := cmp.Or(errOld, errNew); err != nil {
		return err
	}
	copyRange := func(from, to int64) error {
		_, err := io.Copy(io.NewOffsetWriter(file, from), io.NewSectionReader(d.file, from, to-from))
		return err
	}
	common := min(oldSize, size)
	if err := copyRange(common, size); err != nil {
		_ = file.Truncate(oldSize)
		return err
	}
	if err := copyRange(0, common); err != nil {
		return err
	}
	return file.Truncate(size)
}

func (d *draft) appendTo(to destination) error {
	if to.standard != nil {
		return d.copyTo(to.standard) // opened anew, it would not share its offset with our other output
	}
	stream, err := os.OpenFile(to.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return cmp.Or(d.copyTo(stream), stream.Close())
}

func (d *draft) copyTo(w io.Writer) error {
	if _, err := d.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err := io.Copy(w, d.file)
	return err
}

// discard is the end of every draft, delivered or not.
func (d *draft) discard() {
	drafts.Lock()
	defer drafts.Unlock()
	d.remove()
	delete(drafts.open, d)
}

func (d *draft) remove() {
	_ = d.file.Close()
	if d.named {
		_ = os.Remove(d.name)
	}
}
