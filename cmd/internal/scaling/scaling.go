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
	Time       float64 // the walk time, on which only the qubitized walk's cost depends
	Options    qwoac.Options
}

// Series is a study's result for one kind of walk.
type Series struct {
	Walk   ansatz.Walk `json:"walk"`
	Points []Point     `json:"points"`
	// Exponent is the slope of log(two-qubit gates) against log n over the upper half of the sizes,
	// those from FitFrom on. Both are left out if there is only one size.
	Exponent float64 `json:"exponent,omitempty"`
	FitFrom  int     `json:"fit_from,omitempty"`
}

// Point is the cost of one layer. Its Qubits are those of the whole circuit.
type Point struct {
	Customers int    `json:"customers"`
	Vehicles  int    `json:"vehicles"`
	Phase     string `json:"phase"`
	qwoac.Cost
	Ratio  float64               `json:"two_qubit_over_n2_log2n"`
	Stages map[string]qwoac.Cost `json:"stages"`

	stageOrder []string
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
func (s Study) Run(ctx context.Context, walk ansatz.Walk, progress func(done, total int)) (Series, error) {
	series := Series{Walk: walk}
	for i, n := range s.Sizes {
		progress(i, len(s.Sizes))
		point, err := s.measure(ctx, n, walk)
		if err != nil {
			series.fit()
			return series, fmt.Errorf("at n = %d: %w", n, err)
		}
		series.Points = append(series.Points, point)
	}
	series.fit()
	return series, nil
}

func (s *Series) fit() {
	if len(s.Points) < 2 {
		return
	}
	upper := s.Points[(len(s.Points)-1)/2:]
	var logSizes, logGates []float64
	for _, p := range upper {
		logSizes, logGates = append(logSizes, math.Log(float64(p.Customers))), append(logGates, math.Log(float64(p.TwoQubit)))
	}
	_, s.Exponent = stat.LinearRegression(logSizes, logGates, nil, false)
	s.FitFrom = upper[0].Customers
}

func (s Study) measure(ctx context.Context, n int, walk ansatz.Walk) (Point, error) {
	recipe := cvrp.Recipe{Customers: n, Vehicles: s.Vehicles, Seed: s.Options.Seed, Unequal: s.Unequal}
	if s.PerVehicle > 0 {
		recipe.Vehicles = 1 + (n-1)/s.PerVehicle
	}
	in, err := cvrp.Generate(recipe)
	if err != nil {
		return Point{}, err
	}
	// Gate counts depend on neither γ nor λ, as long as there is a penalty.
	spec := ansatz.Spec{Problem: ansatz.Problem{Instance: in, Penalty: 1}, Layers: []ansatz.Layer{{Gamma: -1, Time: s.Time}}, Walk: walk}
	program, err := qwoac.Compile(ctx, spec, s.Options)
	if err != nil {
		return Point{}, err
	}
	report, err := program.Report(ctx, qwoac.DefaultPrecision)
	if err != nil {
		return Point{}, err
	}
	point := Point{Customers: n, Vehicles: recipe.Vehicles, Phase: string(report.Phase), Cost: report.Layer, Stages: report.Stages, stageOrder: report.StageOrder}
	point.Qubits, point.Ratio = report.Qubits, float64(point.TwoQubit)/(float64(n*n)*math.Log2(float64(n)))
	return point, nil
}
