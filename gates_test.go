package qwoac_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

// The file holds what the report command of commit 8e2c7b6 gives for generated instances, with default
// flags. bench/bench_gates.py takes all its seeds, and routes them too.
func TestSmallCircuitsHaveFewerGatesThanTheFirstReleases(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile("testdata/gates-8e2c7b6.csv")
	if err != nil {
		t.Fatal(err)
	}
	var ratios []float64
	for _, row := range strings.Fields(string(text))[1:] {
		var recipe cvrp.Recipe
		var was float64
		if _, err := fmt.Sscanf(row, "%d,%d,%t,%d,%g", &recipe.Customers, &recipe.Vehicles, &recipe.Unequal, &recipe.Seed, &was); err != nil {
			t.Fatal(err)
		}
		if recipe.Seed != 1 {
			continue
		}
		in, err := cvrp.Generate(recipe)
		if err != nil {
			t.Fatal(err)
		}
		ratios = append(ratios, float64(oneLayer(t, in).TwoQubit)/was)
	}
	stated := fixture.ReadPage(t, "docs/circuits.md").Figure("takes # times the two-qubit gates")
	if mean := stat.GeometricMean(ratios, nil); len(ratios) != 16 || !(mean <= 0.8) || fmt.Sprintf("%.3f", mean) != stated {
		t.Errorf("the gates are %.3f times what they were, with the geometric mean %.3f, and the manual has %s", ratios, mean, stated)
	}
}
