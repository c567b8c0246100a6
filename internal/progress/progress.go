// Package progress draws a bar for long jobs, on terminals only. Libraries know nothing of it:
// they take a func(done, total int), and commands pass them Bar.Update.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	delay    = 500 * time.Millisecond // shorter jobs show no bar
	interval = 100 * time.Millisecond
	cells    = 24
)

// Bar shows how far one job has come. Its methods may be called from any goroutine.
type Bar struct {
	label string

	mu    sync.Mutex
	out   io.Writer // nil if nothing is to be drawn
	start time.Time // of the first update, so that setting up does not skew the time left
	next  time.Time // no drawing before this
	drawn int       // columns to wipe
}

// New returns a bar that draws on w if that is a terminal, and else does nothing.
func New(w io.Writer, label string) *Bar {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		w = nil
	}
	return newBar(w, label)
}

func newBar(w io.Writer, label string) *Bar {
	return &Bar{label: label, out: w, next: time.Now().Add(delay)}
}

// Update reports that done of total units of work are finished.
func (b *Bar) Update(done, total int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.start.IsZero() {
		b.start = time.Now()
	}
	if b.out == nil || total <= 0 || time.Now().Before(b.next) {
		return
	}
	b.next = time.Now().Add(interval)
	share := min(1, max(0, float64(done)/float64(total)))
	line := fmt.Sprintf("%s [%-*s] %3d%%", b.label, cells, strings.Repeat("=", int(share*cells)), int(share*100))
	if elapsed := time.Since(b.start); share > 0 && elapsed >= delay {
		left := time.Duration(float64(elapsed) * (1 - share) / share)
		line += fmt.Sprintf(", %v left", left.Round(time.Second))
	}
	b.drawn = max(b.drawn, utf8.RuneCountInString(line))
	fmt.Fprintf(b.out, "\r%-*s", b.drawn, line)
}

// Close wipes the bar, so that what is printed next starts on a clean line. It may be called twice.
func (b *Bar) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.out != nil && b.drawn > 0 {
		fmt.Fprintf(b.out, "\r%*s\r", b.drawn, "")
	}
	b.out = nil
}
