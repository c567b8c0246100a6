package qwoac_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"testing"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/circuit/device"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
	"qwoac/synth"
	"qwoac/verify"
)

func openDevice(t *testing.T, name string) *device.Device {
	t.Helper()
	d, err := device.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func compileRouted(t *testing.T, spec ansatz.Spec, options qwoac.Options) (*qwoac.Program, *qwoac.Report) {
	t.Helper()
	program, err := qwoac.Compile(t.Context(), spec, options)
	if err != nil {
		t.Fatal(err)
	}
	for g := range program.Circuit().Gates() {
		if g.Kind.Arity() > 1 && !options.Device.Allows(g.Qubits[0], g.Qubits[1]) {
			t.Fatalf("%v is not on a coupler", g)
		}
	}
	report, err := program.Report(t.Context(), qwoac.DefaultPrecision)
	if err != nil {
		t.Fatal(err)
	}
	return program, report
}

func TestRoutedFilesPassTheirCheck(t *testing.T) {
	t.Parallel()
	rows := []struct {
		n, vehicles, layers int
		device              string
		only                ansatz.Part
		options             qwoac.Options
	}{
		{1, 1, 1, "line:1", ansatz.Whole, qwoac.Options{}},
		{2, 1, 2, "line:2", ansatz.Whole, qwoac.Options{Target: "ibm-rzz"}},
		{3, 2, 2, "line:9", ansatz.Whole, qwoac.Options{Target: "qasm2"}},
		{3, 2, 2, "grid:4x5", ansatz.Whole, qwoac.Options{Target: "braket-iqm", Phase: synth.Tables, Parametric: true}},
		{3, 3, 1, "heavy-hex:2x2", ansatz.PhaseOnly, qwoac.Options{Target: "ibm-ecr", Phase: synth.Sorted}},
		{5, 3, 1, "grid:6x6", ansatz.MixerOnly, qwoac.Options{Target: "braket-rigetti"}},
		{9, 3, 1, "grid:8x8", ansatz.PrepOnly, qwoac.Options{Target: "cx"}},
		{5, 2, 1, "heavy-hex:3x3", ansatz.Whole, qwoac.Options{}},
	}
	if testing.Short() {
		rows = rows[:5]
	}
	for _, row := range rows {
		t.Run(fmt.Sprintf("%dx%d on %s", row.n, row.vehicles, row.device), func(t *testing.T) {
			t.Parallel()
			spec := qwoac.DefaultSpec(fixture.Mixed(row.n, row.vehicles, 1), row.layers)
			spec.Only, row.options.Device = row.only, openDevice(t, row.device)
			program, _ := compileRouted(t, spec, row.options)
			if _, err := program.Write(t.Context(), io.Discard, qwoac.WriteOptions{}); err != nil {
				t.Error(err)
			}
		})
	}
}

// The peer is Qiskit at level 3, best of three seeds, on our cx file: see bench/bench_route.py.
func TestRoutingCostsLessThanQiskits(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("routes ten circuits")
	}
	path := fixture.Shared(t, "instances/pyvrp-vrplib/E-n13-k4.vrp")
	for name, peer := range map[string][]float64{
		"heavy-hex:7x3": {145, 578, 2947, 4700, 7449},
		"grid:12x10":    {120, 445, 1989, 3243, 5039},
	} {
		mean := 1.0
		for i, gates := range peer {
			in, err := cvrp.ReadFile(path, cvrp.Options{Customers: 3 + i, Vehicles: 2})
			if err != nil {
				t.Fatal(err)
			}
			_, report := compileRouted(t, qwoac.DefaultSpec(in, 1), qwoac.Options{Device: openDevice(t, name), Seed: 1})
			mean *= math.Pow(float64(report.TwoQubit)/gates, 1/float64(len(peer)))
		}
		if t.Logf("%s: %.3f of Qiskit's gates", name, mean); mean > 0.85 {
			t.Fail()
		}
	}
}

func TestCalibrationRaisesTheChanceOfSuccess(t *testing.T) {
	t.Parallel()
	blind := openDevice(t, fixture.Shared(t, "devices/conf_kingston.json"))
	calibrated, err := blind.WithCalibrationFile(fixture.Shared(t, "devices/props_kingston.json"))
	if err != nil {
		t.Fatal(err)
	}
	spec := qwoac.DefaultSpec(fixture.Plain(3, 2, 1), 1)
	_, report := compileRouted(t, spec, qwoac.Options{Device: calibrated})
	for seed := range uint64(8) {
		program, _ := compileRouted(t, spec, qwoac.Options{Device: blind, Seed: seed})
		if estimate, err := calibrated.Estimate(program.Circuit()); err != nil || estimate.Success >= report.Routing.Estimate.Success {
			t.Errorf("seed %d has %+v without the calibration (%v), and there is %+v with it", seed, estimate, err, report.Routing.Estimate)
		}
	}
}

func TestANarrowDeviceGetsANarrowSeparator(t *testing.T) {
	t.Parallel()
	spec := qwoac.DefaultSpec(fixture.Plain(4, 3, 1), 1)
	if _, report := compileRouted(t, spec, qwoac.Options{Device: openDevice(t, "grid:4x4")}); report.Phase != synth.Direct {
		t.Errorf("16 data qubits on 16 took the %s separator", report.Phase)
	}
	_, err := qwoac.Compile(t.Context(), spec, qwoac.Options{Device: openDevice(t, "grid:3x5")})
	if fit, ok := errors.AsType[*qwoac.FitError](err); !ok || fit.Needed != 16 || fit.Available != 15 {
		t.Errorf("got %v", err)
	}
}

// A swap made of cz leaves a qubit turned until its next gate, which the checker has to see through.
func TestARoutedQubitizedWalkCanBeChecked(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("follows long calls")
	}
	spec := qwoac.DefaultSpec(fixture.Plain(6, 1, 1), 1)
	spec.Only, spec.Walk = ansatz.MixerOnly, ansatz.Walk{Method: ansatz.Qubitized, Error: 0.1}
	program, _ := compileRouted(t, spec, qwoac.Options{Device: openDevice(t, "grid:12x12")})
	if _, err := program.Write(t.Context(), io.Discard, qwoac.WriteOptions{Check: verify.Options{Method: verify.Blocks}}); err != nil {
		t.Error(err)
	}
}

func TestAutoGoesByTheRoutedCount(t *testing.T) {
	t.Parallel()
	in, err := cvrp.ReadFile(fixture.Path("testdata/reference/mixed-4x2.vrp"), cvrp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	reports := map[synth.PhaseMethod]*qwoac.Report{}
	for _, phase := range []synth.PhaseMethod{synth.Auto, synth.Tables} {
		_, reports[phase] = compileRouted(t, qwoac.DefaultSpec(in, 1), qwoac.Options{Device: openDevice(t, "heavy-hex:7x3"), Phase: phase, Seed: 1})
	}
	auto, tables := reports[synth.Auto], reports[synth.Tables]
	if auto.TwoQubit >= tables.TwoQubit || auto.Routing.UnroutedTwoQubit <= tables.Routing.UnroutedTwoQubit {
		t.Errorf("auto went from %+v to %d gates, and tables from %+v to %d", auto.Routing, auto.TwoQubit, tables.Routing, tables.TwoQubit)
	}
}
