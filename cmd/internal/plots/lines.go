package plots

import (
	"errors"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// Chart is a set of lines on one pair of axes.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// Axis describes one direction of a chart.
type Axis struct {
	Label string
	Log   bool      // points at or below 0 are left out
	Ticks []float64 // nil: chosen from the data
	Whole bool      // the axis reaches all its Ticks, wherever the data lie
}

// Series is one line. Lines of the same name look the same in every chart of a picture.
type Series struct {
	Name   string
	X, Y   []float64
	Error  []float64 // if not nil, how far a bar reaches above and below each point
	Dashed bool
	Guide  bool   // a grey dashed line without markers, for a slope or a bound
	Family string // lines of one family share a colour; by default each name has its own
}

var markers = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}}

// Lines draws charts side by side, with one legend.
func Lines(path string, charts ...Chart) error { return Grid(path, len(charts), charts...) }

// Grid draws charts in rows of the given length, with one legend.
func Grid(path string, columns int, charts ...Chart) error {
	if len(charts) == 0 {
		return errors.New("there is nothing to draw")
	}
	f := newFigure(440, 320)
	if len(charts) > 1 {
		f = newFigure(280, 230)
	}
	var names, families []string
	for row := range slices.Chunk(charts, columns) {
		plots := make([]*plot.Plot, columns)
		for i, chart := range row {
			p := newPlot(chart.Title, chart.X.Label, chart.Y.Label)
			grid := plotter.NewGrid()
			grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
			p.Add(grid)
			for _, s := range chart.Series {
				thumbnails := addSeries(p, s, chart, &families)
				if thumbnails != nil && !slices.Contains(names, s.Name) {
					names = append(names, s.Name)
					f.addKey(s.Name, thumbnails...)
				}
			}
			chart.X.apply(&p.X)
			chart.Y.apply(&p.Y)
			plots[i] = p
		}
		f.rows = append(f.rows, plots)
	}
	return f.save(path)
}

// points returns the points of a series that the chart's axes can show.
func (c Chart) points(s Series) plotter.XYs {
	shows := func(a Axis, v float64) bool { return plotter.CheckFloats(v) == nil && (!a.Log || v > 0) }
	var points plotter.XYs
	for i, x := range s.X {
		if shows(c.X, x) && shows(c.Y, s.Y[i]) {
			points = append(points, plotter.XY{X: x, Y: s.Y[i]})
		}
	}
	return points
}

// addSeries draws a series in the colour of its family, which it adds to families if it is new.
func addSeries(p *plot.Plot, s Series, chart Chart, families *[]string) []plot.Thumbnailer {
	points := chart.points(s)
	if len(points) == 0 {
		return nil
	}
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: color.Gray{0x70}, Width: 1}}
	if s.Dashed || s.Guide {
		line.Dashes = dashes
	}
	p.Add(line)
	if s.Guide {
		return []plot.Thumbnailer{line}
	}
	if s.Family == "" {
		s.Family = s.Name
	}
	if !slices.Contains(*families, s.Family) {
		*families = append(*families, s.Family)
	}
	i := slices.Index(*families, s.Family)
	line.Color, line.Width = palette[i%len(palette)], 1.4
	if s.Dashed {
		i += len(markers) / 2 // the hollow form of the same marker
	}
	dots := &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: line.Color, Radius: 2.6, Shape: markers[i%len(markers)]}}
	p.Add(dots)
	for i, reach := range s.Error {
		ends := Series{X: []float64{s.X[i], s.X[i], s.X[i]}, Y: []float64{s.Y[i] - reach, s.Y[i], s.Y[i] + reach}}
		if bar := chart.points(ends); reach > 0 && len(bar) > 1 {
			p.Add(&plotter.Line{XYs: bar, LineStyle: draw.LineStyle{Color: line.Color, Width: 1}})
		}
	}
	return []plot.Thumbnailer{line, dots}
}

// apply sets the scale and ticks of an axis whose data has been added.
func (a Axis) apply(axis *plot.Axis) {
	if axis.Min > axis.Max { // no data
		axis.Min, axis.Max = 1, 1
	}
	ticks := a.Ticks
	if a.Whole {
		axis.Min, axis.Max = min(axis.Min, slices.Min(ticks)), max(axis.Max, slices.Max(ticks))
	}
	if a.Log {
		axis.Scale = plot.LogScale{}
		if axis.Min == axis.Max {
			axis.Min, axis.Max = axis.Min/2, axis.Max*2
		}
		if ticks == nil {
			ticks = logTicks(axis.Min, axis.Max)
			axis.Min, axis.Max = min(axis.Min, ticks[0]), max(axis.Max, ticks[len(ticks)-1])
		}
	}
	if ticks != nil {
		var marks plot.ConstantTicks
		for _, v := range ticks {
			marks = append(marks, plot.Tick{Value: v, Label: fmt.Sprint(v)})
		}
		axis.Tick.Marker = marks
	}
}
