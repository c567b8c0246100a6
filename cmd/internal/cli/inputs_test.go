package cli

import (
	"encoding/json"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qwoac/internal/fixture"
)

func TestInputsAreDeclaredInOrderOfNameUnderTheirLegend(t *testing.T) {
	text := succeed(t, "compile", example("tiny.vrp"), "--parametric", "--layers=11", "--target=cx")
	declared := regexp.MustCompile(`(?m)^input .*$`).FindAllString(text, -1)
	if len(declared) != 22 || !slices.IsSorted(declared) {
		t.Errorf("the inputs are %q", declared)
	}
	if !regexp.MustCompile(`gamma_01 is already divided by sigma.*\n(//.*\n)*input`).MatchString(text) {
		t.Error("nothing beside the inputs says that gamma_01 is divided by sigma")
	}
}

func TestInputsFollowTheSchedule(t *testing.T) {
	text := succeed(t, "compile", example("tiny.vrp"), "--parametric", "--layers=3", "--sigma=10", "--time=4")
	printed := run(t, text, "inputs", "-", example("tiny.vrp"), "--gamma=-2", "--beta=0.5")
	var got map[string]float64
	if err := json.Unmarshal([]byte(printed.stdout), &got); err != nil || len(got) != 6 || strings.Contains(printed.stderr, "warning") {
		t.Fatalf("got %+v", printed)
	}
	for name, want := range map[string]float64{
		"gamma_01": -0.1, "gamma_02": -0.15, "gamma_03": -0.2, "time_01": 4, "time_02": 3, "time_03": 2,
	} {
		if !(math.Abs(got[name]-want) <= 1e-15) {
			t.Errorf("%s is %v, want %v", name, got[name], want)
		}
	}
	succeed(t, "inputs", fixture.Path("testdata/format-1/wide.qasm"), fixture.Path("testdata/format-1/instance.json"))
}

func TestInputsMindAnglesThatDoNotSuitTheCircuit(t *testing.T) {
	tiny, angles := example("tiny.vrp"), filepath.Join(t.TempDir(), "angles.json")
	succeed(t, "tune", tiny, "-o", angles)
	for _, c := range []struct {
		compiled, given string
		status          int
		want            string
	}{
		{"--parametric --layers=2", "--angles=" + angles, exitBadInput, "for 1 layer, but the circuit has 2"},
		{"--parametric --penalty=3", "--angles=" + angles, exitBadInput, "tuned for penalty"},
		{"--parametric --algorithm=indexed", "--angles=" + angles, exitBadInput, "tuned for algorithm"},
		{"--parametric --trotter-steps=2", "--angles=" + angles, exitOK, "warning: the angles were tuned for another walk"},
		{"--parametric", "--layers=2", exitBadInput, "--layers is fixed"},
		{"--parametric", "--gamma=NaN", exitBadInput, "finite"},
		{"--layers=1", "--gamma=-1", exitBadInput, "compile it with --parametric"},
	} {
		text := succeed(t, append([]string{"compile", tiny}, strings.Fields(c.compiled)...)...)
		if got := run(t, text, "inputs", "-", tiny, c.given); got.status != c.status || !strings.Contains(got.stderr, c.want) {
			t.Errorf("%s, then %s: got %+v, want %q", c.compiled, c.given, got, c.want)
		}
	}
}
