package qwoac_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/synth"
)

func exampleSpec(t *testing.T, name string, layers int) ansatz.Spec {
	t.Helper()
	in, err := cvrp.ReadFile(fixture.Path("examples/"+name), cvrp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return qwoac.DefaultSpec(in, layers)
}

func reportOf(t *testing.T, spec ansatz.Spec, options qwoac.Options) *qwoac.Report {
	t.Helper()
	program, err := qwoac.Compile(t.Context(), spec, options)
	if err != nil {
		t.Fatal(err)
	}
	report, err := program.Report(t.Context(), qwoac.DefaultPrecision)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestTheTEstimatesAreTheSameForEveryTarget(t *testing.T) {
	t.Parallel()
	spec := exampleSpec(t, "town.vrp", 1)
	want := reportOf(t, spec, qwoac.Options{})
	for _, target := range []string{"ibm", "ibm-rzz", "braket-ionq"} {
		got := reportOf(t, spec, qwoac.Options{Target: target})
		if got.TEstimate != want.TEstimate || got.TEstimateFallback != want.TEstimateFallback ||
			got.Layer.Logical != want.Layer.Logical || got.Stages[ansatz.StagePrep].Logical != want.Stages[ansatz.StagePrep].Logical {
			t.Errorf("%s has %+v, and the default %+v", target, got.Logical, want.Logical)
		}
	}
}

func TestManyLayersAreCountedAsTheyAreWritten(t *testing.T) {
	t.Parallel()
	trotter, qubitized := exampleSpec(t, "tiny.vrp", 40), exampleSpec(t, "tiny.vrp", 12)
	qubitized.Walk = ansatz.Walk{Method: ansatz.Qubitized, Error: 0.01}
	for _, spec := range []ansatz.Spec{trotter, qubitized} {
		spec.Layers[len(spec.Layers)-2] = ansatz.Layer{}
		for _, target := range []string{"cx", "ibm-rzz"} {
			program, err := qwoac.Compile(t.Context(), spec, qwoac.Options{Target: target})
			if err != nil {
				t.Fatal(err)
			}
			var text strings.Builder
			if _, err := program.Write(t.Context(), &text, qwoac.WriteOptions{NoVerify: true}); err != nil {
				t.Fatal(err)
			}
			for gate, got := range reportOf(t, spec, qwoac.Options{Target: target}).Gates {
				if want := strings.Count(text.String(), "\n"+gate+" ") + strings.Count(text.String(), "\n"+gate+"("); got != int64(want) {
					t.Errorf("%s walk for %s: %d %s, and the file has %d", spec.Walk.Method, target, got, gate, want)
				}
			}
		}
	}
}

func TestTheFallbackPrice(t *testing.T) {
	t.Parallel()
	r := reportOf(t, exampleSpec(t, "small.vrp", 1), qwoac.Options{})
	price := math.Ceil(0.53*math.Log2(float64(r.Rotations)/1e-3) + 4.86)
	if r.TPrices.Fallback != price || r.TEstimateFallback != r.T+4*r.Toffolis+int64(price)*r.Rotations {
		t.Errorf("got %d at %+v for %+v", r.TEstimateFallback, r.TPrices, r.Logical)
	}
}

func TestWarnings(t *testing.T) {
	t.Parallel()
	tiny, small, town := exampleSpec(t, "tiny.vrp", 1), exampleSpec(t, "small.vrp", 1), exampleSpec(t, "town.vrp", 1)
	pair, long := qwoac.DefaultSpec(fixture.Plain(2, 1, 1), 1), exampleSpec(t, "tiny.vrp", 800)
	long.Walk.Steps = 300
	for _, test := range []struct {
		spec           ansatz.Spec
		target, device string
		want           []string
	}{
		{town, "qasm3", "", nil},
		{town, "braket", "", nil},
		{tiny, "braket-ionq", "", nil},
		{small, "quantinuum", "", nil},
		{tiny, "", mixedIBM, nil},
		{pair, "", toyIQM, nil},
		{pair, "ibm-rzz", heronIBM, nil},
		{small, "braket-ionq", "", []string{"limit of 2000 on demand and 5000"}},
		{town, "braket-ionq", "", []string{"limit of 2000", "Forte has 36"}},
		{town, "quantinuum", "", []string{"H2 has 56"}},
		{exampleSpec(t, "town.vrp", 20), "braket", "", []string{"limit of 5 MB"}},
		{tiny, "braket-rigetti", "", []string{"not routed"}},
		{pair, "braket-iqm", "0 1", []string{"IQM numbers its qubits from 1"}},
		{pair, "qasm2", heronIBM, []string{"target qasm2 has gates that toy lacks"}},
		{long, "ibm", "", []string{"not routed", "two-qubit gates, and IBM has a limit of 5000000"}},
	} {
		options := qwoac.Options{Target: test.target}
		if test.device != "" {
			options.Device = readDevice(t, test.device)
		}
		got := reportOf(t, test.spec, options).Warnings
		matches := len(got) == len(test.want)
		for i := 0; matches && i < len(got); i++ {
			matches = strings.Contains(got[i].Text, test.want[i]) && !strings.Contains(got[i].Text, "--")
		}
		if !matches {
			t.Errorf("%s for %q: got %q, want %q", test.spec.Problem.Instance.Name, test.target, got, test.want)
		}
	}
}

func TestWarningOfDeadCouplersInBraketsFile(t *testing.T) {
	t.Parallel()
	const qubit = `{"oneQubitFidelity": [{"fidelityType": {"name": "READOUT"}, "fidelity": 0.9}, {"fidelityType": {"name": "RANDOMIZED_BENCHMARKING"}, "fidelity": 0.9}]}`
	for fidelity, warnings := range map[float64]int{0.9: 0, 0.5: 1} {
		d := readDevice(t, fmt.Sprintf(`{"nativeGateSet": ["cz", "rx", "rz"], "connectivityGraph": {"0": ["1"]}, "standardized": {"oneQubitProperties": {"0": %s, "1": %[1]s},
			"twoQubitProperties": {"0-1": {"twoQubitGateFidelity": [{"gateName": "CZ", "fidelity": %g}]}}}}`, qubit, fidelity))
		if got := reportOf(t, qwoac.DefaultSpec(fixture.Plain(2, 1, 1), 1), qwoac.Options{Device: d}).Warnings; len(got) != warnings {
			t.Errorf("at fidelity %g, got %q", fidelity, got)
		}
	}
}

func TestADeviceAndALimitAskForTheSameQubits(t *testing.T) {
	t.Parallel()
	spec := qwoac.DefaultSpec(fixture.Plain(16, 3, 1), 1) // 96 data qubits
	_, err := qwoac.Compile(t.Context(), spec, qwoac.Options{MaxQubits: 50})
	limit, ok := errors.AsType[*synth.WidthError](err)
	if !ok {
		t.Fatal(err)
	}
	for _, name := range []string{"line:50", "line:97"} {
		_, err = qwoac.Compile(t.Context(), spec, qwoac.Options{Device: openDevice(t, name)})
		if fit, ok := errors.AsType[*qwoac.FitError](err); !ok || fit.Needed != limit.Needed {
			t.Errorf("%s: got %v, want %d", name, err, limit.Needed)
		}
	}
	_, err = qwoac.Compile(t.Context(), qwoac.DefaultSpec(fixture.Plain(200, 2, 1), 1), qwoac.Options{Device: openDevice(t, "line:50")})
	if err == nil || !strings.Contains(err.Error(), "needs 1800 qubits for its data alone") {
		t.Errorf("got %v", err)
	}
}

func TestLayersOutOfRangeAreReportedAsGiven(t *testing.T) {
	t.Parallel()
	for layers, want := range map[int]string{1001: "layers, not 1001", 0: "1 to 1000 layers", -3: "1 to 1000 layers", math.MaxInt: "1 to 1000 layers"} {
		if _, err := qwoac.Compile(t.Context(), exampleSpec(t, "tiny.vrp", layers), qwoac.Options{}); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%d layers: got %v", layers, err)
		}
	}
}
