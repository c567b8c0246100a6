package progress

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// screen is a terminal that knows the carriage return.
type screen struct {
	text   []byte
	column int
}

func (s *screen) Write(text []byte) (int, error) {
	for _, c := range text {
		switch {
		case c == '\r':
			s.column = strings.LastIndexByte(string(s.text), '\n') + 1
		case c == '\n' || s.column == len(s.text):
			s.text = append(s.text, c)
			s.column = len(s.text)
		default:
			s.text[s.column] = c
			s.column++
		}
	}
	return len(text), nil
}

func TestTheBarAppearsLateAndGivesWayToText(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal screen
		display := open(&terminal)
		after := func(wait time.Duration, want string) {
			t.Helper()
			time.Sleep(wait)
			synctest.Wait()
			display.mu.Lock()
			defer display.mu.Unlock()
			if got := strings.Join(strings.Fields(string(terminal.text)), " "); got != want {
				t.Errorf("the screen shows %q, want %q", got, want)
			}
		}
		after(delay-interval, "")
		after(2*time.Second, "working [ <=> ] 2s")

		ctx := display.Context(t.Context())
		bar := Start(ctx, "job")
		bar.Update(25, 100)
		part := Start(ctx, "part of it")
		after(2*time.Second, "job [====== ] 25%, 6s left")
		part.Close()

		fmt.Fprintln(display, "note")
		fmt.Fprintln(display.Beside(&terminal), "result")
		after(interval, "note result")
		bar.Close()
		bar.Close()
		after(time.Second, "note result working [ <=> ] 6s")
		display.Close()
		after(time.Minute, "note result")
	})
}

func TestNothingIsDrawnInAFile(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		file, err := os.Create(filepath.Join(t.TempDir(), "log"))
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = file.Close() }()
		display := Open(file)
		bar := New(display, "work")
		bar.Update(1, 2)
		time.Sleep(time.Minute)
		bar.Close()
		display.Close()
		if text, err := os.ReadFile(file.Name()); err != nil || len(text) > 0 {
			t.Errorf("got %q, %v", text, err)
		}
	})
}
