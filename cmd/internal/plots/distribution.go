package plots

import (
	"errors"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// Histogram holds the chance of each of a run of equally wide ranges of cost, before the layers and after.
type Histogram struct {
	Low, Width    float64 // bin i starts at Low + i·Width
	Before, After []float64
	Optimum       float64 // the cheapest feasible cost, or +Inf
}

// Distribution draws how the layers move the distribution of the cost.
func Distribution(path, title string, h Histogram) error {
	if len(h.Before) == 0 {
		return errors.New("there is nothing to draw")
	}
	p := newPlot(title, "penalised cost", "probability")
	f := newFigure(440, 320)
	f.rows = [][]*plot.Plot{{p}}
	add := func(name string, chances []float64, ink color.NRGBA) {
		outline := plotter.XYs{{X: h.Low}}
		for i, chance := range chances {
			left := h.Low + float64(i)*h.Width
			outline = append(outline, plotter.XY{X: left, Y: chance}, plotter.XY{X: left + h.Width, Y: chance})
		}
		outline = append(outline, plotter.XY{X: outline[len(outline)-1].X})
		bars := &plotter.Polygon{XYs: []plotter.XYs{outline}, LineStyle: draw.LineStyle{Color: ink, Width: 1}}
		ink.A = 0x50
		bars.Color = ink
		p.Add(bars)
		f.addKey(name, bars)
	}
	add("before (uniform)", h.Before, color.NRGBA{0x70, 0x70, 0x70, 0xff})
	add("after", h.After, color.NRGBAModel.Convert(palette[0]).(color.NRGBA))
	p.Y.Max *= 1.05
	if !math.IsInf(h.Optimum, 0) {
		mark := &plotter.Line{
			XYs:       plotter.XYs{{X: h.Optimum}, {X: h.Optimum, Y: p.Y.Max}},
			LineStyle: draw.LineStyle{Color: palette[1], Width: 1.2, Dashes: dashes},
		}
		p.Add(mark)
		f.addKey("feasible optimum", mark)
	}
	return f.save(path)
}
