package cli

import (
	"strings"
	"testing"
)

func TestFlagsThatDoNotSuitTheVariantAreRefusedByName(t *testing.T) {
	tiny := example("tiny.vrp")
	refused := func(want string, args ...string) {
		t.Helper()
		if got := run(t, "", args...); got.status != exitBadInput || !strings.Contains(got.stderr, want) {
			t.Errorf("%v: %+v", args, got)
		}
	}
	for _, command := range [][]string{{"compile", tiny}, {"report", tiny}, {"simulate", tiny}, {"tune", tiny}, {"scaling"}} {
		for flag, value := range map[string]string{"--walk": "trotter", "--trotter-steps": "2", "--trotter-order": "2", "--walk-error": "0.1"} {
			refused(flag+" does not apply to --algorithm indexed", append(command, "--algorithm", "indexed", flag, value)...)
		}
		refused(`unknown algorithm "qaoa"`, append(command, "--algorithm", "qaoa")...)
		refused("use joined or runs", append(command, "--routes", "split")...)
	}
	refused("--both-walks does not apply", "scaling", "--algorithm", "indexed", "--both-walks")
	refused("--algorithm does not apply", "compare", tiny, "--algorithm", "ps")

	indexed, _ := tuneTo(t, tiny, "--algorithm", "indexed")
	runs, _ := tuneTo(t, tiny, "--routes", "runs")
	plain, _ := tuneTo(t, tiny)
	refused("tuned for algorithm indexed, not ps", "simulate", tiny, "--angles", indexed, "--algorithm", "ps")
	refused("tuned for algorithm ps, not indexed", "simulate", tiny, "--angles", plain, "--algorithm", "indexed")
	refused("tuned for routes runs, not joined", "compile", tiny, "--angles", runs, "--routes", "joined")
	refused("tuned for routes joined, not runs", "compile", tiny, "--angles", plain, "--routes", "runs")
	refused("--trotter-steps does not apply", "compile", tiny, "--angles", indexed, "--trotter-steps", "2")
}

func TestAnglesBringTheirVariant(t *testing.T) {
	small := example("small.vrp")
	// Five customers and two equal vehicles have L(5, 1) + L(5, 2) canonical solutions.
	for flag, want := range map[string]struct {
		value  string
		states float64
	}{"algorithm": {"indexed", 120 + 240}, "routes": {"runs", 120 * 32}} {
		angles, tuned := tuneTo(t, small, "--layers", "2", "--"+flag, want.value)
		got := simulateJSON(t, small, "--angles", angles)
		if got[flag] != want.value || got["states"] != want.states || got["expectation"] != *tuned.Expectation || got["sigma"] != tuned.Sigma {
			t.Errorf("--%s %s: %v", flag, want.value, got)
		}
	}
}
