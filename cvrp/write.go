package cvrp

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
)

// WriteSolution writes routes in CVRPLIB's form. Route k is vehicle k's, so an unequal fleet's empty
// routes are listed too.
func (in *Instance) WriteSolution(w io.Writer, routes Routes) error {
	out := bufio.NewWriter(w)
	number, equal := 0, in.EqualFleet()
	for _, route := range routes {
		if len(route) == 0 && equal {
			continue
		}
		number++
		fmt.Fprintf(out, "Route #%d:", number)
		for _, customer := range route {
			fmt.Fprint(out, " ", customer)
		}
		fmt.Fprintln(out)
	}
	if slices.ContainsFunc(routes, func(route []int) bool { return slices.Contains(route, Depot) }) {
		fmt.Fprintln(out, tripsMark)
	}
	// Twelve digits hide the noise of adding up decimals.
	cost, _ := strconv.ParseFloat(fmt.Sprintf("%.12g", in.Cost(routes)), 64)
	fmt.Fprintln(out, "Cost", decimal(cost))
	return out.Flush()
}

// WriteVRPLIB writes the instance as a file that reads back with the same [Instance.Digest].
func (in *Instance) WriteVRPLIB(w io.Writer) error {
	out := bufio.NewWriter(w)
	key := func(name string, value any) { fmt.Fprintln(out, name, ":", value) }
	section := func(name string, rows int, row func(i int) string) {
		fmt.Fprintln(out, name)
		for i := range rows {
			fmt.Fprintln(out, i+1, row(i))
		}
	}
	capacity := func(k int) string { return decimal(in.Amount(min(in.Fleet[k].Capacity, 2*maxLoad))) }
	plain := in.EqualFleet() && in.Fleet[0].UnitCost == 1 && in.Fleet[0].FixedCost == 0
	metric, nodes := in.weightType(), len(in.Demand)

	key("NAME", cmp.Or(plainText(in.Name), "unnamed"))
	switch {
	case !plain:
		key("TYPE", "HFVRP")
	case !in.symmetric():
		key("TYPE", "ACVRP")
	default:
		key("TYPE", "CVRP")
	}
	key("DIMENSION", nodes)
	key("VEHICLES", len(in.Fleet))
	if plain {
		key("CAPACITY", capacity(0))
	}
	key("EDGE_WEIGHT_TYPE", metric)
	if metric == explicit {
		key("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
		fmt.Fprintln(out, "EDGE_WEIGHT_SECTION")
		for _, row := range in.Distance {
			var text []byte
			for _, distance := range row {
				text = strconv.AppendFloat(append(text, ' '), distance, 'f', -1, 64)
			}
			fmt.Fprintf(out, "%s\n", text[1:])
		}
	}
	if in.Points != nil {
		section("NODE_COORD_SECTION", nodes, func(i int) string { return decimal(in.Points[i].X) + " " + decimal(in.Points[i].Y) })
	}
	section("DEMAND_SECTION", nodes, func(i int) string { return decimal(in.Amount(in.Demand[i])) })
	if !plain {
		section("CAPACITY_SECTION", len(in.Fleet), capacity)
		section("VEHICLES_FIXED_COST_SECTION", len(in.Fleet), func(k int) string { return decimal(in.Fleet[k].FixedCost) })
		section("VEHICLES_UNIT_DISTANCE_COST_SECTION", len(in.Fleet), func(k int) string { return decimal(in.Fleet[k].UnitCost) })
	}
	fmt.Fprint(out, "DEPOT_SECTION\n1\n-1\nEOF\n")
	return out.Flush()
}

// weightType returns the EDGE_WEIGHT_TYPE that reproduces the distances.
func (in *Instance) weightType() string {
	if in.Points != nil && slices.EqualFunc(in.Distance, metrics[euclidean].measure(onPlane(in.Points), RoundNearest), slices.Equal) {
		return euclidean
	}
	return explicit
}

func (in *Instance) symmetric() bool {
	for from, row := range in.Distance {
		for to, distance := range row[:from] {
			if distance != in.Distance[to][from] {
				return false
			}
		}
	}
	return true
}
