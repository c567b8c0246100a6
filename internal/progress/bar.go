package progress

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
)

const cells = 24

// Bar stands for one job. Its methods may be called from any goroutine, and on nil.
type Bar struct {
	display *Display
	label   string
	opened  time.Time
	started time.Time // by the first update, so that setting up does not skew the time left
	share   float64
}

// New opens a bar on w. It returns nil unless that is a Display on a terminal.
func New(w io.Writer, label string) *Bar {
	d, ok := w.(*Display)
	if !ok || d.stop == nil {
		return nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	b := &Bar{display: d, label: label, opened: time.Now()}
	d.bars = append(d.bars, b)
	return b
}

// Start is New for the display in a context, if there is one.
func Start(ctx context.Context, label string) *Bar {
	display, _ := ctx.Value(displayKey{}).(io.Writer)
	return New(display, label)
}

// Update reports that done of total units of work are finished.
func (b *Bar) Update(done, total int) {
	if b == nil || total <= 0 {
		return
	}
	b.display.mu.Lock()
	defer b.display.mu.Unlock()
	if b.started.IsZero() {
		b.started = time.Now()
	}
	b.share = min(1, max(0, float64(done)/float64(total)))
}

// Close ends the job. It may be called twice.
func (b *Bar) Close() {
	if b == nil {
		return
	}
	b.display.mu.Lock()
	defer b.display.mu.Unlock()
	b.display.bars = slices.DeleteFunc(b.display.bars, func(open *Bar) bool { return open == b })
}

// line shows the share that is done or, while there is none to tell, a moving mark and the time so far.
func (b *Bar) line() string {
	if b.share == 0 || b.share == 1 {
		const mark = "<=>"
		elapsed := time.Since(b.opened)
		gap := strings.Repeat(" ", int(elapsed/interval)%(cells-len(mark)+1))
		return fmt.Sprintf("%s [%-*s] %v", b.label, cells, gap+mark, elapsed.Round(time.Second))
	}
	line := fmt.Sprintf("%s [%-*s] %3d%%", b.label, cells, strings.Repeat("=", int(b.share*cells)), int(b.share*100))
	if elapsed := time.Since(b.started); elapsed >= delay {
		left := time.Duration(float64(elapsed) * (1 - b.share) / b.share)
		line += fmt.Sprintf(", %v left", left.Round(time.Second))
	}
	return line
}
