package cvrp

import "math"

// The EDGE_WEIGHT_TYPEs that are treated specially.
const (
	euclidean = "EUC_2D"
	explicit  = "EXPLICIT"
)

const knownMetrics = "EUC_2D, EXACT_2D, CEIL_2D, ATT, GEO"

// metrics holds TSPLIB's distance functions. Products are converted before they are added, which
// stops the compiler from fusing the two steps: a digest must not depend on the processor.
var metrics = map[string]func(a, b Point) float64{
	euclidean:  func(a, b Point) float64 { return math.Round(straight(a, b)) },
	"EXACT_2D": straight,
	"CEIL_2D":  func(a, b Point) float64 { return math.Ceil(straight(a, b)) },
	"ATT":      func(a, b Point) float64 { return math.Ceil(math.Sqrt(squared(a, b) / 10)) },
	"GEO":      geographic,
}

func squared(a, b Point) float64 {
	dx, dy := a.X-b.X, a.Y-b.Y
	return float64(dx*dx) + float64(dy*dy)
}

func straight(a, b Point) float64 { return math.Sqrt(squared(a, b)) }

// geographic returns kilometres between points whose X is latitude and Y longitude, each written
// as degrees.minutes. The short π and the added kilometre are part of TSPLIB's definition.
func geographic(a, b Point) float64 {
	const pi, radius = 3.141592, 6378.388
	radians := func(x float64) float64 {
		degrees, minutes := math.Modf(x)
		return pi * (degrees + 5*minutes/3) / 180
	}
	q1 := math.Cos(radians(a.Y) - radians(b.Y))
	q2 := math.Cos(radians(a.X) - radians(b.X))
	q3 := math.Cos(radians(a.X) + radians(b.X))
	cosine := (float64((1+q1)*q2) - float64((1-q1)*q3)) / 2
	return math.Trunc(float64(radius*math.Acos(min(max(cosine, -1), 1))) + 1)
}

// metric returns the distance function that EUC_2D stands for under a rounding.
func (r Rounding) metric() func(a, b Point) float64 {
	if r == RoundNone {
		return straight
	}
	return metrics[euclidean]
}

// measure returns the distances between all the points.
func measure(points []Point, metric func(a, b Point) float64) [][]float64 {
	return newMatrix(len(points), func(from, to int) float64 { return metric(points[from], points[to]) })
}

// newMatrix returns a square matrix with a zero diagonal.
func newMatrix(size int, entry func(from, to int) float64) [][]float64 {
	cells := make([]float64, size*size)
	rows := make([][]float64, size)
	for from := range rows {
		rows[from], cells = cells[:size:size], cells[size:]
		for to := range size {
			if to != from {
				rows[from][to] = entry(from, to)
			}
		}
	}
	return rows
}

// layout says which part of a matrix a stream of numbers fills, row by row.
type layout struct{ below, diagonal, above bool }

// layouts holds the EDGE_WEIGHT_FORMATs. One triangle read by columns is the other read by rows.
var layouts = map[string]layout{
	"FULL_MATRIX":    {below: true, diagonal: true, above: true},
	"LOWER_ROW":      {below: true},
	"UPPER_COL":      {below: true},
	"UPPER_ROW":      {above: true},
	"LOWER_COL":      {above: true},
	"LOWER_DIAG_ROW": {below: true, diagonal: true},
	"UPPER_DIAG_COL": {below: true, diagonal: true},
	"UPPER_DIAG_ROW": {above: true, diagonal: true},
	"LOWER_DIAG_COL": {above: true, diagonal: true},
}

// count returns how many numbers a matrix of the size takes.
func (l layout) count(size int) int {
	count := size * (size - 1) / 2
	if l.below && l.above {
		count *= 2
	}
	if l.diagonal {
		count += size
	}
	return count
}

// index returns where in the stream the distance between two different nodes is.
func (l layout) index(size, from, to int) int {
	low, high := min(from, to), max(from, to)
	switch {
	case l.below && l.above:
		return from*size + to
	case l.below:
		return l.count(high) + low
	}
	// Count back from the end of row low, after which a smaller triangle remains.
	return l.count(size) - l.count(size-low-1) - (size - high)
}
