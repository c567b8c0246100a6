package qasm_test

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/cmplx"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"qwoac/circuit"
	"qwoac/internal/unitary"
	"qwoac/qasm"
)

// Each opening takes two lines, and has used both registers, so that the fast path knows them.
const (
	opening3 = "OPENQASM 3.0; include \"stdgates.inc\"; input float[64] a; input float b;\nqubit[3] q; qubit[2] r; id q[0]; id r[0];\n"
	opening2 = "OPENQASM 2.0; include \"qelib1.inc\";\nqreg q[3]; qreg r[2]; id q[0]; id r[0];\n"
)

var readings = []struct{ text, want string }{
	{opening3 + "rz(1/2*pi) q[0]; rz(-7/2) q[0]; rz(1./2) q[0];", "[rz(0) [0] rz(-3) [0] rz(0.5) [0]]"},
	{opening2 + "rz(1/2) q[0]; rz(-2^2) q[0]; rz(2^-1) q[0];", "[rz(0.5) [0] rz(-4) [0] rz(0.5) [0]]"},
	{opening3 + "p(2**3**2 - 1_000 + .5e1) r[1]; p(sqrt(4)*τ/π) r[1];", "[p(-483) [4] p(4) [4]]"},
	{opening3 + "rz(1 - (a + 1)/4*2) q[1];", "[rz(0.5-0.5·s1) [1]]"},
	{opening3 + "rx(2*b + 1 - a) q[1];", "[rx(1+2·s2) [1] rx(0-1·s1) [1]]"},
	{opening3 + "h r; cx q[0], r; barrier; barrier q, r[1]; gphase(0.3);", "[h [3] h [4] cx [0 3] cx [0 4]]"},
	{opening3 + "gate g(z, a) u, v { cp(z - 2*a) v, u; barrier u; gphase(a); }\ng(3, 1) q[2], q[1];", "[cp(3) [1 2] cp(-2) [1 2]]"},
	{opening3 + "gate g(t) u { rz(t/2) u; }\ng(1) q[0];", "[rz(0.5) [0]]"},
	{opening3 + "x q[0];\ngate x u { z u; }\nx q[0];", "[x [0] z [0]]"},
	{opening3 + "gate other u, v { cx u, v; cx v, u; cx u, v; }\nother r[1], q[2];", "[swap [4 2]]"},
	{opening3 + "cx /* a\n*/ q [ 1 ] // b\r, q[2]\t;rz(1 /* ) */) q[0];", "[cx [1 2] rz(1) [0]]"},
	{"input float θ; qubit one; box { v one; } rz(θ) one;", "[sx [0] rz(0+1·s1) [0]]"},
	{"OPENQASM 3;\ncnot $7, $120;\ncnot $7,$120;", "[cx [7 120] cx [7 120]]"},
}

func TestReadings(t *testing.T) {
	for _, test := range readings {
		if got := fmt.Sprint(read(t, test.text).gates); got != test.want {
			t.Errorf("%s\nreads as %s, want %s", test.text, got, test.want)
		}
	}
}

func TestMeasurements(t *testing.T) {
	for text, want := range map[string][]circuit.Qubit{
		opening3 + "bit[2] c; bit d; c = measure r; h q[0]; d = measure q[0];":   {3, 4, 0},
		opening2 + "creg c[1]; creg d[2]; measure r -> d; measure q[1] -> c[0];": {1, 3, 4},
		"bit[2] c; c[1] = measure $5; c[0] = measure $9;":                        {9, 5},
	} {
		if got := read(t, text).measured; !slices.Equal(got, want) {
			t.Errorf("%s\nmeasures %v, want %v", text, got, want)
		}
	}
}

// doubling returns definitions of which each calls the one before it twice.
func doubling(levels int) string {
	text := "gate g0 u { x u; }"
	for i := range levels {
		text += fmt.Sprintf(" gate g%d u { g%d u; g%d u; }", i+1, i, i)
	}
	return text
}

var refusals = []struct{ text, want string }{
	{"", "1:1: the file has no OpenQASM statements"},
	{"NAME : eil7\n", `1:1: gate "NAME" is not defined`},
	{"OPENQASM 4.0;", "1:10: OpenQASM 4 is not supported"},
	{`include "mine.inc";`, `1:9: cannot include "mine.inc"`},
	{"qubit[4000000000] q;", "1:7: expected a whole number"},
	{"qubit[2000000] q;", "1:1: register \"q\" has size 2000000"},
	{"qubit q; bit q;", `1:14: "q" is declared twice`},
	{"input angle t;", "1:7: an input must be a float"},
	{"input float[32] t;", "an input must be a float"},
	{"qubit[2] q; cx q[0], q[1];", `1:13: gate "cx" is not defined`},
	{"x $4096;", "1:4: $4096 is past the last physical qubit"},
	{"box { x $0;", `1:12: expected "}", but the file ends`},
	{"#pragma braket noise bit_flip(0.1) $0\n", "1:2: a pragma may change"},
	{"// " + strings.Repeat("long\n//", 250_000), "the opening comments are longer"},
	{"// " + strings.Repeat("long", 50_000), "1:1: an opening comment is longer"},
	{opening3 + "reset q[0];", `3:1: "reset" is not supported`},
	{opening3 + "if (true) x q[0];", `3:1: "if" is not supported`},
	{opening3 + "ctrl @ x q[0], q[1];", `3:1: "ctrl" is not supported`},
	{opening3 + "margolus q[0], q[1], q[2];", `3:1: gate "margolus" is not defined`},
	{opening3 + "qubit late;", `3:1: "qubit" must come before the first gate`},
	{opening3 + "x q[3];", "3:5: index 3 is out of range"},
	{opening3 + "x q[-1];", `3:5: expected a number, found "-"`},
	{opening3 + "x q[0:1];", `3:6: expected "]", found ":"`},
	{opening3 + "x s[0];", `3:3: "s" is not declared`},
	{opening3 + "x $0;", "3:3: physical qubits cannot be mixed"},
	{opening3 + "cx q[1], q[1];", `3:1: gate "cx" is given the same qubit twice`},
	{opening3 + "cx q, q[1];", "the same qubit twice"},
	{opening3 + "cx q, r;", "registers of sizes 3 and 2"},
	{opening3 + "cx q[1];", `3:1: gate "cx" takes 2 qubits, not 1`},
	{opening3 + "rz q[1];", `3:1: gate "rz" takes 1 angle, not 0`},
	{opening3 + "x q[1]\r\nx q[0];", `4:1: expected "," or ";", found "x"`},
	{opening3 + "x q[1];\rrz(0.5", `4:7: expected ")", but the file ends`},
	{opening3 + "x q[1];\x00", `3:8: expected a gate, found "\x00"`},
	{opening3 + "/* x q[0];", "3:1: this comment is never closed"},
	{opening3 + "rz(a*b) q[0];", "3:5: an angle must be linear"},
	{opening3 + "rz(1/a) q[0];", "3:5: an angle must be linear"},
	{opening3 + "rz(sin(a)) q[0];", "3:4: an angle must be linear"},
	{opening3 + "rz(2^3) q[0];", `3:5: expected ")"`},
	{opening3 + "rz(1/0) q[0];", "3:5: division by zero"},
	{opening3 + "rz(1e999) q[0];", "3:4: \"1e999\" is not a finite decimal"},
	{opening3 + "rz(1e300*1e300) q[0];", "3:9: the result is not a finite number"},
	{opening3 + "rz(5ns) q[0];", "not a finite decimal"},
	{opening3 + "rz(nan) q[0];", `3:4: "nan" is not an input`},
	{opening3 + "rz(" + strings.Repeat("(", 1e5), "nested more than 64 deep"},
	{opening3 + "rz(" + strings.Repeat("-", 1e5), "nested more than 64 deep"},
	{opening3 + strings.Repeat("x", 1e5), "longer than 1024 bytes"},
	{opening3 + "gate g u { g u; }", `3:12: gate "g" calls itself`},
	{opening3 + "gate g u { } gate g u { }", `3:19: gate "g" is defined twice`},
	{opening3 + "gate g u, u { }", `3:11: "u" is declared twice`},
	{opening3 + "gate g u { x q; }", `3:14: "q" is not a qubit of gate "g"`},
	{opening3 + "gate g u { rz(a) u; }", `3:15: "a" is not an input, a parameter`},
	{opening3 + "gate g u, v { cx u, u; }", "3:15: gate \"cx\" is given the same qubit twice"},
	{opening3 + "gate g(t) u { rz(1e300*t) u; }\ng(1e300) q[0];", "4:1: an angle within \"g\" is not a finite"},
	{opening3 + doubling(60), "calls within definitions expand to more than"},
	{opening3 + "measure q[0];", "3:1: a measurement must store"},
	{opening3 + "bit[2] c; c = measure q;", "3 qubits cannot be measured into 2 bits"},
	{opening3 + "bit[2] c; c[0] = measure q[0];", "3:1: bit c[1] is never measured"},
	{opening3 + "bit c; c = measure q[0]; c = measure q[1];", "3:26: bit c[0] is measured into twice"},
	{opening3 + "bit[2] c; c[0] = measure r[1]; c[1] = measure r[1];", "qubit r[1] is measured twice"},
	{opening3 + "bit c; c = measure r[1];\ncx q[0], r[1];", `4:1: gate "cx" acts on r[1] after its measurement`},
}

func TestRefusals(t *testing.T) {
	for _, test := range refusals {
		_, err := parse(test.text)
		if _, ok := errors.AsType[*qasm.Error](err); !ok || !strings.HasPrefix(err.Error(), "f.qasm:") || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.200s\ngives %v, want %s", test.text, err, test.want)
		}
	}
}

func TestADamagedDefinitionIsReadAsDamaged(t *testing.T) {
	c := everyGate(false)
	text := write(t, c, "qasm3")
	for _, damage := range [][2]string{{"  tdg q2;\n  cx q0, q2;", "  t q2;\n  cx q0, q2;"}, {"  z q0;\n  sx q0;", "  sx q0;"}, {"rz(theta) q1", "rz(theta) q0"}} {
		got := read(t, strings.Replace(text, damage[0], damage[1], 1))
		if d := unitary.Distance(c.Width, got.gates, slices.Collect(c.Gates())); d < 0.01 {
			t.Errorf("%q for %q goes unnoticed", damage[1], damage[0])
		}
	}
}

// TestIncludedGates holds the gates that the table lacks against their published matrices.
func TestIncludedGates(t *testing.T) {
	u := func(theta, phi, lambda, gamma float64) [4]complex128 {
		sin, cos := math.Sincos(theta / 2)
		return [4]complex128{
			cmplx.Rect(cos, gamma), cmplx.Rect(-sin, gamma+lambda), cmplx.Rect(sin, gamma+phi), cmplx.Rect(cos, gamma+phi+lambda),
		}
	}
	table := func(kind circuit.Kind) [4]complex128 { return [4]complex128(kind.Matrix(0.3)) }
	for call, m := range map[string][4]complex128{
		"U(0.3, 0.5, 0.7)": u(0.3, 0.5, 0.7, 0), "u2(0.5, 0.7)": u(math.Pi/2, 0.5, 0.7, 0), "u1(0.7)": u(0, 0, 0.7, 0),
		"cu(0.3, 0.5, 0.7, 1.1)": u(0.3, 0.5, 0.7, 1.1), "cu3(0.3, 0.5, 0.7)": u(0.3, 0.5, 0.7, 0),
		"cy": table(circuit.Y), "ch": table(circuit.H), "csx": table(circuit.SX),
		"crx(0.3)": table(circuit.RX), "cry(0.3)": table(circuit.RY), "crz(0.3)": table(circuit.RZ),
	} {
		// Qubit 0 is the control, if there is one, and qubit 1 the target.
		start := unitary.State{0: 0.1, 1: 0.5i, 2: -0.7, 3: 0.3 + 0.4i}
		want, operands := maps.Clone(start), " q[1];"
		want[1], want[3] = m[0]*start[1]+m[1]*start[3], m[2]*start[1]+m[3]*start[3]
		if call[0] == 'c' {
			operands = " q[0], q[1];"
		} else {
			want[0], want[2] = m[0]*start[0]+m[1]*start[2], m[2]*start[0]+m[3]*start[2]
		}
		if d := start.Apply(read(t, opening2+call+operands).gates).Distance(want); !(d <= 1e-14) {
			t.Errorf("%s is off by %g", call, d)
		}
	}
}

func TestMarks(t *testing.T) {
	text := opening3 + `gate g u { x u; y u; }
// stage: phase, layer 2
// layout: 2 0 1
// call: table (what it does)
x q[0];
// layout: 9
g q[1];
z q[2];
// a remark
z q[1];`
	var got []string
	r, err := qasm.NewReader(strings.NewReader(text), "f")
	if err != nil {
		t.Fatal(err)
	}
	for c, err := range r.Chunks() {
		got = append(got, fmt.Sprintf("%d %s/%d %s %v %d %v", c.Line, c.Stage, c.Layer, c.Block, c.Layout, len(c.Gates), err))
	}
	want := []string{"4 phase/2  [] 0 <nil>", "6 /0 table [2 0 1] 1 <nil>", "9 /0 g [] 2 <nil>", "10 /0 gates [] 2 <nil>"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestChunksAreBoundedAndCanBeLeft(t *testing.T) {
	for _, text := range []string{opening3 + strings.Repeat("x q[0];\n", 50_000), "qubit[50000] q; x q;"} {
		r, err := qasm.NewReader(strings.NewReader(text+"nonsense"), "f")
		if err != nil {
			t.Fatal(err)
		}
		total := 0
		for chunk, err := range r.Chunks() {
			if err != nil || len(chunk.Gates) > 4096 {
				t.Fatalf("%d gates, %v", len(chunk.Gates), err)
			}
			if total += len(chunk.Gates); total > 40_000 {
				break
			}
		}
		if _, err := drain(r); err == nil {
			t.Error("a second pass gives no error")
		}
	}
}

func TestFilesSavedOtherwise(t *testing.T) {
	text := write(t, long(900), "cx", "a header")
	want := read(t, text)
	utf16 := func(order unicode.Endianness) string {
		encoded, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(text)
		return encoded
	}
	for name, source := range map[string]io.Reader{
		"BOM":          strings.NewReader("\ufeff" + text),
		"CRLF":         strings.NewReader(strings.ReplaceAll(text, "\n", "\r\n")),
		"CR":           strings.NewReader(strings.ReplaceAll(text, "\n", "\r")),
		"indented":     strings.NewReader(strings.ReplaceAll(text, "\n", " \n\t")),
		"UTF-16LE":     strings.NewReader(utf16(unicode.LittleEndian)),
		"UTF-16BE":     strings.NewReader(utf16(unicode.BigEndian)),
		"long comment": strings.NewReader(strings.Replace(text, "\n\n", "\n//"+strings.Repeat("x q[0];", 1e5)+"\n", 1)),
		"trickled":     iotest.OneByteReader(strings.NewReader(text)),
	} {
		r, err := qasm.NewReader(source, name)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := drain(r); err != nil || !reflect.DeepEqual(got, want) || !slices.Equal(r.Header(), []string{"a header"}) {
			t.Errorf("%s reads differently: %v, header %q", name, err, r.Header())
		}
	}
}

func TestLinesAreCountedToTheEndOfALongFile(t *testing.T) {
	text := write(t, long(2000), "cx")
	want := fmt.Sprintf("f.qasm:%d:3:", strings.Count(text, "\n")+1)
	for _, end := range []string{"\n", "\r\n", "\r"} {
		if _, err := parse(strings.ReplaceAll(text, "\n", end) + "x ?"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("with %q: %v, want %s", end, err, want)
		}
	}
}

func TestASourceThatFailsIsNotTheEndOfTheFile(t *testing.T) {
	source := io.MultiReader(strings.NewReader(opening3), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := qasm.NewReader(source, "f"); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}

// FuzzReader checks that every gate read is well formed, and plays the fast path against the general
// parser, which is all that sees a file with tabs for spaces.
func FuzzReader(f *testing.F) {
	for _, test := range slices.Concat(readings, refusals) {
		if len(test.text) < 400 {
			f.Add(test.text)
		}
	}
	for _, name := range []string{"qasm3", "quantinuum", "braket-ionq"} {
		c := everyGate(name != "quantinuum")
		c.Stages = []circuit.Stage{stage("mixer", 1, circuit.Call{Qubits: []circuit.Qubit{3, 1}, Angle: circuit.Radians(1), Block: &circuit.Block{
			Name: "turn", Width: 2, Gates: []circuit.Gate{circuit.RZZ.By(circuit.Parameter.Times(2), 1, 0), circuit.H.On(0)},
		}})}
		f.Add(write(f, c, name, "header"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := parse(text)
		if err != nil && strings.ContainsFunc(err.Error(), func(r rune) bool { return r < ' ' || r > '~' }) {
			t.Errorf("the message is not one plain line: %q", err)
		}
		for _, g := range got.gates {
			qubits := slices.Compact(slices.Sorted(slices.Values(g.Operands())))
			if len(qubits) < g.Kind.Arity() || qubits[0] < 0 || int(slices.Max(qubits)) >= got.Width ||
				int(g.Angle.Symbol) > len(got.Symbols) || math.IsNaN(0*g.Angle.Const+0*g.Angle.Coeff) {
				t.Fatalf("read %v", g)
			}
		}
		if !utf8.ValidString(text) || strings.Contains(text, "\x00") || strings.Contains(text, "physical qubits") {
			return // spaces are not mere separators here
		}
		slow, slowErr := parse(strings.ReplaceAll(text, " ", "\t"))
		if place(err) != place(slowErr) || err == nil && !slices.Equal(got.gates, slow.gates) {
			t.Errorf("with spaces %v, %v; with tabs %v, %v", got.gates, err, slow.gates, slowErr)
		}
	})
}

func place(err error) (at [2]int) {
	if fault, ok := errors.AsType[*qasm.Error](err); ok {
		return [2]int{fault.Line, fault.Column}
	}
	return at
}
