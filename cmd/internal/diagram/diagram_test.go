package diagram

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"qwoac"
	"qwoac/circuit"
	"qwoac/internal/fixture"
	"qwoac/qasm"
)

func inked(t *testing.T, d *Diagram, format Format, width int) string {
	t.Helper()
	var out strings.Builder
	if err := d.Write(&out, format, width); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestGatesHaveTheirSymbols(t *testing.T) {
	d := Gadget(3, []circuit.Gate{
		circuit.H.On(0), circuit.Tdg.On(2), circuit.CX.On(2, 0), circuit.Margolus.On(1, 0, 2), circuit.Swap.On(0, 1),
		circuit.RZ.By(circuit.Parameter.Times(0.5), 2), circuit.ECR.On(2, 1),
	})
	d.Caption = nil
	want := `
q0 ───[H]──⊕─●─────×─────────────
           │ │     │
q1 ────────┼─■─────×─────[ECR 1]─
           │ │              │
q2 ───[T†]─●─⊕─[Rz(θ/2)]─[ECR 0]─

`
	if got := "\n" + inked(t, d, Text, 80); got != want {
		t.Errorf("got%swant%s", got, want)
	}
}

func TestAngles(t *testing.T) {
	for want, angle := range map[string]circuit.Angle{
		"0": {}, "−π/4": circuit.Radians(-math.Pi / 4), "11π": circuit.Radians(11 * math.Pi), "0.6155": circuit.Radians(0.61548),
		"1e−15": circuit.Radians(1e-15), "−2θ+π": {Const: math.Pi, Coeff: -2, Symbol: 1}, "0.1234θ−2π/3": {Const: -2 * math.Pi / 3, Coeff: 0.1234, Symbol: 1},
	} {
		if got := angleText(angle); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWrappingKeepsEveryGateInItsOrder(t *testing.T) {
	const qubits, width = 6, 40
	rng := rand.New(rand.NewPCG(1, 2))
	var gates []circuit.Gate
	want, got := make([]string, qubits), make([]string, qubits)
	for range 100 {
		pair := rng.Perm(qubits)
		gates = append(gates, circuit.CX.On(circuit.Qubit(pair[0]), circuit.Qubit(pair[1])))
		want[pair[0]] += "●"
		want[pair[1]] += "⊕"
	}
	for line := range strings.Lines(inked(t, Gadget(qubits, gates), Text, width)) {
		if length(line) > width+1 {
			t.Errorf("too long: %s", line)
		}
		for _, r := range line {
			if r == '●' || r == '⊕' {
				got[line[1]-'0'] += string(r)
			}
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// invented lays out an algorithm that the compiler does not have, with so many cx in each layer's walk.
func invented(walks ...int64) *Diagram {
	c := &circuit.Circuit{Width: 7, Work: 1, Measured: []circuit.Qubit{0, 1, 2, 3, 4, 5}, Registers: []circuit.Register{
		{Name: "a", Size: 1}, {Name: "b", First: 1, Size: 2}, {Name: "c", First: 3, Size: 3}, {Name: "work", First: 6, Size: 1},
	}}
	costs := []qwoac.StageCost{{Name: "start", Registers: []string{"a", "c"}}}
	for i, cx := range walks {
		costs = append(costs, qwoac.StageCost{Name: "walk", Layer: i + 1, Registers: []string{"b"}, Cost: qwoac.Cost{Gates: map[string]int64{"cx": cx}}})
	}
	return Stages(c, costs, qasm.Target{})
}

func TestLayersAreFolded(t *testing.T) {
	for want, walks := range map[string][]int64{
		"each of layers 1–3: 5 cx":                      {5, 5, 5},
		"layer 1: 4 cx; each of layers 2–3: 5 cx":       {4, 5, 5},
		"layer 1: 4 cx; layer 2: 5 cx; layer 3: 6 cx":   {4, 5, 6},
		"layer 1: 4 cx; each of layers 2–4: 3–7,000 cx": {4, 7000, 3, 5},
	} {
		var got []string
		for _, g := range invented(walks...).groups {
			if g.title != "" {
				got = append(got, g.title+": "+g.columns[0][0][0].lines[1].plain)
			}
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestABoxCoversOnlyTheRegistersOfItsStage(t *testing.T) {
	var got [][2]int
	for _, m := range invented().groups[0].columns[0].marks() {
		got = append(got, [2]int{m.top, m.bottom})
	}
	if want := [][2]int{{0, 0}, {2, 2}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestQuantikzCompiles(t *testing.T) {
	var gates []circuit.Gate
	for kind := range circuit.KindCount {
		gates = append(gates, kind.By(circuit.Angle{Const: -1e-7, Coeff: 0.5, Symbol: 1}, []circuit.Qubit{2, 0, 1}[:kind.Arity()]...))
	}
	stages := invented(5, 5)
	stages.Caption = []string{`\end{document} 50% & é北`}
	_, body, _ := strings.Cut(inked(t, Gadget(3, gates), Quantikz, 100), `\begin{document}`)
	fixture.Typeset(t, strings.TrimSuffix(inked(t, stages, Quantikz, 40), "\\end{document}\n")+body, "tikzlibraryquantikz.code.tex", "standalone.cls")
}
