package qwoac_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"qwoac"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

func oneLayer(t *testing.T, in *cvrp.Instance) *qwoac.Report {
	t.Helper()
	return reportOf(t, qwoac.DefaultSpec(in, 1), qwoac.Options{})
}

// The figures are those that the report command of commit 8e2c7b6 gives with default flags.
func TestFilesAreShallowerThanTheFirstReleasesAndNoLarger(t *testing.T) {
	t.Parallel()
	var ratios []float64
	for _, was := range []struct {
		file         string
		qubits       int
		gates, depth int64
	}{
		{"qoblib/XSH-n20-k4-01", 288, 29911, 5778},
		{"pyvrp-vrplib/A-n32-k5", 500, 68839, 13672},
		{"pyvrp-instances/X-n101-k25", 2766, 980354, 190102},
	} {
		in, err := cvrp.ReadFile(fixture.Shared(t, "instances/"+was.file+".vrp"), cvrp.Options{})
		if err != nil {
			t.Fatal(err)
		}
		r := oneLayer(t, in)
		if r.Qubits > was.qubits || r.TwoQubit > was.gates {
			t.Errorf("%s takes %d qubits and %d gates, and took %d and %d", was.file, r.Qubits, r.TwoQubit, was.qubits, was.gates)
		}
		ratios = append(ratios, float64(r.TwoQubitDepth)/float64(was.depth))
	}
	stated := fixture.ReadPage(t, "docs/circuits.md").Figure("it is # times that of commit")
	if mean := stat.GeometricMean(ratios, nil); !(mean <= 0.35) || fmt.Sprintf("%.3f", mean) != stated {
		t.Errorf("the depths are %.3f times what they were, with the geometric mean %.3f, and the manual has %s", ratios, mean, stated)
	}
}

func TestDepthGrowsLittleFasterThanTheCustomers(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a circuit of 512 customers")
	}
	t.Parallel()
	var logSizes, logDepths []float64
	for n := 32; n <= 512; n *= 2 {
		in, err := cvrp.Generate(cvrp.Recipe{Customers: n, Vehicles: 3, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		logSizes = append(logSizes, math.Log(float64(n)))
		logDepths = append(logDepths, math.Log(float64(oneLayer(t, in).TwoQubitDepth)))
	}
	_, exponent := stat.LinearRegression(logSizes, logDepths, nil, false)
	stated := fixture.ReadPage(t, "docs/circuits.md").Figure("exponent # from n = 32 to 512")
	if !(exponent <= 1.3) || fmt.Sprintf("%.2f", exponent) != stated {
		t.Errorf("the exponent is %.2f, and the manual has %s", exponent, stated)
	}
}
