package qwoac_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"qwoac"
	"qwoac/cvrp"
)

func Example() {
	ctx := context.Background()
	instance, err := cvrp.ReadFile("examples/tiny.vrp", cvrp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	program, err := qwoac.Compile(ctx, qwoac.DefaultSpec(instance, 2), qwoac.Options{Target: "cx"})
	if err != nil {
		log.Fatal(err)
	}
	check, err := program.Write(ctx, io.Discard, qwoac.WriteOptions{}) // or WriteFile
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(program.Circuit().Width, "qubits, checked:", check.OK)
	// Output: 9 qubits, checked: true
}
