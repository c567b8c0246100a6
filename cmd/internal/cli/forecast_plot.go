package cli

import (
	"cmp"
	"slices"

	"qwoac/cmd/internal/plots"
	"qwoac/forecast"
	"qwoac/internal/words"
)

// draw plots the table against the customers or, if there is only one size, against the layers.
func (r *forecastResult) draw(path string) error {
	if path == "" {
		return nil
	}
	x := plots.Axis{Label: "customers", Whole: true}
	place := func(row forecastRow) int { return row.Customers }
	line := func(row forecastRow) string { return words.Count(row.Layers, "layer") }
	if len(r.Rows) > 1 && r.Rows[0].Customers == r.Rows[len(r.Rows)-1].Customers {
		x.Label = "layers"
		place = func(row forecastRow) int { return row.Layers }
		line = func(row forecastRow) string { return words.Count(row.Customers, "customer") }
	}
	for _, row := range r.Rows {
		if at := float64(place(row)); !slices.Contains(x.Ticks, at) {
			x.Ticks = append(x.Ticks, at)
		}
	}
	valid := plots.Chart{Title: "Valid shots on " + r.Noise.Name, X: x, Y: plots.Axis{Label: "share", Ticks: []float64{0, 0.25, 0.5, 0.75, 1}, Whole: true}}
	optimum := plots.Chart{Title: "The optimum among valid shots", X: x, Y: plots.Axis{Label: "share", Log: true}}
	needed := plots.Chart{Title: "To tell the run from guessing", X: x, Y: plots.Axis{Label: "shots", Log: true}}
	for _, row := range r.Rows {
		at, own := float64(place(row)), plots.Series{Name: line(row)}
		if row.Method == forecast.Bound {
			own = plots.Series{Name: line(row) + ", error-free bound", Family: line(row), Dashed: true}
		}
		addPoint(&valid, own, at, row.ValidFraction, row.ValidFractionError)
		addPoint(&optimum, own, at, row.POptimalValid, row.POptimalValidError)
		addPoint(&needed, own, at, row.ShotsNeeded, row.ShotsNeededError)
	}
	for _, row := range r.Rows {
		addPoint(&optimum, plots.Series{Name: "guessing", Dashed: true}, float64(place(row)), row.UniformPOptimal, nil)
	}
	return plots.Lines(path, valid, optimum, needed)
}

// addPoint adds a figure, if it is known, to the chart's series of that name.
func addPoint(chart *plots.Chart, series plots.Series, x float64, y, standardError *float64) {
	if y == nil {
		return
	}
	i := slices.IndexFunc(chart.Series, func(s plots.Series) bool { return s.Name == series.Name })
	if i < 0 {
		i, chart.Series = len(chart.Series), append(chart.Series, series)
	}
	s := &chart.Series[i]
	s.X, s.Y, s.Error = append(s.X, x), append(s.Y, *y), append(s.Error, *cmp.Or(standardError, new(0.0)))
}
