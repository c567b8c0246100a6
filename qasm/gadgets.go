package qasm

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"qwoac/circuit"
)

// gadget is what all the calls of one block share.
//
// The parameter of an OpenQASM 3 gate is an angle: it is taken modulo 2π, and may be multiplied only
// by whole numbers. So a definition's parameter is the block's argument times a unit, of which all
// the block's rotations are whole multiples, and the call does that multiplication.
type gadget struct {
	name         string // of its definition, if it has one
	hasParameter bool
	unit         float64 // 0 if there is none
	compile      sync.Once
	template     template // for the calls that are written in place
}

// maxMultiple bounds a factor within a definition, which magnifies the rounding of the parameter.
const maxMultiple = 1 << 10

func newGadget(block *circuit.Block) *gadget {
	g := &gadget{hasParameter: hasParameter(block.Gates)}
	smallest := math.Inf(1)
	for i := range block.Gates {
		if coeff := block.Gates[i].Angle.Coeff; coeff != 0 {
			smallest = min(smallest, math.Abs(coeff))
		}
	}
	for _, unit := range []float64{1, smallest} {
		strays := func(gate circuit.Gate) bool {
			multiple := math.Round(gate.Angle.Coeff / unit)
			return multiple*unit != gate.Angle.Coeff || math.Abs(multiple) > maxMultiple
		}
		if !slices.ContainsFunc(block.Gates, strays) {
			g.unit = unit
			break
		}
	}
	return g
}

// takes reports whether a call with this argument can go through a definition. One with an input
// cannot: it would have to be g(0.5*input), and Qiskit's exporter applies that factor twice.
func (g *gadget) takes(argument circuit.Angle) bool {
	return !g.hasParameter || g.unit != 0 && argument.IsConst()
}

// definitionText is a gate definition, ready to be written.
type definitionText struct {
	name, doc, parameter string
	width                int
	gates                []circuit.Gate
}

// define returns the gadget's definition. A block's comment calls its argument theta, so a parameter
// that is only a part of it has another name.
func (g *gadget) define(block *circuit.Block) definitionText {
	d := definitionText{name: g.name, doc: block.Doc, parameter: "theta", width: block.Width, gates: slices.Clone(block.Gates)}
	if g.unit != 1 {
		d.parameter = "phi"
		d.doc = strings.TrimSpace(fmt.Sprintf("%s (phi = %s*theta)", d.doc, appendReal(nil, g.unit)))
	}
	for i := range d.gates {
		d.gates[i].Angle.Coeff = math.Round(d.gates[i].Angle.Coeff / g.unit)
	}
	return d
}

func (f *formatter) appendDefinition(out []byte, d definitionText) []byte {
	if out = append(out, '\n'); d.doc != "" {
		out = f.target.appendComment(out, d.doc)
	}
	out = append(out, "gate "+d.name...)
	if hasParameter(d.gates) {
		out = append(out, "("+d.parameter+")"...)
	}
	qubits := numbered("q", d.width)
	out = append(out, " "+strings.Join(qubits, ", ")+" {\n"...)
	f.compile(&f.scratch, d.gates, nil, "  ")
	return append(f.fill(out, &f.scratch, qubits, circuit.Parameter.Times(1), []string{d.parameter}), "}\n"...)
}

// kindDocs describes the gates that stdgates.inc lacks.
var kindDocs = [circuit.KindCount]string{
	circuit.SXdg:     "The inverse of sx.",
	circuit.RZZ:      "exp(-i theta ZZ/2).",
	circuit.ECR:      "The echoed cross-resonance gate.",
	circuit.Margolus: "A Toffoli gate in three cx, but for a sign where q0 = 0 and q1 = q2 = 1.",
}

// appendDefinitions defines the gates that the include lacks and, unless the target is flat, the gadgets.
func (f *file) appendDefinitions(ctx context.Context, out []byte, taken map[string]bool) ([]byte, error) {
	blocks, used, err := f.survey(ctx)
	if err != nil {
		return nil, err
	}
	format := &formatter{target: &targets[0], inGate: true}
	for _, kind := range f.target.defines {
		if used[kind] || f.target.lower != nil {
			out = format.appendDefinition(out, definitionText{kind.String(), kindDocs[kind], "theta", kind.Arity(), kind.Parts()})
		}
	}
	copies := map[string]int{}
	for _, block := range blocks {
		if !isIdentifier(block.Name) {
			return nil, fmt.Errorf("%q cannot name a gate", block.Name)
		}
		g := f.gadgets[block]
		for g.name = block.Name; taken[g.name]; g.name = fmt.Sprintf("%s_%d", block.Name, copies[block.Name]+1) {
			copies[block.Name]++
		}
		taken[g.name] = true
		out = format.appendDefinition(out, g.define(block))
	}
	return out, format.err
}

// survey lists the blocks that need a definition in order of first use, and the kinds of gate used.
// Flat targets need neither.
func (f *file) survey(ctx context.Context) (blocks []*circuit.Block, used [circuit.KindCount]bool, err error) {
	if f.target.lower != nil {
		return nil, used, nil
	}
	listed := map[*circuit.Block]bool{}
	for _, stage := range f.circuit.Stages {
		for call := range stage.Calls {
			block := call.Block
			if listed[block] {
				continue
			}
			if err := ctx.Err(); err != nil {
				return nil, used, err
			}
			if f.gadgets[block] == nil {
				for i := range block.Gates {
					used[block.Gates[i].Kind] = true
				}
				if block.Width == 0 {
					continue
				}
				f.gadgets[block] = newGadget(block)
			}
			if f.gadgets[block].takes(call.Angle) {
				blocks, listed[block] = append(blocks, block), true
			}
		}
	}
	used[circuit.SXdg] = used[circuit.SXdg] || used[circuit.Margolus]
	return blocks, used, nil
}
