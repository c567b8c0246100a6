package diagram

import (
	"image/color"
	"io"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"qwoac/cmd/internal/picture"
	"qwoac/internal/words"
)

// Lengths, in points.
const (
	margin      vg.Length = 8
	gap         vg.Length = 7 // between columns, and between boxes on neighbouring wires
	padding     vg.Length = 4 // between a box and its text
	leading     vg.Length = 11
	ketWidth    vg.Length = 16
	meterWidth  vg.Length = 22
	bundleWidth vg.Length = 24
	radius      vg.Length = 5   // of ⊕, and twice that of a dot
	minCaption  vg.Length = 300 // wide
)

var (
	pen      = draw.LineStyle{Color: color.Black, Width: 0.7}
	framePen = draw.LineStyle{Color: color.Gray{0x60}, Width: 0.6, Dashes: []vg.Length{3, 2}}
	boxTint  = color.RGBA{0xe3, 0xef, 0xf8, 0xff}
	large    = picture.Sans(10)
	small    = picture.Sans(8.5)
)

// painter draws bands on a page. Its y runs down from the top, unlike the page's.
type painter struct {
	*Diagram
	page      draw.Canvas
	boxHeight vg.Length
	nameWidth vg.Length
	top       vg.Length // the first wire of the band that is being drawn
}

func (d *Diagram) paint(w io.Writer, format picture.Format, bands []band) error {
	p := &painter{Diagram: d, boxHeight: vg.Length(d.boxLines())*leading + padding}
	if d.boxLines() > 1 {
		p.boxHeight += padding
	}
	for _, w := range d.wires {
		p.nameWidth = max(p.nameWidth, large.Width(w.name.plain)+padding)
	}
	var width, height vg.Length
	for _, b := range bands {
		width, height = max(width, p.wiresEnd(b)), height+p.bandHeight(b)
	}
	if width += ketWidth; len(d.Caption) > 0 {
		width = max(width, minCaption)
	}
	caption := d.captionLines(func(line string) bool { return margin+small.Width(line) <= width })
	return picture.Write(w, format, width+margin, margin+height+vg.Length(len(caption))*leading+padding, func(page draw.Canvas) {
		p.page = page
		y := margin
		for _, b := range bands {
			p.top = y + frameRoom(b) + p.boxHeight/2
			p.drawBand(b)
			y += p.bandHeight(b)
		}
		for i, line := range caption {
			p.write(small, margin, y+vg.Length(i)*leading, text.XLeft, line)
		}
	})
}

// frameRoom is what a band needs above its boxes.
func frameRoom(b band) vg.Length {
	if b.framed() {
		return leading + gap
	}
	return 0
}

func (p *painter) bandHeight(b band) vg.Length {
	return frameRoom(b) + vg.Length(len(p.wires))*(p.boxHeight+gap) + 2*gap
}

func (p *painter) y(wire int) vg.Length { return p.top + vg.Length(wire)*(p.boxHeight+gap) }

func (p *painter) wiresStart() vg.Length { return margin + p.nameWidth + ketWidth }

// groupsStart leaves room for the widths of the bundles.
func (p *painter) groupsStart() vg.Length {
	if p.wires[0].bundle > 0 {
		return p.wiresStart() + bundleWidth
	}
	return p.wiresStart()
}

func (p *painter) wiresEnd(b band) vg.Length {
	end := p.groupsStart() + gap
	for _, g := range b.groups {
		end += g.width()
	}
	return end
}

func (g group) width() (width vg.Length) {
	for _, c := range g.columns {
		width += gap + c.width()
	}
	if g.title != "" {
		width = max(width, small.Width(g.title)) + 2*gap
	}
	return width
}

func (c column) width() (width vg.Length) {
	for _, m := range c.marks() {
		width = max(width, m.width())
	}
	return width
}

func (m mark) width() vg.Length {
	if m.endsWire() {
		return meterWidth
	}
	width := 2 * radius
	for i, line := range m.lines {
		width = max(width, leading+padding, m.style(i).Width(line.plain)+2*padding)
	}
	return width
}

// style sets a box's heading larger than the lines below it.
func (m mark) style(line int) text.Style {
	if line == 0 && len(m.lines) > 1 {
		return large
	}
	return small
}

func (p *painter) drawBand(b band) {
	start, end := p.wiresStart(), p.wiresEnd(b)
	if n := len(b.groups); n > 0 && b.groups[n-1].endsWires() {
		end -= meterWidth + gap
	}
	for i, w := range p.wires {
		y := p.y(i)
		p.write(large, margin, y, text.XLeft, w.name.plain)
		p.line(pen, start, y, end, y)
		if !b.first {
			p.ellipsis(start-ketWidth, y)
		} else if w.zero {
			p.ket(start-ketWidth, y)
		}
		if !b.last {
			p.ellipsis(end, y)
		}
		if x := start + (bundleWidth+gap)/2; w.bundle > 0 {
			p.line(pen, x-radius/2, y+padding, x+radius/2, y-padding)
			p.write(small, x, y-leading, text.XCenter, words.Grouped(w.bundle))
		}
	}
	x := p.groupsStart()
	for _, g := range b.groups {
		p.drawGroup(x, g)
		x += g.width()
	}
}

func (p *painter) drawGroup(x vg.Length, g group) {
	if g.title != "" {
		left, right := x+gap, x+g.width()
		top, bottom := p.y(0)-p.boxHeight/2-gap, p.y(len(p.wires)-1)+p.boxHeight/2+gap
		p.line(framePen, left, top, right, top, right, bottom, left, bottom, left, top)
		p.write(small, (left+right)/2, top-gap, text.XCenter, g.title)
		x += (g.width() - group{columns: g.columns}.width()) / 2
	}
	for _, c := range g.columns {
		middle := x + gap + c.width()/2
		for _, gate := range c {
			if top, bottom := gate.reach(); len(gate) > 1 {
				p.line(pen, middle, p.y(top), middle, p.y(bottom))
			}
			for _, m := range gate {
				p.drawMark(middle, m)
			}
		}
		x += gap + c.width()
	}
}

func (p *painter) drawMark(x vg.Length, m mark) {
	const r = radius
	switch y := p.y(m.top); m.shape {
	case box:
		p.rectangle(boxTint, x, m.width(), y-p.boxHeight/2, p.y(m.bottom)+p.boxHeight/2)
		first := (y + p.y(m.bottom) - vg.Length(len(m.lines)-1)*leading) / 2
		for i, line := range m.lines {
			p.write(m.style(i), x, first+vg.Length(i)*leading, text.XCenter, line.plain)
		}
	case dot:
		p.page.Fill(p.arc(x, y, r/2, 0, 2*math.Pi))
	case square:
		p.rectangle(color.Black, x, r, y-r/2, y+r/2)
	case plus:
		p.page.Stroke(p.arc(x, y, r, 0, 2*math.Pi))
		p.line(pen, x, y-r, x, y+r)
	case cross:
		p.line(pen, x-padding, y-padding, x+padding, y+padding)
		p.line(pen, x-padding, y+padding, x+padding, y-padding)
	case meter:
		p.rectangle(color.White, x, meterWidth, y-meterWidth*0.4, y+meterWidth*0.4)
		p.page.Stroke(p.arc(x, y+r, meterWidth*0.4, math.Pi/6, math.Pi*2/3))
		p.line(pen, x, y+r, x+r, y-r-1)
	case cleared:
		p.ket(x-meterWidth/2+padding, y)
	}
}

func (p *painter) at(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: p.page.Max.Y - y} }

// points takes x, y, x, y, …
func (p *painter) points(xy ...vg.Length) (points []vg.Point) {
	for i := 0; i < len(xy); i += 2 {
		points = append(points, p.at(xy[i], xy[i+1]))
	}
	return points
}

func (p *painter) line(style draw.LineStyle, xy ...vg.Length) {
	p.page.StrokeLines(style, p.points(xy...))
}

func (p *painter) rectangle(fill color.Color, middle, width, top, bottom vg.Length) {
	outline := vg.Rectangle{Min: p.at(middle-width/2, bottom), Max: p.at(middle+width/2, top)}.Path()
	p.page.SetColor(fill)
	p.page.Fill(outline)
	p.page.SetLineStyle(pen)
	p.page.Stroke(outline)
}

// arc takes up the pen, and returns a part of a circle.
func (p *painter) arc(x, y, r vg.Length, start, angle float64) (path vg.Path) {
	p.page.SetLineStyle(pen)
	path.Move(p.at(x+r*vg.Length(math.Cos(start)), y-r*vg.Length(math.Sin(start))))
	path.Arc(p.at(x, y), r, start, angle)
	return path
}

// write sets a line of text so that its capitals are centred on y.
func (p *painter) write(style text.Style, x, y vg.Length, align text.XAlignment, line string) {
	const capHeight = 0.69 // of the typeface, as a share of its size
	p.page.SetColor(style.Color)
	face := style.Handler.Cache().Lookup(style.Font, style.Font.Size)
	p.page.FillString(face, p.at(x+vg.Length(align)*face.Width(line), y+style.Font.Size*capHeight/2), line)
}

// ket draws |0⟩ from x on, in strokes, since the typeface has no ⟩.
func (p *painter) ket(x, y vg.Length) {
	digit := large.Width("0") + 3
	p.line(pen, x+1, y-radius, x+1, y+radius)
	p.write(large, x+1+digit/2, y, text.XCenter, "0")
	p.line(pen, x+0.5+digit, y-radius, x+3+digit, y, x+0.5+digit, y+radius)
}

// ellipsis draws three dots from x on, where a wire passes from band to band.
func (p *painter) ellipsis(x, y vg.Length) {
	for i := range 3 {
		p.page.Fill(p.arc(x+ketWidth/4*vg.Length(i+1), y, pen.Width, 0, 2*math.Pi))
	}
}
