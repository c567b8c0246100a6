package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qwoac/internal/fixture"
)

func TestCostPrintsRoutesByName(t *testing.T) {
	// Rounded, the legs are 27 + 32 + 32 and 31 + 34 + 28.
	got := run(t, "Route #1: 1 2\nRoute #2: 3 4\n", "cost", fixture.Path("examples/shops.csv"), "-", "--capacity", "7")
	want := outcome{stdout: `cost 184, feasible
  route  load  cost  customers
  1      4/7   91    1 (bakery) 2 (florist)
  2      7/7   93    3 (grocer) 4 (kiosk)
`}
	if got != want {
		t.Errorf("got %+v", got)
	}
}

func TestCostVerdicts(t *testing.T) {
	solution, err := os.ReadFile(fixture.Path("examples/town.sol"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		flags    []string
		feasible bool
		status   int
	}{
		{nil, true, exitOK},
		{[]string{"--round", "none"}, true, exitOK},
		{[]string{"--vehicles", "2"}, false, exitCheckFailed},
		{[]string{"--capacity", "19"}, false, exitCheckFailed},
	} {
		got := run(t, string(solution), append([]string{"cost", "--json", fixture.Path("examples/town.vrp"), "-"}, c.flags...)...)
		var result struct {
			Cost     float64
			Feasible bool
			Mismatch string
		}
		if err := json.Unmarshal([]byte(got.stdout), &result); err != nil || got.status != c.status || result.Feasible != c.feasible ||
			(result.Cost == 429) != (result.Mismatch == "") {
			t.Errorf("%v: got %+v", c.flags, got)
		}
	}
}

func TestCostAndGenerateRefuseBadUsage(t *testing.T) {
	town := fixture.Path("examples/town.vrp")
	for want, args := range map[string][]string{
		"cost takes INSTANCE SOLUTION":   {"cost", town},
		"only one file":                  {"cost", "-", "-"},
		"cannot read missing.sol":        {"cost", town, "missing.sol"},
		"--vehicles must be more than 0": {"cost", town, "-", "--vehicles", "0"},
		"--customers must be from 1":     {"generate", "--customers", "0"},
		"--vehicles must be from 1":      {"generate", "--vehicles", "5000"},
	} {
		if got := run(t, "", args...); got.status != exitBadInput || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%v: got %+v", args, got)
		}
	}
}

// Papers cite instances by their seed, so a seed must keep its meaning.
func TestGenerateIsRepeatable(t *testing.T) {
	path := filepath.Join(t.TempDir(), "random.vrp")
	args := []string{"generate", "--customers", "3", "--unequal", "--asymmetric"}
	printed := run(t, "", args...).stdout
	run(t, "", append(args, "-o", path)...)
	written, err := os.ReadFile(path)
	if err != nil || string(written) != printed || !strings.Contains(printed, "\n0 27 45 74\n21 0 45 46\n") {
		t.Errorf("printed %s\nwrote %s, %v", printed, written, err)
	}
}
