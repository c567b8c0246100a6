package noisy

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/device"
)

// load makes a call of each list of gates, and measures the first qubits.
func load(t *testing.T, model Model, width, measured int, calls ...[]circuit.Gate) *Circuit {
	t.Helper()
	c := &circuit.Circuit{Width: width, Measured: circuit.Register{Size: measured}.Qubits()}
	c.Stages = []circuit.Stage{{Calls: func(yield func(circuit.Call) bool) {
		for _, gates := range calls {
			if !yield(circuit.Call{Block: &circuit.Block{Gates: gates}}) {
				return
			}
		}
	}}}
	loaded, err := Load(t.Context(), c.Stream(), nil, model)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func simulator(t *testing.T, c *Circuit) *Simulator {
	t.Helper()
	s, err := New(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// chanceOfOne estimates the chance that one of some classical bits, taken at random, is 1.
func chanceOfOne(t *testing.T, s *Simulator, among uint64, options Options) (chance, standardError float64) {
	t.Helper()
	e, err := s.Estimate(t.Context(), func(outcomes Outcomes) []float64 {
		var sum float64
		for outcome, probability := range outcomes {
			sum += probability * float64(bits.OnesCount64(outcome&among)) / float64(bits.OnesCount64(among))
		}
		return []float64{sum}
	}, options)
	if err != nil {
		t.Fatal(err)
	}
	return e.Mean[0], e.Error([]float64{1})
}

func times(n int, gates ...circuit.Gate) []circuit.Gate { return slices.Repeat(gates, n) }

// oneAfter is the chance of 1 for a qubit at 0 whose Bloch vector has shrunk by a factor.
func oneAfter(shrink float64) float64 { return (1 - shrink) / 2 }

// A depolarising channel of average infidelity r on d levels shrinks every Pauli by 1 − r·d/(d − 1).
func TestRatesAreAverageInfidelities(t *testing.T) {
	cz, other := circuit.CZ.On(0, 1), circuit.CZ.On(1, 2)
	for name, c := range map[string]struct {
		model Model
		gates []circuit.Gate
		want  float64
	}{
		"one qubit":  {Model{Rates: Rates{OneQubit: 0.02}}, times(10, circuit.X.On(0)), oneAfter(math.Pow(1-2*0.02, 10))},
		"two qubits": {Model{Rates: Rates{TwoQubit: 0.03}}, times(10, cz), oneAfter(math.Pow(1-0.03*4/3, 10))},
		"readout":    {Model{Rates: Rates{Readout: 0.1}}, times(1, circuit.X.On(0)), 0.9},
		"rz is free": {Model{Rates: Rates{OneQubit: 0.5}}, times(9, circuit.RZ.By(circuit.Radians(1), 0)), 0},
		"memory":     {Model{Rates: Rates{Memory: 0.02}}, slices.Concat(times(3, other), times(2, cz), times(4, other)), oneAfter(math.Pow(1-2*0.02, 9))},
		"no waiting": {Model{Rates: Rates{Memory: 0.02}, NoWaiting: true}, times(3, cz), 0},
	} {
		got, doubt := chanceOfOne(t, simulator(t, load(t, c.model, 3, 1, c.gates)), 1, Options{Seed: 1})
		if !(math.Abs(got-c.want) <= 4*doubt+1e-12 && doubt < 0.005) {
			t.Errorf("%s: got %v ± %v, want %v", name, got, doubt, c.want)
		}
	}
}

func TestAWaitingQubitRelaxesOnlyFromOne(t *testing.T) {
	// Only qubit 0 decays. Only sx takes time, so qubit 0 waits 20 µs for four of them on qubit 1.
	const calibration = `{"qubits": [
		[{"name": "T1", "unit": "us", "value": 50}, {"name": "T2", "unit": "us", "value": 30}, {"name": "readout_error", "value": 0}],
		[{"name": "readout_error", "value": 0}]], "gates": [
		{"gate": "cz", "qubits": [0, 1], "parameters": [{"name": "gate_error", "value": 0}]},
		{"gate": "sx", "qubits": [0], "parameters": [{"name": "gate_error", "value": 0}]},
		{"gate": "sx", "qubits": [1], "parameters": [{"name": "gate_error", "value": 0}, {"name": "gate_length", "unit": "us", "value": 5}]}]}`
	d, err := device.Open("line:2")
	if err == nil {
		d, err = d.WithCalibration(strings.NewReader(calibration), "calibration")
	}
	if err != nil {
		t.Fatal(err)
	}
	wait := slices.Concat(times(1, circuit.CZ.On(0, 1)), times(4, circuit.SX.On(1)), times(1, circuit.CZ.On(0, 1)))
	h := times(1, circuit.H.On(0))
	for name, c := range map[string]struct {
		before, after []circuit.Gate
		want          float64
	}{
		"0": {nil, nil, 0},
		"1": {times(1, circuit.X.On(0)), nil, math.Exp(-20.0 / 50)},
		"+": {h, h, oneAfter(math.Exp(-20.0 / 30))},
	} {
		got, doubt := chanceOfOne(t, simulator(t, load(t, Model{Device: d}, 2, 1, c.before, wait, c.after)), 1, Options{Seed: 1})
		if !(math.Abs(got-c.want) <= 4*doubt && doubt < 0.005) {
			t.Errorf("from %s: got %v ± %v, want %v", name, got, doubt, c.want)
		}
	}
}

func TestTheStatedErrorCoversTheTruth(t *testing.T) {
	const runs, rate = 400, 0.05
	s := simulator(t, load(t, Model{Rates: Rates{TwoQubit: rate}}, 2, 1, times(8, circuit.CZ.On(0, 1))))
	want, within := oneAfter(math.Pow(1-rate*4/3, 8)), [3]float64{}
	for seed := range uint64(runs) {
		got, doubt := chanceOfOne(t, s, 1, Options{Trajectories: leastTrajectories, Seed: seed})
		for errors := range within {
			if math.Abs(got-want) <= float64(errors)*doubt {
				within[errors] += 1.0 / runs
			}
		}
	}
	if !(math.Abs(within[1]-0.68) <= 0.1 && within[2] >= 0.92) {
		t.Errorf("%.2f of the runs are within one error, and %.2f within two", within[1], within[2])
	}
}

// wide is a circuit of 26 qubits and 2¹⁴ terms: each of 13 is turned and copied, and the first is turned again.
func wide(t *testing.T, rate float64) *Simulator {
	t.Helper()
	calls := make([][]circuit.Gate, 1)
	for q := range circuit.Qubit(13) {
		calls[0] = append(calls[0], circuit.RY.By(circuit.Radians(1), q))
		calls = append(calls, times(1, circuit.CX.On(q, q+13)))
	}
	return simulator(t, load(t, Model{Rates: Rates{OneQubit: rate}}, 26, 26, append(calls, calls[0][:1])...))
}

func TestMeasuringEarlyChangesNoExpectedValue(t *testing.T) {
	const rate = 0.03
	s := wide(t, rate)
	narrowed := false
	_, err := s.run(t.Context(), 0, 1, Options{}, func(_ int, outcomes Outcomes, _ *rand.Rand) {
		narrowed = len(maps.Collect(outcomes)) < len(s.errorFree)
	})
	if err != nil || !narrowed {
		t.Fatalf("nothing was measured early: %v", err)
	}
	const copies = (1<<13 - 1) << 13
	want := oneAfter((1 - 2*rate) * math.Cos(1))
	if got, doubt := chanceOfOne(t, s, copies, Options{Trajectories: 24, Seed: 1}); !(math.Abs(got-want) <= 3*doubt && doubt < 0.01) {
		t.Errorf("got %v ± %v, want %v", got, doubt, want)
	}
}

func TestResultsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	s, options := wide(t, 0.03), Options{Trajectories: 4, Seed: 7}
	var chances []float64
	var samples []map[uint64]int
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		chance, _ := chanceOfOne(t, s, 1<<13, options)
		counts, _, err := s.Sample(t.Context(), 100, options)
		if err != nil {
			t.Fatal(err)
		}
		chances, samples = append(chances, chance), append(samples, counts)
	}
	if chances[0] != chances[1] || !maps.Equal(samples[0], samples[1]) {
		t.Errorf("got %v", chances)
	}
}

func TestShotsFollowTheNoise(t *testing.T) {
	const shots = 10_000
	s := simulator(t, load(t, Model{Rates: Rates{OneQubit: 0.02}}, 1, 1, times(10, circuit.X.On(0))))
	want := oneAfter(math.Pow(0.96, 10))
	counts, shared, err := s.Sample(t.Context(), shots, Options{Trajectories: shots})
	if err != nil || shared || counts[0]+counts[1] != shots || !(math.Abs(float64(counts[1])/shots-want) <= 4*math.Sqrt(want*(1-want)/shots)) {
		t.Errorf("got %v, %v and %v, and want a share of %v", counts, shared, err, want)
	}
	if counts, shared, _ = s.Sample(t.Context(), 1e12, Options{Trajectories: 7}); !shared || counts[0]+counts[1] != 1e12 {
		t.Errorf("got %v and %v", counts, shared)
	}
}

func TestATooLargeCircuitStillHasItsBound(t *testing.T) {
	var gates []circuit.Gate
	for q := range circuit.Qubit(70) {
		gates = append(gates, circuit.CX.On(q, q+1))
	}
	c := load(t, Model{Rates: Rates{TwoQubit: 0.008, Readout: 0.01}}, 71, 5, gates)
	if want := math.Pow(0.99, 75); !(math.Abs(c.ErrorFree()-want) <= 1e-12) {
		t.Errorf("got %v, want %v", c.ErrorFree(), want)
	}
	if _, err := New(t.Context(), c); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestCancellingGivesNoEstimate(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	options := Options{Trajectories: 1000, Progress: func(int, int) { cancel() }}
	if _, err := wide(t, 0.01).Estimate(ctx, func(Outcomes) []float64 { return nil }, options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
