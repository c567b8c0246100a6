package cvrp_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"qwoac/cvrp"
)

const (
	oneWay   = "0,11,23,35\n41,0,17,29\n13,37,0,19\n31,43,47,0\n"
	labelled = ",depot,a,b,c\ndepot,0,11,23,35\na,41,0,17,29\nb,13,37,0,19\nc,31,43,47,0\n"
	indexed  = "0,0,11,23,35\n1,41,0,17,29\n2,13,37,0,19\n3,31,43,47,0\n"
)

var oneWayMatrices = map[string]string{
	"bare":                   oneWay,
	"spaces":                 edit(oneWay, ",", "   "),
	"tabs":                   edit(oneWay, ",", "\t"),
	"numpy.savetxt":          "# km\n" + edit(oneWay, ",", ".0e+00 "),
	"blank diagonal":         edit(oneWay, "0", ""),
	"blank diagonal, tabs":   edit(oneWay, "0", "", ",", "\t"),
	"dashes":                 edit(oneWay, "0", "-"),
	"nines":                  edit(oneWay, "0", "9999"),
	"infinity":               edit(oneWay, "0", "inf"),
	"labelled":               labelled,
	"labelled, tabs":         edit(labelled, ",", "\t"),
	"labelled, spaces":       edit(labelled, ",", " "),
	"a margin":               ",,Distances\n,," + edit(labelled, "\n", "\n,,"),
	"title and corner":       "Distances (km),,,,\n,,,,\nfrom/to" + labelled,
	"no corner, as R writes": labelled[1:],
	"German":                 "sep=;\n" + edit(labelled, ",", ";", "11", "11,0", ";0", ";0,0"),
	"places called X and Y":  edit(labelled, "a", "X", "b", "Y", "c", "Z"),
	"labels above only":      "depot,X,Y,Z\n" + oneWay,
	"labels beside only":     edit(labelled, ",depot,a,b,c\n", ""),
	"columns reordered":      ",c,b,a,depot\ndepot,35,23,11,0\na,29,17,0,41\nb,19,0,37,13\nc,0,47,43,31\n",
	"depot last":             ",a,b,c,Depot\na,0,17,29,41\nb,37,0,19,13\nc,43,47,0,31\nDepot,11,23,35,0\n",
	"times within a place":   edit(labelled, ",0", ",2"),
	"pandas":                 ",0,1,2,3\n" + indexed,
	"pandas, blank diagonal": ",0,1,2,3\n0,,11,23,35\n1,41,,17,29\n2,13,37,,19\n3,31,43,47,\n",
	"pandas, no index":       "0,1,2,3\n" + oneWay,
	"pandas, no header":      indexed,
	"postcodes":              edit(labelled, "depot", "8001", "a", "3011", "b", "4051", "c", "1201"),
	"JSON":                   "[\n[0,11,23,35],[41,0,17,29],[13,37,0,19],[31,43,47,0]]",
}

var twoWayMatrices = map[string]string{
	"full":                   "0,12,23,15\n12,0,17,29\n23,17,0,19\n15,29,19,0\n",
	"blank diagonal":         ",12,23,15\n12,,17,29\n23,17,,19\n15,29,19,\n",
	"lower":                  "0\n12,0\n23,17,0\n15,29,19,0\n",
	"lower, padded":          "0,,,\n12,0,,\n23,17,0,\n15,29,19,0\n",
	"upper":                  "0,12,23,15\n,0,17,29\n,,0,19\n,,,0\n",
	"upper, spaces":          "0 12 23 15\n   0 17 29\n      0 19\n         0\n",
	"lower, labelled":        ",depot,a,b,c\ndepot,,,,\na,12,,,\nb,23,17,,\nc,15,29,19,\n",
	"upper, labelled":        ",depot,a,b,c\ndepot,,12,23,15\na,,,17,29\nb,,,,19\nc,,,,\n",
	"strictly lower":         "12\n23,17\n15,29,19\n",
	"strictly upper":         ",12,23,15\n,,17,29\n,,,19\n,,,\n",
	"strictly upper, spaces": "12 23 15\n17 29\n19\n",
	"JSON, nulls":            "[[0,12,23,15],[null,0,17,29],[null,null,0,19],[null,null,null,0]]",
	"JSON, lower":            "[[0],[12,0],[23,17,0],[15,29,19,0]]",
	"JSON, strictly lower":   "[[],[12],[23,17],[15,29,19]]",
	"JSON, strictly upper":   "[[12,23,15],[17,29],[19],[]]",
}

var matricesWithDemands = map[string]string{
	"last column":   ",depot,a,b,c,Demand (kg)\ndepot,0,11,23,35,\na,41,0,17,29,4\nb,13,37,0,19,3\nc,31,43,47,0,5\n",
	"second column": "name,demand,a,b,c,yard\na,4,0,17,29,41\nb,3,37,0,19,13\nc,5,43,47,0,31\nyard,0,11,23,35,0\n",
	"last row":      labelled + "demand,0,4,3,5\n",
	"OR-Tools":      `{"distance_matrix": [[0,17,29,41],[37,0,19,13],[43,47,0,31],[11,23,35,0]], "demands": [4,3,5,0], "vehicle_capacity": 8, "num_vehicles": 2, "starts": [3,3], "ends": [3,3]}`,
}

func withDistances(distances [][]float64) *cvrp.Instance {
	van := cvrp.Vehicle{Capacity: 8, UnitCost: 1}
	return &cvrp.Instance{Distance: distances, Demand: []cvrp.Load{0, 4, 3, 5}, LoadUnit: 1, Fleet: []cvrp.Vehicle{van, van}}
}

var oneWayInstance = withDistances([][]float64{{0, 11, 23, 35}, {41, 0, 17, 29}, {13, 37, 0, 19}, {31, 43, 47, 0}})

func TestMatricesAsSpreadsheetsSaveThem(t *testing.T) {
	expect := func(files map[string]string, demands string, want *cvrp.Instance) {
		for name, text := range files {
			t.Run(name, func(t *testing.T) {
				in := read(t, text, cvrp.Options{Capacity: 8, Demands: demands})
				expectProblem(t, in, want)
				expectWarning(t, in, "")
				if demands != "" {
					expectRefusal(t, text, cvrp.Options{Capacity: 8}, "is a distance matrix of 4 places")
				}
			})
		}
	}
	expect(oneWayMatrices, "4,3,5", oneWayInstance)
	expect(matricesWithDemands, "", oneWayInstance)
	expect(twoWayMatrices, "4,3,5", withDistances([][]float64{{0, 12, 23, 15}, {12, 0, 17, 29}, {23, 17, 0, 19}, {15, 29, 19, 0}}))
}

func TestFourRowsOfFourNumbers(t *testing.T) {
	const either = "0,5,9,0\n1,0,40,4\n2,30,0,3\n3,30,40,0\n"
	nodes := read(t, either, cvrp.Options{Capacity: 8})
	expectWarning(t, nodes, "could be a distance matrix")
	if matrix := read(t, either, cvrp.Options{Capacity: 8, Demands: "1,1,1"}); nodes.Points[1] != (cvrp.Point{X: 0, Y: 40}) || matrix.Distance[1][2] != 40 {
		t.Errorf("got %v and %v", nodes.Points, matrix.Distance)
	}
	expectRefusal(t, "0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n", cvrp.Options{Capacity: 8}, "is a distance matrix of 4 places")
	expectRefusal(t, edit(oneWay, "41,0", "41,1"), cvrp.Options{Capacity: 8, Demands: "4,3,5"}, "a square matrix with an empty diagonal")
	expectWarning(t, read(t, "20,10,0,0\n5,30,4,1\n28,42,3,1\n", cvrp.Options{Capacity: 8}), "does not look like ids")
}

var demandLists = []string{
	"4,3,5", "0,4,3,5", "Demands for Monday\n\nname,,demand\na,,4\nb,,3\nc,,5\n", "[0, 4, 3, 5]\n", "4 3 5.0", "4\n3\n5\n", "demand\n0\n4,0\n3\n5\n", "c,5\na,4\nb,3\n",
	"Name;Demand\nb;3,0\ndepot;\nc;5\na;4\n", ",id,demand\n0,a,4\n1,b,3\n2,c,5\n", "no,name,qty,note\n1,c,5\n2,b,3\n3,a,4,big\n",
}

func TestDemandsBesideAMatrix(t *testing.T) {
	for _, list := range demandLists {
		in := read(t, labelled, cvrp.Options{Capacity: 8, Demands: list})
		if expectProblem(t, in, oneWayInstance); in.Options.Demands != "0,4,3,5" {
			t.Errorf("%q is recorded as %q", list, in.Options.Demands)
		}
	}
	expectProblem(t, read(t, "0,17,29,41\n37,0,19,13\n43,47,0,31\n11,23,35,0\n", cvrp.Options{Capacity: 8, Demands: "4,3,5,0"}), oneWayInstance)
	for list, want := range map[string]string{
		"4,3":              "Options.Demands: there are 2 numbers, but the file needs 3",
		"4,-3,5":           "demand -3 is negative",
		"1,4,3,5":          "the depot, node depot, has demand 1",
		"a,4\nb,3\n":       `there is no row for node "c"`,
		"a,4\nb,3\nd,5\n":  `Options.Demands:3: the instance has no node "d"`,
		"a,4\nb,3\na,5\n":  `node "a" is given twice`,
		"1.200\n900\n80\n": "can be read two ways",
	} {
		expectRefusal(t, labelled, cvrp.Options{Capacity: 2000, Demands: list}, want)
	}
	expectWarning(t, read(t, labelled, cvrp.Options{Capacity: 8, Demands: "0,4,3"}), "the list is one short")
	expectWarning(t, read(t, box, cvrp.Options{Demands: "1,2,3"}), "replaces the file's demands")
	expectWarning(t, read(t, box, cvrp.Options{Demands: "3,4,5"}), "")
}

func TestAnEmptyTriangleIsNamedInEveryFormat(t *testing.T) {
	lower := withMatrix("FULL_MATRIX", "0 0 0 0  30 0 0 0  50 40 0 0  40 50 30 0")
	expectWarning(t, read(t, lower, cvrp.Options{}), "the upper triangle of the matrix is empty")
	expectProblem(t, read(t, lower, cvrp.Options{Mirror: true}), boxInstance())
	expectWarning(t, read(t, "0,1,2\n0,0,3\n0,0,0\n", cvrp.Options{Capacity: 1, Demands: "1,1,0"}), "the lower triangle")
	// Free returns to the depot are the usual way to ask for open routes.
	expectWarning(t, read(t, withMatrix("FULL_MATRIX", "0 30 50 40  0 0 40 50  0 40 0 30  0 50 30 0"), cvrp.Options{}), "")
	in := read(t, labelled, cvrp.Options{Capacity: 8, Demands: "4,3,5", Mirror: true})
	expectProblem(t, in, oneWayInstance)
	expectWarning(t, in, "Options.Mirror has no effect")
}

// Whichever arc is closed, the value that the warning suggests must leave the optimum where it is.
func TestTheValueSuggestedForAClosedRoadWouldDo(t *testing.T) {
	options := cvrp.Options{Capacity: 8, Demands: "4,3,5"}
	for _, arc := range []string{"11", "23", "41", "17", "29", "13", "37", "19", "43", "47"} {
		closed := read(t, edit(labelled, arc, "1e9"), options)
		expectWarning(t, closed, " is 1000000000, and no ordinary one is over 4")
		var value float64
		if _, err := fmt.Sscan(closed.Warnings[0][strings.LastIndex(closed.Warnings[0], ":")+1:], &value); err != nil {
			t.Fatal(err)
		}
		mended := read(t, edit(labelled, arc, fmt.Sprint(value)), options)
		if expectWarning(t, mended, ""); optimum(mended) != optimum(closed) {
			t.Errorf("with %v for %s the optimum is %v, not %v", value, arc, optimum(mended), optimum(closed))
		}
	}
	expectWarning(t, read(t, edit(labelled, "17", "9999", "37", "9999"), options), "from a to b is 9999 (with 1 other like it)")
	farDepot := "0,900,910,920\n900,0,17,29\n910,17,0,19\n920,29,19,0\n"
	expectWarning(t, read(t, farDepot, options), "")
}

func TestThousandsAndDecimals(t *testing.T) {
	const refused = "ambiguous"
	for _, c := range []struct {
		x, demands string
		capacity   float64
		want       []float64
		message    string
	}{
		{"5", "1.200|900|1.500", 2400, nil, refused},
		{"5", "1,200|900|1,500", 2400, nil, refused},
		{"5", "1.200|1.100|1.500", 2400, nil, refused},
		{"5", "1 200|900|1\u202f500", 2400, []float64{1200, 900, 1500}, ""},
		{"5", "1'200|900|1\u00a0500,5", 2400, []float64{1200, 900, 1500.5}, ""},
		{"5", "1.200|900|1.500,5", 2400, []float64{1200, 900, 1500.5}, ""},
		{"5", "1,200|900|1,500.5", 2400, []float64{1200, 900, 1500.5}, ""},
		{"5", "1.200|900|1.500.000", 2e6, []float64{1200, 900, 1.5e6}, ""},
		{"5", "1.200|0.900|1.500", 2400, []float64{1.2, 0.9, 1.5}, ""},
		{"5", "1.200|2|1.500", 3, []float64{1.2, 2, 1.5}, ""},
		{"5", "1,200|2|1,500", 3, []float64{1.2, 2, 1.5}, ""},
		{"5,5", "1.200|900|1.500", 2400, []float64{1200, 900, 1500}, "is taken as 1200"},
		{"5.5", "1,200|900|1,500", 2400, []float64{1200, 900, 1500}, "is taken as 1200"},
		{"5.5", "1.200|900|1.500", 2400, []float64{1.2, 900, 1.5}, "is taken as 1.2;"},
		{"5.5", "1,5|2|3", 2400, nil, "use one mark throughout"},
		{"1.200", "1|2|3", 9, nil, refused},
	} {
		for _, separator := range []string{",", ";", "\t"} {
			d := strings.Split(c.demands, "|")
			text := edit(fmt.Sprintf("x|y|demand\n200|10|0\n%q|30|\"%s\"\n28|42|\"%s\"\n50|18|\"%s\"\n", c.x, d[0], d[1], d[2]), "|", separator)
			options := cvrp.Options{Capacity: c.capacity}
			if c.want == nil {
				expectRefusal(t, text, options, c.message)
				continue
			}
			in := read(t, text, options)
			if got := []float64{in.Amount(in.Demand[1]), in.Amount(in.Demand[2]), in.Amount(in.Demand[3])}; !slices.Equal(got, c.want) {
				t.Errorf("%q: got %v", text, got)
			}
			expectWarning(t, in, c.message)
		}
	}
	expectWarning(t, read(t, "x,y,demand\n10.125,20.250,0\n52.375,61.000,1\n", cvrp.Options{Capacity: 1}), "")

	expectWarning(t, read(t, edit(box, "2 3\n", "2 1.200\n", ": 7", ": 2400"), cvrp.Options{}), "if it means 1200")
	expectWarning(t, read(t, edit(box, "2 3\n", "2 1.200\n"), cvrp.Options{}), "")

	const metres = "0;1.200;900\n1.200;0;1.500\n900;1.500;0\n"
	expectRefusal(t, metres, cvrp.Options{Capacity: 1, Demands: "1,1"}, refused)
	in := read(t, metres, cvrp.Options{Capacity: 1, Demands: "1,1", Decimal: cvrp.DecimalComma})
	if want := [][]float64{{0, 1200, 900}, {1200, 0, 1500}, {900, 1500, 0}}; !reflect.DeepEqual(in.Distance, want) {
		t.Errorf("got %v", in.Distance)
	}
}

func TestACutThatRemovesTheCapacityIsNamed(t *testing.T) {
	expectWarning(t, read(t, box, cvrp.Options{Customers: 2}), "a demand of 7, which is within the capacity of one vehicle, so this is a one-vehicle tour with no penalty")
	expectWarning(t, read(t, box, cvrp.Options{Customers: 2, Vehicles: 2}), "no vehicle can be overloaded")
	expectWarning(t, read(t, edit(box, ": 7", ": 6"), cvrp.Options{Customers: 2}), "")
	expectWarning(t, read(t, edit(box, demands, "", "CVRP", "TSP", "CAPACITY : 7\n", ""), cvrp.Options{Customers: 2}), "")
}
