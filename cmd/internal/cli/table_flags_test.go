package cli

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"testing"
)

// csvRows returns each row of a CSV file by its keys.
func csvRows(t *testing.T, text string) (rows []map[string]string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%v: %s", err, text)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, key := range records[0] {
			row[key] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestCSVHasTheNumbersOfJSON(t *testing.T) {
	tiny := example("tiny.vrp")
	for _, args := range [][]string{
		{"report", tiny, example("small.vrp"), "--layers=2"},
		{"compare", tiny, "--layers=1", "--evaluations=5"},
		{"forecast", tiny, "--noise=h2", "--layers=1,2", "--trajectories=20"},
	} {
		var result struct{ Rows []map[string]any }
		printed := succeed(t, append(args, "--json")...)
		if args[0] == "report" {
			printed = `{"rows": ` + printed + "}"
		}
		rows := csvRows(t, succeed(t, append(args, "--format=csv")...))
		if err := json.Unmarshal([]byte(printed), &result); err != nil || len(rows) != len(result.Rows) {
			t.Fatalf("%s: %v, with %d rows of CSV and %d of JSON", args[0], err, len(rows), len(result.Rows))
		}
		for i, row := range result.Rows {
			for key, value := range row {
				if want, isNumber := value.(float64); isNumber {
					if got, err := strconv.ParseFloat(rows[i][key], 64); err != nil || got != want {
						t.Errorf("%s, row %d: %s is %q, want %v", args[0], i, key, rows[i][key], want)
					}
				}
			}
		}
	}
}

func TestScalingKeepsItsFirstColumns(t *testing.T) {
	const first = "walk,customers,vehicles,stage,qubits,two_qubit,toffolis,rotations,depth,two_qubit_over_n2_log2n,"
	if got := succeed(t, "scaling", "--to=3", "--csv"); !strings.HasPrefix(got, first) || got != succeed(t, "scaling", "--to=3", "--format=csv") {
		t.Errorf("got %s", got)
	}
}

func TestATableRecordsItsFlags(t *testing.T) {
	got := csvRows(t, succeed(t, "report", example("tiny.vrp"), "--format", "csv", "--demands", "1 2 3", "--parametric", "--layers", "1e1"))[0]
	if want := "qwoac report --demands='1 2 3' --layers=10 --parametric"; got["command"] != want {
		t.Errorf("got %q, want %q", got["command"], want)
	}
}

func TestATableGoesToItsFileAndTheTextToStandardOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, args := range [][]string{{"report", example("tiny.vrp")}, {"scaling", "--to=3", "--algorithm=ps"}, {"compare", example("tiny.vrp"), "--layers=1", "--evaluations=5"}} {
		text := succeed(t, args...)
		for path, want := range map[string]string{"t.csv": ",version,command\n", "t.MD": "--:|\n| ", "t.tex": `\toprule`, "t.txt": text} {
			printed := succeed(t, append(args, "-o", path)...)
			if file, _ := os.ReadFile(path); !strings.Contains(string(file), want) || printed != text {
				t.Errorf("%s -o %s wrote\n%sand printed\n%s", args[0], path, file, printed)
			}
		}
	}
}

func TestAnUnfinishedTableReplacesNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("t.csv", []byte("earlier"), 0o666); err != nil {
		t.Fatal(err)
	}
	got := run(t, "", "report", "none.vrp", example("tiny.vrp"), "-o", "t.csv")
	file, _ := os.ReadFile("t.csv")
	if got.status != exitBadInput || !strings.Contains(got.stderr, "none.vrp") || csvRows(t, got.stdout)[0]["instance"] != "tiny" || string(file) != "earlier" {
		t.Errorf("got %+v, and the file holds %q", got, file)
	}
}

func TestTablesRefuseBadFlags(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("own.csv", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"report a.vrp -o t.xlsx":                                ".md or .tex, or give --format",
		"report a.vrp own.csv -o own.csv":                       "would overwrite the input",
		"report - -":                                            "only one file",
		"report a.vrp --json --format csv":                      "cannot share standard output",
		"scaling --json --csv":                                  "cannot share standard output",
		"compare a.vrp --format html":                           "use text, csv, markdown or latex",
		"forecast a.vrp --noise h2 --shots 1 -o - --format csv": "cannot share standard output",
	} {
		if got := run(t, "", strings.Fields(line)...); got.status != exitBadInput || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v", line, got)
		}
	}
}
