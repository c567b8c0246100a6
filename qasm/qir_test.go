package qasm_test

import (
	"errors"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qwoac/circuit"
	"qwoac/internal/unitary"
	"qwoac/qasm"
)

func TestEveryGateThroughQIR(t *testing.T) {
	c := everyGate(false)
	text := write(t, c, "qir")
	got := read(t, text)
	want, _ := drain(c.Stream())
	if d := unitary.Distance(c.Width, got.gates, want.gates); !(d < 1e-12) {
		t.Errorf("the unitary is off by %g", d)
	}
	if got.Width != c.Width || got.Physical || !slices.Equal(got.measured, c.Measured) || !slices.Equal(got.marks, want.marks) {
		t.Errorf("read %+v, measuring %v, with the marks %q", got.Declarations, got.measured, got.marks)
	}

	counted, written := map[string]int{}, map[string]int{}
	fitted, c := target(t, "qir").Fit(c)
	for _, stage := range c.Stages {
		for call := range stage.Calls {
			for _, g := range fitted.Lower(call.Block.Gates) {
				counted[fitted.GateName(g.Kind)]++
			}
		}
	}
	for _, match := range regexp.MustCompile(`call void @__quantum__qis__(\w+)__body\(double`).FindAllStringSubmatch(text, -1) {
		written[match[1]]++
	}
	if !maps.Equal(written, counted) {
		t.Errorf("wrote %v, but Lower gives %v", written, counted)
	}
}

func TestAnglesReadBackExactlyFromQIR(t *testing.T) {
	var gates []circuit.Gate
	for _, angle := range []float64{1, -0.1, math.Pi, 5e-324, -math.MaxFloat64, rand.New(rand.NewPCG(1, 1)).Float64()} {
		gates = append(gates, circuit.RZ.By(circuit.Radians(angle), 1))
	}
	text := write(t, oneCall(circuit.Call{Block: &circuit.Block{Name: "turns", Gates: gates}}), "qir")
	if !slices.Equal(read(t, text).gates, gates) || !strings.Contains(text, "(double 0x3FF0000000000000, ") {
		t.Error(text)
	}
}

func TestTextStaysInItsCommentInQIR(t *testing.T) {
	const text, escaped = "Köln\nret i64 0\r}\xff", `K\u00f6ln\u000aret i64 0\u000d}\ufffd`
	c := oneCall(circuit.Call{Block: &circuit.Block{Name: text, Doc: text}})
	c.Stages[0].Name = text
	file := write(t, c, "qir", text, "", "stage: none")
	if strings.ContainsFunc(file, func(r rune) bool { return r != '\n' && (r < ' ' || r > '~') }) {
		t.Error("it is not plain ASCII")
	}
	r, err := qasm.NewReader(strings.NewReader(file), "f")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := drain(r); err != nil || len(got.marks) != 2 || !r.IsQIR() || !slices.Equal(r.Header(), []string{escaped, "", "stage: none"}) {
		t.Errorf("marks %q, header %q, %v", got.marks, r.Header(), err)
	}
}

func TestWhatQIRCannotHoldIsRefused(t *testing.T) {
	routed := everyGate(false)
	routed.Physical = true
	for want, c := range map[string]*circuit.Circuit{
		"only constant angles": everyGate(true),
		"routed":               routed,
		"not a finite number":  oneCall(circuit.Call{Block: &circuit.Block{Gates: []circuit.Gate{circuit.RZ.By(circuit.Radians(math.NaN()), 0)}}}),
	} {
		if err := qasm.Write(t.Context(), io.Discard, c, target(t, "qir"), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// module is laid out as LLVM prints one, with its attributes last and opaque pointers.
const module = `; ModuleID = 'small'
source_filename = "a; @b"

@0 = internal constant [5 x i8] c"c[0]\00"
@second = private unnamed_addr constant [5 x i8] c"c\5B1]\00", align 1

define i64 @main() #0 {
entry:
  call void @__quantum__rt__initialize(ptr null)
  br label %body

body:                                             ; preds = %entry
  call void @__quantum__qis__rx__body(double 1.500000e+00, ptr null)
  tail call void @__quantum__qis__cnot__body(ptr null, ptr nonnull inttoptr (i64 2 to ptr)) #1
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 2 to ptr), ptr writeonly null)
  call void @__quantum__qis__mz__body(ptr null, ptr inttoptr (i64 1 to ptr))
  call void @__quantum__rt__array_record_output(i64 2, ptr null)
  call void @__quantum__rt__result_record_output(ptr null, ptr @0)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 1 to ptr), ptr @second)
  ret i64 0
}

declare void @__quantum__rt__initialize(ptr)
declare void @__quantum__qis__rx__body(double, ptr)
declare void @__quantum__qis__cnot__body(%Qubit*, %Qubit*)
declare void @__quantum__qis__mz__body(ptr, ptr writeonly) #1
declare void @__quantum__rt__array_record_output(i64, ptr)
declare void @__quantum__rt__result_record_output(ptr, ptr)
declare i1 @__quantum__rt__read_result(ptr)

attributes #0 = { nounwind "entry_point" "required_num_qubits"="3" "required_num_results"="2" }
attributes #1 = { "irreversible" }

!llvm.module.flags = !{!0}
!0 = !{i32 1, !"qir_major_version", i32 2}
`

// edited returns the module with each of some texts replaced by the one after it.
func edited(t testing.TB, changes ...string) string {
	t.Helper()
	for pair := range slices.Chunk(changes, 2) {
		if !strings.Contains(module, pair[0]) {
			t.Fatalf("the module lacks %q", pair[0])
		}
	}
	return strings.NewReplacer(changes...).Replace(module)
}

var qirReadings = []struct {
	changes  []string
	measured []circuit.Qubit
}{
	{nil, []circuit.Qubit{2, 0}},
	{[]string{"\n", "\r\n", "; ModuleID = 'small'", "\ufeff \t"}, []circuit.Qubit{2, 0}},
	{[]string{"1.500000e+00", "0x3FF8000000000000", "mz__", "mresetz__", "i64 @main", `void @"a b"`, "ret i64 0", "ret void"}, []circuit.Qubit{2, 0}},
	{[]string{"ptr @0", "i8* getelementptr inbounds ([5 x i8], [5 x i8]* @0, i32 0, i32 0)", "00, ptr null", "00, %Qubit* null"}, []circuit.Qubit{2, 0}},
	// The labels count, and failing those the order of the records, and not the results' numbers.
	{[]string{"ptr @0", "ptr @second", "ptr @second", "ptr @0"}, []circuit.Qubit{0, 2}},
	{append([]string{"c[0]", "1_0r", `c\5B1]`, "2_1r"}, recordedBackwards...), []circuit.Qubit{0, 2}},
	// But Qiskit records backwards.
	{append([]string{"ptr @0", "ptr null", "ptr @second", "ptr null"}, recordedBackwards...), []circuit.Qubit{2, 0}},
}

var recordedBackwards = []string{"output(ptr null, ", "output(ptr inttoptr (i64 1 to ptr), ", "output(ptr inttoptr (i64 1 to ptr), ", "output(ptr null, "}

func TestQIRAsOtherToolsWriteIt(t *testing.T) {
	want := []circuit.Gate{circuit.RX.By(circuit.Radians(1.5), 0), circuit.CX.On(0, 2)}
	for _, test := range qirReadings {
		if got := read(t, edited(t, test.changes...)); !slices.Equal(got.gates, want) || !slices.Equal(got.measured, test.measured) {
			t.Errorf("%q: read %v, measuring %v", test.changes, got.gates, got.measured)
		}
	}
}

// The expected gates are those of Quantinuum's QIR reference, which gives each in the native rxy and rz.
func TestQIRsGatesMeanWhatTheirReferenceSays(t *testing.T) {
	gate := func(call, declaration string) []circuit.Gate {
		return read(t, edited(t, "rx__body(double 1.500000e+00, ptr null)", call, "rx__body(double, ptr)", declaration)).gates
	}
	rxy := func(angles string) []circuit.Gate {
		return gate("rxy__body("+angles+", ptr null)", "rxy__body(double, double, ptr)")
	}
	for name, pair := range map[string][2][]circuit.Gate{
		"rx":  {read(t, module).gates, rxy("double 1.5, double 0.0")},
		"ry":  {gate("ry__body(double 1.5, ptr null)", "ry__body(double, ptr)"), rxy("double 1.5, double 0x3FF921FB54442D18")},
		"tdg": {gate("t__adj(ptr null)", "t__adj(ptr)"), gate("rz__body(double 0xBFE921FB54442D18, ptr null)", "rz__body(double, ptr)")},
	} {
		if d := unitary.Distance(3, pair[0], pair[1]); !(d < 1e-12) {
			t.Errorf("%s is off by %g", name, d)
		}
	}
}

var qirRefusals = map[string][]string{
	"1:1: this is LLVM bitcode":                 {"; Mo", "BC\xc0\xde"},
	`13:13: "@__quantum__qis__reset__body" is`:  {"rx__body(double 1", "reset__body(double 1"},
	`"@rx__body" is not supported`:              {"__quantum__qis__rx", "rx"},
	"a computed value is not supported":         {"ret i64 0", "%0 = call i1 @__quantum__rt__read_result(ptr null)"},
	"a conditional branch":                      {"br label %body", "br i1 true, label %body, label %entry"},
	"a branch to any block but the next":        {"br label %body", "br label %entry"},
	`"body" is not supported here`:              {"br label %body", ""},
	`"unreachable" is not supported`:            {"ret i64 0", "unreachable"},
	`expected "}"`:                              {"ret i64 0", "ret i64 0\nmore:"},
	`expected "0"`:                              {"ret i64 0", "ret i64 1"},
	"a second function":                         {"declare i1", "define i1"},
	"expected the end of the line":              {"i32 2}", "i32 2} define void @f() { ret void }"},
	"a function with parameters":                {"@main()", "@main(double %gamma)"},
	`0x3FF8000000000000, found "2"`:             {"1.500000e+00", "2"},
	`0x3FF8000000000000, found "1e5"`:           {"1.500000e+00", "1e5"},
	`found "0x7FF8000000000000"`:                {"1.500000e+00", "0x7FF8000000000000"},
	"must be constants":                         {"00, ptr null", "00, ptr %q"},
	"expected ptr or %Qubit*":                   {"00, ptr null", "00, %Result* null"},
	"is given qubit 0 twice":                    {"nonnull inttoptr (i64 2", "inttoptr (i64 0"},
	"qubit 5000 is past the limit":              {"nonnull inttoptr (i64 2", "inttoptr (i64 5000"},
	"qubit 2 is used after its measurement":     {"mz__body(ptr null", "mz__body(ptr inttoptr (i64 2 to ptr)"},
	"initialize after the first gate":           {"ret i64 0", "call void @__quantum__rt__initialize(ptr null)"},
	"result 1 is measured into twice":           {"writeonly null", "inttoptr (i64 1 to ptr)"},
	"result 7 is recorded before it is":         {"output(ptr null", "output(ptr inttoptr (i64 7 to ptr)"},
	"result 0 is recorded twice":                {"output(ptr inttoptr (i64 1 to ptr)", "output(ptr null"},
	"records only 1 of the results":             {"call void @__quantum__rt__result_record_output(ptr null", ";"},
	`the label "c[0]" does not give`:            {"ptr @second", "ptr @0"},
	`the label "c[2]" does not give`:            {"c[0]", "c[2]"},
	`"@third" is never defined`:                 {"ptr @second", "ptr @third"},
	`"@0" is defined twice`:                     {"@second =", "@0 ="},
	"the string has 6 bytes, and its type 5":    {"c[0]", "c[00]"},
	"qis__rx__body is never declared":           {"declare void @__quantum__qis__rx__body", ";"},
	`takes (double, ptr), but is declared with`: {"(double, ptr)", "(ptr, double)"},
	"required_num_qubits is 2":                  {`qubits"="3"`, `qubits"="2"`},
	"required_num_results is 1":                 {`results"="2"`, `results"="1"`},
	"needs the attribute required_num_qubits":   {"required_num_qubits", "qubits"},
	"lacks the attribute entry_point":           {`"entry_point"`, ""},
	"attributes #0 are defined twice":           {"attributes #1", "attributes #0"},
}

func TestQIRThatIsNoPlainCircuitIsRefusedByName(t *testing.T) {
	for want, changes := range qirRefusals {
		_, err := parse(edited(t, changes...))
		if !errors.As(err, new(*qasm.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestQIRThatIsCutShortIsRefused(t *testing.T) {
	ours := write(t, oneCall(circuit.Call{Block: &circuit.Block{Name: "flip", Gates: []circuit.Gate{circuit.X.On(0)}}}), "qir")
	theirs, _, _ := strings.Cut(module, "\nattributes #1") // the rest has no bearing on the circuit
	for _, text := range []string{strings.TrimSpace(ours), theirs} {
		for end := 0; end < len(text); end += 7 {
			if _, err := parse(text[:len(text)-1-end]); err == nil {
				t.Fatalf("it is read without its last %d bytes", end+1)
			}
		}
	}
}

// FuzzQIR asks that whatever is read be a circuit, and the same one whatever the line ends.
func FuzzQIR(f *testing.F) {
	for _, test := range qirReadings {
		f.Add(edited(f, test.changes...))
	}
	for _, changes := range qirRefusals {
		f.Add(edited(f, changes...))
	}
	f.Add(write(f, oneCall(circuit.Call{Block: &circuit.Block{Name: "pair", Gates: []circuit.Gate{circuit.CX.On(0, 1)}}}), "qir", "header"))
	f.Fuzz(func(t *testing.T, text string) {
		got, err := parse(";\n" + text)
		if err != nil {
			if strings.ContainsFunc(err.Error(), func(r rune) bool { return r < ' ' || r > '~' }) {
				t.Errorf("the message is not one plain line: %q", err)
			}
			return
		}
		distinctQubits := func(qubits []circuit.Qubit) bool {
			return len(slices.Compact(slices.Sorted(slices.Values(qubits)))) == len(qubits) &&
				!slices.ContainsFunc(qubits, func(q circuit.Qubit) bool { return q < 0 || int(q) >= got.Width })
		}
		for _, g := range got.gates {
			if !distinctQubits(g.Operands()) || !g.Angle.IsConst() || math.IsNaN(0*g.Angle.Const) {
				t.Fatalf("read %v", g)
			}
		}
		if !distinctQubits(got.measured) {
			t.Errorf("it measures %v", got.measured)
		}
		if again, err := parse(";\n" + strings.ReplaceAll(text, "\n", "\r\n")); err != nil || !reflect.DeepEqual(got, again) {
			t.Errorf("with CRLF it reads %+v, %v", again, err)
		}
	})
}
