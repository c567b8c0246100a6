package diagram

import (
	"fmt"
	"slices"

	"qwoac"
	"qwoac/circuit"
	"qwoac/internal/words"
	"qwoac/qasm"
)

// mostFrames is how many runs of unlike layers are drawn apart. Beyond it they share a frame.
const mostFrames = 3

// layer is the stages of one layer, or a run of stages outside the layers.
type layer []qwoac.StageCost

// Stages lays out a circuit, as it is before routing, with a bundle for each register and a box for
// each stage. A box has the stage's two-qubit gates, under the names that a target gives them, and
// its depth. Layers that would look the same are drawn once.
func Stages(c *circuit.Circuit, costs []qwoac.StageCost, target qasm.Target) *Diagram {
	if c.Width == 0 { // one customer and one vehicle leave nothing to choose
		return &Diagram{}
	}
	registers := orderRegisters(c, costs)
	d, ends := &Diagram{}, column{}
	for i, r := range registers {
		isWork := int(r.First) >= c.Width-c.Work
		d.wires = append(d.wires, wire{name: plainLabel(r.Name), bundle: r.Size, zero: c.FromZero || isWork})
		if slices.Contains(c.Measured, r.First) {
			ends = append(ends, gate{on(i, meter)})
		} else if isWork {
			ends = append(ends, gate{on(i, cleared)})
		}
	}
	entanglers := twoQubitNames(costs, target)
	for _, alike := range fold(costs, entanglers) {
		g := group{title: frameTitle(alike)}
		for i, stage := range alike[0] {
			g.columns = append(g.columns, column{stageGate(wiresOf(stage, registers), boxText(alike, i, entanglers))})
		}
		d.groups = append(d.groups, g)
	}
	d.groups = append(d.groups, group{columns: []column{ends}})
	return d
}

// twoQubitNames lists the target's two-qubit gates that the stages use, or else the first that it has.
func twoQubitNames(costs []qwoac.StageCost, target qasm.Target) (used []string) {
	var all []string
	for kind := range circuit.KindCount {
		if name := target.GateName(kind); name != "" && kind.Arity() == 2 {
			all = append(all, name)
			if slices.ContainsFunc(costs, func(s qwoac.StageCost) bool { return s.Gates[name] > 0 }) {
				used = append(used, name)
			}
		}
	}
	if used == nil {
		return all[:1]
	}
	return used
}

// orderRegisters moves the last register, which holds the work qubits if there are any, to where the
// fewest stages have to reach across a register that they leave alone.
func orderRegisters(c *circuit.Circuit, costs []qwoac.StageCost) []circuit.Register {
	crossings := func(order []circuit.Register) (count int) {
		for _, stage := range costs {
			count += len(stageGate(wiresOf(stage, order), nil)) - 1
		}
		return count
	}
	best, last := c.Registers, len(c.Registers)-1
	for place := last - 1; place > 0; place-- {
		if order := slices.Insert(slices.Clone(c.Registers[:last]), place, c.Registers[last]); crossings(order) < crossings(best) {
			best = order
		}
	}
	return best
}

// wiresOf lists the wires that a stage acts on, from the top. One with no gates lies over them all.
func wiresOf(stage qwoac.StageCost, order []circuit.Register) (wires []int) {
	for i, r := range order {
		if len(stage.Registers) == 0 || slices.Contains(stage.Registers, r.Name) {
			wires = append(wires, i)
		}
	}
	return wires
}

// stageGate has a box for each run of neighbouring wires. The first holds the text, and the others its first line.
func stageGate(wires []int, lines []label) (g gate) {
	for _, w := range wires {
		if len(g) > 0 && g[len(g)-1].bottom == w-1 {
			g[len(g)-1].bottom = w
		} else {
			g, lines = append(g, on(w, box, lines...)), lines[:min(1, len(lines))]
		}
	}
	return g
}

// fold sorts the layers into runs that are each drawn once. Those of a run have the same counts, if that
// takes few frames. If not, the first layer stands alone, since a report has its counts, and the
// others need only the same stages.
func fold(costs []qwoac.StageCost, entanglers []string) [][]layer {
	var layers []layer
	for _, run := range runs(costs, func(a, b qwoac.StageCost) bool { return a.Layer == b.Layer }) {
		layers = append(layers, run)
	}
	sameStages := func(a, b layer) bool {
		return min(a[0].Layer, b[0].Layer) > 0 && slices.EqualFunc(a, b, func(s, t qwoac.StageCost) bool {
			return s.Name == t.Name && slices.Equal(s.Registers, t.Registers)
		})
	}
	sameCounts := func(a, b layer) bool {
		return sameStages(a, b) && slices.EqualFunc(a, b, func(s, t qwoac.StageCost) bool {
			return s.Depth == t.Depth && !slices.ContainsFunc(entanglers, func(name string) bool { return s.Gates[name] != t.Gates[name] })
		})
	}
	exact := runs(layers, sameCounts)
	if frames := slices.DeleteFunc(slices.Clone(exact), func(run []layer) bool { return frameTitle(run) == "" }); len(frames) <= mostFrames {
		return exact
	}
	return runs(layers, func(a, b layer) bool { return a[0].Layer > 1 && sameStages(a, b) })
}

// runs cuts a list wherever an item is not like the one before it.
func runs[T any](items []T, alike func(before, item T) bool) (all [][]T) {
	start := 0
	for i := range items {
		if i+1 == len(items) || !alike(items[i], items[i+1]) {
			all, start = append(all, items[start:i+1]), i+1
		}
	}
	return all
}

func frameTitle(alike []layer) string {
	first, last := alike[0][0].Layer, alike[len(alike)-1][0].Layer
	if first == 0 {
		return ""
	}
	if first == last {
		return fmt.Sprintf("layer %d", first)
	}
	return fmt.Sprintf("each of layers %d–%d", first, last)
}

// boxText describes one stage of a run of layers. A count that differs among them is given as a range.
func boxText(alike []layer, stage int, entanglers []string) []label {
	span := func(count func(qwoac.StageCost) int64) string {
		var counts []int64
		for _, l := range alike {
			counts = append(counts, count(l[stage]))
		}
		least, most := slices.Min(counts), slices.Max(counts)
		if least == most {
			return words.Grouped(least)
		}
		return words.Grouped(least) + "–" + words.Grouped(most)
	}
	lines := []label{plainLabel(alike[0][stage].Name)}
	for _, name := range entanglers {
		lines = append(lines, plainLabel(span(func(s qwoac.StageCost) int64 { return s.Gates[name] })+" "+name))
	}
	return append(lines, plainLabel("depth "+span(func(s qwoac.StageCost) int64 { return s.Depth })))
}
