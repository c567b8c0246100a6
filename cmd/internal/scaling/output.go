package scaling

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"

	"qwoac"
	"qwoac/cmd/internal/plots"
)

// WriteCSV writes a row for each stage of each point, and one for its whole layer.
func WriteCSV(w io.Writer, results []Series) error {
	rows := [][]string{{"walk", "customers", "vehicles", "stage", "qubits", "two_qubit", "toffolis", "rotations", "depth", "two_qubit_over_n2_log2n",
		"algorithm", "routes", "time"}}
	for _, series := range results {
		for _, p := range series.Points {
			add := func(stage string, c qwoac.Cost) {
				ratio := fmt.Sprintf("%.6g", p.Ratio*float64(c.TwoQubit)/float64(p.TwoQubit))
				var row []string
				for _, cell := range []any{series.Walk.Method, p.Customers, p.Vehicles, stage, c.Qubits, c.TwoQubit, c.Toffolis, c.Rotations, c.Depth, ratio,
					series.Algorithm, series.Routes, p.Time} {
					row = append(row, fmt.Sprint(cell))
				}
				rows = append(rows, row)
			}
			for _, stage := range series.StageOrder {
				add(stage, p.Stages[stage])
			}
			add("layer", p.Cost)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// Plot draws the two-qubit gates of a layer against n, on logarithmic axes, with the fitted exponents.
func Plot(path, title string, results []Series) error {
	chart := plots.Chart{Title: title, X: plots.Axis{Label: "customers n", Log: true}, Y: plots.Axis{Label: "two-qubit gates", Log: true}}
	line := func(name string, points []Point, gates func(Point) float64) plots.Series {
		s := plots.Series{Name: name}
		for _, p := range points {
			s.X, s.Y = append(s.X, float64(p.Customers)), append(s.Y, gates(p))
		}
		return s
	}
	for _, series := range results {
		name := series.Name()
		if series.FitFrom > 0 {
			name += fmt.Sprintf(": n^%.2f", series.Exponent)
			chart.X.Label = "customers n (exponents fitted to the upper half)"
		}
		chart.Series = append(chart.Series, line(name, series.Points, func(p Point) float64 { return float64(p.TwoQubit) }))
	}
	points := results[0].Points
	for _, p := range points {
		if p.Customers&(p.Customers-1) == 0 {
			chart.X.Ticks = append(chart.X.Ticks, float64(p.Customers))
		}
	}
	cubic := func(p Point) float64 { return math.Pow(float64(p.Customers), 3) * math.Log2(float64(p.Customers)) }
	slope := line("n³ log n (a slope only)", points, func(p Point) float64 { return float64(points[0].TwoQubit) * cubic(p) / cubic(points[0]) })
	slope.Guide = true
	chart.Series = append(chart.Series, slope)
	return plots.Lines(path, chart)
}
