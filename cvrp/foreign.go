package cvrp

import (
	"regexp"
	"slices"
	"strings"
)

// This file knows, by name, what the readers do not take: constraints that the model lacks, and
// the files of other tools.

const plainOnly = "only plain CVRP is supported"

// constraints gives the words that announce each constraint in a key or a column, and the letters
// that do so in a TYPE.
var constraints = []struct{ name, words, types string }{
	{"time windows", "TIMEWINDOW RELEASETIME READY READYTIME DUE DUEDATE DUETIME EARLIEST LATEST TW TWSTART TWEND", "VRPTW TSPTW"},
	{"pickups and deliveries", "PICKUP", "PDP VRPSPD"},
	{"backhauls", "BACKHAUL", "VRPB"},
	{"several depots", "VEHICLESDEPOT", "MDVRP"},
	{"a route-length limit", "MAXDISTANCE MAXDURATION MAXLENGTH", ""},
	{"optional customers", "PRIZE PRIZES", ""},
	{"fixed edges", "FIXEDEDGES", ""},
}

// constraintIn names the constraint that a key or a column stands for, if any.
func constraintIn(key string) string {
	words := wordsOf(key)
	for _, c := range constraints {
		if slices.ContainsFunc(strings.Fields(c.words), func(sign string) bool { return spells(words, sign) }) {
			return c.name
		}
	}
	return ""
}

// spells reports whether a word, or two in a row, make up a sign or its plural, so that "already" is
// not "ready". A long sign may also start a word, as in "pickupqty".
func spells(words []string, sign string) bool {
	const long = 6
	previous := ""
	for _, word := range words {
		if slices.Contains([]string{sign, sign + "S"}, previous+word) || word == sign || len(sign) >= long && strings.HasPrefix(word, sign) {
			return true
		}
		previous = word
	}
	return false
}

// constraintInType names the constraint that a TYPE stands for, if any.
func constraintInType(kind string) string {
	for _, c := range constraints {
		if slices.ContainsFunc(strings.Fields(c.types), func(sign string) bool { return strings.Contains(kind, sign) }) {
			return c.name
		}
	}
	return ""
}

// foreignFormat is a kind of file that one of its first lines gives away.
type foreignFormat struct {
	sign   *regexp.Regexp
	advice string
}

const (
	asTable   = "save the places as CSV with the columns id, x, y and demand, or lat and lon for x and y"
	asORTools = `write JSON with "distance_matrix", "demands" and "vehicle_capacities", the depot first`
	asRoutes  = `write a line "Route #1: 3 1" for each vehicle, with the customers numbered from 1`
)

var foreignInstances = []foreignFormat{
	{regexp.MustCompile(`(?i)^CUST NO\.`), plainOnly + ", and this file has time windows (Solomon's layout)"},
	{routeLine, "this is a solution, not an instance"},
	{regexp.MustCompile(`^OPENQASM`), "this is a circuit, not an instance"},
	{regexp.MustCompile(`^PROBLEM_FILE\s*=`), "this is a parameter file of LKH: give the file that PROBLEM_FILE names"},
	{regexp.MustCompile(`(?i)^<(!doctype html|html)`), "this is a web page, not an instance: download the raw file"},
	{regexp.MustCompile(`^version https://git-lfs`), "this is a Git LFS pointer, not an instance: fetch the file with git lfs pull"},
	{regexp.MustCompile(`^(<\?xml.*)?<instance\b`), "this is VRP-REP's XML, which is not read: " + asTable},
	{regexp.MustCompile(`^(<\?xml.*)?<problem\b`), "this is jsprit's XML, which is not read: " + asTable},
	{regexp.MustCompile(`^(<\?xml.*)?<(kml|gpx)\b`), "this is a KML or GPX map, which is not read: " + asTable},
	{regexp.MustCompile(`^\{\s*'|^data\[["']\w+["']\]\s*=`), "this is Python, not JSON: save the data with json.dump"},
	{regexp.MustCompile(`(?i)^"?(from|origin|source)(_?id)?"?\s*[,;\t]\s*"?(to|destination|target)(_?id)?"?\s*[,;\t]`),
		"this is a list of arcs, which is not read: pivot it to a matrix with a row and a column for each place"},
}

var foreignSolutions = []foreignFormat{
	{regexp.MustCompile(`^Route for vehicle \d`), "this is the printout of OR-Tools, which is not read: " + asRoutes},
	{regexp.MustCompile(`^The tours traveled by`), "this is LKH's MTSP_SOLUTION_FILE, which is not read: give its TOUR_FILE"},
	{regexp.MustCompile(`^\{\s*("|$)`), "solutions in JSON are not read: " + asRoutes},
	{regexp.MustCompile(`^(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION`), "this is an instance, not a solution"},
}

func (s source) refuseForeign(head []line, formats []foreignFormat) error {
	for _, l := range head {
		for _, format := range formats {
			if format.sign.MatchString(l.text) {
				return s.errorf(l.number, "%s", format.advice)
			}
		}
	}
	return nil
}

// foreignJSON lists the JSON of other tools, by keys at the top that tell each apart.
var foreignJSON = []struct{ keys, name, advice string }{
	{"vehicles jobs", "VROOM's input", asORTools},
	{"vehicles shipments", "VROOM's input", plainOnly + ", and shipments are pickups and deliveries"},
	{"type features", "GeoJSON", asTable},
	{"sources destinations", "a table from OSRM or openrouteservice", asORTools},
	{"origin_addresses rows", "an answer of Google's Distance Matrix API", asORTools},
	{"cost_matrix_data", "cuOpt's input", asORTools},
	{"plan fleet", "the pragmatic format of vrp-cli", asORTools},
	{"vehicles services", "GraphHopper's input", asORTools},
	{"clients depots vehicle_types", "PyVRP's data", asORTools},
}
