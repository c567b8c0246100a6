package qasm

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"qwoac/circuit"
	"qwoac/circuit/lower"
)

// Target is a dialect of OpenQASM, or QIR, together with a set of gates. The zero Target is "qasm3".
type Target struct{ row int }

// dialect is what a family of readers wants around the gates.
type dialect struct {
	version     int
	include     string
	input       string // the type of a free angle; empty where there are none
	oneRegister bool   // all qubits are declared as q
	verbatim    bool   // the gates are boxed, and act on $n, so that the service leaves them alone
	qir         bool   // it is no OpenQASM, but QIR's base profile
}

var (
	openQASM3 = dialect{version: 3, include: "stdgates.inc", input: "float[64]"}
	openQASM2 = dialect{version: 2, include: "qelib1.inc"}
	hqs       = dialect{version: 2, include: "hqslib1.inc"}
	braket    = dialect{version: 3, input: "float", oneRegister: true}
	verbatim  = dialect{version: 3, input: "float", verbatim: true}
	baseQIR   = dialect{qir: true}
)

// spellings names the gates that a target writes.
type spellings [circuit.KindCount]string

type targetRow struct {
	name string
	dialect
	gates   spellings
	defines []circuit.Kind                      // the gates that the file must define for itself
	lower   func([]circuit.Gate) []circuit.Gate // to two-qubit gates, rz, and sx and x or rx; nil keeps gadgets whole
	pulses  bool                                // there is no rz, and one-qubit gates take their axis as an angle
}

var targets = [...]targetRow{
	{name: "qasm3", dialect: openQASM3, gates: tableNames(),
		defines: []circuit.Kind{circuit.SXdg, circuit.RZZ, circuit.ECR, circuit.Margolus}},
	{name: "cx", dialect: openQASM3, lower: lower.ToCX,
		gates: spellings{circuit.RZ: "rz", circuit.SX: "sx", circuit.X: "x", circuit.CX: "cx"}},
	{name: "qasm2", dialect: openQASM2, lower: lower.ToCX,
		gates: spellings{circuit.RZ: "rz", circuit.RX: "rx", circuit.X: "x", circuit.CX: "cx"}},
	{name: "quantinuum", dialect: hqs, lower: lower.ToTrap,
		gates: spellings{circuit.RZ: "rz", circuit.RX: "rx", circuit.RZZ: "RZZ"}},
	{name: "ibm", dialect: openQASM3, lower: lower.ToCZ,
		gates: spellings{circuit.RZ: "rz", circuit.SX: "sx", circuit.X: "x", circuit.CZ: "cz"}},
	{name: "ibm-ecr", dialect: openQASM3, lower: lower.ToECR, defines: []circuit.Kind{circuit.ECR},
		gates: spellings{circuit.RZ: "rz", circuit.SX: "sx", circuit.X: "x", circuit.ECR: "ecr"}},
	{name: "ibm-cx-ecr", dialect: openQASM3, lower: lower.ToCX, defines: []circuit.Kind{circuit.ECR},
		gates: spellings{circuit.RZ: "rz", circuit.SX: "sx", circuit.X: "x", circuit.CX: "cx", circuit.ECR: "ecr"}},
	{name: "ibm-rzz", dialect: openQASM3, lower: toRZZ(circuit.CZ), defines: []circuit.Kind{circuit.RZZ},
		gates: spellings{circuit.RZ: "rz", circuit.SX: "sx", circuit.X: "x", circuit.CZ: "cz", circuit.RZZ: "rzz"}},
	{name: "braket", dialect: braket, lower: lower.ToCX,
		gates: spellings{circuit.RZ: "rz", circuit.RX: "rx", circuit.X: "x", circuit.CX: "cnot"}},
	{name: "braket-ionq", dialect: verbatim, lower: toRZZ(circuit.RZZ), pulses: true,
		gates: spellings{circuit.SX: "gpi2", circuit.X: "gpi", circuit.RZZ: "zz"}},
	{name: "braket-iqm", dialect: verbatim, lower: lower.ToCZ, pulses: true,
		gates: spellings{circuit.RX: "prx", circuit.CZ: "cz"}},
	{name: "braket-rigetti", dialect: verbatim, lower: lower.ToCZ,
		gates: spellings{circuit.RZ: "rz", circuit.RX: "rx", circuit.CZ: "cz"}},
	// Helios's own pulse is rxy, which qirrunner lacks. An rx is that pulse about the X axis.
	{name: "qir", dialect: baseQIR, lower: lower.ToTrap,
		gates: spellings{circuit.RZ: "rz", circuit.RX: "rx", circuit.RZZ: "rzz"}},
}

func tableNames() (names spellings) {
	for kind := range circuit.KindCount {
		names[kind] = kind.String()
	}
	return names
}

func toRZZ(entangler circuit.Kind) func([]circuit.Gate) []circuit.Gate {
	return func(gates []circuit.Gate) []circuit.Gate { return lower.ToRZZ(gates, entangler) }
}

// TargetNames lists the targets that are OpenQASM, the default first.
func TargetNames() (names []string) {
	for i := range targets {
		if !targets[i].qir {
			names = append(names, targets[i].name)
		}
	}
	return names
}

// AllTargetNames lists the names that LookupTarget knows: those of TargetNames, and qir.
func AllTargetNames() []string {
	names := make([]string, len(targets))
	for i := range targets {
		names[i] = targets[i].name
	}
	return names
}

// LookupTarget returns the target of that name.
func LookupTarget(name string) (Target, error) {
	row := slices.Index(AllTargetNames(), name)
	if row < 0 {
		return Target{}, fmt.Errorf("unknown target %q: choose from %s", name, strings.Join(AllTargetNames(), ", "))
	}
	return Target{row}, nil
}

// String returns the target's name.
func (t Target) String() string { return targets[t.row].name }

// CheckInputs returns an error if the target cannot hold free angles.
func (t Target) CheckInputs() error {
	switch row := &targets[t.row]; {
	case row.qir:
		return fmt.Errorf("target %v cannot be parametric: QIR's base profile takes only constant angles, so give the angles or choose another target", t)
	case row.input == "":
		return fmt.Errorf("target %v cannot be parametric: OpenQASM 2 has no inputs, so give the angles or choose another target", t)
	}
	return nil
}

// GateName returns what the target calls a kind of gate that Lower returns.
func (t Target) GateName(kind circuit.Kind) string { return targets[t.row].gates[kind] }

// Lower returns one gate for each statement that the target writes for a block's gates, so that
// they can be counted. It leaves its argument unchanged, and may return it. For braket-ionq and
// braket-iqm the result omits the axis of each one-qubit pulse, and serves only for counting.
func (t Target) Lower(gates []circuit.Gate) []circuit.Gate {
	gates, _ = targets[t.row].statements(gates)
	return gates
}

// statements returns the gates in the target's own set and, if those are pulses, the axis of each.
func (t *targetRow) statements(gates []circuit.Gate) (native []circuit.Gate, axes []circuit.Angle) {
	switch {
	case t.lower == nil, !t.pulses && t.takesAll(gates):
		return gates, nil // a routed block stays exactly as it came
	case t.pulses:
		return toPulses(t.lower(gates), t.gates[circuit.RX] != "")
	}
	native = t.lower(gates)
	for kind, angle := range xRotations {
		if t.gates[kind] != "" || angle == 0 {
			continue
		}
		for i := range native {
			if g := &native[i]; g.Kind == circuit.Kind(kind) {
				g.Kind, g.Angle = circuit.RX, circuit.Radians(angle)
			}
		}
	}
	return native, nil
}

// xRotations gives the angle of rx that stands in for a gate which a target lacks.
var xRotations = [...]float64{circuit.X: math.Pi, circuit.SX: math.Pi / 2}

func (t *targetRow) takesAll(gates []circuit.Gate) bool {
	for i := range gates {
		g := &gates[i]
		outOfRange := g.Kind == circuit.RZZ && !(g.Angle.IsConst() && 0 < g.Angle.Const && g.Angle.Const <= math.Pi/2)
		if t.gates[g.Kind] == "" || g.Kind == circuit.RX || outOfRange {
			return false
		}
	}
	return true
}

// Fit returns the target and circuit that Write really uses, whose blocks Lower then counts exactly.
// Target ibm becomes ibm-ecr or ibm-rzz for a circuit routed onto those gates. A target with rzz
// must know each angle to fold it into range, so constant arguments move into their blocks.
func (t Target) Fit(c *circuit.Circuit) (Target, *circuit.Circuit) {
	if c.Physical && t.String() == "ibm" {
		for g := range c.Gates() {
			if g.Kind == circuit.ECR || g.Kind == circuit.RZZ {
				t.row = slices.Index(AllTargetNames(), "ibm-"+g.Kind.String())
				break
			}
		}
	}
	if row := &targets[t.row]; row.lower != nil && row.gates[circuit.RZZ] != "" {
		c = bindArguments(c)
	}
	return t, c
}

// bindArguments returns c with each constant argument filled into a copy of its block.
func bindArguments(c *circuit.Circuit) *circuit.Circuit {
	type use struct {
		block *circuit.Block
		angle float64
	}
	bound := *c
	bound.Stages = slices.Clone(c.Stages)
	for i, stage := range c.Stages {
		bound.Stages[i].Calls = func(yield func(circuit.Call) bool) {
			gadgets := map[use]*circuit.Block{}
			for call := range stage.Calls {
				key := use{call.Block, call.Angle.Const}
				if block, ok := gadgets[key]; ok && call.Angle.IsConst() {
					call.Block = block
				} else if call.Angle.IsConst() && hasParameter(call.Block.Gates) {
					block := *call.Block
					block.Gates = circuit.Call{Block: call.Block, Angle: call.Angle}.AppendGates(nil)
					if call.Block = &block; block.Width > 0 {
						gadgets[key] = &block
					}
				}
				if !yield(call) {
					return
				}
			}
		}
	}
	return &bound
}

func hasParameter(gates []circuit.Gate) bool {
	return slices.ContainsFunc(gates, func(g circuit.Gate) bool { return !g.Angle.IsConst() })
}
