// Package plots draws the program's plots, as PDF, SVG or PNG by the file's extension.
// Legends stand outside the axes, so they never cover data. In a legend, a number after ^ is raised.
package plots

import (
	"image/color"
	"math"
	"os"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"qwoac/cmd/internal/picture"
	"qwoac/internal/atomicfile"
	"qwoac/internal/textfile"
)

const (
	margin   = vg.Length(10)
	maxTitle = 80 // characters
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart, without its yellow.
var palette = []color.Color{
	color.RGBA{0x00, 0x72, 0xb2, 0xff}, color.RGBA{0xd5, 0x5e, 0x00, 0xff}, color.RGBA{0x00, 0x9e, 0x73, 0xff},
	color.RGBA{0xcc, 0x79, 0xa7, 0xff}, color.RGBA{0xe6, 0x9f, 0x00, 0xff}, color.RGBA{0x56, 0xb4, 0xe9, 0xff},
	color.Black,
}

var dashes = []vg.Length{5, 3}

// CheckPath reports an error unless the path names a kind of picture that can be written.
// Call it before long work.
func CheckPath(path string) error {
	_, err := picture.FormatOf(path)
	return err
}

func newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	if runes := []rune(title); len(runes) > maxTitle {
		title = "…" + string(runes[len(runes)-maxTitle:])
	}
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = textfile.Printable(title), xLabel, yLabel
	p.Title.TextStyle.Font, p.Title.Padding = picture.Sans(11).Font, 6
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding = picture.Sans(10).Font, 4
		axis.Tick.Label.Font, axis.Tick.Label.Handler = picture.Sans(9).Font, raising{plot.DefaultTextHandler}
	}
	return p
}

// figure is a grid of plots with one legend: to the right of a single plot, and below several, which
// need the width of a page for themselves.
type figure struct {
	rows          [][]*plot.Plot
	width, height vg.Length // of each plot
	keys          []key
}

// key is one entry of a legend.
type key struct {
	name       string
	thumbnails []plot.Thumbnailer
}

func newFigure(width, height vg.Length) *figure { return &figure{width: width, height: height} }

func (f *figure) addKey(name string, thumbnails ...plot.Thumbnailer) {
	f.keys = append(f.keys, key{name, thumbnails})
}

func newLegend(keys []key) *plot.Legend {
	legend := plot.NewLegend()
	legend.TextStyle = picture.Sans(10)
	legend.TextStyle.Handler = raising{legend.TextStyle.Handler}
	legend.Top, legend.Left, legend.Padding, legend.ThumbnailWidth = true, true, 4, 28
	for _, k := range keys {
		legend.Add(k.name, k.thumbnails...)
	}
	return &legend
}

func legendSize(keys []key) vg.Point { return newLegend(keys).Rectangle(draw.Canvas{}).Size() }

func (f *figure) save(path string) error {
	format, err := picture.FormatOf(path)
	if err != nil {
		return err
	}
	grid := vg.Point{X: f.width * vg.Length(len(f.rows[0])), Y: f.height * vg.Length(len(f.rows))}
	pitch := legendSize(f.keys).X + 2*margin // of the legend's columns
	// The legend starts this far right of the grid's top left corner, and this far below it.
	perColumn, corner := max(1, len(f.keys)), vg.Point{X: grid.X + margin, Y: 2 * margin}
	if len(f.rows[0]) > 1 {
		columns := max(1, int(grid.X/pitch))
		perColumn, corner = 1+(perColumn-1)/columns, vg.Point{X: 2 * margin, Y: grid.Y + margin}
	}
	legend := legendSize(f.keys[:min(perColumn, len(f.keys))])
	width, height := max(grid.X, corner.X+legend.X)+2*margin, max(grid.Y, corner.Y+legend.Y)+2*margin

	paint := func(page draw.Canvas) {
		page = draw.Crop(page, margin, -margin, margin, -margin)
		f.paintPlots(draw.Crop(page, 0, grid.X-page.Size().X, page.Size().Y-grid.Y, 0))
		for keys := range slices.Chunk(f.keys, perColumn) {
			newLegend(keys).Draw(draw.Crop(page, corner.X, 0, 0, -corner.Y))
			corner.X += pitch
		}
	}
	return atomicfile.Write(path, func(file *os.File) error { return picture.Write(file, format, width, height, paint) })
}

func (f *figure) paintPlots(area draw.Canvas) {
	tiles := draw.Tiles{Rows: len(f.rows), Cols: len(f.rows[0]), PadX: 2 * margin, PadY: 2 * margin}
	for i, row := range f.rows {
		for j, p := range row {
			if p != nil {
				paintPlot(p, tiles.At(area, j, i))
			}
		}
	}
}

// paintPlot writes the names of the axes itself. Gonum makes room for a name as if it stood at the mean
// of its axis, which on a logarithmic one is near the end, and so shrinks the plot.
func paintPlot(p *plot.Plot, tile draw.Canvas) {
	p.X.Tick.Marker, p.Y.Tick.Marker = oneStyle{p.X.Tick.Marker}, oneStyle{p.Y.Tick.Marker}
	xName, yName, style := p.X.Label.Text, p.Y.Label.Text, p.X.Label.TextStyle
	p.X.Label.Text, p.Y.Label.Text = " ", " " // which keep their lines free
	p.Draw(tile)
	middle := p.DataCanvas(tile)
	style.XAlign, style.YAlign = draw.XCenter, draw.YBottom
	tile.FillText(style, vg.Point{X: middle.Center().X, Y: tile.Min.Y}, xName)
	style.Rotation, style.YAlign = math.Pi/2, draw.YTop
	tile.FillText(style, vg.Point{X: tile.Min.X, Y: middle.Center().Y}, yName)
}
