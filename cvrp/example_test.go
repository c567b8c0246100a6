package cvrp_test

import (
	"fmt"
	"log"
	"strings"

	"qwoac/cvrp"
)

func ExampleRead() {
	const table = `id,x,y,demand
depot,0,0,0
a,30,0,3
b,30,40,4
c,0,40,5`
	in, err := cvrp.Read(strings.NewReader(table), "box.csv", cvrp.Options{Capacity: 7})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %d vehicles, %v\n", in.Name, len(in.Fleet), in.FleetSource)
	routes := cvrp.Routes{{1, 2}, {3}}
	fmt.Println("cost", in.Cost(routes), "overload", in.Overload(routes))
	// Output:
	// box: 2 vehicles, the fewest that can carry the demand
	// cost 200 overload 0
}
