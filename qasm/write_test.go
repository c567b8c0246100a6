package qasm_test

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qwoac/circuit"
	"qwoac/qasm"
)

// oneCall returns a circuit on two qubits that is one call.
func oneCall(call circuit.Call) *circuit.Circuit {
	return &circuit.Circuit{Width: 2, Stages: []circuit.Stage{stage("only", 0, call)}}
}

func inPlace(gates ...circuit.Gate) *circuit.Circuit {
	return oneCall(circuit.Call{Block: &circuit.Block{Name: "b", Gates: gates}})
}

func TestAnglesAreSafeToParseAndExact(t *testing.T) {
	angles := []float64{0, math.Copysign(0, -1), 2, -1e-5, 1e-10, 1e15, 1e21, 123456, math.MaxFloat64, math.SmallestNonzeroFloat64}
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		angles = append(angles, random.NormFloat64()*math.Pow(10, float64(random.IntN(40)-20)))
	}
	var gates []circuit.Gate
	for _, angle := range angles {
		gates = append(gates, circuit.RZ.By(circuit.Radians(angle), 1))
	}
	text := write(t, inPlace(gates...), "qasm3")
	if safe := regexp.MustCompile(`rz\(-?(\d+\.\d+|\d\.\d+e[-+]\d+)\)`).FindAllString(text, -1); len(safe) != len(gates) {
		t.Errorf("%d of %d angles have digits on both sides of the point", len(safe), len(gates))
	}
	if !slices.Equal(read(t, text).gates, gates) {
		t.Error("the angles read back differ")
	}
}

func TestTextStaysInItsComment(t *testing.T) {
	const text = "Köln 🚚\nx q[0];\rx q[0];\u2028\x1b[2J\xff"
	const escaped = `K\u00f6ln \ud83d\ude9a\u000ax q[0];\u000dx q[0];\u2028\u001b[2J\ufffd`
	for _, name := range qasm.TargetNames() {
		c := oneCall(circuit.Call{Block: &circuit.Block{Name: text, Doc: text}})
		c.Stages[0].Name = text
		c.Stages = append(c.Stages, stage("next", 0, circuit.Call{Block: &circuit.Block{Name: "g", Doc: text, Width: 1}, Qubits: []circuit.Qubit{1}}))
		file := write(t, c, name, text, "", "  stage: indented")
		if strings.ContainsFunc(file, func(r rune) bool { return r != '\n' && (r < ' ' || r > '~') }) {
			t.Errorf("%s is not plain ASCII", name)
		}
		r, err := qasm.NewReader(strings.NewReader(file), name)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := drain(r); err != nil || len(got.gates) > 0 || !slices.Equal(r.Header(), []string{escaped, "", "  stage: indented"}) {
			t.Errorf("%s: gates %v, header %q, %v", name, got.gates, r.Header(), err)
		}
	}
}

func TestAGadgetWithATakenNameIsRenamed(t *testing.T) {
	c := oneCall(circuit.Call{Block: &circuit.Block{Name: "swap", Width: 1, Gates: []circuit.Gate{circuit.H.On(0)}}, Qubits: []circuit.Qubit{1}})
	if text := write(t, c, "qasm3"); !strings.Contains(text, "gate swap_2 q0") || !strings.Contains(text, "\nswap_2 q[1];") {
		t.Error(text)
	}
}

func TestWhatCannotBeWritten(t *testing.T) {
	gadget := &circuit.Block{Name: "g", Width: 2}
	for _, test := range []struct {
		circuit      *circuit.Circuit
		target, want string
	}{
		{everyGate(true), "qasm2", "target qasm2 cannot be parametric"},
		{everyGate(true), "quantinuum", "target quantinuum cannot be parametric"},
		{inPlace(circuit.RZ.By(circuit.Radians(math.NaN()), 0)), "qasm3", "block b: an angle is NaN"},
		{inPlace(circuit.RZ.By(circuit.Radians(math.Inf(1)), 0)), "cx", "block b: an angle is +Inf"},
		{inPlace(circuit.X.On(2)), "cx", "qubit 2 of 2"},
		{oneCall(circuit.Call{Block: gadget, Qubits: []circuit.Qubit{0}}), "cx", "it takes 2"},
		{&circuit.Circuit{Width: 1, Symbols: []string{"t"}}, "cx", `"t" cannot name`},
		{&circuit.Circuit{Width: 1, Measured: []circuit.Qubit{1}}, "cx", "bit 0 reads qubit 1 of 1"},
	} {
		if err := qasm.Write(t.Context(), io.Discard, test.circuit, target(t, test.target), nil); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %s", err, test.want)
		}
	}
	if _, err := qasm.LookupTarget("ionq"); err == nil || !strings.Contains(err.Error(), "braket-ionq") {
		t.Errorf("got %v", err)
	}
}

type writerFunc func() error

func (f writerFunc) Write(p []byte) (int, error) { return len(p), f() }

func TestWritingStopsEarly(t *testing.T) {
	endless := long(math.MaxInt32)
	full, writes := errors.New("disk full"), 0
	failing := writerFunc(func() error {
		if writes++; writes > 3 {
			return full
		}
		return nil
	})
	if err := qasm.Write(t.Context(), failing, endless, target(t, "cx"), nil); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	for _, name := range []string{"qasm3", "cx"} {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if err := qasm.Write(ctx, io.Discard, endless, target(t, name), nil); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
