package diagram

import (
	"slices"
	"strings"

	"qwoac/internal/words"
)

const (
	ket    = "|0⟩"
	goesOn = " …" // after a wire that the next band continues
)

var glyphs = map[shape]string{dot: "●", square: "■", plus: "⊕", cross: "×", meter: "┤M│", cleared: " " + ket}

// sheet is lines of characters that grow as they are written on.
type sheet [][]rune

func (s *sheet) put(x, y int, text string) {
	for len(*s) <= y {
		*s = append(*s, nil)
	}
	line := &(*s)[y]
	*line = append(*line, slices.Repeat([]rune{' '}, max(0, x+length(text)-len(*line)))...)
	copy((*line)[x:], []rune(text))
}

func (s *sheet) centre(x, width, y int, text string) { s.put(x+(width-length(text))/2, y, text) }

// outline draws a rectangle from its corners and its two kinds of side, as in ┌┐└┘─│.
func (s *sheet) outline(x, width, top, bottom int, strokes string) {
	r := strings.Split(strokes, "")
	s.put(x, top, r[0]+strings.Repeat(r[4], width-2)+r[1])
	s.put(x, bottom, r[2]+strings.Repeat(r[4], width-2)+r[3])
	for y := top + 1; y < bottom; y++ {
		s.put(x, y, r[5])
		s.put(x+width-1, y, r[5])
	}
}

func (s *sheet) String() string {
	var text strings.Builder
	for _, line := range *s {
		text.WriteString(strings.TrimRight(string(line), " ") + "\n")
	}
	return text.String()
}

func (d *Diagram) text(bands []band, width int) string {
	var text strings.Builder
	reach := 0 // a box of one line needs no lid
	if lines := d.boxLines(); lines > 1 {
		reach = lines/2 + 1
	}
	for _, b := range bands {
		t := textBand{Diagram: d, reach: reach}
		t.draw(b)
		text.WriteString(t.String() + "\n")
	}
	for _, line := range d.captionLines(func(line string) bool { return length(line) <= width }) {
		text.WriteString(line + "\n")
	}
	return text.String()
}

// lead returns what stands before a wire's first gate: its name, and then its start or that it is continued.
func (w wire) lead(first bool) (name, start string) {
	switch {
	case !first:
		return w.name.plain, goesOn + " "
	case w.zero:
		start = " " + ket
	}
	if start += " "; w.bundle > 0 {
		start += "─/" + words.Grouped(w.bundle)
	}
	return w.name.plain, start
}

// textMargin returns how many characters come before the first column.
func (d *Diagram) textMargin() int {
	widest := length(goesOn + " ")
	for _, w := range d.wires {
		_, start := w.lead(true)
		widest = max(widest, length(start))
	}
	return d.nameWidth() + widest
}

func (d *Diagram) nameWidth() (width int) {
	for _, w := range d.wires {
		width = max(width, length(w.name.plain))
	}
	return width
}

// Each column and each side of a frame has one character of wire before it.
const frameSides = 4

func (g group) textWidth() (width int) {
	for _, c := range g.columns {
		width += 1 + c.textWidth()
	}
	if g.title != "" {
		width = max(width, length(g.title)+frameSides) + frameSides
	}
	return width
}

func (c column) textWidth() (width int) {
	for _, m := range c.marks() {
		width = max(width, m.textWidth())
	}
	return width
}

func (m mark) textWidth() int {
	width := length(glyphs[m.shape])
	for _, line := range m.lines {
		width = max(width, length(line.plain)+len("[]"))
	}
	return width
}

// textBand draws one band in characters.
type textBand struct {
	*Diagram
	sheet
	reach int // how many lines a box takes above and below its wire
	top   int // the line of the first wire
}

func (t *textBand) y(wire int) int { return t.top + wire*max(2, 2*t.reach+1) }

func (t *textBand) draw(b band) {
	if t.top = t.reach; b.framed() {
		t.top++
	}
	x, end := t.textMargin(), t.textMargin()+1
	for _, g := range b.groups {
		end += g.textWidth()
	}
	names := t.nameWidth()
	for i, w := range t.wires {
		name, start := w.lead(b.first)
		t.put(0, t.y(i), name)
		t.put(names, t.y(i), start+strings.Repeat("─", end-names-length(start)))
		if !b.last {
			t.put(end, t.y(i), goesOn)
		}
	}
	for _, g := range b.groups {
		t.drawGroup(x, g)
		x += g.textWidth()
	}
}

func (t *textBand) drawGroup(x int, g group) {
	if g.title != "" {
		t.outline(x+1, g.textWidth()-1, 0, t.y(len(t.wires)-1)+t.reach+1, "╭╮╰╯┄┊")
		t.centre(x+1, g.textWidth()-1, 0, " "+g.title+" ")
		x += (g.textWidth() - group{columns: g.columns}.textWidth()) / 2
	}
	for _, c := range g.columns {
		width := c.textWidth()
		middle := x + 1 + (width-1)/2
		for _, gate := range c {
			top, bottom := gate.reach()
			for y := t.y(top) + 1; y < t.y(bottom); y++ {
				t.put(middle, y, "│")
			}
			for w := top; w <= bottom; w++ {
				t.put(middle, t.y(w), "┼")
			}
			for _, m := range gate {
				t.drawMark(x+1, width, m)
			}
		}
		x += 1 + width
	}
}

func (t *textBand) drawMark(x, width int, m mark) {
	switch {
	case m.endsWire():
		t.put(x, t.y(m.top), glyphs[m.shape]+strings.Repeat(" ", width))
	case m.shape != box:
		t.centre(x, width, t.y(m.top), glyphs[m.shape])
	case t.reach == 0:
		t.centre(x, width, t.y(m.top), "["+m.lines[0].plain+"]")
	default:
		top, bottom := t.y(m.top)-t.reach, t.y(m.bottom)+t.reach
		for y := top; y <= bottom; y++ {
			t.put(x, y, strings.Repeat(" ", width))
		}
		t.outline(x, width, top, bottom, "┌┐└┘─│")
		for w := m.top; w <= m.bottom; w++ {
			t.put(x, t.y(w), "┤")
			t.put(x+width-1, t.y(w), "├")
		}
		for i, line := range m.lines {
			t.centre(x, width, (top+bottom+1-len(m.lines))/2+i, line.plain)
		}
	}
}
