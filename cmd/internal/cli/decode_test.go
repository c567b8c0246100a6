package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/header"
	"qwoac/internal/fixture"
)

// fleetCircuit writes a circuit with no gates for the first three customers of fleet.vrp. Its bit i
// reads qubit 11 − i.
func fleetCircuit(t *testing.T, withHeader bool) string {
	t.Helper()
	in, err := cvrp.ReadFile(fixture.Path("examples/fleet.vrp"), cvrp.Options{Customers: 3})
	if err != nil {
		t.Fatal(err)
	}
	text := "OPENQASM 3.0;\n"
	if withHeader {
		spec := ansatz.Spec{Problem: ansatz.Problem{Instance: in, Penalty: 10}, Layers: make([]ansatz.Layer, 1)}
		text += "// " + strings.Join(header.New(spec, nil).Lines(), "\n// ") + "\n"
	}
	text += "qubit[12] q;\nbit[12] c;\n"
	for bit := range 12 {
		text += fmt.Sprintf("c[%d] = measure q[%d];\n", bit, 11-bit)
	}
	path := filepath.Join(t.TempDir(), "fleet.qasm")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// In Qiskit's order: the vehicles and then the customers, last position first. The van takes 2 and
// then 1, at 15 + 36 + 36 + 27, and the lorry 3, at 30 + 1.5·72. The second outcome puts all 15
// units on the van, at 15 + 27 + 36 + 37 + 36 + 6·10. The third repeats a customer.
const (
	bestShot    = "011001" + "001001"
	fleetCounts = `{"` + bestShot + `": 5, "010101100100": 1, "000000000000": 2}`
)

func TestDecodeGivesRoutesThatCostAccepts(t *testing.T) {
	fleet, dir := fixture.Path("examples/fleet.vrp"), t.TempDir()
	solution, picture := filepath.Join(dir, "best.sol"), filepath.Join(dir, "best.svg")
	best := decodedSolution{Cost: 252, Routes: [][]int{{}, {2, 1}, {3}}, Loads: []float64{0, 9, 6}, Shots: new(int64(5)), Fraction: 0.625}
	want := decodeResult{
		Shots: new(int64(8)), ValidFraction: 0.75, FeasibleFraction: 0.625, BestFraction: 0.625, Penalty: 10,
		Expectation: new((5*252 + 211) / 6.0), Best: &best, Solutions: []decodedSolution{best}, Warnings: []string{},
	}
	for name, c := range map[string]struct {
		header bool
		counts string
		flags  []string
	}{
		"header":    {true, fleetCounts, []string{"--from", "qiskit"}},
		"no header": {false, fleetCounts, []string{"--customers", "3", "--penalty", "10", "--from", "ibm"}},
		// Qubits in ascending order are the bits in descending order.
		"Braket": {true, `{"measured_qubits": [0,1,2,3,4,5,6,7,8,9,10,11], "measurement_counts": ` + fleetCounts + `}`, []string{"--from", "braket"}},
	} {
		got := run(t, c.counts, append([]string{"decode", fleetCircuit(t, c.header), fleet, "-", "--json", "-o", solution, "--plot", picture}, c.flags...)...)
		var result decodeResult
		if err := json.Unmarshal([]byte(got.stdout), &result); err != nil || got.status != exitOK || !reflect.DeepEqual(result, want) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
	if got := run(t, "", "cost", fleet, solution, "--customers", "3"); !strings.HasPrefix(got.stdout, "cost 252, feasible\n  route") {
		t.Errorf("got %+v", got)
	}
	if got := run(t, fleetCounts, "decode", fleetCircuit(t, true), fleet, "-", "-o", "-"); got.stdout != "Route #1:\nRoute #2: 2 1\nRoute #3: 3\nCost 252\n" {
		t.Errorf("got %+v", got)
	}
	if drawn, err := os.ReadFile(picture); err != nil || !strings.Contains(string(drawn), "<svg") {
		t.Errorf("no picture: %v", err)
	}
}

func TestDecodeFailuresWriteNothing(t *testing.T) {
	fleet, circuit := fixture.Path("examples/fleet.vrp"), fleetCircuit(t, true)
	for _, c := range []struct {
		counts string
		args   []string
		status int
		want   string
	}{
		{fleetCounts, []string{circuit, fixture.Path("examples/town.vrp")}, exitBadInput, `compiled from "fleet"`},
		{fleetCounts, []string{circuit, fleet, "--round", "none"}, exitBadInput, `compiled from "fleet"`},
		{fleetCounts, []string{fleetCircuit(t, false), fleet}, exitBadInput, "measures 12 bits, but an instance with 4 customers and 3 vehicles needs 16"},
		{fleetCounts, []string{circuit, fleet, "--from", "abacus"}, exitBadInput, "--from must be"},
		{fleetCounts, []string{circuit, fleet, "--keys", "roman"}, exitBadInput, "--keys must be"},
		{`{"100": 3}`, []string{circuit, fleet}, exitBadInput, "give --keys decimal or --keys binary"},
		{fleetCounts, []string{circuit, fleet, "-o", circuit}, exitBadInput, "would overwrite the input"},
		{`{"0110": 1}`, []string{circuit, fleet}, exitBadInput, "stdin:1: the counts have the wrong width"},
		{fleetCounts, []string{circuit, fleet, "--json", "-o", "-"}, exitBadInput, "cannot share standard output"},
		{`{"` + bestShot + `": 100}`, []string{circuit, fleet, "--from", "cirq"}, exitCheckFailed, "with their bits in the other order"},
		{`{"0x0": 1}`, []string{circuit, fleet}, exitCheckFailed, "no shot is valid"},
		{`{"010101100100": 1}`, []string{circuit, fleet}, exitCheckFailed, "no shot is feasible"},
	} {
		solution := filepath.Join(t.TempDir(), "best.sol")
		got := run(t, c.counts, append(append([]string{"decode", "-o", solution}, c.args...), "-")...)
		if _, err := os.Stat(solution); err == nil || got.status != c.status || !strings.Contains(got.stderr, c.want) {
			t.Errorf("%s: got %+v", c.want, got)
		}
	}
}

// savedResult returns the path of one of the saved results that the tests share.
func savedResult(name string) string { return fixture.Path("testdata/counts/" + name) }

// compileFor writes the circuit of an instance for a target.
func compileFor(t *testing.T, instance, target string) string {
	t.Helper()
	circuit := filepath.Join(t.TempDir(), "circuit.qasm")
	succeed(t, "compile", instance, "--target", target, "--no-verify", "-o", circuit)
	return circuit
}

func decodeAsJSON(t *testing.T, stdin string, args ...string) (result decodeResult, warnings string) {
	t.Helper()
	got := run(t, stdin, append([]string{"decode", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(got.stdout), &result); err != nil || got.status != exitOK {
		t.Fatalf("%v: got %+v", args, got)
	}
	return result, got.stderr
}

// With one vehicle and four customers, a valid shot is also valid backwards. In Braket's order these
// are the tours 1 2 3 4, at 20 + 24 + 26 + 25 + 20, and 3 4 1 2. Backwards they cost 168 and more.
func TestDecodeWhenBothOrdersAreValid(t *testing.T) {
	const rowsBitZeroLast = "[[true, true, true, false, false, true, false, false]]"
	instance := savedResult("one-vehicle.json")
	braketCounts, err := os.ReadFile(savedResult("one-vehicle-braket-counts.json"))
	if err != nil {
		t.Fatal(err)
	}
	simulated := succeed(t, "simulate", instance, "--shots", "500", "-o", "-")
	for _, c := range []struct {
		target, counts, from string
		best                 float64
		guessed              bool
	}{
		{"braket", string(braketCounts), "", 115, false},
		{"braket-ionq", string(braketCounts), "", 115, false},
		{"braket", `{"results": [{"counts": ` + string(braketCounts) + `}]}`, "", 115, false},
		{"braket", string(braketCounts), "qiskit", 168, false},
		{"cx", string(braketCounts), "braket", 115, false},
		{"cx", string(braketCounts), "", 168, true},
		{"ibm", `{"11100100": 1}`, "", 115, false},
		{"ibm", rowsBitZeroLast, "qiskit", 115, false},
		{"ibm", rowsBitZeroLast, "", 168, true},
	} {
		got, warnings := decodeAsJSON(t, c.counts, compileFor(t, instance, c.target), instance, "-", "--from", c.from)
		if got.Best.Cost != c.best || strings.Contains(warnings, "--from") != c.guessed || (len(got.Warnings) > 0) != c.guessed {
			t.Errorf("%+v: got cost %v and warnings %q", c, got.Best.Cost, warnings)
		}
	}

	// Our own simulator writes the same bits whatever the target.
	forBraket, _ := decodeAsJSON(t, simulated, compileFor(t, instance, "braket"), instance, "-")
	if forIBM, _ := decodeAsJSON(t, simulated, compileFor(t, instance, "ibm"), instance, "-"); !reflect.DeepEqual(forBraket, forIBM) {
		t.Errorf("got %+v for Braket and %+v for IBM", forBraket, forIBM)
	}
}

func TestDecodeReadsSavedResults(t *testing.T) {
	tiny := fixture.Path("examples/tiny.vrp")
	circuit := compileFor(t, tiny, "quantinuum")
	for name, want := range map[string]string{
		"pytket-counts.txt":          "1000 shots: 100% valid, 87.9% feasible",
		"pytket-result.json":         "1000 shots: 100% valid, 87.9% feasible",
		"counts-0b-keys.json":        "74 shots: 100% valid",
		"counts-azure-keys.json":     "86 shots: 100% valid",
		"counts-decimal-keys.json":   "124 shots: 100% valid",
		"counts-numpy-dict.txt":      "86 shots: 100% valid",
		"counts-ionq-histogram.json": "probabilities, with no shot count: 100% valid",
		"counts-probabilities.json":  "probabilities, with no shot count: 100% valid",
	} {
		got := run(t, "", "decode", circuit, tiny, savedResult(name))
		decimal := strings.Contains(name, "decimal") || strings.Contains(name, "ionq")
		best := "best cost 147," // customer 1 alone at 2·25, and the others at 33 + 33 + 31
		if strings.HasPrefix(name, "pytket") {
			best = "best cost 146,"
		}
		if !strings.HasPrefix(got.stdout, want) || !strings.Contains(got.stdout, best) ||
			strings.Contains(got.stderr, "read as decimal") != decimal {
			t.Errorf("%s: got %+v", name, got)
		}
	}
	got, _ := decodeAsJSON(t, "", circuit, tiny, savedResult("counts-probabilities.json"))
	if got.Shots != nil || got.Best.Shots != nil || got.Best.Fraction != 0.75 {
		t.Errorf("got %+v, with the best %+v", got, got.Best)
	}
}

func TestDecodeTestsItsOutputsFirst(t *testing.T) {
	dir := t.TempDir()
	solution, picture := filepath.Join(dir, "best.sol"), filepath.Join(dir, "best.svg")
	for want, flags := range map[string][]string{
		"nowhere":       {"-o", solution, "--plot", filepath.Join(dir, "nowhere", "best.svg")},
		"cannot write":  {"-o", dir, "--plot", picture},
		"the same file": {"-o", picture, "--plot", picture},
	} {
		// The inputs do not exist, so an error about an output shows that they were never opened.
		got := run(t, "", append([]string{"decode", "no.qasm", "no.vrp", "no.json"}, flags...)...)
		if left, _ := os.ReadDir(dir); got.status != exitBadInput || !strings.Contains(got.stderr, want) || len(left) > 0 {
			t.Errorf("%v: got %+v, and the files %v", flags, got, left)
		}
	}
}

func TestDecodeKeepsItsResultWhenAWriteFails(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("needs /dev/full")
	}
	picture := filepath.Join(t.TempDir(), "best.svg")
	got := run(t, fleetCounts, "decode", fleetCircuit(t, true), fixture.Path("examples/fleet.vrp"), "-", "-o", "/dev/full", "--plot", picture)
	if _, err := os.Stat(picture); err != nil || got.status != exitBadInput ||
		!strings.Contains(got.stderr, "cannot write /dev/full") || !strings.Contains(got.stdout, "best cost 252") {
		t.Errorf("got %+v, and for the picture %v", got, err)
	}
}
