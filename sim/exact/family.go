package exact

import (
	"cmp"
	"slices"

	"qwoac/ansatz"
	"qwoac/cvrp"
)

// family is the columns that give each class of vehicles trips of the same sizes. Reordering the
// positions of any of them gives one layout, in which each trip is a run of places. A route set of
// the family is then just a permutation.
type family struct {
	layout
	twins []run // the trips, and the vehicles, that could change places with the run before them
}

// layout says what each place is part of.
type layout [maxCustomers]struct {
	vehicle int
	sortie  bool // a trip starts here
}

type run struct{ start, size int }

// member is a column's place in a family.
type member struct {
	family int
	order  [maxCustomers]int8 // which of its positions goes to each place
}

func (l *layout) routes(perm []int, vehicles int) cvrp.Routes {
	routes := make(cvrp.Routes, vehicles)
	for j, code := range perm {
		route := &routes[l[j].vehicle]
		if l[j].sortie && len(*route) > 0 {
			*route = append(*route, cvrp.Depot)
		}
		*route = append(*route, code+1)
	}
	return routes
}

// duty is what one vehicle does: the positions of each of its trips, longest trip first.
type duty struct {
	vehicle int
	trips   [][]int8
}

func longerFirst(a, b []int8) int { return len(b) - len(a) }

// duties returns those of the vehicles that an assignment uses.
func duties(assign []int, reading ansatz.Reading) (all []duty) {
	for j, k := range assign {
		i := slices.IndexFunc(all, func(d duty) bool { return d.vehicle == k })
		if i < 0 {
			i, all = len(all), append(all, duty{vehicle: k})
		}
		d := &all[i]
		if d.trips == nil || reading == ansatz.Runs && assign[j-1] != k {
			d.trips = append(d.trips, nil)
		}
		d.trips[len(d.trips)-1] = append(d.trips[len(d.trips)-1], int8(j))
	}
	for _, d := range all {
		slices.SortStableFunc(d.trips, longerFirst)
	}
	return all
}

// families returns the families, and a member for each column.
func (s *product) families() (families []*family, members []member) {
	classes := fleetClasses(s.problem.Instance.Fleet)
	classOf := classIndex(classes, s.assignments.vehicles)
	compare := func(a, b duty) int {
		return cmp.Or(classOf[a.vehicle]-classOf[b.vehicle], slices.CompareFunc(a.trips, b.trips, longerFirst))
	}
	byLayout, assign := map[layout]int{}, make([]int, s.n)
	for _, first := range s.assignments.first {
		s.assignments.decode(assign, int(first))
		all := duties(assign, s.problem.Routes)
		slices.SortStableFunc(all, compare)
		f, m, place := &family{}, member{}, 0
		var unused []int // of the current class
		for i, d := range all {
			if i == 0 || classOf[d.vehicle] != classOf[all[i-1].vehicle] {
				unused = classes[classOf[d.vehicle]]
			}
			start := place
			for t, trip := range d.trips {
				if t > 0 && len(trip) == len(d.trips[t-1]) {
					f.twins = append(f.twins, run{place, len(trip)})
				}
				f.layout[place].sortie = true
				for _, position := range trip {
					f.layout[place].vehicle, m.order[place] = unused[0], position
					place++
				}
			}
			if unused = unused[1:]; i > 0 && compare(all[i-1], d) == 0 {
				f.twins = append(f.twins, run{start, place - start})
			}
		}
		if _, known := byLayout[f.layout]; !known {
			byLayout[f.layout], families = len(families), append(families, f)
		}
		m.family = byLayout[f.layout]
		members = append(members, m)
	}
	return families, members
}

// foldTwins adds each value to that of the permutation in which twins come in the order of their
// first customers. A bubble sort settles the trips of each vehicle first, and then the vehicles.
func (f *family) foldTwins(values []int64, n int) {
	if len(f.twins) == 0 {
		return
	}
	perm := make([]int, n)
	for r, value := range values {
		unrank(perm, r)
		for range f.twins {
			for _, twin := range f.twins {
				if left, right := perm[twin.start-twin.size:], perm[twin.start:]; left[0] > right[0] {
					for j := range twin.size {
						left[j], right[j] = right[j], left[j]
					}
				}
			}
		}
		values[r] = 0
		values[rank(perm)] += value
	}
}
