package cvrp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"qwoac/cvrp"
)

func TestFurtherWeightTypes(t *testing.T) {
	for _, c := range []struct {
		kind, to        string
		want, unrounded float64
	}{
		{"MAN_2D", "1.3 -2.3", 4, 3.6},
		{"MAX_2D", "1.3 -2.5", 3, 2.5},
		{"FLOOR_2D", "2 2", 2, 2},
		{"EUC_3D", "1 1 1", 2, math.Sqrt(3)},
		{"MAN_3D", "1 -2 3.4", 6, 6.4},
		{"MAX_3D", "1 2 -3.4", 3, 3.4},
		{"CEIL_3D", "1 2 2.1", 4, 4},
		{"FLOOR_3D", "1 2 1.9", 2, 2},
		{"EXACT_3D", "1 1 1", math.Sqrt(3), math.Sqrt(3)},
		{"GEOM", "0 1", 111324, 111324}, // 6378388·π/180 is 111323.9, and 1 is added
	} {
		origin := strings.Repeat(" 0", len(strings.Fields(c.to)))
		text := fmt.Sprintf("TYPE : TSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : %s\nNODE_COORD_SECTION\n1%s\n2 %s\n", c.kind, origin, c.to)
		for round, want := range map[cvrp.Rounding]float64{"": c.want, cvrp.RoundNone: c.unrounded} {
			if got := read(t, text, cvrp.Options{Round: round}).Distance[1][0]; !(math.Abs(got-want) <= 1e-12) {
				t.Errorf("%s, %q: got %v, want %v", c.kind, round, got, want)
			}
		}
	}
	const solid = `{"version": 1, "metric": "EUC_3D", "capacity": 1, "depot": {"x": 0, "y": 0, "z": 0}, "customers": [{"x": 3, "y": 4, "z": 12, "demand": 1}]}`
	for metric, want := range map[string]float64{"": 13, "EUC_2D": 5, "MAN_3D": 19} {
		if got := read(t, solid, cvrp.Options{Metric: metric}).Distance[0][1]; got != want {
			t.Errorf("%q: got %v", metric, got)
		}
	}
	expectRefusal(t, box, cvrp.Options{Metric: "EUC_3D"}, "needs three coordinates")
	expectRefusal(t, box, cvrp.Options{Metric: "crow"}, "Options.Metric must be one of ATT")
}

func TestGreatCirclesAgreeWithTheHaversineFormula(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	places := [][2]float64{{90, 0}, {-90, 0}, {0, 179.9999}, {0, -179.9999}, {51.5, 359.9}, {51.50001, -0.1}}
	for range 50 {
		places = append(places, [2]float64{180*rng.Float64() - 90, 360*rng.Float64() - 180})
	}
	text := "lat,lon\n"
	for _, p := range places {
		text += fmt.Sprintf("%v,%v\n", p[0], p[1])
	}
	in := read(t, text, cvrp.Options{Capacity: 99, Demands: strings.Repeat("1 ", len(places)-1)})
	haversine := func(degrees float64) float64 { return math.Pow(math.Sin(degrees*math.Pi/360), 2) }
	for i, a := range places {
		for j, b := range places {
			h := haversine(a[0]-b[0]) + math.Cos(a[0]*math.Pi/180)*math.Cos(b[0]*math.Pi/180)*haversine(a[1]-b[1])
			if want := 2 * 6371 * math.Asin(math.Sqrt(h)); !(math.Abs(in.Distance[i][j]-want) <= 1e-9) {
				t.Errorf("%v to %v: got %v, want %v", a, b, in.Distance[i][j], want)
			}
		}
	}
}

const oslo = "Name,Latitude,Longitude,Demand\ndepot,59.91,10.75,0\na,60.02,10.8,4\nb,59.95,11.05,3\nc,59.83,10.44,5\n"

var globes = map[string]string{
	"lat, lng":        edit(oslo, "Latitude,Longitude", "lat,lng"),
	"lat, long":       edit(oslo, "Latitude,Longitude", "LAT,Long."),
	"in other words":  edit(oslo, "Latitude,Longitude", "gpsLat (°N),customer_lon"),
	"longitude first": "lon,lat,demand\n10.75,59.91,0\n10.8,60.02,4\n11.05,59.95,3\n10.44,59.83,5\n",
	"decimal commas":  edit(oslo, ",", ";", ".", ","),
	"three places":    "lat;lon;demand\n59.910;10.750;0\n60.020;10.800;4\n59.950;11.050;3\n59.830;10.440;5\n",
	"JSON": `{"version": 1, "depot": {"lat": 59.91, "lon": 10.75}, "customers": [{"lat": 60.02, "lng": 10.8, "demand": 4},
		{"latitude": 59.95, "longitude": 11.05, "demand": 3}, {"lon": 10.44, "lat": 59.83, "demand": 5}]}`,
}

func TestLatitudesAndLongitudes(t *testing.T) {
	options := cvrp.Options{Capacity: 8}
	want := read(t, oslo, options)
	if want.ID(1) != "a" || want.Points[1] != (cvrp.Point{X: 10.8, Y: 60.02}) {
		t.Errorf("customer 1 is %s at %v", want.ID(1), want.Points[1])
	}
	for name, text := range globes {
		t.Run(name, func(t *testing.T) {
			in := read(t, text, options)
			expectProblem(t, in, want)
			expectWarning(t, in, "")
		})
	}
	asPlane := edit(oslo, "Latitude,Longitude", "x,y")
	expectWarning(t, read(t, asPlane, options), "Options.Metric GREAT_CIRCLE reads x and y as latitude and longitude")
	expectWarning(t, read(t, asPlane, cvrp.Options{Capacity: 8, Metric: "GREAT_CIRCLE"}), "x is taken as the latitude")
	expectWarning(t, read(t, edit(oslo, "59.95,11.05", "0,0"), options), "node b lies at latitude 0 and longitude 0")
}

func TestGEODoubtsOnlyWhatCannotBeMinutes(t *testing.T) {
	for place, want := range map[string]string{"38.59 -20.05": "", "38.24 20.6": "20° 60′", "38.2412 20.42": "38° 24.12′", "120.1 20.42": "the latitude first"} {
		text := "TYPE : TSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : GEO\nNODE_COORD_SECTION\n1 38 21\n2 " + place
		expectWarning(t, read(t, text, cvrp.Options{}), want)
	}
}
