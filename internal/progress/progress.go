// Package progress keeps a line on the terminal that shows what a long command is doing.
//
// A Display draws by the clock, so work that reports nothing still gets a moving bar and its
// elapsed time. Work that knows how far it has come opens a Bar. Anywhere but on a terminal nothing
// is drawn, and bars are nil and do nothing.
package progress

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	delay    = 500 * time.Millisecond // of silence, before a bar appears
	interval = 100 * time.Millisecond
)

// Display is standard error with a bar on its last line, which gives way to whatever is written.
// Its methods may be called from any goroutine.
type Display struct {
	out  io.Writer
	stop chan struct{} // nil if nothing is to be drawn

	mu    sync.Mutex
	whole *Bar      // shown when there is no other
	bars  []*Bar    // the first is shown, as later ones are parts of its work
	held  int       // reads and writes under way
	quiet time.Time // since when there have been none
	drawn int       // columns to wipe
}

// Open returns a display on w, which draws only if that is a terminal.
func Open(w io.Writer) *Display {
	if !isTerminal(w) {
		return &Display{out: w}
	}
	return open(w)
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func open(w io.Writer) *Display {
	d := &Display{out: w, stop: make(chan struct{}), quiet: time.Now()}
	d.whole = &Bar{display: d, label: "working", opened: time.Now()}
	go func() {
		for ticks := time.Tick(interval); ; {
			select {
			case <-ticks:
				d.draw()
			case <-d.stop:
				return
			}
		}
	}()
	return d
}

// Close wipes the bar for good. The display can still be written to.
func (d *Display) Close() {
	if d.stop != nil {
		d.hold()
		close(d.stop)
	}
}

func (d *Display) draw() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.held > 0 || time.Since(d.quiet) < delay {
		return
	}
	line := slices.Concat(d.bars, []*Bar{d.whole})[0].line()
	d.drawn = max(d.drawn, utf8.RuneCountInString(line))
	fmt.Fprintf(d.out, "\r%-*s", d.drawn, line)
}

// hold wipes the bar and keeps it away until release is called.
func (d *Display) hold() (release func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.held++; d.drawn > 0 {
		fmt.Fprintf(d.out, "\r%*s\r", d.drawn, "")
		d.drawn = 0
	}
	return func() {
		d.mu.Lock()
		defer d.mu.Unlock()
		d.held, d.quiet = d.held-1, time.Now()
	}
}

func (d *Display) Write(text []byte) (int, error) { return d.Beside(d.out).Write(text) }

// Beside returns w with the bar kept out of its way. Even a pipe may end on the same terminal.
func (d *Display) Beside(w io.Writer) io.Writer { return heldWriter{d, w} }

// Typed returns r with the bar kept away while someone types into it.
func (d *Display) Typed(r io.Reader) io.Reader {
	if !isTerminal(r) {
		return r
	}
	return heldReader{d, r}
}

type heldWriter struct {
	display *Display
	to      io.Writer
}

func (w heldWriter) Write(text []byte) (int, error) {
	defer w.display.hold()()
	return w.to.Write(text)
}

type heldReader struct {
	display *Display
	from    io.Reader
}

func (r heldReader) Read(text []byte) (int, error) {
	defer r.display.hold()()
	return r.from.Read(text)
}

type displayKey struct{}

// Context returns ctx with the display in it, for Start.
func (d *Display) Context(ctx context.Context) context.Context {
	return context.WithValue(ctx, displayKey{}, d)
}
