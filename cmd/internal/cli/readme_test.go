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

// The README's commands run in a folder that holds only the examples. A block of text must be what
// the command before it printed. From a line that needs Python on, a block is left to the interop tests.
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
		if block[1] == "text" && roundingNoise.ReplaceAllString(block[2], "") != roundingNoise.ReplaceAllString(printed, "") {
			t.Errorf("the README shows\n%sbut the command prints\n%s", block[2], printed)
		}
		for line := range strings.Lines(block[2]) {
			if block[1] != "sh" || strings.HasPrefix(line, "python ") {
				break
			}
			line, _, _ = strings.Cut(strings.Replace(line, "go run ./cmd/", "", 1), "#")
			printed, ran = succeed(t, strings.Fields(strings.TrimPrefix(line, "qwoac "))...), ran+1
		}
	}
	if ran == 0 {
		t.Error("found no commands")
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob(fixture.Path("docs/*.md"))
	for _, page := range append(pages, fixture.Path("README.md")) {
		text, _ := os.ReadFile(page)
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+)[#)]`).FindAllStringSubmatch(string(text), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s links to %s", filepath.Base(page), link[1])
			}
		}
	}
}
