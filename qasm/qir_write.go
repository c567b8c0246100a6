package qasm

import (
	"fmt"
	"math"
	"strconv"

	"qwoac/circuit"
)

// qirOpening declares all that the function uses before it, so that a reader knows the number of
// qubits before the first gate. The pointers are typed, as in QIR 1, which later versions of LLVM read too.
const qirOpening = `
%%Qubit = type opaque
%%Result = type opaque

declare void @__quantum__rt__initialize(i8*)
declare void @__quantum__qis__rx__body(double, %%Qubit*)
declare void @__quantum__qis__rz__body(double, %%Qubit*)
declare void @__quantum__qis__rzz__body(double, %%Qubit*, %%Qubit*)
declare void @__quantum__qis__mz__body(%%Qubit*, %%Result* writeonly) #1
declare void @__quantum__rt__result_record_output(%%Result*, i8*)

attributes #0 = { "entry_point" "output_labeling_schema"="labeled" "qir_profiles"="base_profile" "required_num_qubits"="%d" "required_num_results"="%d" }
attributes #1 = { "irreversible" }

!llvm.module.flags = !{!0, !1, !2, !3}
!0 = !{i32 1, !"qir_major_version", i32 1}
!1 = !{i32 7, !"qir_minor_version", i32 0}
!2 = !{i32 1, !"dynamic_qubit_management", i1 false}
!3 = !{i32 1, !"dynamic_result_management", i1 false}

%s
define i64 @main() #0 {
entry:
  call void @__quantum__rt__initialize(i8* null)
  br label %%body

body:
`

// openingQIR returns all that comes before the first stage.
func (f *file) openingQIR(header []string) (out []byte, err error) {
	c := f.circuit
	if c.Physical {
		return nil, fmt.Errorf("target %s cannot hold a routed circuit", f.target.name)
	}
	for q := range c.Width {
		f.qubits = append(f.qubits, pointer("%Qubit*", q))
	}
	for _, line := range header {
		out = f.target.appendComment(out, line)
	}
	var labels []byte
	for bit := range c.Measured {
		text, array := outputLabel(bit)
		labels = fmt.Appendf(labels, "@%d = internal constant %s c\"%s\\00\"\n", bit, array, text)
	}
	return fmt.Appendf(out, qirOpening, c.Width, len(c.Measured), labels), nil
}

// closingQIR returns all that comes after the last stage. Each result is recorded by itself: Selene
// would give the record of an array as a value among the bits, which its own counting refuses.
func (f *file) closingQIR() []byte {
	out := []byte("  br label %measurements\n\nmeasurements:\n")
	for bit, q := range f.circuit.Measured {
		out = fmt.Appendf(out, "  call void @__quantum__qis__mz__body(%s, %s)\n", f.qubits[q], pointer("%Result*", bit))
	}
	out = append(out, "  br label %output\n\noutput:\n"...)
	for bit := range f.circuit.Measured {
		_, array := outputLabel(bit)
		out = fmt.Appendf(out, "  call void @__quantum__rt__result_record_output(%s, i8* getelementptr inbounds (%[2]s, %[2]s* @%d, i64 0, i64 0))\n",
			pointer("%Result*", bit), array, bit)
	}
	return append(out, "  ret i64 0\n}\n"...)
}

// pointer returns a qubit or a result as an operand.
func pointer(kind string, index int) string {
	return kind + " inttoptr (i64 " + strconv.Itoa(index) + " to " + kind + ")"
}

// outputLabel returns the label of a classical bit, and the type of the constant that holds it.
func outputLabel(bit int) (text, array string) {
	text = "c[" + strconv.Itoa(bit) + "]"
	return text, "[" + strconv.Itoa(len(text)+1) + " x i8]"
}

// compileQIR appends one call to a template.
func (f *formatter) compileQIR(t *template, g *circuit.Gate) {
	t.text = append(append(append(t.text, "  call void @"+qisPrefix...), f.target.gates[g.Kind]...), "__body("...)
	if !g.Angle.IsConst() || !isFinite(g.Angle.Const) {
		f.fail("the angle of %v is not a finite number", g)
	}
	t.text = appendDouble(append(t.text, "double "...), g.Angle.Const)
	for _, q := range g.Operands() {
		t.text = append(t.text, ", "...)
		t.holes = append(t.holes, hole{int32(len(t.text)), int32(q)})
	}
	t.text = append(t.text, ")\n"...)
}

// appendDouble appends a number as its 64 bits. LLVM's manual allows a decimal only where it is exact.
func appendDouble(out []byte, x float64) []byte {
	out = append(out, "0x"...)
	for shift := 60; shift >= 0; shift -= 4 {
		out = append(out, "0123456789ABCDEF"[math.Float64bits(x)>>shift&15])
	}
	return out
}
