package qasm_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"qwoac/circuit"
	"qwoac/qasm"
)

func ExampleWrite() {
	turn := &circuit.Block{Name: "turn", Doc: "Entangles two qubits.", Width: 2, Gates: []circuit.Gate{
		circuit.RY.By(circuit.Parameter.Times(2), 0), circuit.CX.On(0, 1),
	}}
	call := circuit.Call{Block: turn, Qubits: []circuit.Qubit{1, 0}, Angle: circuit.Radians(0.25)}
	c := &circuit.Circuit{
		Width:    2,
		Stages:   []circuit.Stage{{Name: "prep", Calls: slices.Values([]circuit.Call{call})}},
		Measured: []circuit.Qubit{0, 1},
	}
	if err := qasm.Write(context.Background(), os.Stdout, c, qasm.Target{}, []string{"An example."}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// OPENQASM 3.0;
	// // An example.
	// include "stdgates.inc";
	//
	// // Entangles two qubits.
	// gate turn(theta) q0, q1 {
	//   ry(2*theta) q0;
	//   cx q0, q1;
	// }
	//
	// qubit[2] q;
	// bit[2] c;
	//
	// // stage: prep
	// turn(0.25) q[1], q[0];
	//
	// c[0] = measure q[0];
	// c[1] = measure q[1];
}

func ExampleReader() {
	text := `OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; creg c[2]; h q[0]; cx q[0], q[1]; measure q -> c;`
	r, err := qasm.NewReader(strings.NewReader(text), "bell.qasm")
	if err != nil {
		log.Fatal(err)
	}
	for chunk, err := range r.Chunks() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(chunk.Gates)
	}
	fmt.Println(r.Measured())
	// Output:
	// [h [0] cx [0 1]]
	// [0 1]
}
