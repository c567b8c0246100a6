package main

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"qwoac/sim/compare"
)

func TestEqualGatesBuyAShareOfALayer(t *testing.T) {
	rival := curve{start: 200, layer: 100}
	for _, row := range []compare.Row{{Layers: 0}, {Layers: 1, Expectation: 90, POptimal: 0.01}, {Layers: 4, Expectation: 70, POptimal: 0.09}} {
		rival.tuned = append(rival.tuned, record{Row: row})
	}
	// 40 + 4·90 gates are the rival's start and two layers, which is halfway from 1 to 4 in log p.
	layers := equalGates(contest{joined: {start: 40, layer: 90}, indexed: rival}, indexed)
	r := rival.at(layers)
	if got := []float64{layers, r.Expectation, r.POptimal}; !floats.EqualApprox(got, []float64{2, 80, 0.03}, 1e-12) {
		t.Errorf("got %v", got)
	}
	if got := rival.at(4.1); !math.IsNaN(got.POptimal) {
		t.Errorf("beyond the deepest: %+v", got)
	}
}
