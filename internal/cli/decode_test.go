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
	"qwoac/internal/fixture"
	"qwoac/internal/record"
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
		text += "// " + strings.Join(record.New(spec, nil).Lines(), "\n// ") + "\n"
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
	best := decodedSolution{Cost: 252, Routes: [][]int{{}, {2, 1}, {3}}, Loads: []float64{0, 9, 6}, Shots: 5}
	want := decodeResult{
		Shots: 8, ValidFraction: 0.75, FeasibleFraction: 0.625, BestFraction: 0.625, Penalty: 10,
		Expectation: new((5*252 + 211) / 6.0), Best: &best, Solutions: []decodedSolution{best},
	}
	for name, c := range map[string]struct {
		header bool
		counts string
		flags  []string
	}{
		"header":    {true, fleetCounts, nil},
		"no header": {false, fleetCounts, []string{"--customers", "3", "--penalty", "10"}},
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
		{fleetCounts, []string{circuit, fleet, "-o", circuit}, exitBadInput, "would overwrite the input"},
		{`{"0110": 1}`, []string{circuit, fleet}, exitBadInput, "stdin:1: the counts have the wrong width"},
		{fleetCounts, []string{circuit, fleet, "--json", "-o", "-"}, exitBadInput, "cannot share standard output"},
		{`{"` + bestShot + `": 100}`, []string{circuit, fleet, "--from", "braket"}, exitCheckFailed, "with their bits in the other order"},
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
