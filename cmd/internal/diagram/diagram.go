// Package diagram draws circuits: a whole one by its stages, or one gadget gate by gate.
//
// [Stages] and [Gadget] lay a circuit out on a grid of wires and columns, and [Diagram.Write] wraps
// the columns into bands. Text, pictures and quantikz are three ways to ink the same bands. Nothing
// here knows the name of a stage, a register or a gadget.
package diagram

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"qwoac/cmd/internal/picture"
	"qwoac/cmd/internal/tex"
	"qwoac/internal/textfile"
)

// Format is a way to ink a diagram.
type Format string

// The formats.
const (
	Text     Format = "text"
	SVG             = Format(picture.SVG)
	PNG             = Format(picture.PNG)
	PDF             = Format(picture.PDF)
	Quantikz Format = "quantikz"
)

// Diagram is a circuit laid out from left to right.
type Diagram struct {
	Caption []string // sentences, which stand below it
	wires   []wire
	groups  []group
}

// wire is a qubit, or a bundle of them.
type wire struct {
	name   label
	bundle int  // how many qubits it stands for; 0 for a plain wire
	zero   bool // it starts at |0⟩
}

// group is some columns that are never parted. With a title they stand in a frame.
type group struct {
	title   string
	columns []column
}

// column holds gates whose wires do not overlap.
type column []gate

// gate is some marks from the top down, joined by a vertical line.
type gate []mark

// mark is a shape on a wire. Only a box may reach over several.
type mark struct {
	shape       shape
	top, bottom int
	lines       []label // of a box
}

type shape int

const (
	box shape = iota
	dot
	square
	plus
	cross
	meter   // a measurement, which ends its wire
	cleared // |0⟩, which ends its wire
)

// label is a line of text, plain and in LaTeX.
type label struct{ plain, tex string }

func plainLabel(text string) label { return label{text, tex.Escape(text)} }

func on(wire int, s shape, lines ...label) mark { return mark{s, wire, wire, lines} }

func (g gate) reach() (top, bottom int) { return g[0].top, g[len(g)-1].bottom }

// marks lists all that a column holds.
func (c column) marks() []mark { return slices.Concat(c...) }

// band is as many groups as fit side by side. The wires go on from each band to the next.
type band struct {
	groups      []group
	first, last bool
}

func (b band) framed() bool {
	return slices.ContainsFunc(b.groups, func(g group) bool { return g.title != "" })
}

// Write inks the diagram, in bands about as wide as so many characters of its text form. A group
// that is wider by itself is kept whole.
func (d *Diagram) Write(w io.Writer, format Format, width int) error {
	bands := d.wrap(width)
	switch format {
	case Text:
		_, err := io.WriteString(w, d.text(bands, width))
		return err
	case Quantikz:
		_, err := io.WriteString(w, d.quantikz(bands))
		return err
	case SVG, PNG, PDF:
		return d.paint(w, picture.Format(format), bands)
	}
	return fmt.Errorf("unknown format %q", format)
}

func (d *Diagram) wrap(width int) []band {
	if len(d.wires) == 0 {
		return nil
	}
	bands, used := []band{{first: true}}, 0
	room := width - d.textMargin() - length(goesOn)
	for _, g := range d.groups {
		// The ends of the wires never get a band to themselves.
		if used > 0 && used+g.textWidth() > room && !g.endsWires() {
			bands, used = append(bands, band{}), 0
		}
		current := &bands[len(bands)-1]
		current.groups, used = append(current.groups, g), used+g.textWidth()
	}
	bands[len(bands)-1].last = true
	return bands
}

func (g group) endsWires() bool { return slices.ContainsFunc(g.columns[0].marks(), mark.endsWire) }

func (m mark) endsWire() bool { return m.shape == meter || m.shape == cleared }

// boxLines returns the most lines of text that any box holds.
func (d *Diagram) boxLines() int {
	most := 1
	for _, g := range d.groups {
		for _, c := range g.columns {
			for _, m := range c.marks() {
				most = max(most, len(m.lines))
			}
		}
	}
	return most
}

// captionLines breaks the caption between words, into lines that fit.
func (d *Diagram) captionLines(fits func(line string) bool) (lines []string) {
	for _, sentence := range d.Caption {
		line := ""
		for word := range strings.FieldsSeq(textfile.Printable(sentence)) {
			if line != "" && !fits(line+" "+word) {
				lines, line = append(lines, line), ""
			}
			line = strings.TrimPrefix(line+" "+word, " ")
		}
		lines = append(lines, line)
	}
	return lines
}

func length(text string) int { return utf8.RuneCountInString(text) }
