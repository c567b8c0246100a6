package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"qwoac/internal/fixture"
)

var fenced = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")

// The README's commands run in a folder that holds only the examples. A block of text must be the end of
// what the command before it printed.
func TestReadmeCommands(t *testing.T) {
	readme, err := os.ReadFile(fixture.Path("README.md"))
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(fixture.Path("examples"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	roundingNoise := regexp.MustCompile(`\S+ <=`)
	printed, ran := "", 0
	for _, block := range fenced.FindAllStringSubmatch(string(readme), -1) {
		if block[1] == "text" && !strings.HasSuffix(roundingNoise.ReplaceAllString(printed, ""), roundingNoise.ReplaceAllString(block[2], "")) {
			t.Errorf("the README shows\n%sbut the command prints\n%s", block[2], printed)
		}
		for line := range strings.Lines(block[2]) {
			if arguments, ok := strings.CutPrefix(line, "qwoac "); ok && block[1] == "sh" {
				arguments, _, _ = strings.Cut(arguments, "#")
				printed, ran = succeed(t, strings.Fields(arguments)...), ran+1
			}
		}
	}
	if ran == 0 {
		t.Error("found no commands")
	}
}
