package cvrp_test

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"qwoac/cvrp"
)

// The nodes are the corners of a 30 × 40 rectangle, so the distances are 30, 40 and 50.
const (
	header      = "NAME : box\nTYPE : CVRP\nDIMENSION : 4\nCAPACITY : 7\n"
	coordinates = "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30 0\n3 30 40\n4 0 40\n"
	demands     = "DEMAND_SECTION\n1 0\n2 3\n3 4\n4 5\n"
	depot       = "DEPOT_SECTION\n1\n-1\nEOF\n"
	box         = header + coordinates + demands + depot

	boxCSV  = "id,x,y,demand\n1,0,0,0\n2,30,0,3\n3,30,40,4\n4,0,40,5\n"
	boxJSON = `{"version": 1, "capacity": 7, "depot": {"x": 0, "y": 0},
"customers": [{"x": 30, "y": 0, "demand": 3}, {"x": 30, "y": 40, "demand": 4}, {"x": 0, "y": 40, "demand": 5}]}`
)

// The box with two small vehicles and a large one.
var (
	fleetByID = edit(box, "CAPACITY : 7\n", "VEHICLES : 3\nCAPACITY_SECTION\n1 5\n2 5\n3 9\n"+
		"VEHICLES_FIXED_COST_SECTION\n1 10\n2 10\n3 20\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 1\n2 1\n3 1.5\n")
	fleetByKind = edit(box, "CAPACITY : 7\n",
		"VEHICLE_KINDS : 2\nCAPACITIES\n5 9\nFIXED_COSTS\n10 20\nVARIABLE_COSTS\n1.0 1.5\nNUMBER_OF_VEHICLES\n2 1\n")
	fleetFirst = " // a comment\n3 2 999999.0 0.0 1 2\n2 5 10 1.0\n1 9 20 1.5\n0 0\n30 0 3\n30 40 4\n0 40 5\n"
	fleetLast  = "3\n0 0 0 0\n1 30 0 3\n2 30 40 4\n3 0 40 5\n2\n5 10 1.0 0 2\n9 20 1.5 0 1\n"
	fleetJSON  = edit(boxJSON, `"capacity": 7`,
		`"vehicles": [{"count": 2, "capacity": 5, "fixed_cost": 10}, {"capacity": 9, "fixed_cost": 20, "unit_cost": 1.5}]`)
)

func boxInstance() *cvrp.Instance {
	return &cvrp.Instance{
		Distance: [][]float64{{0, 30, 50, 40}, {30, 0, 40, 50}, {50, 40, 0, 30}, {40, 50, 30, 0}},
		Demand:   []cvrp.Load{0, 3, 4, 5},
		LoadUnit: 1,
		Fleet:    []cvrp.Vehicle{{Capacity: 7, UnitCost: 1}, {Capacity: 7, UnitCost: 1}},
	}
}

// edit replaces pairs of old and new text, each of which must be there.
func edit(text string, pairs ...string) string {
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			panic("the sample has no " + pair[0])
		}
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text
}

func withMatrix(format, numbers string) string {
	return edit(box, coordinates, "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : "+format+"\nEDGE_WEIGHT_SECTION\n"+numbers+"\n")
}

func read(t testing.TB, text string, options cvrp.Options) *cvrp.Instance {
	t.Helper()
	in, err := cvrp.Read(strings.NewReader(text), "sample", options)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func expectProblem(t *testing.T, got, want *cvrp.Instance) {
	t.Helper()
	problem := func(in *cvrp.Instance) []any {
		return []any{in.Distance, in.Demand, in.LoadUnit, in.Fleet, in.Digest()}
	}
	if !reflect.DeepEqual(problem(got), problem(want)) {
		t.Errorf("got  %v\nwant %v", problem(got), problem(want))
	}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

var spellings = map[string]string{
	"clean":               box,
	"byte-order mark":     "\ufeff" + box,
	"UTF-16":              inUTF16("\ufeff"+box, binary.LittleEndian),
	"UTF-16 with no mark": inUTF16(box, binary.BigEndian),
	"Windows-1252":        edit(box, "TYPE : CVRP", "COMMENT : caf\xe9\nTYPE\xa0: CVRP"),
	"CRLF":                edit(box, "\n", "\r\n"),
	"CR":                  edit(box, "\n", "\r"),
	"lower case":          strings.ToLower(box),
	"tabs":                edit(box, " ", "\t", "\n", "\t\n\t"),
	"tight colons":        edit(box, " : ", ":"),
	"no colons":           edit(box, " : ", " "),
	"colon after section": edit(box, "_SECTION", "_SECTION :"),
	"keys after data":     demands + coordinates + "DEPOT_SECTION\n1\n" + header,
	"no -1 or EOF":        edit(box, "\n-1\nEOF\n", ""),
	"no depot section":    header + coordinates + demands,
	"no type":             edit(box, "TYPE : CVRP\n", ""),
	"comments":            "# about\n" + edit(box, "2 3\n", "# inside\n\n2 3 # heavy\n", "NAME", "COMMENT : \"a: b\"\nCOMMENT : id, x, y, demand\nNAME"),
	"rows out of order":   edit(box, "2 3\n3 4\n", "3 4\n2 3\n"),
	"ids from 0":          header + "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n0 0 0\n1 30 0\n2 30 40\n3 0 40\nDEMAND_SECTION\n0 0\n1 3\n2 4\n3 5\nDEPOT_SECTION\n0\n",
	"depot in the middle": header + "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 30 0\n2 0 0\n3 30 40\n4 0 40\nDEMAND_SECTION\n1 3\n2 0\n3 4\n4 5\nDEPOT_SECTION\n2\n",
	"other numerals":      edit(box, "2 30 0", "2 3.0e+01 -0.0", "4 5", "4 +5.000"),
	"no real limit":       edit(box, "CAPACITY", "DISTANCE : 999999\nCAPACITY"),
	"wrapped matrix":      withMatrix("FULL_MATRIX", "9999 30 50\n40 30 inf 40 50 50\n\n40\n1e30 30 40 50 30 9999"),
	"JSON":                boxJSON,
	"JSON matrix": `{"version": 1, "vehicles": [{"count": 2, "capacity": 7}], "customers": [{"demand": 3}, {"demand": 4}, {"demand": 5}],
		"distances": [[null, 30, 50, 40], [30, 0, 40, 50], [50, 40, 0, 30], [40, 50, 30, 0]]}`,
	"CSV":               boxCSV,
	"CSV, no header":    edit(boxCSV, "id,x,y,demand\n", ""),
	"CSV, tabs":         edit(boxCSV, ",", "\t"),
	"CSV, quoted":       regexp.MustCompile(`\w+`).ReplaceAllString(boxCSV, `"$0"`),
	"CSV, German":       "Touren März;;;\n;;;\nNr;X;Y;Demand (kg)\nDepot;0;0;\n;;;\n\na;30,0;0;3,000\nb;30;40,00;4\nc;0;40;5;\n",
	"CSV, depot last":   "demand, y, x, note\n3, 0, 30\n4, 40, 30, \"a, b\"\n5, 40, 0\n0, 0, 0\n",
	"CSV, index column": "\tid\tx\ty\tdemand\n0\ta\t0\t0\t0\n1\tb\t30\t0\t3\n2\tc\t30\t40\t4\n3\td\t0\t40\t5\n",
}

func TestSpellingsGiveTheSameProblem(t *testing.T) {
	for name, text := range spellings {
		t.Run(name, func(t *testing.T) {
			var options cvrp.Options
			if strings.HasPrefix(name, "CSV") {
				options.Capacity = 7
			}
			expectProblem(t, read(t, text, options), boxInstance())
		})
	}
}

func TestUnequalFleetLayouts(t *testing.T) {
	want := boxInstance()
	want.Fleet = []cvrp.Vehicle{{5, 1, 10}, {5, 1, 10}, {9, 1.5, 20}}
	for _, text := range []string{fleetByID, fleetByKind, fleetFirst, fleetLast, fleetJSON} {
		expectProblem(t, read(t, text, cvrp.Options{}), want)
	}
}

func TestMatrixLayouts(t *testing.T) {
	// The distance between nodes i < j is written "ij".
	want := [][]float64{{0, 12, 13, 14}, {12, 0, 23, 24}, {13, 23, 0, 34}, {14, 24, 34, 0}}
	for format, numbers := range map[string]string{
		"FULL_MATRIX":    "11 12 13 14  12 22 23 24  13 23 33 34  14 24 34 44",
		"UPPER_ROW":      "12 13 14  23 24  34",
		"LOWER_ROW":      "12  13 23  14 24 34",
		"UPPER_COL":      "12  13 23  14 24 34",
		"LOWER_COL":      "12 13 14  23 24  34",
		"UPPER_DIAG_ROW": "11 12 13 14  22 23 24  33 34  44",
		"LOWER_DIAG_ROW": "11  12 22  13 23 33  14 24 34 44",
		"UPPER_DIAG_COL": "11  12 22  13 23 33  14 24 34 44",
		"LOWER_DIAG_COL": "11 12 13 14  22 23 24  33 34  44",
	} {
		if got := read(t, withMatrix(format, numbers), cvrp.Options{}).Distance; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v", format, got)
		}
	}
}

func TestAsymmetricMatrixWithTheDepotLast(t *testing.T) {
	text := edit(withMatrix("FULL_MATRIX", "0 12 13 14  21 0 23 24  31 32 0 34  41 42 43 0"), "1 0\n", "1 5\n", "4 5\n", "4 0\n", "\n1\n-1", "\n4")
	in := read(t, text, cvrp.Options{Customers: 2})
	if want := [][]float64{{0, 41, 42}, {14, 0, 12}, {24, 21, 0}}; !reflect.DeepEqual(in.Distance, want) || in.ID(cvrp.Depot) != "4" {
		t.Errorf("got %v with depot %s", in.Distance, in.ID(cvrp.Depot))
	}
}

func TestWeightTypes(t *testing.T) {
	for _, c := range []struct {
		kind, to string
		round    cvrp.Rounding
		want     float64
	}{
		{"EUC_2D", "1 1", "", 1},
		{"EUC_2D", "1.5 2", "", 3}, // a half rounds up
		{"EUC_2D", "1 1", cvrp.RoundNone, math.Sqrt2},
		{"EXACT_2D", "1 1", "", math.Sqrt2},
		{"CEIL_2D", "1 1", "", 2},
		{"CEIL_2D", "3 4", "", 5},
		{"ATT", "10 0", "", 4},      // √10 goes up
		{"ATT", "30 10", "", 10},    // √100 stays
		{"GEO", "0 1.00", "", 112},  // a degree of the equator is 111.3 km, and 1 is added
		{"GEO", "0 -0.54", "", 101}, // 54 minutes, 100.2 km
	} {
		text := fmt.Sprintf("TYPE : TSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : %s\nNODE_COORD_SECTION\n1 0 0\n2 %s\n", c.kind, c.to)
		in := read(t, text, cvrp.Options{Round: c.round})
		if in.Distance[0][1] != c.want || in.Distance[1][1] != 0 {
			t.Errorf("%+v: got %v", c, in.Distance)
		}
		if want := []cvrp.Vehicle{{Capacity: cvrp.Unlimited, UnitCost: 1}}; !slices.Equal(in.Fleet, want) {
			t.Errorf("a TSP has the fleet %v", in.Fleet)
		}
	}
}

func TestDecimalDemandsAreExact(t *testing.T) {
	// In floating point, 0.1 + 0.2 is more than 0.3.
	in := read(t, edit(box, "2 3\n", "2 0.1\n", "3 4\n", "3 0.20\n", "4 5\n", "4 0.29\n", ": 7", ": 0.3"), cvrp.Options{})
	if !slices.Equal(in.Demand, []cvrp.Load{0, 10, 20, 29}) || in.LoadUnit != 0.01 || in.Amount(57) != 0.57 {
		t.Errorf("got %v in units of %v", in.Demand, in.LoadUnit)
	}
	if len(in.Fleet) != 2 || in.Overload(cvrp.Routes{{1, 2}, {3}}) != 0 {
		t.Errorf("got the fleet %v", in.Fleet)
	}
}

func TestNamesAreHarmless(t *testing.T) {
	for name, want := range map[string]string{
		`"Köln, Süd"`:             "Köln, Süd",
		"a\x1b[2Jb\u202ec\u2028d": "a [2Jb c d",
		"=HYPERLINK(1)":           "HYPERLINK(1)",
		"":                        "sample",
		strings.Repeat("é", 500):  strings.Repeat("é", 100),
	} {
		if got := read(t, edit(box, "box", name), cvrp.Options{}).Name; got != want {
			t.Errorf("%q became %q", name, got)
		}
	}
}

// The layout is spelled out again here because circuit files store digests.
func TestDigestNeverChanges(t *testing.T) {
	data := []byte("qwoac instance 1\n")
	for _, field := range []any{
		[]int64{3, 2}, 1.0, []int64{0, 3, 4, 5},
		int64(7), []float64{1, 0}, int64(7), []float64{1, 0},
		slices.Concat(boxInstance().Distance...),
	} {
		data, _ = binary.Append(data, binary.LittleEndian, field)
	}
	in := boxInstance()
	in.Fleet[0].FixedCost = math.Copysign(0, -1)
	if got, want := in.Digest(), fmt.Sprintf("%x", sha256.Sum256(data)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
