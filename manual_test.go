package qwoac_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeBlock   = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
	pageHeading = regexp.MustCompile(`(?m)^#+ (.*)$`)
	pageLink    = regexp.MustCompile(`\]\(([\w./-]*)(?:#([^)]*))?\)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func readPage(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// anchorsOf returns the anchors that GitHub makes of a page's headings.
func anchorsOf(page string) (anchors []string) {
	for _, heading := range pageHeading.FindAllStringSubmatch(codeBlock.ReplaceAllString(page, ""), -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

func TestEveryLinkInTheManualResolves(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	for _, page := range append(pages, "README.md") {
		for _, link := range pageLink.FindAllStringSubmatch(codeBlock.ReplaceAllString(readPage(t, page), ""), -1) {
			path, anchor := page, link[2]
			if link[1] != "" {
				path = filepath.Join(filepath.Dir(page), link[1])
			}
			if _, err := os.Stat(path); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, path)
			} else if anchor != "" && !slices.Contains(anchorsOf(readPage(t, path)), anchor) {
				t.Errorf("%s links to #%s, which is no heading of %s", page, anchor, path)
			}
		}
	}
}

// The steps run in their order in an empty folder, with downloads turned off.
func TestTheReadmesGoStepsWorkInAFreshModule(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	t.Parallel()
	clone, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(readPage(t, "README.md"), "\n## From Go\n")
	section, _, _ = strings.Cut(section, "\n## ")
	folder := t.TempDir()
	for _, block := range codeBlock.FindAllStringSubmatch(section, -1) {
		if block[1] == "go" {
			if err := os.WriteFile(filepath.Join(folder, "main.go"), []byte(block[2]), 0o666); err != nil {
				t.Fatal(err)
			}
			continue
		}
		for line := range strings.Lines(block[2]) {
			words := strings.Fields(line)
			for i := range words {
				words[i] = strings.Replace(words[i], "PATH/TO/CLONE", clone, 1)
			}
			step := exec.CommandContext(t.Context(), words[0], words[1:]...)
			step.Dir, step.Env = folder, append(os.Environ(), "GOPROXY=off", "GOSUMDB=off", "GOWORK=off")
			if output, err := step.CombinedOutput(); err != nil {
				t.Fatalf("%s%v\n%s", line, err, output)
			}
		}
	}
	if circuit := readPage(t, filepath.Join(folder, "circuit.qasm")); !strings.HasPrefix(circuit, "OPENQASM 3") {
		t.Errorf("the program wrote %.40q", circuit)
	}
}
