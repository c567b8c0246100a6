package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"qwoac"
	"qwoac/circuit"
	"qwoac/cmd/internal/diagram"
	"qwoac/qasm"
)

// gadgetUse is a gadget, and how often a circuit calls it.
type gadgetUse struct {
	*circuit.Block
	calls int
}

// gadgetsOf lists a circuit's gadgets in order of first use.
func gadgetsOf(c *circuit.Circuit) (gadgets []*gadgetUse) {
	seen := map[*circuit.Block]*gadgetUse{}
	for _, stage := range c.Stages {
		for call := range stage.Calls {
			if call.Block.Width == 0 {
				continue
			}
			if seen[call.Block] == nil {
				seen[call.Block] = &gadgetUse{Block: call.Block}
				gadgets = append(gadgets, seen[call.Block])
			}
			seen[call.Block].calls++
		}
	}
	return gadgets
}

const noGadgets = "this circuit has no gadgets"

func printGadgets(w io.Writer, gadgets []*gadgetUse) {
	if len(gadgets) == 0 {
		fmt.Fprintln(w, noGadgets)
		return
	}
	rows, docs := table{{"gadget", "qubits", "cx", "calls"}}, []string{"what it does"}
	for _, g := range gadgets {
		rows, docs = append(rows, []string{g.Name, grouped(g.Width), grouped(circuit.CXCount(g.Gates)), grouped(g.calls)}), append(docs, g.Doc)
	}
	for i, line := range strings.SplitN(rows.String(), "\n", len(rows)) {
		fmt.Fprintln(w, strings.TrimSpace(strings.TrimSpace(line)+"  "+docs[i]))
	}
}

// drawGadget draws a gadget in the gates of the report's target.
func drawGadget(gadgets []*gadgetUse, name string, r *qwoac.Report) (*diagram.Diagram, error) {
	var names []string
	for _, g := range gadgets {
		names = append(names, g.Name)
	}
	switch {
	case len(names) == 0:
		return nil, fmt.Errorf("there is no gadget %q: %s", name, noGadgets)
	case !slices.Contains(names, name):
		return nil, fmt.Errorf("there is no gadget %q: this circuit has %s", name, strings.Join(names, ", "))
	}
	target, err := qasm.LookupTarget(r.Target)
	if err != nil {
		return nil, err
	}
	g := gadgets[slices.Index(names, name)]
	gates, facts := g.Gates, []string{countOf(g.Width, "qubit")}
	// Lowering to pulses, which targets with no rz take, leaves out their axes.
	if lowers := target != (qasm.Target{}) && target.GateName(circuit.RZ) != ""; lowers {
		gates = target.Lower(gates)
		facts = append(facts, countOf(len(gates), "gate")+" of target "+r.Target)
	} else {
		facts = append(facts, fmt.Sprintf("%s that take %s cx", countOf(len(gates), "gate"), grouped(circuit.CXCount(gates))))
	}
	if facts = append(facts, countOf(g.calls, "call")); r.Routing != nil {
		facts = append(facts, "before routing")
	}
	drawing := diagram.Gadget(g.Width, gates)
	title := strings.TrimSuffix(name+": "+strings.ReplaceAll(g.Doc, "theta", "θ"), ": ")
	drawing.Caption = slices.Insert(drawing.Caption, 0, title+".", strings.Join(facts, ", ")+".")
	return drawing, nil
}
