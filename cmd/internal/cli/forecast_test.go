package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qwoac/internal/fixture"
)

func TestForecastHasARowForEachSizeAndDepth(t *testing.T) {
	text, err := os.ReadFile(fixture.Path("examples/small.vrp"))
	if err != nil {
		t.Fatal(err)
	}
	picture := filepath.Join(t.TempDir(), "forecast.svg")
	args := []string{"forecast", "-", "--noise", "h2", "--customers", "5,2-3", "--layers", "1,2", "--max-qubits", "12", "--trajectories", "50"}
	var result struct {
		Rows []struct {
			Customers, Layers int
			Method            string
			ValidFraction     *float64 `json:"valid_fraction"`
		}
		Best int
	}
	got := run(t, string(text), append(args, "--json", "--plot", picture)...)
	if err := json.Unmarshal([]byte(got.stdout), &result); err != nil || got.status != exitOK {
		t.Fatalf("got %+v", got)
	}
	var rows []string
	for _, row := range result.Rows {
		rows = append(rows, fmt.Sprint(row.Customers, row.Layers, " ", row.Method, " ", row.ValidFraction != nil))
	}
	want := "2 1 simulated true, 2 2 simulated true, 3 1 simulated true, 3 2 simulated true, 5 1 too wide false, 5 2 too wide false"
	if strings.Join(rows, ", ") != want || result.Rows[result.Best].Customers != 3 {
		t.Errorf("got %q, and row %d as the best", rows, result.Best)
	}
	if svg, _ := os.ReadFile(picture); !strings.Contains(string(svg), "2 layers") {
		t.Error("the plot has no line for two layers")
	}
	lines := strings.Split(strings.TrimSpace(run(t, string(text), args...).stdout), "\n")
	if !strings.Contains(lines[0], "May 2024") || !strings.Contains(lines[1], "(unconfirmed)") || !strings.HasPrefix(lines[len(lines)-1], "Worth running: 3 customers") {
		t.Errorf("got %q", lines)
	}
}

func TestDecodeTellsForecastShotsFromNoise(t *testing.T) {
	t.Chdir(t.TempDir())
	tiny := fixture.Path("examples/tiny.vrp")
	succeed(t, "compile", tiny, "-o", "tiny.qasm")
	for readout, isNoise := range map[string]bool{"0.01": false, "0.5": true} {
		if err := os.WriteFile("noise.json", []byte(`{"version": 1, "readout": `+readout+`}`), 0o600); err != nil {
			t.Fatal(err)
		}
		table := succeed(t, "forecast", tiny, "--noise", "noise.json", "--trajectories", "300", "--shots", "1e3", "-o", "counts.json")
		decoded := succeed(t, "decode", "tiny.qasm", tiny, "counts.json", "--from", "qiskit")
		if !strings.HasPrefix(decoded, "1000 shots") ||
			strings.Contains(decoded, "look like noise") != isNoise || strings.Contains(table, "None is worth running") != isNoise {
			t.Errorf("readout %s: got\n%s\n%s", readout, table, decoded)
		}
	}
	got := run(t, `{"110100100": 0.5, "001000110": 0.5}`, "decode", "tiny.qasm", tiny, "-", "--from", "qiskit", "--json")
	if !strings.Contains(got.stdout, `"p_value": null`) || !strings.Contains(got.stdout, `"uniform_expectation": 203.62`) {
		t.Errorf("probabilities: got %+v", got)
	}
}

func TestForecastRefusesBadFlags(t *testing.T) {
	for flags, want := range map[string]string{
		"":                                         "needs --noise",
		"--noise helos":                            "helios, h2, forte",
		"--noise h2 --layers 0":                    "from 1 up",
		"--noise h2 --customers 4-2":               "from 1 up",
		"--noise h2 --customers 2,9":               "--customers",
		"--noise h2 --layers 1-9e18":               "at most 1000",
		"--noise h2 --trajectories 1":              "--trajectories must be",
		"--noise h2 -o -":                          "needs --shots",
		"--noise h2 --shots 5 -o - --layers 1,2":   "one circuit",
		"--noise h2 --shots 5 -o - --max-qubits 3": "there are no shots",
		"--noise h2 --only phase":                  "--only does not apply",
		"--noise h2 --plot table.txt":              ".svg or .png",
	} {
		got := run(t, "", append([]string{"forecast", fixture.Path("examples/tiny.vrp")}, strings.Fields(flags)...)...)
		if got.status != exitBadInput || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v", flags, got)
		}
	}
}
