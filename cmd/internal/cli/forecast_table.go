package cli

import (
	"slices"

	"qwoac/cmd/internal/tables"
	"qwoac/forecast"
)

// table has the keys of the JSON. There and in CSV a share is a fraction, and elsewhere a percentage.
func (r *forecastResult) table() tables.Table {
	t := tables.Table{Notes: []string{"± is one standard error of the sampling."}}
	if slices.ContainsFunc(r.Rows, func(row forecastRow) bool { return row.Method == forecast.Bound }) {
		t.Notes = append(t.Notes, "≥ marks the error-free bound, which counts only shots with no error at all.")
	}
	settings := tables.Row{
		tables.Setting("instance", r.Instance), tables.Setting("algorithm", r.Algorithm), tables.Setting("routes", r.Routes),
		tables.Setting("seed", r.Seed), tables.Setting("max_shots", r.MaxShots),
	}
	for _, row := range r.Rows {
		t.Rows = append(t.Rows, slices.Concat(row.figures(r.Noise.Tariff), row.details(), settings, walkSettings(row.walk), noiseSettings(r.Noise)))
	}
	return t
}

// figures are the columns that people see.
func (r forecastRow) figures(tariff *forecast.Tariff) tables.Row {
	const percent = 100
	atLeast := func(share, standardError *float64) string {
		if r.Method == forecast.Bound && share != nil {
			return "≥ " + plusMinus(share, standardError, percent)
		}
		return plusMinus(share, standardError, percent)
	}
	qubits, twoQubit := tables.Figure("qubits", "qubits", r.Qubits), tables.Figure("two_qubit", "two-qubit\ngates", r.TwoQubit)
	if r.Method == forecast.TooWide {
		qubits, twoQubit = tables.Figure("qubits", "qubits", nil).As("too many"), tables.Figure("two_qubit", "two-qubit\ngates", nil)
	}
	shots := plusMinus(r.ShotsNeeded, r.ShotsNeededError, 1)
	if r.Method == forecast.Simulated && r.ShotsNeeded == nil {
		shots = "no clear gain"
	}
	row := tables.Row{
		tables.Figure("customers", "customers", r.Customers), tables.Figure("layers", "layers", r.Layers), qubits, twoQubit,
		tables.Figure("valid_fraction", "valid\nshots, %", r.ValidFraction).As(atLeast(r.ValidFraction, r.ValidFractionError)),
		tables.Figure("p_optimal", "optimum\nof all, %", r.POptimal).As(atLeast(r.POptimal, r.POptimalError)),
		tables.Figure("p_optimal_valid", "optimum\nof valid, %", r.POptimalValid).As(plusMinus(r.POptimalValid, r.POptimalValidError, percent)),
		tables.Figure("uniform_p_optimal", "optimum\nguessed, %", r.UniformPOptimal).As(plusMinus(r.UniformPOptimal, nil, percent)),
		tables.Figure("shots_needed", "shots\nneeded", r.ShotsNeeded).As(shots),
	}
	if tariff != nil {
		row = append(row, tables.Figure("price", "price,\n"+tariff.Unit, r.Price).As(plusMinus(r.Price, r.PriceError, 1)))
	}
	return row
}

func (r forecastRow) details() tables.Row {
	return tables.Row{
		tables.Detail("valid_fraction_error", r.ValidFractionError), tables.Detail("p_optimal_error", r.POptimalError),
		tables.Detail("p_optimal_valid_error", r.POptimalValidError), tables.Detail("shots_needed_error", r.ShotsNeededError), tables.Detail("price_error", r.PriceError),
		tables.Detail("expectation", r.Expectation), tables.Detail("expectation_error", r.ExpectationError), tables.Detail("uniform_expectation", r.UniformExpectation),
		tables.Detail("noiseless_p_optimal", r.NoiselessPOptimal), tables.Detail("error_free", r.ErrorFree), tables.Detail("worth_running", r.WorthRunning),
		tables.Detail("method", r.Method), tables.Detail("trajectories", r.Trajectories), tables.Detail("vehicles", r.Vehicles), tables.Detail("penalty", r.Penalty),
		tables.Detail("target", r.Target), tables.Detail("sha256", r.digest),
	}
}

func noiseSettings(n forecast.Noise) tables.Row {
	row := tables.Row{tables.Setting("noise", n.Name), tables.Setting("noise_date", n.Date), tables.Setting("no_waiting", n.NoWaiting)}
	if r := n.Rates; r != nil {
		row = append(row, tables.Setting("two_qubit_rate", r.TwoQubit), tables.Setting("one_qubit_rate", r.OneQubit),
			tables.Setting("readout_rate", r.Readout), tables.Setting("memory_rate", r.Memory))
	}
	if n.Tariff != nil {
		row = append(row, tables.Setting("price_unit", n.Tariff.Unit))
	}
	return row
}
