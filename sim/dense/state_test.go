package dense

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"qwoac/circuit"
	"qwoac/internal/memory"
	"qwoac/internal/unitary"
)

const tolerance = 1e-12 // on amplitudes of about 1, after some thousands of gates

func newState(t testing.TB, width int) *State {
	t.Helper()
	s, err := New(width)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func apply(t testing.TB, s *State, gates []circuit.Gate, values ...float64) {
	t.Helper()
	if err := s.Apply(t.Context(), gates, values); err != nil {
		t.Fatal(err)
	}
}

func randomNumber(random *rand.Rand) complex128 {
	return complex(random.NormFloat64(), random.NormFloat64())
}

// randomState also returns the amplitudes that it set.
func randomState(t testing.TB, random *rand.Rand, width int) (*State, []complex128) {
	s, amplitudes := newState(t, width), make([]complex128, 1<<width)
	for basis := range amplitudes {
		amplitudes[basis] = randomNumber(random)
		s.SetAmplitude(uint64(basis), amplitudes[basis])
	}
	return s, amplitudes
}

// randomGates draws from the given kinds, or from all that fit if there are none.
func randomGates(random *rand.Rand, width, count int, kinds ...circuit.Kind) []circuit.Gate {
	var gates []circuit.Gate
	for len(gates) < count {
		g := circuit.Gate{Kind: circuit.Kind(random.IntN(int(circuit.KindCount)))}
		if len(kinds) > 0 {
			g.Kind = kinds[random.IntN(len(kinds))]
		}
		if g.Kind.Arity() > width {
			continue
		}
		for i, q := range random.Perm(width)[:g.Kind.Arity()] {
			g.Qubits[i] = circuit.Qubit(q)
		}
		if g.Kind.HasAngle() {
			g.Angle = circuit.Radians(5 * random.NormFloat64())
		}
		gates = append(gates, g)
	}
	return gates
}

// multiply applies each gate's matrix in turn: package unitary's maps are too slow for a full state
// of several blocks.
func multiply(amplitudes []complex128, gates []circuit.Gate) {
	for _, g := range gates {
		matrix, size := g.Kind.Matrix(g.Angle.Const), 1<<g.Kind.Arity()
		var offsets [8]int
		for k := range size {
			for i, q := range g.Operands() {
				offsets[k] |= k >> i & 1 << q
			}
		}
		all := offsets[size-1]
		for base := 0; base < len(amplitudes); base = (base | all + 1) &^ all {
			var old [8]complex128
			for k := range size {
				old[k] = amplitudes[base|offsets[k]]
			}
			for row := range size {
				var sum complex128
				for k, entry := range matrix[row*size:][:size] {
					sum += entry * old[k]
				}
				amplitudes[base|offsets[row]] = sum
			}
		}
	}
}

func requireAmplitudes(t *testing.T, s *State, want []complex128) {
	t.Helper()
	for basis, a := range want {
		if got := s.Amplitude(uint64(basis)); !(cmplx.Abs(got-a) <= tolerance) {
			t.Fatalf("%s kernels: amplitude %d is %v, want %v", s.kernels.name, basis, got, a)
		}
	}
}

func TestEveryKindHasItsMatrix(t *testing.T) {
	const width = 5
	random := rand.New(rand.NewPCG(1, 2))
	for kind := range circuit.KindCount {
		t.Run(kind.String(), func(t *testing.T) {
			for _, angle := range []float64{0, math.Pi, -math.Pi, 2 * math.Pi, 1e-9, 0.7, -4, 1e6} {
				s, want := randomState(t, random, width)
				start := unitary.State{}
				for basis, a := range want {
					start[uint64(basis)] = a
				}
				gates := randomGates(random, width, 6, circuit.X, circuit.CX)
				gates = append(gates, randomGates(random, width, 1, kind)...)
				gates[6].Angle = circuit.Parameter.Times(2)
				apply(t, s, gates, angle/2)
				for basis, a := range start.Apply(gates, angle/2) {
					want[basis] = a
				}
				requireAmplitudes(t, s, want)
			}
		})
	}
}

// gadgets are lowered Toffolis onto one qubit around a rotation, which fuse into large tables.
func gadgets(random *rand.Rand, width, count int) []circuit.Gate {
	var gates []circuit.Gate
	for len(gates) < count {
		var compute []circuit.Gate
		order := random.Perm(width)
		target := circuit.Qubit(order[0])
		for i := 1; i+1 < min(width, 9); i += 2 {
			qubits := []circuit.Qubit{circuit.Qubit(order[i]), circuit.Qubit(order[i+1]), target}
			compute = append(compute, circuit.CX.On(qubits[:2]...), circuit.H.On(qubits[0]))
			for _, part := range circuit.Margolus.Parts() {
				compute = append(compute, part.Placed(qubits, circuit.Angle{}))
			}
		}
		rotation := []circuit.Gate{circuit.RZ.By(circuit.Radians(random.Float64()), target)}
		gates = slices.Concat(gates, compute, rotation, circuit.Inverse(compute))
	}
	return gates
}

var families = map[string]func(random *rand.Rand, width, count int) []circuit.Gate{
	"every kind": func(random *rand.Rand, width, count int) []circuit.Gate { return randomGates(random, width, count) },
	"flat": func(random *rand.Rand, width, count int) []circuit.Gate {
		return randomGates(random, width, count, circuit.CX, circuit.RZ, circuit.RZ, circuit.SX, circuit.X)
	},
	"one qubit": func(random *rand.Rand, width, count int) []circuit.Gate {
		return randomGates(random, width, count, circuit.H, circuit.RY, circuit.T, circuit.Y)
	},
	"parity network": func(random *rand.Rand, width, count int) []circuit.Gate {
		network := randomGates(random, width, count, circuit.CX, circuit.RZ, circuit.CP, circuit.X)
		return append(network, circuit.H.On(0))
	},
	"gadgets": gadgets,
}

func TestFusedCircuitsEqualTheProductOfTheirMatrices(t *testing.T) {
	sizes := []struct{ width, gates int }{{1, 50}, {2, 200}, {3, 300}, {4, 300}, {7, 6000}, {14, 300}, {15, 300}, {17, 200}}
	if testing.Short() {
		sizes = sizes[:len(sizes)-1]
	}
	for name, family := range families {
		for _, size := range sizes {
			t.Run(fmt.Sprint(name, "/", size.width), func(t *testing.T) {
				gates := family(rand.New(rand.NewPCG(3, 4)), size.width, size.gates)
				_, want := randomState(t, rand.New(rand.NewPCG(5, 6)), size.width)
				multiply(want, gates)
				for _, k := range supportedKernels() {
					s, _ := randomState(t, rand.New(rand.NewPCG(5, 6)), size.width)
					s.kernels = &k
					apply(t, s, gates[:len(gates)/5])
					apply(t, s, gates[len(gates)/5:])
					requireAmplitudes(t, s, want)
				}
			})
		}
	}
}

func TestParityNetworksLongerThanAWindow(t *testing.T) {
	const width = 5
	random := rand.New(rand.NewPCG(19, 20))
	s, want := randomState(t, random, width)
	gates := randomGates(random, width, windowGates+100, circuit.CX, circuit.RZ)
	apply(t, s, gates)
	multiply(want, gates)
	requireAmplitudes(t, s, want)
}

// Most blocks of such a state are empty, and each pass leaves out many directions.
func TestWideStatesWithFewAmplitudes(t *testing.T) {
	const width = 20
	random := rand.New(rand.NewPCG(7, 8))
	gates := slices.Concat(
		randomGates(random, width, 6, circuit.H, circuit.RY),
		randomGates(random, width, 300, circuit.X, circuit.CX, circuit.CCX, circuit.Margolus, circuit.CP, circuit.Swap))
	s := newState(t, width)
	apply(t, s, gates)
	got, want := maps.Collect(s.Above(tolerance)), unitary.State{0: 1}.Apply(gates)
	if !maps.EqualFunc(got, want, func(a, b complex128) bool { return cmplx.Abs(a-b) <= tolerance }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestResultsAreTheSameOnAnyNumberOfThreads(t *testing.T) {
	const width = 17
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var first []vector
	for _, threads := range []int{1, 2, 5} {
		runtime.GOMAXPROCS(threads)
		random := rand.New(rand.NewPCG(9, 10))
		s, _ := randomState(t, random, width)
		apply(t, s, randomGates(random, width, 200))
		if first == nil {
			first = s.vectors
		} else if !slices.Equal(s.vectors, first) {
			t.Errorf("%d threads give other amplitudes than one", threads)
		}
	}
}

func TestTrafficCountsOneTripForGatesThatShareAPass(t *testing.T) {
	const width = 16
	random := rand.New(rand.NewPCG(11, 12))
	s, _ := randomState(t, random, width)
	apply(t, s, randomGates(random, width, 500, circuit.X, circuit.CX, circuit.Swap))
	if s.Traffic() != 0 {
		t.Errorf("relabelling moved %d bytes", s.Traffic())
	}
	apply(t, s, slices.Concat(
		randomGates(random, 4, 20, circuit.H, circuit.CCX),
		randomGates(random, width, 500, circuit.CX, circuit.RZ)))
	if want := int64(2 * 16 << width); s.Traffic() != want {
		t.Errorf("moved %d bytes, want %d", s.Traffic(), want)
	}
}

func TestAmplitudesCanBeSetBetweenGates(t *testing.T) {
	s := newState(t, 2)
	apply(t, s, []circuit.Gate{circuit.X.On(0), circuit.CX.On(0, 1)})
	s.SetAmplitude(1, 2i)
	requireAmplitudes(t, s, []complex128{0, 2i, 0, 1})
	s.Clear()
	s.SetAmplitude(2, cmplx.NaN())
	s.SetAmplitude(3, 1e-9)
	if got := maps.Collect(s.Above(1e-6)); len(got) != 1 || !cmplx.IsNaN(got[2]) {
		t.Errorf("got %v, want only the amplitude that is not a number", got)
	}
}

func TestNoQubitsHaveOneAmplitude(t *testing.T) {
	s := newState(t, 0)
	apply(t, s, nil)
	requireAmplitudes(t, s, []complex128{1})
}

func TestBadGatesChangeNothing(t *testing.T) {
	for want, g := range map[string]circuit.Gate{
		"qubit 2 is not among the 2": circuit.CX.On(0, 2),
		"qubit -1 is not among":      circuit.X.On(-1),
		"qubit 1 is used twice":      circuit.CX.On(1, 1),
		"no gate of kind":            {Kind: circuit.KindCount},
		"symbol 2 is not declared":   circuit.RZ.By(circuit.Symbol(2).Times(1), 0),
		"no finite value":            circuit.RZ.By(circuit.Symbol(1).Times(1), 0),
	} {
		s := newState(t, 2)
		err := s.Apply(t.Context(), []circuit.Gate{circuit.X.On(0), g}, []float64{math.Inf(1)})
		if err == nil || !strings.HasPrefix(err.Error(), "gate 2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
		requireAmplitudes(t, s, []complex128{1, 0, 0, 0})
	}
}

func TestImpossibleWidthsAreRefused(t *testing.T) {
	for _, width := range []int{50, 64, 5000, math.MaxInt} {
		if _, err := New(width); !errors.Is(err, memory.ErrTooLarge) {
			t.Errorf("%d qubits: got error %v", width, err)
		}
	}
	if _, err := New(-1); err == nil {
		t.Error("a negative width was accepted")
	}
}

// expiring is a context that ends once a state has moved some bytes.
type expiring struct {
	context.Context
	state *State
	bytes int64
}

func (e expiring) Err() error {
	if e.state.Traffic() >= e.bytes {
		return context.Canceled
	}
	return nil
}

func TestCancellationStopsWithinABlock(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for width, bytes := range map[int]int64{4: 0, 16: 2 * blockBytes} {
		random := rand.New(rand.NewPCG(13, 14))
		s, _ := randomState(t, random, width)
		err := s.Apply(expiring{t.Context(), s, bytes}, randomGates(random, width, 100), nil)
		if !errors.Is(err, context.Canceled) || s.Traffic() != bytes {
			t.Errorf("%d qubits: got error %v after moving %d bytes, want %d", width, err, s.Traffic(), bytes)
		}
	}
}

func BenchmarkApply(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(families)) {
		for _, width := range []int{6, 10, 14, 16, 22} {
			b.Run(fmt.Sprint(name, "/", width), func(b *testing.B) {
				random := rand.New(rand.NewPCG(15, 16))
				s, _ := randomState(b, random, width)
				gates := families[name](random, width, 1000)
				for b.Loop() {
					apply(b, s, gates)
				}
			})
		}
	}
}
