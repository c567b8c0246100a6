package cvrp

import "slices"

// packing is the answer to whether demands can be shared among vehicles.
type packing int

const (
	fits packing = iota
	doesNotFit
	undecided
)

// fewestVehicles returns how many equal vehicles the demands need. A demand beyond the capacity
// counts as one full vehicle.
func fewestVehicles(demands []Load, capacity Load) (int, FleetSource) {
	capacity = min(capacity, maxLoad)
	loads := descending(demands)
	var room []Load // first fit gives a fleet to start from
	for i := range loads {
		loads[i] = min(loads[i], capacity)
		k := slices.IndexFunc(room, func(left Load) bool { return left >= loads[i] })
		if k < 0 {
			k, room = len(room), append(room, capacity)
		}
		room[k] -= loads[i]
	}
	for size := len(room); size > 1; size-- {
		switch pack(loads, slices.Repeat([]Load{capacity}, size-1)) {
		case doesNotFit:
			return size, FleetFewest
		case undecided:
			return size, FleetFewestFound
		}
	}
	return 1, FleetFewest
}

// descending returns the demands that are not 0, largest first.
func descending(demands []Load) []Load {
	loads := slices.DeleteFunc(slices.Clone(demands), func(load Load) bool { return load == 0 })
	slices.Sort(loads)
	slices.Reverse(loads)
	return loads
}

// pack decides the bin packing problem by backtracking. It gives up after a fixed number of steps,
// not a time, so that a file always yields the same fleet.
func pack(demands, capacities []Load) packing {
	p := packer{loads: descending(demands), room: slices.Clone(capacities), steps: 1 << 20}
	var slack Load
	for _, capacity := range capacities {
		slack += capacity
	}
	for _, load := range p.loads {
		slack -= load
	}
	return p.place(0, slack)
}

type packer struct {
	loads []Load // largest first
	room  []Load // left in each vehicle
	steps int
}

// place puts loads i onwards into vehicles. The slack is the room that may still go to waste.
func (p *packer) place(i int, slack Load) packing {
	switch p.steps -= len(p.room); {
	case slack < 0:
		return doesNotFit
	case i == len(p.loads):
		return fits
	case p.steps < 0:
		return undecided
	}
	load, smallest := p.loads[i], p.loads[len(p.loads)-1]
	// Vehicles with the same room are interchangeable, so try each amount of room once, tightest first.
	for least := load; ; {
		k := p.tightest(least)
		if k < 0 {
			return doesNotFit
		}
		room, wasted := p.room[k], Load(0)
		if p.room[k] -= load; p.room[k] < smallest {
			wasted = p.room[k]
		}
		answer := p.place(i+1, slack-wasted)
		if p.room[k] = room; answer != doesNotFit || room == load { // nothing beats an exact fit
			return answer
		}
		least = room + 1
	}
}

// tightest returns the vehicle with the least room that is enough, or −1.
func (p *packer) tightest(enough Load) int {
	best := -1
	for k, room := range p.room {
		if room >= enough && (best < 0 || room < p.room[best]) {
			best = k
		}
	}
	return best
}
