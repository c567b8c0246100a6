package cli

import (
	"fmt"
	"io"
	"slices"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/cmd/internal/scaling"
	"qwoac/cmd/internal/tables"
)

const depthNote = "* of the whole circuit, with its start state"

func printSeries(w io.Writer, series scaling.Series) {
	var t tables.Table
	for _, p := range series.Points {
		t.Rows = append(t.Rows, pointRow(p, series.StageOrder))
	}
	fmt.Fprintf(w, "One layer of %s\n%v%s\n", series.Name(), t.Grid(), depthNote)
	if series.FitFrom > 0 {
		fmt.Fprintf(w, "From n = %d on, two-qubit gates grow as n^%.2f, and two-qubit depth as n^%.2f.\n", series.FitFrom, series.Exponent, series.DepthExponent)
	}
}

// table has a row for each size. CSV has instead a row for each stage of each size, and one for its whole layer.
func (f *scalingFlags) table(results []scaling.Series) tables.Table {
	t := tables.Table{Notes: []string{depthNote}}
	for _, series := range results {
		if series.FitFrom > 0 {
			t.Notes = append(t.Notes, fmt.Sprintf("%s, exponents from n = %d on: %.2f for two-qubit gates, %.2f for two-qubit depth",
				series.Name(), series.FitFrom, series.Exponent, series.DepthExponent))
		}
		stages := series.StageOrder
		if len(results) > 1 { // their stages differ, and would not fit a page
			stages = nil
		}
		settings := tables.Row{
			tables.Setting("unequal", f.study.Unequal), tables.Setting("max_qubits", unlessZero(f.study.Options.MaxQubits)), tables.Setting("seed", f.study.Options.Seed),
		}
		for _, p := range series.Points {
			if f.output.format != tables.CSV {
				t.Rows = append(t.Rows, slices.Concat(tables.Row{tables.Setting("circuit", series.Name())}, pointRow(p, stages), settings))
				continue
			}
			for _, stage := range series.StageOrder {
				t.Rows = append(t.Rows, append(stageRow(series, p, stage, p.Stages[stage]), settings...))
			}
			t.Rows = append(t.Rows, append(stageRow(series, p, "layer", p.Cost), settings...))
		}
	}
	return t
}

func pointRow(p scaling.Point, stages []string) tables.Row {
	figure := func(heading string, value any) tables.Field { return tables.Figure(heading, heading, value) }
	row := tables.Row{figure("n", p.Customers), figure("K", p.Vehicles), figure("separator", p.Phase), figure("qubits", p.Qubits)}
	for _, stage := range stages {
		if stage != ansatz.StagePrep { // the start state is no part of a layer
			row = append(row, figure(stage, p.Stages[stage].TwoQubit))
		}
	}
	return append(row, figure("two-qubit", p.TwoQubit), figure("÷ n²·log₂n", p.Ratio).As(fmt.Sprintf("%.2f", p.Ratio)),
		figure("Toffolis", p.Toffolis), figure("rotations", p.Rotations), figure("depth", p.Depth), figure("two-qubit\ndepth*", p.Circuit.TwoQubitDepth))
}

// stageRow has new columns only at its end, since scripts may take them by number.
func stageRow(series scaling.Series, p scaling.Point, stage string, c qwoac.Cost) tables.Row {
	walk := walkSettings(series.Walk)
	return slices.Concat(walk[:1], tables.Row{
		tables.Detail("customers", p.Customers), tables.Detail("vehicles", p.Vehicles), tables.Detail("stage", stage), tables.Detail("qubits", c.Qubits),
		tables.Detail("two_qubit", c.TwoQubit), tables.Detail("toffolis", c.Toffolis), tables.Detail("rotations", c.Rotations), tables.Detail("depth", c.Depth),
		tables.Detail("two_qubit_over_n2_log2n", scaling.Ratio(c.TwoQubit, p.Customers)),
		tables.Setting("algorithm", series.Algorithm), tables.Setting("routes", series.Routes), tables.Setting("time", p.Time),
		tables.Detail("two_qubit_depth", c.TwoQubitDepth), tables.Detail("circuit_two_qubit_depth", p.Circuit.TwoQubitDepth), tables.Setting("separator", p.Phase),
	}, walk[1:])
}
