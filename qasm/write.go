package qasm

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"qwoac/circuit"
)

// Write writes the circuit for a target. Each header line becomes a comment at the top, in which
// anything but printable ASCII is escaped as \uXXXX.
//
// It uses every core, holds only a few calls at a time, and always gives the same bytes.
func Write(ctx context.Context, w io.Writer, c *circuit.Circuit, target Target, header []string) error {
	if len(c.Symbols) > 0 {
		if err := target.CheckInputs(); err != nil {
			return err
		}
	}
	if i := slices.IndexFunc(c.Measured, func(q circuit.Qubit) bool { return uint(q) >= uint(c.Width) }); i >= 0 {
		return fmt.Errorf("bit %d reads qubit %d of %d", i, c.Measured[i], c.Width)
	}
	target, c = target.Fit(c)
	f := &file{circuit: c, target: &targets[target.row], gadgets: map[*circuit.Block]*gadget{}}
	opening, err := f.opening(ctx, header)
	if err != nil {
		return err
	}
	if _, err := w.Write(opening); err != nil {
		return err
	}
	if err := f.writeStages(ctx, w); err != nil {
		return err
	}
	_, err = w.Write(f.closing())
	return err
}

// file is a circuit being written.
type file struct {
	circuit *circuit.Circuit
	target  *targetRow
	qubits  []string // how each is written
	gadgets map[*circuit.Block]*gadget
}

// opening returns all that comes before the first stage.
func (f *file) opening(ctx context.Context, header []string) ([]byte, error) {
	c, t := f.circuit, f.target
	if t.qir {
		return f.openingQIR(header)
	}
	out := fmt.Appendf(nil, "OPENQASM %d.0;\n", t.version)
	for _, line := range header {
		out = t.appendComment(out, line)
	}
	if t.include != "" {
		out = fmt.Appendf(out, "include %q;\n", t.include)
	}
	registers := f.nameQubits()
	taken, err := f.takenNames(registers)
	if err != nil {
		return nil, err
	}
	if out, err = f.appendDefinitions(ctx, out, taken); err != nil {
		return nil, err
	}

	out = f.appendInputs(append(out, '\n'))
	declare := func(old, current, name string, size int) {
		if t.version == 2 {
			out = fmt.Appendf(out, "%s %s[%d];\n", old, name, size)
		} else {
			out = fmt.Appendf(out, "%s[%d] %s;\n", current, size, name)
		}
	}
	for _, register := range registers {
		declare("qreg", "qubit", register.Name, register.Size)
	}
	if len(c.Measured) > 0 {
		declare("creg", "bit", "c", len(c.Measured))
	}
	if t.verbatim {
		out = append(out, "#pragma braket verbatim\nbox {\n"...)
	}
	if c.Physical || t.verbatim {
		out = t.appendComment(out, physicalMark+strconv.Itoa(c.Width))
	}
	return out, nil
}

// appendInputs declares the free angles in order of name. Qiskit binds a list of values in that
// order, whatever the file's, so a list that follows the file is right only if the two agree.
func (f *file) appendInputs(out []byte) []byte {
	if len(f.circuit.Symbols) == 0 {
		return out
	}
	for _, line := range f.circuit.Legend {
		out = f.target.appendComment(out, line)
	}
	for _, symbol := range slices.Sorted(slices.Values(f.circuit.Symbols)) {
		out = fmt.Appendf(out, "input %s %s;\n", f.target.input, symbol)
	}
	return out
}

// closing returns all that comes after the last stage.
func (f *file) closing() (out []byte) {
	if f.target.qir {
		return f.closingQIR()
	}
	if f.target.verbatim {
		out = append(out, "}\n"...)
	}
	out = append(out, '\n')
	for bit, q := range f.circuit.Measured {
		if f.target.version == 2 {
			out = fmt.Appendf(out, "measure %s -> c[%d];\n", f.qubits[q], bit)
		} else {
			out = fmt.Appendf(out, "c[%d] = measure %s;\n", bit, f.qubits[q])
		}
	}
	return out
}

// nameQubits settles how each qubit is written, and returns the registers to declare.
func (f *file) nameQubits() []circuit.Register {
	c, t := f.circuit, f.target
	if t.verbatim || c.Physical && t.version == 3 {
		f.qubits = numbered("$", c.Width)
		return nil
	}
	registers := c.Registers
	if (c.Physical || t.oneRegister || len(registers) == 0) && c.Width > 0 {
		registers = []circuit.Register{{Name: "q", Size: c.Width}}
	}
	for _, register := range registers {
		for i := range register.Size {
			f.qubits = append(f.qubits, register.Name+"["+strconv.Itoa(i)+"]")
		}
	}
	return registers
}

func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i)
	}
	return names
}

// takenNames checks the circuit's declarations, and returns the names that no gadget may have.
func (f *file) takenNames(registers []circuit.Register) (map[string]bool, error) {
	c := f.circuit
	if len(f.qubits) != c.Width {
		return nil, fmt.Errorf("the circuit has %d qubits, but its registers hold %d", c.Width, len(f.qubits))
	}
	taken := map[string]bool{"c": true}
	for _, word := range slices.Concat(keywords, f.target.gates[:]) {
		taken[word] = true
	}
	for name := range library(f.target.include) {
		taken[name] = true
	}
	names := slices.Clone(c.Symbols)
	for _, register := range registers {
		names = append(names, register.Name)
	}
	for _, name := range names {
		if taken[name] || !isIdentifier(name) {
			return nil, fmt.Errorf("%q cannot name a register or an angle in target %s", name, f.target.name)
		}
		taken[name] = true
	}
	return taken, nil
}

func isIdentifier(name string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
	return name != "" && !isDigit(name[0]) && strings.Trim(name, letters+"0123456789") == ""
}
