package dense_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"qwoac/circuit"
	"qwoac/sim/dense"
)

func Example() {
	state, err := dense.New(3)
	if err != nil {
		log.Fatal(err)
	}
	gates := []circuit.Gate{
		circuit.RY.By(circuit.Parameter.Times(2), 0),
		circuit.CX.On(0, 2),
	}
	if err := state.Apply(context.Background(), gates, []float64{math.Pi / 6}); err != nil {
		log.Fatal(err)
	}
	for basis, amplitude := range state.Above(1e-12) {
		fmt.Printf("%03b %.3f\n", basis, real(amplitude))
	}
	// Output:
	// 000 0.866
	// 101 0.500
}
