package exact

import (
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"qwoac/cvrp"
)

// fleetClasses groups the vehicles that are alike in every way, in fleet order.
func fleetClasses(fleet []cvrp.Vehicle) (classes [][]int) {
	classOf := map[cvrp.Vehicle]int{}
	for k, v := range fleet {
		if _, known := classOf[v]; !known {
			classOf[v] = len(classes)
			classes = append(classes, nil)
		}
		classes[classOf[v]] = append(classes[classOf[v]], k)
	}
	return classes
}

// singletons is fleetClasses for a fleet taken to have no two vehicles alike.
func singletons(vehicles int) (classes [][]int) {
	for k := range vehicles {
		classes = append(classes, []int{k})
	}
	return classes
}

// classIndex returns the class of each vehicle.
func classIndex(classes [][]int, vehicles int) []int {
	classOf := make([]int, vehicles)
	for c, class := range classes {
		for _, k := range class {
			classOf[k] = c
		}
	}
	return classOf
}

// assignments maps the Kⁿ assignments, numbered in base K with position 0 first, to columns.
// Those that differ by an exchange within classes of vehicles share a column.
type assignments struct {
	vehicles    int
	column      []uint32  // by assignment
	first       []uint32  // by column: its lowest assignment
	members     []float64 // by column: how many assignments it stands for
	stars       []star    // the Hamming walk, as far as it bears on the first assignments
	starWeights []float64 // by star: how many prefixes its own stands for
}

func newAssignments(n, vehicles int, classes [][]int) *assignments {
	count := 1
	for range n {
		count *= vehicles
	}
	a := &assignments{vehicles: vehicles, column: make([]uint32, count)}
	classOf := classIndex(classes, vehicles)
	assign, lowest := make([]int, n), make([]int, n)
	for number := range count {
		a.decode(assign, number)
		// The lowest equivalent takes the vehicles of each class into use in order.
		for j, k := range assign {
			if earlier := slices.Index(assign, k); earlier < j {
				lowest[j] = lowest[earlier]
				continue
			}
			unused := classes[classOf[k]]
			for slices.Contains(lowest[:j], unused[0]) {
				unused = unused[1:]
			}
			lowest[j] = unused[0]
		}
		if first := a.encode(lowest); first < number {
			a.column[number] = a.column[first]
		} else {
			a.column[number] = uint32(len(a.first))
			a.first, a.members = append(a.first, uint32(number)), append(a.members, 0)
		}
		a.members[a.column[number]]++
	}
	a.planStars(0, uint32(count))
	return a
}

// planStars lists the walk on the assignments that share a prefix, one position after another.
// Going depth first keeps the later positions in cache, and prefixes that start no column's
// first assignment are left out.
func (a *assignments) planStars(start, count uint32) {
	if count == 1 || a.first[a.column[start]] != start {
		return
	}
	stride := count / uint32(a.vehicles)
	weight := 1.0
	if all := uint32(len(a.column)); count < all {
		// Repeating its first vehicle makes the prefix an assignment that has as many equivalents.
		repeated := start / (all / uint32(a.vehicles)) * ((count - 1) / uint32(a.vehicles-1))
		weight = a.members[a.column[start+repeated]]
	}
	a.stars, a.starWeights = append(a.stars, star{start, stride}), append(a.starWeights, weight)
	for k := range uint32(a.vehicles) {
		a.planStars(start+k*stride, stride)
	}
}

// shared reports whether any column stands for several assignments.
func (a *assignments) shared() bool { return len(a.first) < len(a.column) }

func (a *assignments) encode(assign []int) (number int) {
	for _, k := range assign {
		number = number*a.vehicles + k
	}
	return number
}

func (a *assignments) decode(assign []int, number int) {
	for j := len(assign) - 1; j >= 0; j-- {
		number, assign[j] = number/a.vehicles, number%a.vehicles
	}
}

// countColumns returns how many columns newAssignments would make.
func countColumns(n int, classes [][]int) float64 {
	ways := make([]float64, n+1) // to give so many positions to the classes so far
	ways[0] = 1
	for _, class := range classes {
		splits := countSplits(n, len(class))
		for total := n; total > 0; total-- {
			for own := 1; own <= total; own++ {
				ways[total] += float64(combin.Binomial(total, own)) * splits[own] * ways[total-own]
			}
		}
	}
	return ways[n]
}

// countSplits returns the ways to split 0 … n things into at most so many unnamed parts.
func countSplits(n, parts int) []float64 {
	splits, stirling := make([]float64, n+1), make([]float64, n+1)
	stirling[0] = 1
	for things := 1; things <= n; things++ {
		for p := min(things, parts); p > 0; p-- {
			stirling[p] = float64(p)*stirling[p] + stirling[p-1]
			splits[things] += stirling[p]
		}
		stirling[0] = 0
	}
	return splits
}
