package scaling

import (
	"fmt"
	"math"

	"qwoac/cmd/internal/plots"
)

// Plot draws the two-qubit gates of a layer, and the two-qubit depth of the whole circuit, against n.
// The axes are logarithmic, and the legend has the fitted exponents.
func Plot(path, title string, results []Series) error {
	points, x := results[0].Points, plots.Axis{Label: "customers n", Log: true}
	if results[0].FitFrom > 0 {
		x.Label = fmt.Sprintf("customers n (exponents fitted from %d on)", results[0].FitFrom)
	}
	for _, p := range points {
		if p.Customers&(p.Customers-1) == 0 {
			x.Ticks = append(x.Ticks, float64(p.Customers))
		}
	}
	gates := plots.Chart{Title: title, X: x, Y: plots.Axis{Label: "two-qubit gates", Log: true}}
	depth := plots.Chart{Title: "One layer and the start state", X: x, Y: plots.Axis{Label: "two-qubit depth", Log: true}}
	for _, series := range results {
		name := series.Name()
		if series.FitFrom > 0 {
			name += fmt.Sprintf(": gates n^%.2f, depth n^%.2f", series.Exponent, series.DepthExponent)
		}
		gates.Series = append(gates.Series, line(name, series.Points, layerGates))
		depth.Series = append(depth.Series, line(name, series.Points, circuitDepth))
	}
	cubic := func(p Point) float64 { return math.Pow(float64(p.Customers), 3) * math.Log2(float64(p.Customers)) }
	slope := line("n³ log n (a slope only)", points, func(p Point) float64 { return layerGates(points[0]) * cubic(p) / cubic(points[0]) })
	slope.Guide = true
	gates.Series = append(gates.Series, slope)
	return plots.Lines(path, gates, depth)
}

func line(name string, points []Point, figure func(Point) float64) plots.Series {
	s := plots.Series{Name: name}
	for _, p := range points {
		s.X, s.Y = append(s.X, float64(p.Customers)), append(s.Y, figure(p))
	}
	return s
}
