package sparse_test

import (
	"context"
	"fmt"
	"log"
	"math/cmplx"

	"qwoac/circuit"
	"qwoac/circuit/lower"
	"qwoac/sim/sparse"
)

// The truth table of a Toffoli that is spelt out in rotations.
func ExampleBatch() {
	batch := sparse.NewBatch(3)
	batch.Load([]uint64{0b000, 0b001, 0b010, 0b011})
	if err := batch.Apply(lower.ToCX([]circuit.Gate{circuit.CCX.On(0, 1, 2)}), nil); err != nil {
		log.Fatal(err)
	}
	err := batch.Results(func(lane int, basis sparse.Basis, _ complex128) {
		fmt.Printf("%03b -> %03b\n", lane, basis[0])
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 000 -> 000
	// 001 -> 001
	// 010 -> 010
	// 011 -> 111
}

// A thousand entangled qubits have only two amplitudes.
func ExampleState() {
	const width = 1000
	gates := []circuit.Gate{circuit.H.On(0)}
	for q := range circuit.Qubit(width - 1) {
		gates = append(gates, circuit.CX.On(q, q+1))
	}
	state := sparse.NewState(width, 100)
	state.Add(make(sparse.Basis, sparse.Words(width)), 1)
	if err := state.Apply(context.Background(), gates, nil); err != nil {
		log.Fatal(err)
	}
	for basis, amplitude := range state.All() {
		fmt.Printf("%v %v %.3f\n", basis.Bit(0), basis.Bit(width-1), cmplx.Abs(amplitude))
	}
	// Output:
	// false false 0.707
	// true true 0.707
}
