package cli

import (
	"maps"
	"slices"

	"qwoac"
	"qwoac/cmd/internal/tables"
)

// reportRow is one instance's line of a table. Its counts are for the whole circuit, unless their keys
// name a stage or the layer.
func reportRow(r *qwoac.Report) tables.Row {
	row := tables.Row{
		tables.Figure("instance", "instance", r.Instance), tables.Figure("customers", "n", r.Customers), tables.Figure("vehicles", "K", r.Vehicles),
		tables.Figure("qubits", "qubits", r.Qubits), tables.Figure("two_qubit", "two-qubit\ngates", r.TwoQubit),
		tables.Figure("depth", "depth", r.Depth), tables.Figure("two_qubit_depth", "two-qubit\ndepth", r.TwoQubitDepth),
		tables.Figure("toffolis", "Toffolis", r.Toffolis), tables.Figure("rotations", "rotations", r.Rotations),
		tables.Detail("t_gates", r.T), tables.Figure("t_estimate", "T\nestimate", r.TEstimate), tables.Detail("t_estimate_fallback", r.TEstimateFallback),
	}
	for _, pass := range r.Passes {
		row = append(row, tables.Figure("two_qubit_after_"+pass.Pass, "two-qubit after\n"+pass.Pass, pass.TwoQubit))
	}
	for _, gate := range slices.Sorted(maps.Keys(r.Gates)) {
		row = append(row, tables.Detail("gates_"+gate, r.Gates[gate]))
	}
	addCost := func(part string, c qwoac.Cost) {
		row = append(row, tables.Detail(part+"_two_qubit", c.TwoQubit), tables.Detail(part+"_depth", c.Depth),
			tables.Detail(part+"_two_qubit_depth", c.TwoQubitDepth), tables.Detail(part+"_toffolis", c.Toffolis), tables.Detail(part+"_rotations", c.Rotations))
	}
	addCost("layer", r.Layer)
	for _, stage := range r.StageOrder {
		addCost(stage, r.Stages[stage])
	}
	device := ""
	if r.Routing != nil {
		device, row = r.Device.Name(), append(row, tables.Detail("unrouted_two_qubit", r.Routing.UnroutedTwoQubit))
		if e := r.Routing.Estimate; e != nil {
			row = append(row, tables.Detail("success", e.Success), tables.Detail("seconds", unlessZero(e.Seconds)))
		}
	}
	return slices.Concat(row, tables.Row{
		tables.Detail("sha256", r.Digest), tables.Setting("algorithm", r.Algorithm), tables.Setting("routes", r.Routes),
		tables.Setting("layers", r.Layers), tables.Setting("only", r.Only), tables.Setting("penalty", r.Penalty), tables.Setting("separator", r.Phase),
	}, walkSettings(r.Walk), tables.Row{
		tables.Setting("target", r.Target), tables.Setting("device", device), tables.Setting("max_qubits", unlessZero(r.MaxQubits)),
		tables.Setting("parametric", r.Parametric), tables.Setting("seed", r.Seed), tables.Setting("precision", r.TPrices.Precision),
	})
}
