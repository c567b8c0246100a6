package qasm_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"qwoac/circuit"
	"qwoac/circuit/lower"
	"qwoac/internal/unitary"
	"qwoac/qasm"
)

func target(t testing.TB, name string) qasm.Target {
	t.Helper()
	target, err := qasm.LookupTarget(name)
	if err != nil {
		t.Fatal(err)
	}
	return target
}

func write(t testing.TB, c *circuit.Circuit, name string, header ...string) string {
	t.Helper()
	var text bytes.Buffer
	if err := qasm.Write(t.Context(), &text, c, target(t, name), header); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// contents is all that a stream holds.
type contents struct {
	circuit.Declarations
	gates    []circuit.Gate
	marks    []string
	measured []circuit.Qubit
}

func drain(stream circuit.Stream) (contents, error) {
	c := contents{Declarations: stream.Declarations()}
	for chunk, err := range stream.Chunks() {
		if err != nil {
			return c, err
		}
		if c.gates = append(c.gates, chunk.Gates...); len(c.gates) > 1<<20 {
			return c, errors.New("too long to hold") // a fuzzer can ask for billions in one line
		}
		if chunk.Stage != "" || chunk.Block != "" {
			c.marks = append(c.marks, fmt.Sprint(chunk.Stage, chunk.Layer, chunk.Block, chunk.Layout))
		}
	}
	c.measured = stream.Measured()
	return c, nil
}

func parse(text string) (contents, error) {
	r, err := qasm.NewReader(strings.NewReader(text), "f.qasm")
	if err != nil {
		return contents{}, err
	}
	return drain(r)
}

func read(t testing.TB, text string) contents {
	t.Helper()
	c, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func stage(name string, layer int, calls ...circuit.Call) circuit.Stage {
	return circuit.Stage{Name: name, Layer: layer, Calls: slices.Values(calls)}
}

// everyGate returns a circuit that has each gate of the table, in a gadget and in place.
func everyGate(parametric bool) *circuit.Circuit {
	var gates []circuit.Gate
	for kind := range circuit.KindCount {
		g := kind.On([]circuit.Qubit{2, 0, 1, 2, 0}[kind%3:][:kind.Arity()]...)
		if kind.HasAngle() {
			gates = append(gates, kind.By(circuit.Radians(2.5-float64(kind)), g.Operands()...))
			g.Angle = circuit.Angle{Const: 0.1 * (float64(kind) - 12), Coeff: 1.5 - float64(kind%4), Symbol: circuit.Parameter}
		}
		gates = append(gates, g)
	}
	gadget := &circuit.Block{Name: "all", Doc: "Every gate.", Width: 3, Gates: gates}
	inPlace := &circuit.Block{Name: "loose", Doc: "The same, undone.", Gates: circuit.Inverse(gates)}
	c := &circuit.Circuit{
		Width: 4, Measured: []circuit.Qubit{2, 0, 3},
		Registers: []circuit.Register{{Name: "perm", Size: 3}, {Name: "anc", First: 3, Size: 1}},
	}
	a, b := circuit.Radians(0.3), circuit.Radians(-7)
	if parametric {
		c.Symbols = []string{"gamma_01", "time_01"}
		a, b = circuit.Symbol(1).Times(1), circuit.Angle{Const: -0.5, Coeff: 2, Symbol: 2}
	}
	c.Stages = []circuit.Stage{
		stage("prep", 0, circuit.Call{Block: gadget, Qubits: []circuit.Qubit{3, 1, 0}, Angle: a}),
		stage("empty", 1),
		stage("phase", 1, circuit.Call{Block: inPlace, Angle: b}, circuit.Call{Block: gadget, Qubits: []circuit.Qubit{0, 2, 3}, Angle: b}),
	}
	return c
}

// statements counts a file's top-level gates by name.
func statements(text string) map[string]int {
	counts := map[string]int{}
	_, body, _ := strings.Cut(text, "// stage:")
	for _, line := range strings.Split(body, "\n")[1:] {
		if strings.HasSuffix(line, ";") && !strings.Contains(line, "measure") {
			counts[line[:strings.IndexAny(line, "( ")]]++
		}
	}
	return counts
}

func TestEveryGateThroughEveryTarget(t *testing.T) {
	for _, name := range qasm.TargetNames() {
		for _, parametric := range []bool{false, true} {
			if parametric && target(t, name).CheckInputs() != nil {
				continue
			}
			t.Run(fmt.Sprint(name, "/", parametric), func(t *testing.T) {
				c := everyGate(parametric)
				text := write(t, c, name)
				got := read(t, text)
				want, _ := drain(c.Stream())
				if d := unitary.Distance(c.Width, got.gates, want.gates, 0.7, -1.9); !(d < 1e-12) {
					t.Errorf("the unitary is off by %g", d)
				}
				if got.Width != c.Width || !slices.Equal(got.Symbols, c.Symbols) || !slices.Equal(got.measured, c.Measured) {
					t.Errorf("read %+v, measuring %v", got.Declarations, got.measured)
				}
				if !slices.Equal(got.marks, want.marks) {
					t.Errorf("marks %q, want %q", got.marks, want.marks)
				}
			})
		}
	}
}

func TestLowerCountsWhatIsWritten(t *testing.T) {
	for _, name := range qasm.TargetNames()[1:] {
		counted := map[string]int{}
		fitted, c := target(t, name).Fit(everyGate(false))
		for _, stage := range c.Stages {
			for call := range stage.Calls {
				for _, g := range fitted.Lower(call.Block.Gates) {
					counted[fitted.GateName(g.Kind)]++
				}
			}
		}
		if written := statements(write(t, everyGate(false), name)); !maps.Equal(written, counted) {
			t.Errorf("%s: wrote %v, but Lower gives %v", name, written, counted)
		}
	}
}

func TestReadableFilesReadBackGateForGate(t *testing.T) {
	c := everyGate(true)
	got := read(t, write(t, c, "qasm3"))
	if want := slices.Collect(c.Gates()); !slices.Equal(got.gates, want) || !slices.Equal(got.Registers, c.Registers) {
		t.Errorf("read %v on %v,\nwant %v", got.gates, got.Registers, want)
	}
}

func TestARotationByZeroIsStillWritten(t *testing.T) {
	for _, name := range []string{"cx", "ibm", "ibm-ecr", "braket", "braket-iqm", "braket-rigetti"} {
		c := everyGate(false)
		for call := range c.Stages[0].Calls {
			call.Angle = circuit.Radians(0)
			c.Stages[0] = stage("prep", 0, call)
		}
		if bound, free := statements(write(t, c, name)), statements(write(t, everyGate(true), name)); !maps.Equal(bound, free) {
			t.Errorf("%s: %v when bound, %v when parametric", name, bound, free)
		}
	}
}

func TestRoutedCircuitsAreWrittenAsTheyCome(t *testing.T) {
	logical := slices.Collect(everyGate(false).Gates())
	for _, test := range []struct {
		target, operand string
		gates           []circuit.Gate
	}{
		{"ibm", "cz $", lower.ToCZ(logical)},
		{"ibm", "ecr $", lower.ToECR(logical)},
		{"ibm", ") $", lower.ToRZZ(logical, circuit.CZ)},
		{"braket", "cnot $", []circuit.Gate{circuit.CX.On(8, 2), circuit.X.On(1), circuit.X.On(1)}},
		{"ibm-cx-ecr", "ecr $", slices.Concat(lower.ToCX(logical), lower.ToECR(logical))},
		{"qasm2", "cx q[", []circuit.Gate{circuit.CX.On(8, 2), circuit.X.On(1), circuit.X.On(1)}},
	} {
		c := &circuit.Circuit{Width: 9, Physical: true, Measured: []circuit.Qubit{8, 1}, Stages: []circuit.Stage{stage("phase", 2,
			circuit.Call{Block: &circuit.Block{Name: "first", Gates: test.gates}, Layout: []circuit.Qubit{1, 8}},
			circuit.Call{Block: &circuit.Block{Name: "second"}, Layout: []circuit.Qubit{8, 1}},
		)}}
		text := write(t, c, test.target)
		want, _ := drain(c.Stream())
		if got := read(t, text); !reflect.DeepEqual(got, want) || !strings.Contains(text, test.operand) {
			t.Errorf("%s, %s: read %v,\nwant %v", test.target, test.operand, got, want)
		}
	}
}

// long returns a circuit of many calls, of which every hundredth is written in place.
func long(calls int) *circuit.Circuit {
	c := everyGate(false)
	c.Width, c.Registers = 3000, []circuit.Register{{Name: "perm", Size: 700}, {Name: "assign", First: 700, Size: 500}, {Name: "anc", First: 1200, Size: 1800}}
	gadget := &circuit.Block{Name: "step", Width: 3, Gates: []circuit.Gate{
		circuit.CX.On(0, 1), circuit.Margolus.On(0, 1, 2), circuit.RZ.By(circuit.Parameter.Times(0.5), 2), circuit.CX.On(2, 0),
	}}
	c.Stages = []circuit.Stage{{Name: "phase", Calls: func(yield func(circuit.Call) bool) {
		for i := range calls {
			q := circuit.Qubit(i * 37 % 1000)
			call := circuit.Call{Block: gadget, Qubits: []circuit.Qubit{q, q + 1000, q + 2000}, Angle: circuit.Radians(math.Sqrt(float64(i)))}
			if i%100 == 0 {
				call = circuit.Call{Block: &circuit.Block{Name: "table", Gates: slices.Repeat(call.AppendGates(nil), 50)}}
			}
			if !yield(call) {
				return
			}
		}
	}}}
	return c
}

func TestLongFilesAreTheSameOnAnyNumberOfCores(t *testing.T) {
	c := long(8000)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := write(t, c, "cx")
	runtime.GOMAXPROCS(7)
	if write(t, c, "cx") != one {
		t.Error("the bytes differ")
	}
	var want []circuit.Gate
	for call := range c.Stages[0].Calls {
		call.Block = &circuit.Block{Gates: lower.ToCX(call.Block.Gates)}
		want = call.AppendGates(want)
	}
	if !slices.Equal(read(t, one).gates, want) {
		t.Error("the gates read back differ")
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, name := range []string{"qasm3", "cx"} {
		b.Run(name, func(b *testing.B) {
			c := long(100_000)
			b.SetBytes(int64(len(write(b, c, name))))
			for b.Loop() {
				if err := qasm.Write(b.Context(), io.Discard, c, target(b, name), nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkRead(b *testing.B) {
	for _, name := range []string{"qasm3", "cx"} {
		b.Run(name, func(b *testing.B) {
			text := write(b, long(100_000), name)
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				r, err := qasm.NewReader(strings.NewReader(text), name)
				if err != nil {
					b.Fatal(err)
				}
				for _, err := range r.Chunks() {
					if err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
