// Package plots draws the program's pictures, as SVG or PNG by the file's extension.
// Legends stand beside the axes, so they never cover data.
package plots

import (
	"bytes"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"qwoac/internal/atomicfile"
	"qwoac/internal/textfile"
)

const (
	margin   = vg.Length(10)
	pngDPI   = 144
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
	if ext := extension(path); ext != ".svg" && ext != ".png" {
		return fmt.Errorf("cannot draw %s: the name must end in .svg or .png", path)
	}
	return nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	if runes := []rune(title); len(runes) > maxTitle {
		title = "…" + string(runes[len(runes)-maxTitle:])
	}
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = textfile.Printable(title), xLabel, yLabel
	p.Title.TextStyle.Font, p.Title.Padding = sans(11), 6
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding = sans(10), 4
		axis.Tick.Label.Font = sans(9)
	}
	return p
}

// figure is a grid of plots with one legend to its right.
type figure struct {
	rows          [][]*plot.Plot
	width, height vg.Length // of each plot
	legend        plot.Legend
}

func newFigure(width, height vg.Length) *figure {
	legend := plot.NewLegend()
	legend.TextStyle = text.Style{Font: sans(10), Color: color.Black, Handler: plot.DefaultTextHandler}
	legend.Top, legend.Left, legend.Padding, legend.ThumbnailWidth = true, true, 4, 28
	return &figure{width: width, height: height, legend: legend}
}

func (f *figure) save(path string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	legendWidth := f.legend.Rectangle(draw.Canvas{}).Size().X + margin
	width := f.width*vg.Length(len(f.rows[0])) + legendWidth + 2*margin
	height := f.height*vg.Length(len(f.rows)) + 2*margin
	var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
	if extension(path) == ".png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDPI))}
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)

	tiles := draw.Tiles{Rows: len(f.rows), Cols: len(f.rows[0]), PadX: 2 * margin, PadY: 2 * margin}
	for i, row := range f.rows {
		for j, p := range row {
			if p != nil {
				p.Draw(tiles.At(draw.Crop(page, 0, -legendWidth, 0, 0), j, i))
			}
		}
	}
	f.legend.Draw(draw.Crop(page, page.Size().X-legendWidth+margin, 0, 0, -2*margin))

	var picture bytes.Buffer
	if _, err := canvas.WriteTo(&picture); err != nil {
		return err
	}
	data := picture.Bytes()
	if extension(path) == ".svg" {
		// Few viewers have Liberation Sans; these have the same widths.
		data = bytes.ReplaceAll(data, []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif"))
	}
	return atomicfile.Write(path, func(file *os.File) error {
		_, err := file.Write(data)
		return err
	})
}
