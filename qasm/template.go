package qasm

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"qwoac/circuit"
)

// template is the text of a block, with holes for its qubits and for the angles that depend on its
// argument. A gadget is lowered and formatted once, and each call only fills the holes.
type template struct {
	text   []byte
	holes  []hole
	angles []circuit.Angle
}

type hole struct {
	at   int32 // its place in the text
	fill int32 // a qubit, or the complement of an index into angles
}

// formatter turns gates into text, and keeps the first fault it meets.
type formatter struct {
	target  *targetRow
	inGate  bool // the symbol is the parameter of a definition, and its factors are whole numbers
	err     error
	scratch template
	placed  []string
	// Most angles are one of a few multiples of π, and printing one takes longer than all the rest of a gate.
	numbers [256]struct {
		value float64
		text  []byte
	}
}

func (f *formatter) fail(format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf(format, args...)
	}
}

// compile makes t the template of the gates, in the target's own set, each line indented.
func (f *formatter) compile(t *template, gates []circuit.Gate, axes []circuit.Angle, indent string) {
	t.text, t.holes, t.angles = t.text[:0], t.holes[:0], t.angles[:0]
	for i := range gates {
		g := &gates[i]
		if f.target.qir {
			f.compileQIR(t, g)
			continue
		}
		t.text = append(append(t.text, indent...), f.target.gates[g.Kind]...)
		switch hasAxis := axes != nil && g.Kind.Arity() == 1; {
		case hasAxis && g.Kind.HasAngle():
			f.arguments(t, g.Angle, axes[i])
		case hasAxis:
			f.arguments(t, axes[i])
		case g.Kind.HasAngle():
			f.arguments(t, g.Angle)
		}
		for j, q := range g.Operands() {
			if j > 0 {
				t.text = append(t.text, ',')
			}
			t.text = append(t.text, ' ')
			t.holes = append(t.holes, hole{int32(len(t.text)), int32(q)})
		}
		t.text = append(t.text, ";\n"...)
	}
}

func (f *formatter) arguments(t *template, angles ...circuit.Angle) {
	t.text = append(t.text, '(')
	for i, angle := range angles {
		if i > 0 {
			t.text = append(t.text, ", "...)
		}
		if angle.IsConst() {
			t.text = f.appendNumber(t.text, angle.Const)
		} else {
			t.holes = append(t.holes, hole{int32(len(t.text)), ^int32(len(t.angles))})
			t.angles = append(t.angles, angle)
		}
	}
	t.text = append(t.text, ')')
}

// fill appends the template's text for the named qubits and the given argument.
func (f *formatter) fill(out []byte, t *template, qubits []string, argument circuit.Angle, symbols []string) []byte {
	from := int32(0)
	for _, h := range t.holes {
		out, from = append(out, t.text[from:h.at]...), h.at
		switch {
		case uint(h.fill) < uint(len(qubits)):
			out = append(out, qubits[h.fill]...)
		case uint(^h.fill) < uint(len(t.angles)):
			out = f.appendAngle(out, t.angles[^h.fill].Substitute(argument), symbols)
		default:
			f.fail("a gate acts on qubit %d of %d", h.fill, len(qubits))
		}
	}
	return append(out, t.text[from:]...)
}

// appendAngle appends a number, or number*symbol + number: the forms that every reader takes.
func (f *formatter) appendAngle(out []byte, a circuit.Angle, symbols []string) []byte {
	if a.IsConst() {
		return f.appendNumber(out, a.Const)
	}
	if uint(a.Symbol) > uint(len(symbols)) {
		f.fail("an angle has symbol %d of %d", a.Symbol, len(symbols))
		return out
	}
	out = f.appendProduct(out, a.Coeff, symbols[a.Symbol-1])
	switch {
	case a.Const == 0:
		return out
	case a.Const < 0:
		return f.appendNumber(append(out, " - "...), -a.Const)
	}
	return f.appendNumber(append(out, " + "...), a.Const)
}

// appendProduct appends factor*symbol. A gate's parameter may be multiplied only by an unsigned
// integer, so there the sign stands outside.
func (f *formatter) appendProduct(out []byte, factor float64, symbol string) []byte {
	switch {
	case factor == 1:
		return append(out, symbol...)
	case !f.inGate:
		return append(append(f.appendNumber(out, factor), '*'), symbol...)
	case factor == -1:
		return append(append(out, '-'), symbol...)
	case factor < 0:
		return fmt.Appendf(out, "-(%d*%s)", int(-factor), symbol)
	}
	return fmt.Appendf(out, "%d*%s", int(factor), symbol)
}

func (f *formatter) appendNumber(out []byte, x float64) []byte {
	known := &f.numbers[math.Float64bits(x)*golden>>56]
	if known.value != x || known.text == nil {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			f.fail("an angle is %v", x)
		}
		known.value, known.text = x, appendReal(known.text[:0], x)
	}
	return append(out, known.text...)
}

// golden is 2⁶⁴ divided by the golden ratio, the usual multiplier for hashing.
const golden = 0x9e3779b97f4a7c15

// appendReal appends the shortest decimal that reads back as x and has digits on both sides of
// its point. Some readers take 2 for an integer, and refuse or misread 1e-05.
func appendReal(out []byte, x float64) []byte {
	if x == 0 {
		return append(out, "0.0"...)
	}
	format := byte('f')
	if size := math.Abs(x); size < 1e-5 || size >= 1e15 {
		format = 'e'
	}
	var buffer [32]byte
	digits := strconv.AppendFloat(buffer[:0], x, format, -1, 64)
	if bytes.IndexByte(digits, '.') >= 0 {
		return append(out, digits...)
	}
	end := bytes.IndexByte(digits, 'e')
	if end < 0 {
		end = len(digits)
	}
	return append(append(append(out, digits[:end]...), ".0"...), digits[end:]...)
}
