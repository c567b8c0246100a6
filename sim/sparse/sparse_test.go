package sparse

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/lower"
	"qwoac/internal/unitary"
)

func randomGates(rng *rand.Rand, width, count int, kinds ...circuit.Kind) []circuit.Gate {
	gates := make([]circuit.Gate, count)
	for i := range gates {
		g := circuit.Gate{Kind: kinds[rng.IntN(len(kinds))]}
		for j, q := range rng.Perm(width)[:g.Kind.Arity()] {
			g.Qubits[j] = circuit.Qubit(q)
		}
		if g.Kind.HasAngle() {
			g.Angle = circuit.Angle{Const: rng.NormFloat64(), Coeff: 0.5, Symbol: circuit.Symbol(rng.IntN(2))}
		}
		gates[i] = g
	}
	return gates
}

func allKinds() (kinds []circuit.Kind) {
	for kind := range circuit.KindCount {
		kinds = append(kinds, kind)
	}
	return kinds
}

var (
	symbolValues = []float64{0.7}
	logic        = []circuit.Kind{circuit.X, circuit.CX, circuit.CZ, circuit.Swap, circuit.CCX, circuit.Margolus, circuit.T, circuit.CP}
)

// fourierAdder adds a constant to the low qubits for each of the others that is set.
func fourierAdder(size, width circuit.Qubit) (gates []circuit.Gate) {
	var transform []circuit.Gate
	for q := size - 1; q >= 0; q-- {
		transform = append(transform, circuit.H.On(q))
		for low := range q {
			transform = append(transform, circuit.CP.By(circuit.Radians(math.Ldexp(math.Pi, int(low-q))), low, q))
		}
	}
	for flag := size; flag < width; flag++ {
		for q := range size {
			gates = append(gates, circuit.CP.By(circuit.Radians(math.Ldexp(math.Pi*float64(3*flag), -int(q))), flag, q))
		}
	}
	return slices.Concat(transform, gates, circuit.Inverse(transform))
}

// checkBatch runs the inputs in two batches, which must agree on the global phase.
func checkBatch(t *testing.T, width, maxEntangled int, gates []circuit.Gate, inputs []uint64) {
	t.Helper()
	got, want := unitary.State{}, unitary.State{}
	for lane, input := range inputs {
		want[uint64(lane)<<width|input] = 1
	}
	batch := NewBatch(width)
	batch.MaxEntangled = maxEntangled
	for _, lanes := range [][2]int{{0, 1}, {1, len(inputs)}} {
		batch.Load(inputs[lanes[0]:lanes[1]])
		err := errors.Join(batch.Apply(gates, symbolValues), batch.Results(func(lane int, basis Basis, a complex128) {
			got[uint64(lanes[0]+lane)<<width|basis[0]] += a
		}))
		if err != nil || !(batch.Lost() <= 1e-11) {
			t.Fatalf("error %v, lost %g", err, batch.Lost())
		}
	}
	if distance := got.Distance(want.Apply(gates, symbolValues...)); !(distance < 1e-11) {
		t.Fatalf("%v: off by %g", gates, distance)
	}
}

func everyInput(width int) (inputs []uint64) {
	for input := range uint64(1) << width {
		inputs = append(inputs, input)
	}
	return inputs
}

func TestBatchMatchesTheMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	cliffords := []circuit.Kind{circuit.H, circuit.S, circuit.SX, circuit.CX, circuit.CZ, circuit.ECR, circuit.Swap}
	for range 40 {
		checkBatch(t, 4, 4, randomGates(rng, 4, 25, allKinds()...), everyInput(4))
		checkBatch(t, 4, 4, randomGates(rng, 4, 40, cliffords...), everyInput(4))
	}
	for range 5 {
		gates := randomGates(rng, 7, 30, slices.Concat(logic, logic, []circuit.Kind{circuit.RY})...)
		checkBatch(t, 7, 7, gates, everyInput(7)[:100])
		checkBatch(t, 7, 7, slices.Concat(gates, circuit.Inverse(gates)), everyInput(7))
	}
}

func TestLoweredArithmeticIsNeverEntangled(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	checkBatch(t, 8, 1, lower.ToCX(randomGates(rng, 8, 100, logic...)), everyInput(8))
	checkBatch(t, 8, 1, lower.ToCX(fourierAdder(3, 8)), everyInput(8))
}

func TestBatchAcrossWords(t *testing.T) {
	const width = 150
	gates := []circuit.Gate{circuit.CCX.On(3, 70, 149), circuit.H.On(64)}
	states := []uint64{1 << 3, 1 << 6, 0, 1 << 3, 0, 0}
	batch := NewBatch(width)
	batch.Load(states)
	if err := batch.Apply(lower.ToCX(gates), nil); err != nil {
		t.Fatal(err)
	}
	if bits, ok := batch.Column(149); !ok || bits[0]&3 != 1 {
		t.Errorf("qubit 149 holds %b, %v", bits, ok)
	}
	if _, ok := batch.Column(64); ok {
		t.Error("a qubit in superposition has a column")
	}
	var got []uint64
	err := batch.Results(func(_ int, basis Basis, _ complex128) { got = append(got, basis...) })
	if want := []uint64{8, 64, 1 << 21, 8, 65, 1 << 21, 8, 0, 0, 8, 1, 0}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func uniform(width, superposed, limit int) (*State, unitary.State) {
	state, twin := NewState(width, limit), unitary.State{}
	for basis := range uint64(1) << superposed {
		twin[basis] = cmplx.Rect(math.Pow(2, -float64(superposed)/2), float64(basis))
		state.Add(Basis{basis}, twin[basis])
	}
	return state, twin
}

func TestStateMatchesTheMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for _, size := range [][3]int{{3, 1, 60}, {6, 0, 200}, {11, 2, 150}, {40, 13, 12}} {
		gates := randomGates(rng, size[0], size[2], allKinds()...)
		state, want := uniform(size[0], size[1], 1<<20)
		if err := state.Apply(t.Context(), gates, symbolValues); err != nil {
			t.Fatal(err)
		}
		got := unitary.State{}
		for basis, a := range state.All() {
			got[basis[0]] = a
		}
		if distance := got.Distance(want.Apply(gates, symbolValues...)); !(distance < 1e-12) || !(state.Lost() <= 1e-11) {
			t.Errorf("width %d: off by %g, lost %g", size[0], distance, state.Lost())
		}
	}
}

func TestStateIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	gates := randomGates(rand.New(rand.NewPCG(4, 0)), 15, 40, allKinds()...)
	var results [2]*State
	for i := range results {
		runtime.GOMAXPROCS(1 + 3*i)
		results[i], _ = uniform(15, 14, 1<<20)
		if err := results[i].Apply(t.Context(), gates, symbolValues); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(results[0].states, results[1].states) || !slices.Equal(results[0].amplitudes, results[1].amplitudes) {
		t.Error("the states differ")
	}
}

func TestSpreadIsRefused(t *testing.T) {
	var chain []circuit.Gate
	for q := range circuit.Qubit(29) {
		chain = append(chain, circuit.RY.By(circuit.Radians(1), q), circuit.CX.On(q, q+1))
	}
	batch := NewBatch(30)
	batch.Load([]uint64{0})
	if err := batch.Apply(chain, nil); !errors.Is(err, ErrSpread) {
		t.Errorf("batch: got %v", err)
	}
	state, _ := uniform(30, 0, 1000)
	if err := state.Apply(t.Context(), chain, nil); !errors.Is(err, ErrSpread) {
		t.Errorf("state: got %v", err)
	}
}

func TestBadGatesAreRefused(t *testing.T) {
	for _, g := range []circuit.Gate{
		circuit.X.On(2), circuit.X.On(-1), circuit.CX.On(1, 1), {Kind: circuit.KindCount},
		circuit.RZ.By(circuit.Radians(math.NaN()), 0), circuit.RZ.By(circuit.Symbol(1).Times(1), 0),
	} {
		state, _ := uniform(2, 0, 4)
		if err := state.Apply(t.Context(), []circuit.Gate{g}, nil); err == nil {
			t.Errorf("kind %d on %v was accepted", g.Kind, g.Qubits)
		}
	}
}

// One control reaches 40 targets, which lowering to cz or ecr keeps turned until they are undone.
// In the computational basis that is 2⁴⁰ terms.
func TestTurnedTargetsTakeNoTerms(t *testing.T) {
	const width = 41
	fan := []circuit.Gate{circuit.H.On(0)}
	for q := range circuit.Qubit(width - 1) {
		fan = append(fan, circuit.CX.On(0, q+1))
	}
	gates := slices.Concat(fan, []circuit.Gate{circuit.RY.By(circuit.Radians(1), 0)}, circuit.Inverse(fan))
	for _, lowered := range [][]circuit.Gate{lower.ToCZ(gates), lower.ToECR(gates)} {
		state, want := uniform(width, 0, 64)
		if err := state.Apply(t.Context(), lowered, nil); err != nil {
			t.Fatal(err)
		}
		got := unitary.State{}
		for basis, a := range state.All() {
			got[basis[0]] = a
		}
		if distance := got.Distance(want.Apply(gates)); !(distance < 1e-12) {
			t.Errorf("off by %g", distance)
		}
	}
}
