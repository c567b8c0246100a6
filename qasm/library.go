package qasm

import (
	"strings"
	"sync"

	"qwoac/circuit"
)

// keywords are the words that OpenQASM reserves, gates apart.
var keywords = strings.Fields(`OPENQASM include defcalgrammar def cal defcal gate opaque extern box let break
	continue if else end return for while in switch case default nop pragma input output const readonly mutable
	qreg qubit creg bool bit int uint float angle complex array void duration stretch inv pow ctrl negctrl
	durationof delay reset measure barrier true false im pi tau euler arccos arcsin arctan ceiling cos exp floor
	ln log mod popcount rotl rotr sin sqrt tan real imag`)

// otherGates defines every gate that a file may take for granted and the table lacks, up to global
// phase. That is enough, because ctrl @ is refused.
const otherGates = `
gate id a { }
gate U(t, f, l) a { rz(l) a; ry(t) a; rz(f) a; }
gate u2(f, l) a { rz(l - pi/2) a; sx a; rz(f + pi/2) a; }
gate cy a, b { sdg b; cx a, b; s b; }
gate ch a, b { ry(pi/4) b; cx a, b; ry(-pi/4) b; }
gate crz(t) a, b { rz(t/2) b; rzz(-t/2) a, b; }
gate crx(t) a, b { h b; crz(t) a, b; h b; }
gate cry(t) a, b { sx b; crz(t) a, b; sxdg b; }
gate csx a, b { h b; cp(pi/2) a, b; h b; }
gate cu3(t, f, l) a, b { cp(l) a, b; cry(t) a, b; cp(f) a, b; }
gate cu(t, f, l, g) a, b { p(g) a; cu3(t, f, l) a, b; }
gate cswap a, b, c { cx c, b; ccx a, b, c; cx c, b; }
gate rxx(t) a, b { h a; h b; rzz(t) a, b; h a; h b; }
gate ryy(t) a, b { sx a; sx b; rzz(t) a, b; sxdg a; sxdg b; }
gate prx(t, f) a { rz(-f) a; rx(t) a; rz(f) a; }
gate gpi(f) a { x a; rz(2*f) a; }
gate gpi2(f) a { rz(-f) a; sx a; rz(f) a; }
gate ZZ a, b { rzz(pi/2) a, b; }
`

// includes lists the gates that each include brings. Those after = are another name for a gate.
var includes = map[string]string{
	"stdgates.inc": `p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu id u2
		phase=p cphase=cp u1=p u3=U CX=cx`,
	// With the additions that Qiskit's exporter assumes.
	"qelib1.inc": `x y z h s sdg t tdg rx ry rz cx cy cz ch ccx crz cu3 id u2 u1=p u3=U cu1=cp CX=cx
		p sx sxdg swap cswap crx cry cp csx cu rxx rzz u=U`,
	"hqslib1.inc": `x y z h s sdg t tdg rx ry rz cx cy cz ccx p cp sx sxdg rzz ZZ CX=cx Rz=rz RZZ=rzz U1q=prx`,
	// Braket's built-in gates need no include.
	"": `x y z h s t rx ry rz cy cz swap cswap prx gpi gpi2 i=id si=sdg ti=tdg v=sx vi=sxdg cnot=cx ccnot=ccx
		phaseshift=p cphaseshift=cp xx=rxx yy=ryy zz=rzz CX=cx`,
}

var libraries struct {
	sync.Once
	byInclude map[string]map[string]*definition
}

// library returns the gates that an include brings, or nil if it is unknown.
func library(include string) map[string]*definition {
	libraries.Do(func() {
		r := &Reader{
			scanner: newScanner(strings.NewReader(otherGates), "library", len(otherGates)+1),
			version: 3, gates: map[string]*definition{"gphase": {parameters: 1}},
		}
		for kind := range circuit.KindCount {
			r.gates[kind.String()] = primitive(kind)
		}
		for r.accept("gate") {
			r.define()
		}
		libraries.byInclude = map[string]map[string]*definition{}
		for include, list := range includes {
			gates := map[string]*definition{}
			for entry := range strings.FieldsSeq("U gphase " + list) {
				name, _, _ := strings.Cut(entry, "=")
				d := *r.gates[entry[strings.Index(entry, "=")+1:]]
				d.name, d.isBlock = name, false
				gates[name] = &d
			}
			libraries.byInclude[include] = gates
		}
	})
	return libraries.byInclude[include]
}

// primitive returns the definition that is one gate of the table.
func primitive(kind circuit.Kind) *definition {
	g := kind.On([]circuit.Qubit{0, 1, 2}[:kind.Arity()]...)
	d := &definition{name: kind.String(), qubits: kind.Arity()}
	if kind.HasAngle() {
		g.Angle, d.parameters = circuit.Parameter.Times(1), 1
	}
	d.gates = []circuit.Gate{g}
	return d
}
