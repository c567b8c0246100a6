package cvrp

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// FleetSource says what settled the size of a fleet.
type FleetSource int

// The sources. The first two are limits on a solution; the others only size the circuit.
const (
	FleetFromFile FleetSource = iota
	FleetFromOptions
	FleetFromName
	FleetFewest
	FleetFewestFound // a smaller fleet was neither found nor ruled out
)

// String completes the phrase "3 vehicles, …".
func (s FleetSource) String() string {
	switch s {
	case FleetFromOptions:
		return "from Options.Vehicles"
	case FleetFromName:
		return "from the -k in the name"
	case FleetFewest:
		return "the fewest that can carry the demand"
	case FleetFewestFound:
		return "the fewest found to carry the demand (fewer may do)"
	}
	return "from the file"
}

// IsLimit reports whether a solution that uses more vehicles is wrong.
func (s FleetSource) IsLimit() bool { return s == FleetFromFile || s == FleetFromOptions }

// addVehicles adds one kind of vehicle to the file's fleet.
func (d *draft) addVehicles(v vehicle, count, number int) error {
	if len(d.fleet)+count > maxListed {
		return d.errorf(number, "the file lists more than %d vehicles", maxListed)
	}
	d.fleet = append(d.fleet, slices.Repeat([]vehicle{v}, count)...)
	return nil
}

// capacity reads a vehicle's capacity.
func (s source) capacity(word line) (float64, error) {
	x, err := s.amount(word, "capacity")
	if err == nil && x == 0 {
		err = s.errorf(word.number, "a capacity of 0 carries nothing")
	}
	return x, err
}

// applyCapacity gives every vehicle the capacity of the options, if they have one.
func (d *draft) applyCapacity(capacity float64) error {
	if len(d.fleet) > 0 {
		d.model = d.fleet[0]
	}
	stated := d.model.capacity
	if capacity == 0 {
		if stated == 0 {
			return d.errorf(0, "the file gives no capacity: set one with Options.Capacity")
		}
		return nil
	}
	for k := range d.fleet {
		if d.fleet[k].capacity != stated {
			return d.errorf(0, "Options.Capacity does not apply: the file's vehicles have unequal capacities")
		}
		d.fleet[k].capacity = capacity
	}
	if d.model.capacity = capacity; stated != 0 && stated != capacity && !math.IsInf(stated, 1) {
		d.warnf("Options.Capacity %s replaces the file's capacity of %s", decimal(capacity), decimal(stated))
	}
	return nil
}

func (v vehicle) scaled(scale float64) Vehicle {
	capacity := Unlimited // no load reaches maxLoad
	if load := math.Round(withoutNoise(v.capacity) * scale); load < float64(maxLoad) {
		capacity = Load(load)
	}
	return Vehicle{Capacity: capacity, UnitCost: v.unitCost, FixedCost: v.fixedCost}
}

var sizeInName = regexp.MustCompile(`(?i)-k([1-9]\d{0,5})(\D|$)`)

func (d *draft) settleFleet(in *Instance, scale float64) error {
	options, model := d.options, d.model.scaled(scale)
	var size int
	switch inName := sizeInName.FindStringSubmatch(in.Name); {
	case options.Vehicles > 0:
		size, in.FleetSource = options.Vehicles, FleetFromOptions
	case len(d.fleet) > 0:
		size, in.FleetSource = len(d.fleet), FleetFromFile
	case inName != nil && options.Customers == 0:
		size, _ = strconv.Atoi(inName[1])
		in.FleetSource = FleetFromName
	default:
		size, in.FleetSource = fewestVehicles(in.Demand, model.Capacity)
	}
	switch {
	case size > MaxVehicles:
		return d.errorf(0, "%d vehicles, %v, are beyond the limit of %d; Options.Vehicles sets fewer", size, in.FleetSource, MaxVehicles)
	case allEqual(d.fleet):
		in.Fleet = slices.Repeat([]Vehicle{model}, size)
	case size > len(d.fleet):
		return d.errorf(0, "Options.Vehicles is %d, but the file's fleet of unequal vehicles has only %d", size, len(d.fleet))
	default:
		var numbers []int
		for _, k := range takeInTurn(d.fleet, size) {
			in.Fleet = append(in.Fleet, d.fleet[k].scaled(scale))
			numbers = append(numbers, k+1)
		}
		if size < len(d.fleet) {
			d.warnf("of the file's %d unequal vehicles, Options.Vehicles keeps %s", len(d.fleet), listNumbers(numbers))
		}
	}
	d.warnIfOverloaded(in)
	return nil
}

// takeInTurn returns the indices, in order, of the vehicles that are picked by taking one of each
// kind in turn, the largest kind first. The public benchmarks list their smallest vehicles first,
// so the head of the list would be a fleet of equal vehicles that cannot carry the demand.
func takeInTurn(fleet []vehicle, size int) []int {
	order, turn := make([]int, len(fleet)), make([]int, len(fleet))
	seen := map[vehicle]int{}
	for k, v := range fleet {
		order[k], turn[k] = k, seen[v]
		seen[v]++
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(turn[a], turn[b]), cmp.Compare(fleet[b].capacity, fleet[a].capacity))
	})
	return slices.Sorted(slices.Values(order[:size]))
}

func (d *draft) warnIfOverloaded(in *Instance) {
	const verdict = "the fleet cannot carry the demand"
	var capacities []Load
	var room Load
	for _, v := range in.Fleet {
		capacities = append(capacities, min(v.Capacity, maxLoad))
		room += min(v.Capacity, maxLoad)
	}
	amount := func(load Load) string { return decimal(in.Amount(load)) }
	switch heaviest, largest := slices.Max(in.Demand), slices.Max(capacities); {
	case heaviest > largest:
		d.warnf("%s: customer %d needs %s, and the largest vehicle holds %s",
			verdict, slices.Index(in.Demand, heaviest), amount(heaviest), amount(largest))
	case in.TotalDemand() > room:
		d.warnf("%s: it holds %s of %s", verdict, amount(room), amount(in.TotalDemand()))
	case pack(in.Demand, capacities) == doesNotFit:
		d.warnf("%s: there is room in total, but every way to share out the customers overloads a vehicle", verdict)
	}
}

// listNumbers writes the first few numbers of a list.
func listNumbers(numbers []int) string {
	const shown = 12
	var words []string
	for _, number := range numbers[:min(len(numbers), shown)] {
		words = append(words, strconv.Itoa(number))
	}
	text := strings.Join(words, ", ")
	if len(numbers) > shown {
		text += " and " + strconv.Itoa(len(numbers)-shown) + " more"
	}
	return text
}
