// Package scaling measures how the cost of a layer grows with the number of customers, by building
// the circuits of seeded random instances.
package scaling

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/cvrp"
)

// Study says which circuits to build.
type Study struct {
	Sizes      []int // numbers of customers, rising, and at least 2
	Vehicles   int
	PerVehicle int // if not 0, there is instead a vehicle for each so many customers
	Unequal    bool
	Routes     ansatz.Reading
	// Time is the walk time, on which only the qubitized walk's cost depends. If it is nil, each size has
	// the default for one layer.
	Time    *float64
	Options qwoac.Options
}

// Kind is an algorithm with its walk.
type Kind struct {
	Algorithm ansatz.Algorithm `json:"algorithm"`
	Walk      ansatz.Walk      `json:"walk"`
}

// Indexed is the indexed QWOA. Its walk has no settings, and is named after its stage.
var Indexed = Kind{ansatz.Indexed, ansatz.Walk{Method: ansatz.StageComplete}}

// Series is a study's result for one kind of circuit.
type Series struct {
	Kind
	Routes     ansatz.Reading `json:"routes"`
	StageOrder []string       `json:"stage_order"`
	Points     []Point        `json:"points"`
	// Exponent is the slope of log(two-qubit gates of a layer) against log n over the upper half of the
	// sizes, those from FitFrom on. DepthExponent is the same for the two-qubit depth of the whole
	// circuit. All three are left out if there is only one size.
	Exponent      float64 `json:"exponent,omitempty"`
	DepthExponent float64 `json:"depth_exponent,omitempty"`
	FitFrom       int     `json:"fit_from,omitempty"`
}

// Point is the cost of one layer. Its Qubits are those of the whole circuit.
type Point struct {
	Customers int     `json:"customers"`
	Vehicles  int     `json:"vehicles"`
	Phase     string  `json:"phase"`
	Time      float64 `json:"time"`
	qwoac.Cost
	Ratio  float64               `json:"two_qubit_over_n2_log2n"`
	Stages map[string]qwoac.Cost `json:"stages"`
	// Circuit is the cost of the whole file: the start state, that one layer and the measurements.
	Circuit qwoac.Cost `json:"circuit"`
}

// Ratio divides a count by n²·log₂n.
func Ratio(gates int64, n int) float64 {
	return float64(gates) / (float64(n*n) * math.Log2(float64(n)))
}

// Sizes returns the powers of two from low to high, the sizes halfway between them, and both ends.
func Sizes(low, high int) []int {
	sizes := []int{low}
	for power := 2; power < high; power *= 2 {
		for _, n := range []int{power, power * 3 / 2} {
			if low < n && n < high {
				sizes = append(sizes, n)
			}
		}
	}
	if high > low {
		sizes = append(sizes, high)
	}
	return sizes
}

// Run builds and counts a layer of each size. With an error come the sizes that were finished.
func (s Study) Run(ctx context.Context, kind Kind, progress func(done, total int)) (Series, error) {
	series := Series{Kind: kind, Routes: s.Routes}
	for i, n := range s.Sizes {
		progress(i, len(s.Sizes))
		if err := s.measure(ctx, n, &series); err != nil {
			series.fit()
			return series, fmt.Errorf("at n = %d: %w", n, err)
		}
	}
	series.fit()
	return series, nil
}

// Name says which circuits the series counts.
func (s *Series) Name() string {
	switch {
	case s.Algorithm == ansatz.Indexed:
		return "indexed QWOA"
	case s.Routes == ansatz.Runs:
		return fmt.Sprintf("PS-QWOA by runs, %s", s.Walk.Method)
	}
	return fmt.Sprintf("PS-QWOA, %s", s.Walk.Method)
}

func (s *Series) fit() {
	if len(s.Points) < 2 {
		return
	}
	upper := s.Points[(len(s.Points)-1)/2:]
	s.Exponent, s.DepthExponent, s.FitFrom = exponent(upper, layerGates), exponent(upper, circuitDepth), upper[0].Customers
}

func layerGates(p Point) float64 { return float64(p.TwoQubit) }

func circuitDepth(p Point) float64 { return float64(p.Circuit.TwoQubitDepth) }

// exponent returns the slope of the least-squares line through a figure against n, on logarithmic axes.
func exponent(points []Point, figure func(Point) float64) float64 {
	var x, y []float64
	for _, p := range points {
		x, y = append(x, math.Log(float64(p.Customers))), append(y, math.Log(figure(p)))
	}
	_, slope := stat.LinearRegression(x, y, nil, false)
	return slope
}

// measure adds a point to a series.
func (s Study) measure(ctx context.Context, n int, series *Series) error {
	recipe := cvrp.Recipe{Customers: n, Vehicles: s.Vehicles, Seed: s.Options.Seed, Unequal: s.Unequal}
	if s.PerVehicle > 0 {
		recipe.Vehicles = 1 + (n-1)/s.PerVehicle
	}
	in, err := cvrp.Generate(recipe)
	if err != nil {
		return err
	}
	// Gate counts depend on neither γ nor λ, as long as there is a penalty.
	problem := ansatz.Problem{Instance: in, Penalty: 1, Algorithm: series.Algorithm, Routes: s.Routes}
	layer := ansatz.Layer{Gamma: -1, Time: problem.DefaultSchedule(1).Time}
	if s.Time != nil {
		layer.Time = *s.Time
	}
	program, err := qwoac.Compile(ctx, ansatz.Spec{Problem: problem, Layers: []ansatz.Layer{layer}, Walk: series.Walk}, s.Options)
	if err != nil {
		return err
	}
	report, err := program.Report(ctx, qwoac.DefaultPrecision)
	if err != nil {
		return err
	}
	point := Point{Customers: n, Vehicles: recipe.Vehicles, Phase: string(report.Phase), Time: layer.Time, Cost: report.Layer, Stages: report.Stages, Circuit: report.Cost}
	point.Qubits, point.Ratio = report.Qubits, Ratio(point.TwoQubit, n)
	series.Points, series.StageOrder = append(series.Points, point), report.StageOrder
	return nil
}
