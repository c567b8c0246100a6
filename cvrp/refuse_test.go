package cvrp_test

import (
	"runtime"
	"strings"
	"testing"

	"qwoac/cvrp"
)

// refusals pairs a file with the end of its error, from the line number on.
var refusals = [][2]string{
	{"", ": the file is empty"},
	{"\x1f\x8b\x08", ": the file is compressed with gzip"},
	{"Route #1: 1 2\n", ":1: this is a solution"},
	{"Dear reader,\n", `:1: expected KEY : value`},
	{edit(box, "\n1\n-1", "\n1\n2\n-1"), ":16: only plain CVRP is supported, and this file has several depots"},
	{box + "TIME_WINDOW_SECTION\n1 0 9\n", "time windows (TIME_WINDOW_SECTION)"},
	{"C1\nVEHICLE\nCUST NO.  XCOORD.  YCOORD.\n", ":3: only plain CVRP is supported, and this file has time windows"},
	{box + "DISTANCE : 200\n", "route-length limit (DISTANCE 200)"},
	{edit(box, "30 40", "3e6 40") + "DISTANCE : 999999\n", "route-length limit"},
	{box + "VEHICLES_MAX_DISTANCE : 200\n", "route-length limit"},
	{box + "PICKUP_AND_DELIVERY_SECTION\n", "pickups"},
	{box + "BACKHAUL_SECTION\n", "backhauls"},
	{box + "COLOUR_SECTION\n", "unknown section COLOUR_SECTION"},
	{edit(box, "CVRP", "OVRP"), `:2: only plain CVRP is supported, and this file has TYPE "OVRP"`},
	{edit(box, "EUC_2D", "XRAY1"), `:5: unknown EDGE_WEIGHT_TYPE "XRAY1"`},
	{edit(box, "EDGE_WEIGHT_TYPE : EUC_2D\n", ""), "EDGE_WEIGHT_TYPE is missing"},
	{box + "EDGE_WEIGHT_SECTION\n1\n", "needs EDGE_WEIGHT_TYPE EXPLICIT"},
	{withMatrix("SPIRAL", "1"), `:6: unknown EDGE_WEIGHT_FORMAT "SPIRAL"`},
	{withMatrix("LOWER_DIAG_ROW", "1 2 3 4 5 6"), ":7: EDGE_WEIGHT_SECTION has 6 numbers, but LOWER_DIAG_ROW needs 10 for DIMENSION 4; that count fits LOWER_COL"},
	{withMatrix("LOWER_ROW", "1 2 3 4 5 6 7"), "has 7 numbers"},
	{withMatrix("LOWER_ROW", "1 2 3\nNaN 5 6"), `:9: distance "NaN" is not a number`},
	{withMatrix("LOWER_ROW", "1 2 3\n4 -5 6"), ":9: distance -5 is negative"},
	{withMatrix("FULL_MATRIX", "0 inf 1 1 1 0 1 1 1 1 0 1 1 1 1 0"), `:8: distance "inf" is beyond the limit`},
	{edit(box, "3 4\n", "3 -4\n"), ":14: demand -4 is negative"},
	{edit(box, "3 4\n", "3 4,5\n"), `:14: demand "4,5" is not a number: write it with a decimal point`},
	{edit(box, "3 4\n", "3 0.33333333333\n"), ":14: demand 0.33333333333 has more than 9 decimal places"},
	{edit(box, "3 4\n", "3 2e12\n"), ":14: the total demand reaches the limit of 2^40"},
	{edit(box, "3 4\n", ""), ":11: DEMAND_SECTION has no row for node 3"},
	{edit(box, "3 4\n", "2 4\n"), ":14: DEMAND_SECTION lists node 2 twice, first on line 13"},
	{edit(box, "3 4\n", "5 4\n"), ":14: the node in DEMAND_SECTION must be a whole number from 1 to 4"},
	{edit(box, "1 0\n", "1 2\n"), ":12: the depot, node 1, has demand 2"},
	{edit(box, "3 30 40", "3 30 40 50"), ":9: expected node, x, y"},
	{edit(box, demands, ""), "DEMAND_SECTION is missing"},
	{edit(box, "CAPACITY : 7\n", ""), "set one with Options.Capacity"},
	{edit(box, ": 7", ": 0"), ":4: a capacity of 0"},
	{edit(box, ": 7", ": 7 000"), ":4: CAPACITY takes one value"},
	{box + box, ":20: NAME is given twice, first on line 1"},
	{edit(box, "EOF", "EOF\n5 6"), `:20: "5 6" follows EOF`},
	{edit(box, ": 4", ": 4000000000"), ":3: DIMENSION must be a whole number from 1 to 100000"},
	{edit(withMatrix("FULL_MATRIX", "0"), ": 4", ": 99999"), "needs 9999800001"},
	{box + "VEHICLES : 1025\n", "1025 vehicles, from the file, are beyond the limit of 1024"},
	{fleetByID + "CAPACITY : 5\n", "CAPACITY and CAPACITY_SECTION both give the capacity"},
	{edit(fleetByID, "3 9\n", ""), "CAPACITY_SECTION has no row for vehicle 3"},
	{edit(fleetByKind, "10 20", "10"), "FIXED_COSTS has 1 values, but VEHICLE_KINDS is 2"},
	{edit(fleetFirst, "999999.0", "150"), ":2: only plain CVRP is supported, and this file has a route-length limit"},
	{edit(fleetFirst, "0 40 5\n", ""), ":7: the file ends before"},
	{fleetFirst + "1 1 1\n", `:9: "1 1 1" follows the end`},
	{edit(fleetLast, "0 1\n", "1 1\n"), ":8: only plain CVRP is supported, and this file has a least number of vehicles"},
	{edit(boxCSV, "demand", "demand,due date"), `:1: only plain CVRP is supported, and this file has time windows (column "due date")`},
	{edit(boxCSV, "x,y", "street,town"), ":1: no row names the columns x and y, or lat and lon"},
	{edit(boxCSV, "40,4", "40,4,5"), ":4: the row has 5 cells"},
	{edit(boxCSV, "40,4", "40,"), `:4: demand is missing`},
	{edit(boxCSV, "40,4", `40,"1,234"`), `:4: "1,234" is ambiguous`},
	{edit(boxCSV, ",", ";", "40;4", "40;1.234"), `:4: "1.234" is ambiguous`},
	{edit(boxCSV, "\n3,", "\n2,"), `:4: the id "2" is used twice`},
	{boxCSV + "Total,60,80,12\n", ":6: the row looks like a total"},
	{edit(fleetJSON, "1.5", "null"), `unit_cost "null" is not a number`},
	{edit(boxCSV, "1,0,0,0\n", ""), "cannot tell which row is the depot"},
	{edit(boxCSV, "\n1,", "\ndepot,", "\n2,", "\nDepot 2,", "0,3", "0,0"), ":3: only plain CVRP is supported, and this file has several depots"},
	{edit(boxJSON, `"version": 1`, `"version": 2, "new": 0`), "version 2 of the JSON form"},
	{edit(boxJSON, `"version": 1,`, ""), `"version": 1 is missing`},
	{edit(boxJSON, `"demand": 4`, `"demand": 4, "due": 9`), `:2: unknown key "due"`},
	{edit(boxJSON, `"demand": 4`, `"demand": null`), "customer 2's demand"},
	{edit(boxJSON, `"y": 40,`, ""), "customer 2's y"},
	{edit(boxJSON, `"demand": 4`, `"demand": NaN`), ":2: not valid JSON"},
	{edit(boxJSON, `"capacity": 7`, `"capacity": 7, "distances": [[0], [0], [0], [0]]`), `row 0 of "distances" has 1 numbers, not 4`},
}

func TestRefusalsGiveThePlaceAndCauseInLittleMemory(t *testing.T) {
	for _, c := range refusals {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := cvrp.Read(strings.NewReader(c[0]), "sample", cvrp.Options{})
		runtime.ReadMemStats(&after)
		if err == nil || !strings.HasPrefix(err.Error(), "sample:") || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("want %s\ngot  %v", c[1], err)
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > 16<<20 {
			t.Errorf("%s: took %d bytes", c[1], used)
		}
	}
}

func TestOptionsAreChecked(t *testing.T) {
	for want, options := range map[string]cvrp.Options{
		"Options.Vehicles must be":    {Vehicles: cvrp.MaxVehicles + 1},
		"unequal vehicles has only 3": {Vehicles: 4},
		"Options.Customers must be":   {Customers: -1},
		"the file has only 3":         {Customers: 4},
		"Options.Round must be":       {Round: "up"},
		"Options.Capacity must be":    {Capacity: -1},
		"unequal capacities":          {Capacity: 8},
	} {
		if _, err := cvrp.Read(strings.NewReader(fleetByID), "sample", options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

func TestTooManyCustomersCanBeCutDown(t *testing.T) {
	text := "x,y,demand\n0,0,0\n" + strings.Repeat("3,4,1\n", cvrp.MaxCustomers+1)
	if _, err := cvrp.Read(strings.NewReader(text), "sample", cvrp.Options{Capacity: 9}); err == nil || !strings.Contains(err.Error(), "limit of 2000") {
		t.Errorf("got %v", err)
	}
	if in := read(t, text, cvrp.Options{Capacity: 9, Customers: 10}); in.Customers() != 10 || len(in.Fleet) != 2 {
		t.Errorf("got %d customers and %d vehicles", in.Customers(), len(in.Fleet))
	}
}
