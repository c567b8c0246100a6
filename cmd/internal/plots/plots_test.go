package plots

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

// drawn returns the file that draw writes.
func drawn(t *testing.T, name string, draw func(path string) error) []byte {
	t.Helper()
	path := filepath.Join(t.ArtifactDir(), name)
	if err := draw(path); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// svgText returns the text of an SVG file, which must be well formed.
func svgText(t *testing.T, svg []byte) []string {
	t.Helper()
	var found []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			found = append(found, string(text))
		}
	}
}

func TestPicturesAreLabelledAndRepeatable(t *testing.T) {
	in := fixture.Mixed(5, 3, 1)
	in.Name = "<a> & \x01b"
	routes := cvrp.Routes{{1, 3}, nil, {5, 2, 4}}
	x := []float64{1, 2, 4, 8}
	chart := Chart{Title: "growth", X: Axis{Label: "n", Log: true, Ticks: x}, Y: Axis{Label: "gates", Log: true}, Series: []Series{
		{Name: "measured", X: x, Y: []float64{0, 40, 300, math.NaN()}},
		{Name: "fewer", X: x, Y: []float64{5, 20, 90, 300}, Family: "measured", Dashed: true},
		{Name: "slope", X: x, Y: []float64{10, 80, 640, 5120}, Guide: true},
	}}
	histogram := Histogram{Low: 100, Width: 10, Before: []float64{.1, .4, .5}, After: []float64{.7, .2, .1}, Optimum: 104}
	for name, c := range map[string]struct {
		draw func(path string) error
		want []string
	}{
		"routes":       {func(path string) error { return Routes(path, in, routes) }, []string{"depot", "y (fitted)", "5"}},
		"lines":        {func(path string) error { return Lines(path, chart) }, []string{"growth", "n", "gates", "measured", "slope"}},
		"grid":         {func(path string) error { return Grid(path, 2, chart, chart, Chart{Title: "empty", Y: Axis{Log: true}}) }, []string{"growth", "empty"}},
		"distribution": {func(path string) error { return Distribution(path, "shift", histogram) }, []string{"shift", "penalised cost", "after"}},
	} {
		svg := drawn(t, name+".svg", c.draw)
		for _, want := range c.want {
			if !slices.Contains(svgText(t, svg), want) {
				t.Errorf("%s lacks the text %q", name, want)
			}
		}
		if !bytes.Equal(svg, drawn(t, name+".svg", c.draw)) {
			t.Errorf("%s differs between runs", name)
		}
		pdf := drawn(t, name+".pdf", c.draw)
		if !bytes.Contains(pdf, []byte("/FontFile2")) || !bytes.Equal(pdf, drawn(t, name+".pdf", c.draw)) {
			t.Errorf("%s.pdf embeds no font, or differs between runs", name)
		}
		if _, err := png.Decode(bytes.NewReader(drawn(t, name+".PNG", c.draw))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAnAxisHasOneStyleOfTick(t *testing.T) {
	for want, values := range map[string][]float64{
		"0 0.3 −1,500 100,000.5":  {0, 0.30000000000000004, -1500, 100000.5},
		"10^0 2×10^3 10^6":        {1, 2000, 1e6},
		"0 2.5×10^−4 −1×10^−2":    {0, 2.5e-4, -0.01},
		"1.234567×10^6 1.1×10^11": {1234567, 11e10},
	} {
		var marks plot.ConstantTicks
		for _, v := range values {
			marks = append(marks, plot.Tick{Value: v, Label: "major"})
		}
		var got []string
		for _, tick := range (oneStyle{marks}).Ticks(0, 1) {
			got = append(got, tick.Label)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOtherExtensionsAreRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "chart.eps")
	if err := Lines(path, Chart{}); err == nil || !strings.Contains(err.Error(), ".svg or .png") {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(path); err == nil {
		t.Error("a file was written")
	}
}

func TestEmbeddingRecoversAPlaneMap(t *testing.T) {
	distance := [][]float64{{0, 3, 4, 5}, {3, 0, 5, 4}, {4, 5, 0, 3}, {5, 4, 3, 0}} // a 3 by 4 rectangle
	nodes := make(plotter.XYs, 4)
	embed(nodes, distance)
	for u, a := range nodes {
		for v, b := range nodes {
			if got := math.Hypot(a.X-b.X, a.Y-b.Y); !(math.Abs(got-distance[u][v]) <= 1e-9) {
				t.Errorf("nodes %d and %d are %v apart, want %v", u, v, got, distance[u][v])
			}
		}
	}
}

func TestRoutesWithEveryNodeInOnePlace(t *testing.T) {
	in := fixture.Plain(1, 1, 1)
	in.Distance = [][]float64{{0, 0}, {0, 0}}
	svg := drawn(t, "point.svg", func(path string) error { return Routes(path, in, cvrp.Routes{{1}}) })
	if bytes.Contains(svg, []byte("NaN")) {
		t.Error("the picture has undefined coordinates")
	}
}
