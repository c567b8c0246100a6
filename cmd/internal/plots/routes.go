package plots

import (
	"fmt"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/mds"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"qwoac/cmd/internal/picture"
	"qwoac/cvrp"
)

const (
	maxNumbered  = 50 // customers; beyond it numbers and arrows would hide the routes
	maxListed    = 20 // routes in the legend
	maxEmbedding = 2000
)

// Routes draws routes on the instance's map. An instance without coordinates is laid out so that
// distances on the page come close to its own (classical multidimensional scaling).
func Routes(path string, in *cvrp.Instance, routes cvrp.Routes) error {
	verdict := in.Assess(&cvrp.Solution{Routes: routes})
	title := fmt.Sprintf("%s: cost %.8g", in.Name, verdict.Cost)
	if len(verdict.Faults) > 0 {
		title += ", not feasible"
	}
	p := newPlot(title, "x", "y")
	nodes := make(plotter.XYs, in.Customers()+1)
	for u, point := range in.Points {
		nodes[u] = plotter.XY(point)
	}
	if in.Points == nil {
		if in.Customers() > maxEmbedding {
			return fmt.Errorf("cannot draw %s: the instance has no coordinates, and more than %d customers to place", path, maxEmbedding)
		}
		embed(nodes, in.Distance)
		p.X.Label.Text, p.Y.Label.Text = "x (no coordinates given: fitted to the distances)", "y (fitted)"
	}

	f := newFigure(440, 440)
	f.rows = [][]*plot.Plot{{p}}
	numbered := in.Customers() <= maxNumbered
	for i, route := range verdict.Routes {
		stops := plotter.XYs{nodes[cvrp.Depot]}
		for _, u := range route.Customers {
			stops = append(stops, nodes[u])
		}
		line := &plotter.Line{XYs: append(stops, stops[0]), LineStyle: draw.LineStyle{Color: palette[i%len(palette)], Width: 1.2}}
		line.Dashes = [][]vg.Length{nil, dashes, {1.5, 2}}[i/len(palette)%3]
		p.Add(line)
		if numbered {
			p.Add(arrows{line})
		}
		if i < maxListed {
			f.addKey(routeLabel(route), line)
		}
	}
	if unlisted := len(verdict.Routes) - maxListed; unlisted > 0 {
		f.addKey(fmt.Sprintf("and %d more routes", unlisted))
	}

	customers := &plotter.Scatter{XYs: nodes[1:], GlyphStyle: draw.GlyphStyle{Color: color.Gray{0x40}, Radius: 1.8, Shape: draw.CircleGlyph{}}}
	depot := &plotter.Scatter{XYs: nodes[:1], GlyphStyle: draw.GlyphStyle{Color: color.Black, Radius: 5, Shape: draw.BoxGlyph{}}}
	p.Add(customers, depot)
	f.addKey("depot", depot)
	f.addKey("customer", customers)
	if numbered {
		customers.Radius = 2.6
		numbers := &plotter.Labels{XYs: nodes[1:], Offset: vg.Point{X: 4, Y: 4}}
		for u := range nodes[1:] {
			numbers.Labels = append(numbers.Labels, strconv.Itoa(u+1))
			numbers.TextStyle = append(numbers.TextStyle, picture.Sans(9))
		}
		p.Add(numbers)
	}

	// One scale for both axes, so that lengths can be compared by eye.
	half := 0.53 * max(p.X.Max-p.X.Min, p.Y.Max-p.Y.Min)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		middle := (axis.Min + axis.Max) / 2
		axis.Min, axis.Max = middle-half, middle+half
	}
	return f.save(path)
}

func routeLabel(route cvrp.RouteSummary) string {
	label := fmt.Sprintf("route %d, load %.8g", route.Number, route.Load)
	if route.Capacity > 0 {
		label += fmt.Sprintf(" of %.8g", route.Capacity)
	}
	if trips := len(cvrp.Trips(route.Customers)); trips > 1 {
		label += fmt.Sprintf(", in %d trips", trips)
	}
	return label
}

// embed places the nodes in the plane that best keeps their distances, averaged over both directions.
func embed(nodes plotter.XYs, distance [][]float64) {
	apart := mat.NewSymDense(len(nodes), nil)
	for u := range nodes {
		for v := range u {
			apart.SetSym(u, v, (distance[u][v]+distance[v][u])/2)
		}
	}
	var places mat.Dense
	dimensions, _ := mds.TorgersonScaling(&places, nil, apart)
	for u := range nodes {
		if dimensions > 0 {
			nodes[u].X = places.At(u, 0)
		}
		if dimensions > 1 {
			nodes[u].Y = places.At(u, 1)
		}
	}
}

// arrows marks the direction of travel on each leg of a line that is long enough.
type arrows struct{ line *plotter.Line }

func (a arrows) Plot(c draw.Canvas, p *plot.Plot) {
	const size = 3
	x, y := p.Transforms(&c)
	at := func(i int) vg.Point { return vg.Point{X: x(a.line.XYs[i].X), Y: y(a.line.XYs[i].Y)} }
	for i := 1; i < len(a.line.XYs); i++ {
		leg := at(i).Sub(at(i - 1))
		length := vg.Length(math.Hypot(float64(leg.X), float64(leg.Y)))
		if length < 8*size {
			continue
		}
		along := leg.Scale(size / length)
		across := vg.Point{X: -along.Y, Y: along.X}
		base := at(i - 1).Add(leg.Scale(0.55))
		c.FillPolygon(a.line.Color, []vg.Point{base.Add(along.Scale(2.5)), base.Add(across), base.Sub(across)})
	}
}
