package cvrp

import (
	"maps"
	"math"
	"slices"
	"strings"
)

// The EDGE_WEIGHT_TYPEs that are treated specially.
const (
	euclidean      = "EUC_2D"
	degreesMinutes = "GEO"
	greatCircle    = "GREAT_CIRCLE"
	explicit       = "EXPLICIT"
)

// position is where a file puts a node. On a globe, x is the latitude and y the longitude.
type position struct{ x, y, z float64 }

// onGlobe reports whether a position can be degrees. Longitudes may run east all the way round.
func (p position) onGlobe() bool { return math.Abs(p.x) <= 90 && p.y >= -180 && p.y <= 360 }

// space is what the coordinates of a metric stand for.
type space int

const (
	plane space = iota
	solid
	globe // decimal degrees; the length gets them as unit vectors
)

// metric is a way to measure between coordinates.
type metric struct {
	space   space
	length  func(a, b position) float64
	nearest bool // lengths are rounded to the nearest whole number, unless RoundNone says otherwise
}

// metrics holds the distance functions of TSPLIB and LKH, and great circles. Products are converted
// before they are added, which stops the compiler from fusing the two steps: a digest must not
// depend on the processor.
var metrics = map[string]metric{
	euclidean:      {plane, straight, true},
	"EUC_3D":       {solid, straight, true},
	"MAN_2D":       {plane, manhattan, true},
	"MAN_3D":       {solid, manhattan, true},
	"MAX_2D":       {plane, chessboard, true},
	"MAX_3D":       {solid, chessboard, true},
	"EXACT_2D":     {plane, straight, false},
	"EXACT_3D":     {solid, straight, false},
	"CEIL_2D":      {plane, roundedUp, false},
	"CEIL_3D":      {solid, roundedUp, false},
	"FLOOR_2D":     {plane, roundedDown, false},
	"FLOOR_3D":     {solid, roundedDown, false},
	"ATT":          {plane, pseudoEuclidean, false},
	degreesMinutes: {plane, geographic, false},
	"GEOM":         {globe, wholeMetres, false},
	greatCircle:    {globe, kilometres, false},
}

// Metrics lists the ways to measure between coordinates, by their names as an EDGE_WEIGHT_TYPE.
func Metrics() []string { return slices.Sorted(maps.Keys(metrics)) }

func knownMetrics() string { return strings.Join(Metrics(), ", ") }

func isMetric(name string) bool { return metrics[name].length != nil }

// measure returns the distances between all the positions.
func (m metric) measure(at []position, round Rounding) [][]float64 {
	if m.space == globe {
		at = slices.Clone(at)
		for i := range at {
			at[i] = unitVector(at[i])
		}
	}
	return newMatrix(len(at), func(from, to int) float64 {
		length := m.length(at[from], at[to])
		if m.nearest && round != RoundNone {
			return math.Round(length)
		}
		return length
	})
}

// draw returns the place of a position in a picture, where north is up.
func (m metric) draw(at position) Point {
	if m.space == globe {
		return Point{at.y, at.x}
	}
	return Point{at.x, at.y}
}

// onPlane returns the positions of points on a map.
func onPlane(points []Point) []position {
	at := make([]position, len(points))
	for i, p := range points {
		at[i] = position{x: p.X, y: p.Y}
	}
	return at
}

func squared(a, b position) float64 {
	dx, dy, dz := a.x-b.x, a.y-b.y, a.z-b.z
	return float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
}

func straight(a, b position) float64 { return math.Sqrt(squared(a, b)) }

func roundedUp(a, b position) float64 { return math.Ceil(straight(a, b)) }

func roundedDown(a, b position) float64 { return math.Floor(straight(a, b)) }

func pseudoEuclidean(a, b position) float64 { return math.Ceil(math.Sqrt(squared(a, b) / 10)) }

func manhattan(a, b position) float64 {
	return math.Abs(a.x-b.x) + math.Abs(a.y-b.y) + math.Abs(a.z-b.z)
}

func chessboard(a, b position) float64 {
	return max(math.Abs(a.x-b.x), math.Abs(a.y-b.y), math.Abs(a.z-b.z))
}

// geographic returns kilometres between latitudes and longitudes that are written as
// degrees.minutes. The short π and the added kilometre are part of TSPLIB's definition.
func geographic(a, b position) float64 {
	const pi, radius = 3.141592, 6378.388
	radians := func(x float64) float64 {
		degrees, minutes := math.Modf(x)
		return pi * (degrees + 5*minutes/3) / 180
	}
	q1 := math.Cos(radians(a.y) - radians(b.y))
	q2 := math.Cos(radians(a.x) - radians(b.x))
	q3 := math.Cos(radians(a.x) + radians(b.x))
	cosine := (float64((1+q1)*q2) - float64((1-q1)*q3)) / 2
	return math.Trunc(float64(radius*math.Acos(min(max(cosine, -1), 1))) + 1)
}

// kilometres measures on a sphere of the Earth's mean radius.
func kilometres(a, b position) float64 { return 6371 * angleBetween(a, b) }

// wholeMetres is LKH's GEOM, with TSPLIB's radius and its added unit.
func wholeMetres(a, b position) float64 { return math.Trunc(float64(6378388*angleBetween(a, b)) + 1) }
