package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qwoac"
	"qwoac/internal/fixture"
)

func TestDrawHasTheCountsOfReport(t *testing.T) {
	tiny := fixture.Path("examples/tiny.vrp")
	boxes := regexp.MustCompile(`>(\w+)</text>\n<text[^>]*>([\d,]+) c[xz]</text>\n<text[^>]*>depth ([\d,]+)<`)
	for _, flags := range []string{
		"", "--layers 3", "--parametric", "--algorithm indexed", "--only mixer", "--only prep", "--customers 1", "--vehicles 1",
		"--walk qubitized", "--device line:20", "--target ibm",
	} {
		args := append([]string{tiny}, strings.Fields(flags)...)
		var report struct {
			qwoac.Cost
			Stages map[string]qwoac.Cost
		}
		if err := json.Unmarshal([]byte(succeed(t, slices.Concat([]string{"report", "--json"}, args)...)), &report); err != nil {
			t.Fatal(err)
		}
		svg := succeed(t, slices.Concat([]string{"draw", "--format", "svg"}, args)...)
		var drawn []string
		for _, box := range boxes.FindAllStringSubmatch(svg, -1) {
			drawn = append(drawn, fmt.Sprint(box[1:]))
		}
		for name, stage := range report.Stages {
			if want := fmt.Sprint([]string{name, grouped(stage.TwoQubit), grouped(stage.Depth)}); stage.Depth > 0 && !slices.Contains(drawn, want) {
				t.Errorf("%s: no box %s among %v", flags, want, drawn)
			}
		}
		if !strings.Contains(svg, grouped(report.TwoQubit)+" two-qubit gates") {
			t.Errorf("%s: the caption lacks the total", flags)
		}
	}
}

func TestDrawListsTheGadgetsThatAFileDefines(t *testing.T) {
	tiny := fixture.Path("examples/tiny.vrp")
	file, refusal := succeed(t, "compile", tiny, "--no-verify"), run(t, "", "draw", tiny, "--gadget", "none")
	listed := strings.Split(strings.TrimSpace(succeed(t, "draw", tiny, "--list")), "\n")[1:]
	for _, line := range listed {
		name := strings.Fields(line)[0]
		body := regexp.MustCompile(`(?s)\ngate ` + name + `\b.*?\{(.*?)\}`).FindStringSubmatch(file)
		if body == nil || refusal.status != exitBadInput || !strings.Contains(refusal.stderr, name) {
			t.Fatalf("%s: defined as %q, and the refusal is %+v", name, body, refusal)
		}
		want := len(regexp.MustCompile(`\b(cx|ccx|margolus) `).FindAllString(body[1], -1))
		if drawing := succeed(t, "draw", tiny, "--gadget", name); strings.Count(drawing, "⊕") != want {
			t.Errorf("%s is%sbut is drawn as\n%s", name, body[1], drawing)
		}
	}
	if len(listed) == 0 {
		t.Error("no gadget is listed")
	}
}

func TestACircuitWithNoQubitsIsOnlyItsCaption(t *testing.T) {
	for _, format := range []string{"text", "svg", "quantikz"} {
		if got := succeed(t, "draw", fixture.Path("examples/tiny.vrp"), "--customers", "1", "--vehicles", "1", "--format", format); !strings.Contains(got, "In all 0 qubits") {
			t.Errorf("got %s", got)
		}
	}
}

func TestDrawChoosesItsFormat(t *testing.T) {
	t.Chdir(t.TempDir())
	tiny := fixture.Path("examples/tiny.vrp")
	for flags, want := range map[string]string{
		"a.txt": "┤M│", "a.SVG": "<svg", "a.png": "\x89PNG", "a.pdf": "%PDF", "a.tex": `\begin{quantikz}`, "a.out --format pdf": "%PDF",
	} {
		args := strings.Fields(flags)
		succeed(t, append([]string{"draw", tiny, "-o"}, args...)...)
		if file, _ := os.ReadFile(args[0]); !strings.Contains(string(file), want) {
			t.Errorf("%s lacks %q", flags, want)
		}
	}
	for flags, want := range map[string]string{
		"-o a.eps": ".pdf or .tex, or give --format", "--format eps": "use text, svg", "--width 0": "--width must be",
		"--format text -o " + tiny: "would overwrite the input", "--list --gadget x": "[gadget list]",
	} {
		if got := run(t, "", append([]string{"draw", tiny}, strings.Fields(flags)...)...); got.status != exitBadInput || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v", flags, got)
		}
	}
}
