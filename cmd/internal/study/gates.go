package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/cmd/internal/plots"
	"qwoac/cmd/internal/scaling"
	"qwoac/cvrp"
	"qwoac/sim/compare"
)

// budgetDepth is the layers of PS-QWOA with joined routes whose gates every variant may spend.
const budgetDepth = 4

// curve is one variant on one instance: its circuit, and how well it does at each depth that was tuned.
type curve struct {
	variant
	cvrp.Recipe
	qubits, start, layer float64 // the last two in two-qubit gates
	tuned                records // by rising depth, from 0
}

func (c curve) gates(layers float64) float64 { return c.start + layers*c.layer }

// layersFor returns the layers, and the share of one more, that so many gates pay for.
func (c curve) layersFor(gates float64) float64 { return (gates - c.start) / c.layer }

// at returns the record for a depth, or NaN beyond the deepest. Between two tuned depths, the
// expected cost and the logarithm of the chance are linear in the logarithm of the depth.
func (c curve) at(layers float64) record {
	i := slices.IndexFunc(c.tuned, func(r record) bool { return float64(r.Layers) >= layers })
	switch {
	case i < 0:
		return record{Row: compare.Row{Expectation: math.NaN(), POptimal: math.NaN()}}
	case layers < 1:
		return c.tuned[0]
	case float64(c.tuned[i].Layers) == layers:
		return c.tuned[i]
	}
	r, deeper := c.tuned[i-1], c.tuned[i]
	share := math.Log(layers/float64(r.Layers)) / math.Log(float64(deeper.Layers)/float64(r.Layers))
	r.Expectation += share * (deeper.Expectation - r.Expectation)
	r.POptimal *= math.Pow(deeper.POptimal/r.POptimal, share)
	return r
}

// contest is the curves of all the variants on one instance.
type contest map[variant]curve

// terms say how many layers a variant gets in a contest.
type terms func(contest, variant) float64

func equalLayers(contest, variant) float64 { return budgetDepth }

func equalGates(c contest, v variant) float64 { return c[v].layersFor(c[joined].gates(budgetDepth)) }

type contests []contest

func (cs contests) where(keep func(cvrp.Recipe) bool) contests {
	return slices.DeleteFunc(slices.Clone(cs), func(c contest) bool { return !keep(c[joined].Recipe) })
}

func (cs contests) results(v variant, layers terms) (rs records) {
	for _, c := range cs {
		rs = append(rs, c[v].at(layers(c, v)))
	}
	return rs
}

// countGates builds the circuits, and sets their gates beside the stored results of tuneCircuits.
func countGates(ctx context.Context) {
	tuned := load(circuitsData)
	var all contests
	for _, recipe := range circuitRecipes() {
		c := contest{}
		for _, v := range variants {
			program := must(qwoac.Compile(ctx, qwoac.SpecFor(v.of(generate(recipe)), 1), qwoac.Options{}))
			r := must(program.Report(ctx, qwoac.DefaultPrecision))
			c[v] = curve{v, recipe, float64(r.Qubits), float64(r.TwoQubit - r.Layer.TwoQubit), float64(r.Layer.TwoQubit),
				tuned.where(func(r record) bool { return r.Recipe == recipe && r.Algorithm == v.name })}
		}
		all = append(all, c)
	}
	all.publishClasses()
	all.publishWins()
	all.draw()
	publishGrowth(ctx)
}

func (cs contests) publishClasses() {
	sizes := table{"n | K | fleet | joined | runs | indexed | layers of runs | of indexed | qubits: joined | runs | indexed"}
	const heading = "n | K | fleet | joined | runs, equal layers | runs, equal gates | indexed, equal layers | indexed, equal gates"
	tables := map[string]*table{chance.name: {heading}, excess.name: {heading}}
	for _, kind := range circuitRecipes() {
		if kind.Seed != 1 {
			continue
		}
		class := cs.where(func(r cvrp.Recipe) bool { r.Seed = 1; return r == kind })
		name := fmt.Sprintf("%d | %d | %s", kind.Customers, kind.Vehicles, fleet(kind))
		var gates, layers, qubits string
		for _, v := range variants {
			gates += fmt.Sprintf(" | %.0f", mean(class, func(c contest) float64 { return c[v].layer }))
			qubits += fmt.Sprintf(" | %.0f", mean(class, func(c contest) float64 { return c[v].qubits }))
			if v != joined {
				layers += fmt.Sprintf(" | %.1f", mean(class, func(c contest) float64 { return equalGates(c, v) }))
			}
		}
		sizes = append(sizes, name+gates+layers+qubits)
		for _, m := range []metric{chance, excess} {
			row := name + m.cell(class.results(joined, equalLayers))
			for _, v := range variants[1:] {
				row += m.cell(class.results(v, equalLayers)) + m.cell(class.results(v, equalGates))
			}
			*tables[m.name] = append(*tables[m.name], row)
		}
	}
	sizes.print("two-qubit gates a layer, the layers that equal gates pay for, and qubits")
	for _, m := range []metric{chance, excess} {
		tables[m.name].print(m.label)
	}
}

func (cs contests) publishWins() {
	t := table{"n | runs, equal layers | runs, equal gates | indexed, equal layers | indexed, equal gates"}
	for n := 4; n <= 7; n++ {
		class, row := cs.where(func(r cvrp.Recipe) bool { return r.Customers == n }), fmt.Sprint(n)
		ours := class.results(joined, equalLayers)
		for _, v := range variants[1:] {
			for _, layers := range []terms{equalLayers, equalGates} {
				theirs, wins := class.results(v, layers), 0
				for i := range ours {
					if ours[i].POptimal > theirs[i].POptimal {
						wins++
					}
				}
				row += fmt.Sprintf(" | %.2f (%d of %d)", chance.of(ours)/chance.of(theirs), wins, len(ours))
			}
		}
		t = append(t, row)
	}
	t.publish(resultsPage, "gates-wins")
}

// draw plots the tuned depths themselves, with nothing interpolated.
func (cs contests) draw() {
	var charts []plots.Chart
	for vehicles := 2; vehicles <= 3; vehicles++ {
		for _, n := range []int{4, 6, 7} {
			class := cs.where(func(r cvrp.Recipe) bool { return r.Customers == n && r.Vehicles == vehicles })
			chart := plots.Chart{Title: fmt.Sprintf("n = %d, K = %d", n, vehicles),
				X: plots.Axis{Label: "two-qubit gates, thousands", Log: true}, Y: plots.Axis{Label: chance.label, Log: true}}
			for _, v := range variants {
				s := plots.Series{Name: v.label}
				for _, r := range class[0][v].tuned[1:] {
					p := float64(r.Layers)
					s.X = append(s.X, geometricMean(class, func(c contest) float64 { return c[v].gates(p) / 1000 }))
					s.Y = append(s.Y, chance.of(class.results(v, func(contest, variant) float64 { return p })))
				}
				chart.Series = append(chart.Series, s)
			}
			charts = append(charts, chart)
		}
	}
	check(plots.Grid("docs/img/results-gates.svg", 3, charts...))
}

// publishGrowth counts a layer at sizes that cannot be simulated.
func publishGrowth(ctx context.Context) {
	sizes := []int{16, 32, 64, 128, 256}
	t := table{"vehicles | n = 16 | n = 64 | n = 256 | exponent, PS-QWOA | exponent, indexed"}
	for _, f := range []struct {
		name string
		scaling.Study
	}{
		{"3 equal", scaling.Study{Vehicles: 3}}, {"3 unequal", scaling.Study{Vehicles: 3, Unequal: true}},
		{"n/8 equal", scaling.Study{PerVehicle: 8}}, {"n/8 unequal", scaling.Study{PerVehicle: 8, Unequal: true}},
	} {
		f.Sizes, f.Options.Seed = sizes, 1
		ours := must(f.Run(ctx, scaling.Kind{Walk: ansatz.DefaultWalk()}, func(int, int) {}))
		theirs := must(f.Run(ctx, scaling.Indexed, func(int, int) {}))
		ratio := func(n int) float64 {
			i := slices.Index(sizes, n)
			return float64(theirs.Points[i].TwoQubit) / float64(ours.Points[i].TwoQubit)
		}
		t.addf("%s | %.2f | %.2f | %.2f | %.2f | %.2f", f.name, ratio(16), ratio(64), ratio(256), ours.Exponent, theirs.Exponent)
	}
	t.publish(resultsPage, "growth")
}
