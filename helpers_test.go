package qwoac_test

import (
	"bytes"
	"flag"
	"regexp"
	"strings"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/qasm"
	"qwoac/verify"
)

var mutants = flag.Int("mutants", 2, "damaged files of each kind, for each stage of each circuit")

// emit returns the text of a circuit, unchecked.
func emit(t testing.TB, spec ansatz.Spec, options qwoac.Options) string {
	t.Helper()
	program, err := qwoac.Compile(t.Context(), spec, options)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if _, err := program.Write(t.Context(), &text, qwoac.WriteOptions{NoVerify: true}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func judge(t testing.TB, text string, spec ansatz.Spec, method verify.Method) *verify.Report {
	t.Helper()
	report, err := qwoac.Verify(t.Context(), strings.NewReader(text), "file", spec, verify.Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// unlessShort returns the sizes, or in a short run only the first.
func unlessShort(sizes ...int) []int {
	if testing.Short() {
		return sizes[:1]
	}
	return sizes
}

var comment = regexp.MustCompile(`//.*`)

func withoutComments(text string) string { return comment.ReplaceAllString(text, "") }

// judgeAlone is judge without compiling anything again.
func judgeAlone(t testing.TB, text string, spec ansatz.Spec, method verify.Method) *verify.Report {
	t.Helper()
	return judgeWith(t, text, spec, verify.Options{Method: method})
}

func judgeWith(t testing.TB, text string, spec ansatz.Spec, options verify.Options) *verify.Report {
	t.Helper()
	report, err := verify.Check(t.Context(), opener(text), spec, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func opener(text string) verify.Opener {
	return func() (circuit.Stream, error) {
		reader, err := qasm.NewReader(strings.NewReader(text), "file")
		if err == nil {
			reader.DoubtWidth()
		}
		return reader, err
	}
}
