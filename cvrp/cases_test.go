package cvrp_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

// cases returns, by name, the examples and some files as users brought them.
func cases(t testing.TB) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, pattern := range []string{"testdata/cases/*", fixture.Path("examples/*.vrp")} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			files[filepath.Base(path)] = string(text)
		}
	}
	return files
}

// expectWarning holds that the warnings mention a phrase, or that there are none if it is empty.
func expectWarning(t *testing.T, in *cvrp.Instance, want string) {
	t.Helper()
	if got := strings.Join(in.Warnings, "\n"); !strings.Contains(got, want) || (got == "") != (want == "") {
		t.Errorf("want the warning %q, got %q", want, got)
	}
}

func expectRefusal(t *testing.T, text string, options cvrp.Options, want string) {
	t.Helper()
	_, err := cvrp.Read(strings.NewReader(text), "sample", options)
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), " --") {
		t.Errorf("%.60q:\nwant %s\ngot  %v", text, want, err)
	}
}

func TestUsersFilesGiveTheirOptima(t *testing.T) {
	files := cases(t)
	for _, c := range []struct {
		file    string
		options cvrp.Options
		optimum float64
		warning string
	}{
		{"thousands.csv", cvrp.Options{Capacity: 2400, Decimal: cvrp.DecimalComma}, 146, ""},
		{"thousands.csv", cvrp.Options{Capacity: 2400, Decimal: cvrp.DecimalPoint}, 115, ""},
		{"bare-matrix.csv", cvrp.Options{Capacity: 8, Demands: "4,3,5"}, 81, ""},
		{"upper-triangle.json", cvrp.Options{}, 27, "the lower triangle of the matrix is empty"},
		{"upper-triangle.json", cvrp.Options{Mirror: true}, 81, ""},
		{"geo-decimal.json", cvrp.Options{}, 185, "GEO means degrees and minutes, so 59.91 is read as 59° 91′"},
		{"geo-decimal.json", cvrp.Options{Metric: "great_circle"}, 84.7, ""},
		{"forbidden-arc.json", cvrp.Options{}, 107, "the distance from 3 to 1 is 999999"},
		{"latlon.csv", cvrp.Options{Capacity: 8}, 84.7, ""},
		{"ortools.json", cvrp.Options{}, 107, ""},
		{"matrix-labelled.csv", cvrp.Options{Capacity: 8, Demands: "4,3,5"}, 107, ""},
		{"named-nodes.vrp", cvrp.Options{}, 107, ""},
		{"already-paid.csv", cvrp.Options{Capacity: 8}, 146, `ignored: "already_paid"`},
		{"float-noise.csv", cvrp.Options{Capacity: 8}, 146, ""},
		{"depot-coordinates.vrp", cvrp.Options{}, 146, ""},
	} {
		t.Run(c.file, func(t *testing.T) {
			in := read(t, files[c.file], c.options)
			if got := optimum(in); !(math.Abs(got-c.optimum) <= 0.05) {
				t.Errorf("the optimum is %v, want %v", got, c.optimum)
			}
			expectWarning(t, in, c.warning)
			expectProblem(t, read(t, files[c.file], in.Options), in)
			expectProblem(t, rewrite(t, in), in)
		})
	}
	expectRefusal(t, files["thousands.csv"], cvrp.Options{Capacity: 2400}, `:3: "1.200" is ambiguous: it can be read two ways, as 1.2 or as 1200`)
	expectRefusal(t, files["bare-matrix.csv"], cvrp.Options{Capacity: 40}, "a distance matrix of 4 places, with no demands: give them with Options.Demands")
	expectRefusal(t, files["vroom.json"], cvrp.Options{}, `this is VROOM's input, which is not read: write JSON with "distance_matrix"`)
}

const (
	tinyHead  = "TYPE : CVRP\nCAPACITY : 8\nEDGE_WEIGHT_TYPE : EUC_2D\n"
	tinyNodes = "DIMENSION : 4\nNODE_COORD_SECTION\n1 20 10\n2 5 30\n3 28 42\n4 50 18\nDEMAND_SECTION\n1 0\n2 4\n3 3\n4 5\n"
	tinyShops = "NODE_COORD_SECTION\n1 5 30\n2 28 42\n3 50 18\nDEMAND_SECTION\n1 4\n2 3\n3 5\n"
	tinyCSV   = "id,x,y,demand\ndepot,20,10,0\na,5,30,4\nb,28,42,3\nc,50,18,5\n"
)

// tinyFiles all hold examples/tiny.vrp, given a capacity of 8.
var tinyFiles = map[string]string{
	"depot's point, not counted":  tinyHead + "DIMENSION : 3\n" + tinyShops + "DEPOT_SECTION\n20 10\n-1\n",
	"depot's point, and listed":   tinyHead + tinyNodes + "DEPOT_SECTION\n20.0 10.0\n",
	"depot's point, ids from 2":   tinyHead + edit(tinyNodes, "1 20 10\n", "", "1 0\n", "") + "DEPOT_SECTION\n20 10\n-1\n",
	"id and -1 on a line":         tinyHead + tinyNodes + "DEPOT_SECTION\n1 -1\n",
	"names after the numbers":     tinyHead + edit(tinyNodes, "5 30", "5 30 New Town 2", "2 4\n", "2 4 \"New Town\"\n"),
	"words around the headings":   edit(tinyCSV, "id,x,y,demand", "Stop,pos_x,posY,Order quantity [kg]"),
	"signs inside other words":    edit(tinyCSV, "demand", "demand,overdue,late_status,network,residue"),
	"weight beside the demand":    edit(tinyCSV, "demand", "demand,weight"),
	"degrees beside x and y":      edit(tinyCSV, "demand", "demand,lat,lon"),
	"title that names the axes":   "Shops with x, y, demand\n" + tinyCSV,
	"spaces between cells":        "Monday\n" + edit(tinyCSV, ",", "  "),
	"names that repeat":           edit(tinyCSV, "id,", "name,", "\nb,", "\na,"),
	"a dash for the depot's load": edit(tinyCSV, "10,0", "10,-"),
	"noise of a sum":              edit(tinyCSV, "30,4", "30,3.9999999999999996", "42,3", "42,3.0000000000000004"),
}

func TestOtherWaysToWriteTiny(t *testing.T) {
	want := read(t, cases(t)["tiny.vrp"], cvrp.Options{})
	for name, text := range tinyFiles {
		t.Run(name, func(t *testing.T) { expectProblem(t, read(t, text, cvrp.Options{Capacity: 8}), want) })
	}
	for _, text := range []string{"x,y\n20,10\n5,30\n28,42\n50,18\n", edit(tinyHead, "CVRP", "TSP") + edit(tinyNodes, "DEMAND_SECTION\n1 0\n2 4\n3 3\n4 5\n", "")} {
		expectProblem(t, read(t, text, cvrp.Options{Capacity: 8, Demands: "4 3 5"}), want)
	}
}

func TestNoiseIsTakenOffLoads(t *testing.T) {
	for _, noisy := range []string{"3.3000000000000003", "3.299999952316284", "3.2999999999999972"} {
		in := read(t, edit(tinyCSV, "30,4", "30,"+noisy), cvrp.Options{Capacity: 6.300000000000001})
		if in.Demand[1] != 33 || in.LoadUnit != 0.1 || in.Fleet[0].Capacity != 63 {
			t.Errorf("%s: got %v in units of %v for %v", noisy, in.Demand, in.LoadUnit, in.Fleet)
		}
	}
	if in := read(t, edit(tinyCSV, "30,4", "30,3.300000001"), cvrp.Options{Capacity: 8}); in.Demand[1] != 3300000001 {
		t.Errorf("a ninth place was lost: %v", in.Demand)
	}
}

var namedRefusals = [][2]string{
	{`{"type": "FeatureCollection", "features": []}`, "this is GeoJSON"},
	{`{"code": "Ok", "distances": [[0]], "sources": [], "destinations": []}`, "a table from OSRM"},
	{`[{"x": 1, "y": 2, "demand": 3}]`, "a JSON list of records is not read: save the places as CSV"},
	{`{'distance_matrix': [[0]]}`, ":1: this is Python, not JSON"},
	{"<?xml version=\"1.0\"?>\n<instance>\n", ":2: this is VRP-REP's XML"},
	{"<!DOCTYPE html>\n", "this is a web page"},
	{"PROBLEM_FILE = a.vrp\nRUNS = 1\n", "a parameter file of LKH"},
	{"from,to,km\na,b,3\n", "this is a list of arcs, which is not read: pivot it"},
	{"2 4 50 4\n0 80\n", "Cordeau's layout"},
	{"\xd0\xcf\x11\xe0\xa1\xb1", "an Excel 97 workbook"},
	{edit(tinyCSV, "demand", "demand,readyTime"), `time windows (column "readyTime")`},
	{edit(tinyCSV, "demand", "demand,DUEDATE"), "time windows"},
	{edit(tinyCSV, "demand", "demand,TWStart"), "time windows"},
	{edit(tinyCSV, "demand", "demand,tw1"), "time windows"},
	{edit(tinyCSV, "demand", "demand,Pick-up qty"), "pickups"},
	{edit(tinyCSV, "demand", "demand_kg,demand_m3"), `columns "demand_kg" and "demand_m3" mean the same`},
	{"x,y\n0,0\n3,4\n", `add a column "demand", or give them with Options.Demands`},
	{"lat,lon,demand\n139.7,35.7,0\n139.8,35.6,1\n", ":2: node 1 has latitude 139.7 and longitude 35.7, which is not on the globe: are they swapped"},
	{tinyHead + tinyNodes + "DEPOT_SECTION\n1 2\n-1\n", "several depots"},
	{tinyHead + tinyNodes + "DEPOT_SECTION\n7 8\n-1\n", "DEPOT_SECTION holds the point 7, 8"},
	{edit(box, "CVRP", "CVRPTW"), "time windows (TYPE CVRPTW)"},
	{edit(box, "EUC_2D", "EUC_3D"), "expected node, x, y, z"},
	{",a,b,c\na,0,1,2\nb,1,0,3\n", "of 3 rows and 4 columns, a square matrix"},
	{",a,b,c\na,0,1,2\nb,1,0,\nc,2,3,0\n", ":3: from b to c, the distance is missing; a road that must not be used needs a distance too"},
	{",a,b,c\na,0,1,2\nb,1,0,inf\nc,2,3,0\n", "a road that must not be used"},
	{",a,b,a\na,0,1,2\nb,1,0,3\na,2,3,0\n", `the id "a" is used twice`},
	{`{"distance_matrix": [[0, 1], [1, 0]], "time_windows": [[0, 5], [1, 2]]}`, `time windows (OR-Tools' key "time_windows")`},
	{`{"distance_matrix": [[0, 1], [1, 0]], "pickups_deliveries": []}`, "pickups"},
	{`{"distance_matrix": [[0, 1], [1, 0]], "starts": [0, 1], "ends": [0, 0]}`, "several depots"},
	{`{"distance_matrix": [[0, 1], [1, 0]], "demands": [1]}`, `"demands" has 1 numbers, but there are 2 places`},
	{`{"distance_matrix": [[0, 1], [1, 0]], "demands": [0, 1], "vehicle_capacities": [5], "num_vehicles": 2}`, `"num_vehicles" is 2`},
	{`{"distance_matrix": [[0, 1], [1, 0]], "vehicle_capacities": [5]}`, `"demands" is missing`},
	{`{"matrix": [[0, 1], [1, 0]]}`, `or OR-Tools' "distance_matrix"`},
	{labelled + "Total,85,91,87,83\n", "of 6 rows and 5 columns"},
	{"lat,lon,demand\n59°54′,10.75,0\n", `latitude "59°54′" is not a number`},
	{`{"locations": [[0, 1], [1, 0]], "demands": [0, 1]}`, "choose with Options.Metric"},
}

func TestKnownFormatsAndConstraintsAreRefusedByName(t *testing.T) {
	for _, c := range namedRefusals {
		expectRefusal(t, c[0], cvrp.Options{Capacity: 8}, c[1])
	}
}

func TestTheLimitOnNodesHoldsInEveryFormat(t *testing.T) {
	for _, file := range []func(customers int) string{
		func(n int) string { return "x,y,demand\n0,0,0\n" + strings.Repeat("3,4,1\n", n) },
		func(n int) string {
			const customer = `{"x": 3, "y": 4, "demand": 1}`
			return `{"version": 1, "depot": {"x": 0, "y": 0}, "customers": [` + strings.Repeat(customer+",", n-1) + customer + "]}"
		},
	} {
		options := cvrp.Options{Capacity: 2, Customers: 5}
		if in := read(t, file(99_999), options); in.Customers() != 5 {
			t.Errorf("got %d customers", in.Customers())
		}
		expectRefusal(t, file(100_000), options, "the file lists more than 100000 nodes")
	}
}
