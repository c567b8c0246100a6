// Package picture turns strokes on a canvas into an SVG, PNG or PDF file. The same strokes always
// give the same bytes. The page is white, so that a picture can be read on a dark one too.
package picture

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is a kind of picture, named as its extension.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

const (
	pngDPI    = 216
	maxPixels = 100e6 // which take 400 MB
)

// FormatOf returns the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))); format {
	case SVG, PNG, PDF:
		return format, nil
	}
	return "", fmt.Errorf("cannot draw %s: the name must end in .pdf, .svg or .png", path)
}

// Sans returns black text of a size, in the one typeface of all pictures.
func Sans(size vg.Length) text.Style {
	return text.Style{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Color: color.Black, Handler: plot.DefaultTextHandler}
}

// Write paints a page and writes it.
func Write(w io.Writer, format Format, width, height vg.Length, paint func(draw.Canvas)) error {
	var canvas vg.CanvasWriterTo
	switch format {
	case SVG:
		canvas = vgsvg.New(width, height)
	case PDF:
		canvas = newPDF(width, height)
	case PNG:
		if x, y := width.Dots(pngDPI), height.Dots(pngDPI); x*y > maxPixels {
			return fmt.Errorf("the picture would have %.0f by %.0f pixels, too many for a PNG: draw it as SVG", x, y)
		}
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDPI))}
	default:
		return fmt.Errorf("unknown kind of picture %q", format)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	paint(page)

	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	data := file.Bytes()
	if format == SVG {
		// Few viewers have Liberation Sans; these have the same widths.
		data = bytes.ReplaceAll(data, []byte(`"font-family:Liberation Sans`), []byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif`))
	}
	_, err := w.Write(data)
	return err
}
