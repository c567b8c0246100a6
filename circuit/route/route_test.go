package route_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/device"
	"qwoac/circuit/route"
	"qwoac/internal/unitary"
)

// oneWay is a ring with a tail, on which each coupler takes its gate in one direction.
const oneWay = `{"n_qubits": 9, "basis_gates": ["ecr", "rz", "sx", "x"],
	"coupling_map": [[1, 2], [3, 2], [3, 4], [5, 4], [5, 6], [6, 1], [7, 3], [7, 8]]}`

func open(t testing.TB, name string) *device.Device {
	t.Helper()
	d, err := device.Shape(name)
	if strings.HasPrefix(name, "{") {
		d, err = device.Read(strings.NewReader(name), "test")
	}
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func randomGates(rng *rand.Rand, qubits []circuit.Qubit, count int, kinds ...circuit.Kind) (gates []circuit.Gate) {
	for range count {
		kind := circuit.Kind(rng.IntN(int(circuit.KindCount)))
		if len(kinds) > 0 {
			kind = kinds[rng.IntN(len(kinds))]
		}
		rng.Shuffle(len(qubits), func(i, j int) { qubits[i], qubits[j] = qubits[j], qubits[i] })
		g := kind.On(qubits[:kind.Arity()]...)
		if kind.HasAngle() {
			g.Angle = circuit.Angle{Const: rng.NormFloat64(), Coeff: rng.NormFloat64(), Symbol: circuit.Parameter}
		}
		if gates = append(gates, g); kind == circuit.Margolus && rng.IntN(2) == 0 { // a controlled swap
			cx := circuit.CX.On(g.Qubits[2], g.Qubits[0])
			gates = append(gates[:len(gates)-1], cx, g, cx)
		}
	}
	return gates
}

// partialSwap is exp(−iθ·SWAP) on two qubits.
var partialSwap = &circuit.Block{
	Name: "partial_swap", Width: 2, Exchange: &circuit.Exchange{Shift: math.Pi / 2, Pairs: [][2]circuit.Qubit{{0, 1}}},
	Gates: []circuit.Gate{
		circuit.CX.On(0, 1), circuit.H.On(0), circuit.CP.By(circuit.Parameter.Times(2), 0, 1), circuit.H.On(0), circuit.CX.On(0, 1),
	},
}

const dataQubits, workQubits = 4, 2

// randomCircuit has a stage of each sort: one that leaves the work qubits alone, one whose calls
// each clear them, one that clears them only at its end, and one with exchanges.
func randomCircuit(rng *rand.Rand) *circuit.Circuit {
	data := circuit.Register{Name: "data", Size: dataQubits}
	all := circuit.Register{Name: "all", Size: dataQubits + workQubits}
	call := func(gates ...[]circuit.Gate) circuit.Call {
		return circuit.Call{Block: &circuit.Block{Name: "part", Gates: slices.Concat(gates...)}, Angle: circuit.Symbol(1).Times(0.5)}
	}
	logic := func() []circuit.Gate {
		return randomGates(rng, all.Qubits(), rng.IntN(9), circuit.CX, circuit.CX, circuit.X, circuit.Margolus, circuit.CCX)
	}
	phases := func() []circuit.Gate { return randomGates(rng, all.Qubits(), rng.IntN(4), circuit.RZ, circuit.RZZ) }
	c := &circuit.Circuit{Width: all.Size, Registers: []circuit.Register{all}, Symbols: []string{"s"}, Measured: data.Qubits()}
	stage := func(name string, calls ...circuit.Call) {
		c.Stages = append(c.Stages, circuit.Stage{Name: name, Calls: slices.Values(calls)})
	}
	stage("free", call(randomGates(rng, data.Qubits(), 3)), call(), call(randomGates(rng, data.Qubits(), 12)))
	a, b := logic(), logic()
	stage("scratch", call(a, phases(), circuit.Inverse(a)), call(b, phases(), circuit.Inverse(b)))
	a, b = logic(), logic()
	stage("whole", call(a), call(b, phases()), call(circuit.Inverse(b)), call(circuit.Inverse(a)))
	var swaps []circuit.Call
	for _, g := range randomGates(rng, data.Qubits(), 5, circuit.Swap) {
		swaps = append(swaps, circuit.Call{Block: partialSwap, Qubits: g.Operands(), Angle: circuit.Radians(rng.Float64())})
	}
	stage("exchange", swaps...)
	rng.Shuffle(len(c.Stages), func(i, j int) { c.Stages[i], c.Stages[j] = c.Stages[j], c.Stages[i] })
	return c
}

// placed returns a state with each qubit q moved to layout[q].
func placed(s unitary.State, layout []circuit.Qubit) unitary.State {
	moved := unitary.State{}
	for basis, amplitude := range s {
		var image uint64
		for q, at := range layout {
			image |= basis >> q & 1 << at
		}
		moved[image] += amplitude
	}
	return moved
}

// checkCalls follows a state through both circuits, and compares them wherever a call begins.
func checkCalls(t *testing.T, c, routed *circuit.Circuit, want unitary.State, rules map[string]route.Rules) {
	t.Helper()
	const symbol = 0.7
	var got unitary.State
	for i, stage := range c.Stages {
		calls, routedCalls := slices.Collect(stage.Calls), slices.Collect(routed.Stages[i].Calls)
		if len(calls) != len(routedCalls) || routed.Stages[i].Name != stage.Name {
			t.Fatalf("stage %s has %d calls, want %d", routed.Stages[i].Name, len(routedCalls), len(calls))
		}
		for j, call := range routedCalls {
			if call.Block.Name != calls[j].Block.Name || call.Angle != calls[j].Angle || len(slices.Compact(slices.Sorted(slices.Values(call.Layout)))) != c.Width {
				t.Fatalf("call %d of stage %s became %+v", j, stage.Name, call)
			}
			if got == nil {
				got = placed(want, call.Layout)
			}
			if (j == 0 || !rules[stage.Name].Whole) && !(got.Distance(placed(want, call.Layout)) <= 1e-9) {
				t.Fatalf("the state is wrong before call %d of stage %s", j, stage.Name)
			}
			want, got = want.Apply(calls[j].AppendGates(nil), symbol), got.Apply(call.AppendGates(nil), symbol)
		}
	}
	if !(got.Distance(placed(want, routed.Measured)) <= 1e-9) {
		t.Fatal("the final state is wrong")
	}
}

func checkNative(t *testing.T, routed *circuit.Circuit, d *device.Device, gate circuit.Kind) {
	t.Helper()
	if err := routed.Check(); err != nil {
		t.Fatal(err)
	}
	for g := range routed.Gates() {
		native := slices.Contains([]circuit.Kind{circuit.RZ, circuit.SX, circuit.X, gate}, g.Kind) || gate == circuit.RZZ && g.Kind == circuit.CZ
		if !native || g.Kind.Arity() == 2 && !d.Allows(g.Qubits[0], g.Qubits[1]) {
			t.Fatalf("the device does not take %v", g)
		}
	}
}

func TestRoutedCircuitsDoTheSame(t *testing.T) {
	devices := []string{"line:6", "line:9", "grid:2x3", "grid:3x3", "heavy-hex:1x1", oneWay}
	gates := []circuit.Kind{circuit.CX, circuit.CZ, circuit.ECR, circuit.RZZ, circuit.CX}
	seeds := 120
	if testing.Short() {
		seeds = 12
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(1, uint64(seed)))
			c, d := randomCircuit(rng), open(t, devices[seed%len(devices)])
			options := route.Options{Gate: gates[seed%len(gates)], Seed: uint64(seed), FromZero: rng.IntN(2) == 0, Restore: rng.IntN(3) == 0}
			if rng.IntN(4) > 0 {
				options.Work = workQubits
				options.Stages = map[string]route.Rules{"scratch": {Scratch: 1 + rng.IntN(2)}, "whole": {Whole: true}}
			}
			routed, err := route.Route(t.Context(), c, d, options)
			if err != nil {
				t.Fatal(err)
			}
			checkNative(t, routed, d, options.Gate)
			start := unitary.State{0: 1}
			for basis := uint64(0); basis < 1<<dataQubits && !options.FromZero; basis++ {
				start[basis] = complex(rng.NormFloat64(), rng.NormFloat64())
			}
			checkCalls(t, c, routed, start, options.Stages)
			if first := slices.Collect(routed.Stages[0].Calls)[0]; options.Restore && !slices.Equal(first.Layout[:dataQubits], routed.Measured) {
				t.Errorf("the qubits began on %v and ended on %v", first.Layout, routed.Measured)
			}
		})
	}
}

func single(width int, gates ...circuit.Gate) *circuit.Circuit {
	all := circuit.Register{Name: "q", Size: width}
	calls := []circuit.Call{{Block: &circuit.Block{Name: "gates", Gates: gates}}}
	return &circuit.Circuit{
		Width: width, Registers: []circuit.Register{all}, Measured: all.Qubits(),
		Stages: []circuit.Stage{{Name: "only", Calls: slices.Values(calls)}},
	}
}

func twoQubitGates(c *circuit.Circuit) (count int) {
	for g := range c.Gates() {
		count += g.Kind.Arity() - 1
	}
	return count
}

func TestCheapMovesAreFound(t *testing.T) {
	cx := circuit.CX.On
	swapIf := []circuit.Gate{cx(2, 1), circuit.Margolus.On(1, 0, 2), cx(2, 1)}
	for _, row := range []struct {
		name, device string
		c            *circuit.Circuit
		want         int
	}{
		{"a ring on a grid needs nothing", "grid:3x3", single(4, cx(0, 2), cx(2, 1), cx(1, 3), cx(3, 0)), 4},
		{"a triangle needs one crossed CX", "line:3", single(3, cx(0, 1), cx(1, 2), cx(2, 0)), 3 + 1},
		{"a controlled swap crosses for free", "line:3", single(3, append(swapIf, cx(0, 1))...), 5 + 1},
	} {
		routed, err := route.Route(t.Context(), row.c, open(t, row.device), route.Options{Gate: circuit.CZ})
		if err != nil {
			t.Fatal(err)
		}
		if got := twoQubitGates(routed); got != row.want {
			t.Errorf("%s: %d gates, want %d", row.name, got, row.want)
		}
	}
}

func TestSameResultOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	c := single(12, randomGates(rand.New(rand.NewPCG(2, 2)), circuit.Register{Size: 12}.Qubits(), 150)...)
	var first []circuit.Gate
	for _, cores := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(cores)
		routed, err := route.Route(t.Context(), c, open(t, "heavy-hex:2x2"), route.Options{Gate: circuit.CZ})
		if err != nil {
			t.Fatal(err)
		}
		if gates := slices.Collect(routed.Gates()); first == nil {
			first = gates
		} else if !slices.Equal(gates, first) {
			t.Errorf("%d cores gave other gates", cores)
		}
	}
}

func TestRefusals(t *testing.T) {
	c, options := single(4, circuit.CX.On(0, 3)), route.Options{Gate: circuit.CX}
	if _, err := route.Route(t.Context(), c, open(t, "line:4"), route.Options{}); err == nil {
		t.Error("x was taken for a two-qubit gate")
	}
	islands, _ := device.Read(strings.NewReader("0 1\n1 2\n3 4"), "islands")
	if _, err := route.Route(t.Context(), c, islands, options); err == nil || route.Capacity(islands, false) != 3 {
		t.Error("four qubits were put on islands of three and two")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := route.Route(ctx, c, open(t, "line:4"), options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v from a cancelled context", err)
	}
}

func ExampleRoute() {
	triangle := single(3, circuit.CX.On(0, 1), circuit.CX.On(1, 2), circuit.CX.On(2, 0))
	line, _ := device.Shape("line:3")
	routed, err := route.Route(context.Background(), triangle, line, route.Options{Gate: circuit.CZ})
	if err != nil {
		panic(err)
	}
	fmt.Println(twoQubitGates(routed), "cz")
	// Output: 4 cz
}
