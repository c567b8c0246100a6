package main

import (
	"fmt"
	"math"
	"os"
	"slices"

	"qwoac/cmd/internal/plots"
	"qwoac/cvrp"
	"qwoac/sim/compare"
)

const (
	resultsPage = "results.md"
	shownDepth  = 8 // the deepest that every instance reaches
)

// method is an algorithm with a schedule.
type method struct{ label, algorithm, schedule string }

var (
	productUniform   = method{"uniform", compare.NameProductSpace, compare.Uniform}
	productLinear    = method{"PS-QWOA linear", compare.NameProductSpace, compare.Linear}
	productFree      = method{"PS-QWOA free", compare.NameProductSpace, compare.Free}
	indexedLinear    = method{"indexed linear", compare.NameIndexed, compare.Linear}
	indexedFree      = method{"indexed free", compare.NameIndexed, compare.Free}
	indexedRestarted = method{"indexed restarted", compare.NameIndexed, restarted}
	qaoaLinear       = method{"QAOA linear", compare.NameQAOA, compare.Linear}
	qaoaFree         = method{"QAOA free", compare.NameQAOA, compare.Free}
)

// metric sums up the records of several seeds.
type metric struct {
	name, label, format string
	of                  func(records) float64
}

// cell continues a row of a table, with a dash if there is nothing to sum up.
func (m metric) cell(rs records) string {
	if value := m.of(rs); !math.IsNaN(value) {
		return fmt.Sprintf(" | "+m.format, value)
	}
	return " | –"
}

var (
	excess = metric{"excess", "cost above the optimum (%)", "%.1f", func(rs records) float64 {
		return mean(rs, func(r record) float64 { return 100 * (r.Expectation/r.Optimum - 1) })
	}}
	chance = metric{"chance", "P(optimal), %", "%.3g", func(rs records) float64 {
		return geometricMean(rs, func(r record) float64 { return 100 * r.POptimal })
	}}
	evaluations = metric{"evaluations", "evaluations", "%.0f", func(rs records) float64 {
		return mean(rs, func(r record) float64 { return float64(r.Evaluations) })
	}}
)

type records []record

func (rs records) where(keep func(record) bool) records {
	return slices.DeleteFunc(slices.Clone(rs), func(r record) bool { return !keep(r) })
}

func (rs records) by(m method, p int) records {
	return rs.where(func(r record) bool {
		return r.Algorithm == m.algorithm && r.Schedule == m.schedule && (r.Layers == p || m.schedule == compare.Uniform)
	})
}

// like returns the records of a recipe at any seed.
func (rs records) like(kind cvrp.Recipe) records {
	return rs.where(func(r record) bool {
		kind.Seed = r.Seed
		return r.Recipe == kind
	})
}

func kinds() []cvrp.Recipe {
	return slices.DeleteFunc(recipes(), func(r cvrp.Recipe) bool { return r.Seed != 1 })
}

func (rs records) publishTables() {
	tuned := []method{productLinear, productFree, indexedLinear, indexedFree, indexedRestarted, qaoaLinear, qaoaFree}
	withUniform := slices.Concat([]method{productUniform}, tuned)
	rs.table(excess, withUniform).print(excess.label)
	rs.table(chance, withUniform).print(chance.label)
	rs.table(evaluations, tuned).print(evaluations.label)

	t := table{"p | instances | lower expected cost | higher chance of the optimum"}
	for _, p := range depths {
		var cheaper, likelier int
		ours := rs.by(productLinear, p)
		for _, r := range ours {
			rivals := rs.where(func(o record) bool {
				return o.Recipe == r.Recipe && o.Layers == p && o.Algorithm == compare.NameIndexed
			})
			if !slices.ContainsFunc(rivals, func(o record) bool { return o.Expectation <= r.Expectation }) {
				cheaper++
			}
			if !slices.ContainsFunc(rivals, func(o record) bool { return o.POptimal >= r.POptimal }) {
				likelier++
			}
		}
		t.addf("%d | %d | %d | %d", p, len(ours), cheaper, likelier)
	}
	t.publish(resultsPage, "wins")

	t = table{"n | expected cost saved, % of the optimum | ratio of chances of the optimum | ratio of evaluations | ratio of evaluations, both linear"}
	for n := 4; n <= 8; n++ {
		at := func(m method) records {
			return rs.where(func(r record) bool { return r.Customers == n }).by(m, shownDepth)
		}
		ours, free, linear := at(productLinear), at(indexedFree), at(indexedLinear)
		t.addf("%d | %.1f | %.1f | %.1f | %.1f", n, excess.of(free)-excess.of(ours), chance.of(ours)/chance.of(free),
			evaluations.of(free)/evaluations.of(ours), evaluations.of(linear)/evaluations.of(ours))
	}
	t.publish(resultsPage, "trend")
}

func (rs records) table(m metric, methods []method) table {
	t := table{"n | K | fleet"}
	for _, method := range methods {
		t[0] += " | " + method.label
	}
	for _, kind := range kinds() {
		row := fmt.Sprintf("%d | %d | %s", kind.Customers, kind.Vehicles, fleet(kind))
		for _, method := range methods {
			row += m.cell(rs.like(kind).by(method, shownDepth))
		}
		t = append(t, row)
	}
	return t
}

// chart draws a metric of each method against x. A point without records is NaN, and is left out.
func chart(title string, x plots.Axis, m metric, at func(m method, x int) records) plots.Chart {
	c := plots.Chart{Title: title, X: x, Y: plots.Axis{Label: m.label, Log: m.name != excess.name}}
	for _, method := range []method{productLinear, productFree, indexedLinear, indexedFree} {
		s := plots.Series{Name: method.label, Family: method.algorithm, Dashed: method.schedule == compare.Free, X: x.Ticks}
		for _, x := range x.Ticks {
			s.Y = append(s.Y, m.of(at(method, int(x))))
		}
		c.Series = append(c.Series, s)
	}
	return c
}

func (rs records) draw() {
	var byDepth, bySize []plots.Chart
	for _, m := range []metric{excess, chance, evaluations} {
		for _, n := range []int{4, 6, 8} {
			title := fmt.Sprintf("n = %d", n)
			if n == 8 {
				title += ", K = 3, one instance"
			}
			same := rs.where(func(r record) bool { return r.Customers == n })
			byDepth = append(byDepth, chart(title, plots.Axis{Label: "layers p", Log: true, Ticks: []float64{1, 2, 4, 8, 16}}, m, same.by))
		}
	}
	for vehicles := 2; vehicles <= 3; vehicles++ {
		for _, m := range []metric{excess, chance, evaluations} {
			title := fmt.Sprintf("K = %d, p = %d", vehicles, shownDepth)
			bySize = append(bySize, chart(title, plots.Axis{Label: "customers n", Ticks: []float64{4, 5, 6, 7}}, m, func(method method, n int) records {
				return rs.where(func(r record) bool { return r.Customers == n && r.Vehicles == vehicles }).by(method, shownDepth)
			}))
		}
	}
	check(os.MkdirAll("docs/img", 0o777))
	check(plots.Grid("docs/img/results-depth.svg", 3, byDepth...))
	check(plots.Grid("docs/img/results-size.svg", 3, bySize...))
}
