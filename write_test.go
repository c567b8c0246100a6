package qwoac

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qwoac/internal/fixture"
	"qwoac/verify"
)

func TestAWrongCircuitIsNotWritten(t *testing.T) {
	t.Parallel()
	program, err := Compile(t.Context(), DefaultSpec(fixture.Mixed(3, 2, 1), 1), Options{})
	if err != nil {
		t.Fatal(err)
	}
	program.circuit.Stages = program.circuit.Stages[:3] // the Hamming walk is lost

	folder := t.TempDir()
	var stream strings.Builder
	_, fileErr := program.WriteFile(t.Context(), filepath.Join(folder, "wrong.qasm"), WriteOptions{})
	_, streamErr := program.Write(t.Context(), &stream, WriteOptions{})
	for _, err := range []error{fileErr, streamErr} {
		if !errors.As(err, new(*verify.Failure)) {
			t.Errorf("got %v", err)
		}
	}
	if files, _ := os.ReadDir(folder); len(files) > 0 || stream.Len() > 0 {
		t.Errorf("it left %v and %d bytes", files, stream.Len())
	}
}
