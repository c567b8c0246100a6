package progress

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestBarAppearsLateAndLeavesACleanLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		bar := newBar(&screen, "work")
		bar.Update(1, 100) // too soon
		time.Sleep(2 * time.Second)
		bar.Update(25, 100)
		bar.Update(26, 100) // too soon again
		bar.Close()
		time.Sleep(time.Second)
		bar.Update(50, 100)
		bar.Close()
		line := "work [======                  ]  25%, 6s left"
		if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; screen.String() != want {
			t.Errorf("got %q, want %q", screen.String(), want)
		}
	})
}

func TestNothingIsDrawnInAFile(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		file, err := os.Create(filepath.Join(t.TempDir(), "log"))
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = file.Close() }()
		bar := New(file, "work")
		time.Sleep(time.Minute)
		bar.Update(1, 2)
		bar.Close()
		if text, err := os.ReadFile(file.Name()); err != nil || len(text) > 0 {
			t.Errorf("got %q, %v", text, err)
		}
	})
}
