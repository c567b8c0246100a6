package plots

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"qwoac/internal/words"
)

// oneStyle labels ticks as all plots do, and drops those with no label. An axis has plain
// decimals, as 0.25 and 10,000, unless some tick needs many zeros. Then all are powers, as 10^6 and 2×10^6.
type oneStyle struct{ plot.Ticker }

func (s oneStyle) Ticks(low, high float64) []plot.Tick {
	ticks := slices.DeleteFunc(slices.Clone(s.Ticker.Ticks(low, high)), plot.Tick.IsMinor)
	asPowers := slices.ContainsFunc(ticks, func(t plot.Tick) bool { return needsPower(t.Value) })
	for i, tick := range ticks {
		ticks[i].Label = strings.ReplaceAll(tickLabel(tick.Value, asPowers), "-", "−")
	}
	return ticks
}

func needsPower(value float64) bool {
	size := math.Abs(value)
	return size >= 1e6 || 0 < size && size < 1e-3
}

func tickLabel(value float64, asPower bool) string {
	const decimals = 11 // the later ones are only the rounding of the tick's sum
	rounded := strconv.FormatFloat(value, 'e', decimals, 64)
	if !asPower || value == 0 {
		value, _ = strconv.ParseFloat(rounded, 64)
		return words.GroupDigits(strconv.FormatFloat(value, 'f', -1, 64))
	}
	factor, exponent, _ := strings.Cut(rounded, "e")
	power, _ := strconv.Atoi(exponent)
	factor = strings.TrimSuffix(strings.TrimRight(factor, "0"), ".")
	return strings.TrimPrefix(factor+"×10^"+strconv.Itoa(power), "1×")
}

// logTicks returns round numbers that enclose a range: powers of ten, and 2 and 5 times them if few.
func logTicks(low, high float64) []float64 {
	steps := []float64{1}
	if high/low < 300 {
		steps = []float64{1, 2, 5}
	}
	var ticks []float64
	for power := int(math.Floor(math.Log10(low))); power <= 308; power++ {
		for _, step := range steps {
			v := step * math.Pow10(power)
			if v <= low {
				ticks = ticks[:0]
			}
			if ticks = append(ticks, v); v >= high {
				return ticks
			}
		}
	}
	return ticks
}

// raising sets one level line of text, in which a number after ^ is an exponent. The typeface lacks
// some of Unicode's own raised digits.
type raising struct{ text.Handler }

var exponentMark = regexp.MustCompile(`\^([−-]?[\d.]+)`)

// An exponent's size, and its height above the line, as shares of the size of the text.
const exponentSize, exponentRise = 0.75, 0.4

// pieces visits the runs of a line, with the font of each and how far it is raised.
func (r raising) pieces(line string, plain font.Font, visit func(run string, face font.Face, rise vg.Length)) {
	exponents := exponentMark.FindAllStringSubmatch(line, -1)
	for i, run := range exponentMark.Split(line, -1) {
		if run != "" {
			visit(run, r.Cache().Lookup(plain, plain.Size), 0)
		}
		if i < len(exponents) {
			visit(exponents[i][1], r.Cache().Lookup(plain, exponentSize*plain.Size), exponentRise*plain.Size)
		}
	}
}

func (r raising) Box(line string, plain font.Font) (width, height, depth vg.Length) {
	r.pieces(line, plain, func(run string, face font.Face, _ vg.Length) { width += face.Width(run) })
	_, height, depth = r.Handler.Box(line, plain)
	return width, height, depth
}

func (r raising) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	at.X += vg.Length(style.XAlign) * style.Width(line)
	at.Y += vg.Length(style.YAlign)*style.Height(line) - r.Extents(style.Font).Ascent + style.Font.Size
	c.SetColor(style.Color)
	r.pieces(line, style.Font, func(run string, face font.Face, rise vg.Length) {
		c.FillString(face, at.Add(vg.Point{Y: rise}), run)
		at.X += face.Width(run)
	})
}
