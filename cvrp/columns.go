package cvrp

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"qwoac/internal/textfile"
)

var wordInHeading = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\pL\p{Lu}*|\d+`)

// wordsOf splits "readyTime (min)" into READY and TIME, and "x-coord." into X and COORD.
func wordsOf(heading string) []string {
	const longest = 200
	if unit := strings.IndexAny(heading, "(["); unit >= 0 {
		heading = heading[:unit]
	}
	if !strings.ContainsFunc(heading, unicode.IsLetter) { // as in every row that is only tried as the header
		return nil
	}
	words := wordInHeading.FindAllString(heading[:min(len(heading), longest)], -1)
	for i := range words {
		words[i] = strings.ToUpper(words[i])
	}
	return words
}

// role is what a column may hold. A heading that is one of the names is sure to mean it. Failing
// that, so does the only heading with one of the hints among its words.
type role struct{ names, hints map[string]bool }

var (
	idRole        = role{names: setOf("ID NO NR NUMBER NODE NODEID CUSTOMER CUSTOMERID CUSTNO STOP")}
	nameRole      = role{names: setOf("NAME LABEL CUSTOMERNAME LOCATION PLACE CITY")}
	xRole         = role{setOf("X XCOORD XCOORDINATE"), setOf("X EASTING")}
	yRole         = role{setOf("Y YCOORD YCOORDINATE"), setOf("Y NORTHING")}
	latitudeRole  = role{setOf("LAT LATITUDE"), setOf("LAT LATITUDE")}
	longitudeRole = role{setOf("LON LNG LONG LONGITUDE"), setOf("LON LNG LONG LONGITUDE")}
	demandRole    = role{setOf("DEMAND DEMANDS QUANTITY QTY LOAD"), setOf("DEMAND DEMANDS QUANTITY QTY WEIGHT")}
)

func (r role) isNamed(heading string) bool { return r.names[strings.Join(wordsOf(heading), "")] }

func (r role) isHinted(heading string) bool {
	return slices.ContainsFunc(wordsOf(heading), func(word string) bool { return r.hints[word] })
}

// find returns the first column that has the role, or −1.
func (r role) find(header []string) int {
	if i := slices.IndexFunc(header, r.isNamed); i >= 0 {
		return i
	}
	return slices.IndexFunc(header, r.isHinted)
}

// checkSole refuses a header in which a second column has as good a claim to a role as the first.
func (s source) checkSole(r role, header row) error {
	first, claims := r.find(header.cells), r.isHinted
	if first < 0 {
		return nil
	} else if r.isNamed(header.cells[first]) {
		claims = r.isNamed
	}
	if i := slices.IndexFunc(header.cells[first+1:], claims); i >= 0 {
		return s.errorf(header.number, "columns %s and %s mean the same: keep one",
			textfile.Quote(header.cells[first]), textfile.Quote(header.cells[first+1+i]))
	}
	return nil
}

// columns says where a table of nodes holds what. Each is −1 if it is not there.
type columns struct {
	id, x, y, demand int
	degrees          bool // x is the latitude and y the longitude
	certainty        int  // how well the header names them; 0 if it does not name the coordinates
}

// certain is the certainty of a header that has the very names of both coordinates and the demand.
const certain = 5

// axes returns the roles of the two coordinates.
func (c columns) axes() (x, y role) {
	if c.degrees {
		return latitudeRole, longitudeRole
	}
	return xRole, yRole
}

// locateColumns reads a header. Of x and y, and latitude and longitude, the better named pair wins.
func locateColumns(header []string) columns {
	var best columns
	for _, degrees := range []bool{false, true} {
		c := columns{id: idRole.find(header), demand: demandRole.find(header), degrees: degrees}
		x, y := c.axes()
		if c.x, c.y = x.find(header), y.find(header); c.x < 0 || c.y < 0 || c.x == c.y || c.demand == c.x || c.demand == c.y {
			continue
		}
		for _, sign := range []bool{true, x.isNamed(header[c.x]), y.isNamed(header[c.y]), c.demand >= 0, slices.ContainsFunc(header, demandRole.isNamed)} {
			if sign {
				c.certainty++
			}
		}
		if c.certainty > best.certainty {
			best = c
		}
	}
	return best
}
