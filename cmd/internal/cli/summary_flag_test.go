package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

func TestSummaryIsTheTextThatJSONReplaces(t *testing.T) {
	tiny := example("tiny.vrp")
	for _, args := range [][]string{
		{"report", tiny},
		{"simulate", tiny},
		{"tune", tiny},
		{"compare", tiny, "--layers=1", "--evaluations=5"},
		{"forecast", tiny, "--noise=h2", "--trajectories=2"},
		{"scaling", "--to=4", "--algorithm=ps"},
	} {
		path := filepath.Join(t.TempDir(), "summary.txt")
		figures := succeed(t, append(args, "--json", "--summary", path)...)
		got, _ := os.ReadFile(path)
		if want := succeed(t, args...); string(got) != want || !json.Valid([]byte(figures)) {
			t.Errorf("%s: got %q beside %q, want %q beside JSON", args[0], got, figures, want)
		}
	}
}
