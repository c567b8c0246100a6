package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"qwoac/internal/words"
	"qwoac/sim/tune"
)

// saveInterval is the least time between two saves while a search runs.
const saveInterval = time.Second

// checkpointFile keeps the progress of a search in a file.
type checkpointFile struct {
	cmd      *cobra.Command
	path     string
	progress *tune.Checkpoint // nil if no file was asked for
	unwatch  func() bool

	mu      sync.Mutex
	saved   int // results
	savedAt time.Time
	err     error // of the last save
}

// openCheckpoint reads the file at path, if there is one. Until close, it is saved now and then, and at
// once on an interrupt, which may leave no time for the evaluation in hand to end.
func openCheckpoint(cmd *cobra.Command, path string) (c *checkpointFile, err error) {
	c = &checkpointFile{cmd: cmd, path: path}
	switch info, errStat := os.Stat(path); {
	case path == "":
		return c, nil
	case isStdout(path) || errStat == nil && !info.Mode().IsRegular():
		return nil, fmt.Errorf("--checkpoint needs a file that can be read again, not %s", path)
	case errors.Is(errStat, fs.ErrNotExist) || errStat == nil && info.Size() == 0:
		c.progress = new(tune.Checkpoint)
	default:
		if c.progress, err = readInput(cmd, path, tune.ReadCheckpoint); err != nil {
			return nil, err
		}
		notef(cmd, "%s holds %s to go on from", path, words.Count(c.progress.Len(), "result"))
	}
	c.saved, c.progress.Changed = c.progress.Len(), func() { c.save(saveInterval) }
	c.unwatch = context.AfterFunc(cmd.Context(), func() { c.save(0) })
	return c, nil
}

// save writes the file if there is more to put in it, unless it was written within the interval. The
// search outlives a failure, since its result may yet be saved.
func (c *checkpointFile) save(interval time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	results := c.progress.Len()
	if results == c.saved || time.Since(c.savedAt) < interval {
		return
	}
	err := saveResult(c.cmd, c.path, c.progress.Write)
	if err == nil {
		c.saved = results
	} else if c.err == nil {
		notef(c.cmd, "warning: the progress is not being saved: %v", err)
	}
	c.savedAt, c.err = time.Now(), err
}

// close saves what is left, and reports if the file lacks any of the progress.
func (c *checkpointFile) close() error {
	if c.progress == nil {
		return nil
	}
	c.unwatch()
	c.save(0)
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.err
}
