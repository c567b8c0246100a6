package diagram

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"qwoac/circuit"
)

// symbols gives the shape of each operand of the gates that have a symbol. All others are boxes.
var symbols = map[circuit.Kind][]shape{
	circuit.CX:       {dot, plus},
	circuit.CZ:       {dot, dot},
	circuit.Swap:     {cross, cross},
	circuit.CCX:      {dot, dot, plus},
	circuit.Margolus: {square, dot, plus},
}

// Gadget lays out gates on qubits 0 … width−1, each as far left as it goes. Their parameter is θ.
func Gadget(width int, gates []circuit.Gate) *Diagram {
	d := &Diagram{}
	for q := range width {
		d.wires = append(d.wires, wire{name: label{fmt.Sprint("q", q), fmt.Sprintf("$q_{%d}$", q)}})
	}
	free := make([]int, width) // by wire: the first column in which nothing lies on it or crosses it
	for _, g := range gates {
		drawn := symbolOf(g)
		top, bottom := drawn.reach()
		at := slices.Max(free[top : bottom+1])
		if at == len(d.groups) {
			d.groups = append(d.groups, group{columns: []column{nil}})
		}
		d.groups[at].columns[0] = append(d.groups[at].columns[0], drawn)
		for w := top; w <= bottom; w++ {
			free[w] = at + 1
		}
	}
	if slices.ContainsFunc(gates, func(g circuit.Gate) bool { return g.Kind == circuit.Margolus }) {
		d.Caption = []string{"A square control marks a Margolus gate: a Toffoli, but for a sign where that qubit is 0 and the other two are 1."}
	}
	return d
}

func symbolOf(g circuit.Gate) (drawn gate) {
	for i, q := range g.Operands() {
		if shapes := symbols[g.Kind]; shapes != nil {
			drawn = append(drawn, on(int(q), shapes[i]))
			continue
		}
		name := gateName(g.Kind)
		if g.Kind.Arity() > 1 && !g.Kind.Symmetric() { // the boxes say which operand each is
			name = label{fmt.Sprint(name.plain, " ", i), fmt.Sprintf("%s_%d", name.tex, i)}
		}
		if g.Kind.HasAngle() {
			angle := angleText(g.Angle)
			name = label{name.plain + "(" + angle + ")", name.tex + "(" + inMath.Replace(angle) + ")"}
		}
		drawn = append(drawn, on(int(q), box, label{name.plain, "$" + name.tex + "$"}))
	}
	slices.SortFunc(drawn, func(a, b mark) int { return cmp.Compare(a.top, b.top) })
	return drawn
}

var inMath = strings.NewReplacer("θ", `\theta`, "π", `\pi`, "−", "-", "e−", `\mathrm{e}{-}`, "e+", `\mathrm{e}{+}`)

// gateName turns OpenQASM's name into a textbook's: H, T†, √X, Rz. Its LaTeX is for math mode.
func gateName(kind circuit.Kind) label {
	name, inverse := strings.CutSuffix(kind.String(), "dg")
	upper := strings.ToUpper(name)
	l := label{upper, upper}
	switch axes, rotates := strings.CutPrefix(name, "r"); {
	case rotates:
		l = label{"R" + axes, "R_{" + axes + "}"}
	case name == circuit.SX.String():
		l = label{"√X", `\sqrt{X}`}
	case len(name) > 1:
		l.tex = `\mathrm{` + upper + `}`
	}
	if inverse {
		l = label{l.plain + "†", l.tex + `^\dagger`}
	}
	return l
}

// angleText writes an angle as in −2θ+π, θ/2 or 0.6155.
func angleText(a circuit.Angle) string {
	var terms []string
	if !a.IsConst() {
		terms = append(terms, cmp.Or(fraction(a.Coeff, "θ"), decimal(a.Coeff)+"θ"))
	}
	if a.Const != 0 || a.IsConst() {
		terms = append(terms, cmp.Or(fraction(a.Const/math.Pi, "π"), decimal(a.Const)))
	}
	return strings.NewReplacer("+-", "−", "-", "−").Replace(strings.Join(terms, "+"))
}

func decimal(x float64) string { return strconv.FormatFloat(x+0, 'g', 4, 64) }

// fraction writes a multiple of a unit as in 3π/4, or returns "" if it is no simple one.
func fraction(multiple float64, unit string) string {
	const largestDenominator, tolerance = 64, 1e-12
	for denominator := 1; denominator <= largestDenominator; denominator++ {
		exact := multiple * float64(denominator)
		if numerator := math.Round(exact); numerator != 0 && math.Abs(exact-numerator) < tolerance {
			text := strconv.FormatFloat(numerator, 'f', 0, 64)
			if math.Abs(numerator) == 1 {
				text = strings.TrimSuffix(text, "1")
			}
			return strings.TrimSuffix(fmt.Sprintf("%s%s/%d", text, unit, denominator), "/1")
		}
	}
	return ""
}
