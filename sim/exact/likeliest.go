package exact

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qwoac/ansatz"
	"qwoac/cvrp"
)

// candidate is a route set, by its rank within a family.
type candidate struct {
	family, rank int
	probability  float64
}

// shortlist keeps the likeliest so many of the candidates that it is offered. Of equals, the first stay.
type shortlist struct {
	size       int
	candidates []candidate
	threshold  float64
}

func (l *shortlist) offer(c candidate) {
	if c.probability <= l.threshold {
		return
	}
	if l.candidates = append(l.candidates, c); len(l.candidates)/2 >= l.size {
		l.threshold = l.best()[l.size-1].probability
	}
}

// best returns the candidates, likeliest first.
func (l *shortlist) best() []candidate {
	slices.SortStableFunc(l.candidates, func(a, b candidate) int { return cmp.Compare(b.probability, a.probability) })
	l.candidates = l.candidates[:min(l.size, len(l.candidates))]
	return l.candidates
}

func (s *product) likeliest(ctx context.Context, count int) ([]Outcome, error) {
	families, table := s.families(), s.swaps()
	found := make([][]candidate, len(families))
	err := s.each(ctx, len(families), func(_ *worker, f int) {
		list := shortlist{size: count}
		for rank, probability := range s.merge(ctx, families[f], table) {
			list.offer(candidate{f, rank, probability})
		}
		found[f] = list.best()
	})
	if err != nil {
		return nil, err
	}
	var outcomes []Outcome
	list, perm := shortlist{size: count, candidates: slices.Concat(found...)}, make([]int, s.n)
	for _, c := range list.best() {
		unrank(perm, c.rank)
		outcomes = append(outcomes, Outcome{families[c.family].routes(perm, s.assignments.vehicles), c.probability})
	}
	return outcomes, nil
}

// family is the columns that give each class of vehicles trips of the same sizes. Reordering the
// positions of any of them gives one layout, in which each trip is a run of places. A route set of
// the family is then just a permutation.
type family struct {
	layout
	twins   []run // the trips, and the vehicles, that could change places with the run before them
	columns []member
}

// layout says what each place is part of.
type layout [maxCustomers]struct {
	vehicle int
	sortie  bool // a trip starts here
}

type run struct{ start, size int }

type member struct {
	column int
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

func (s *product) families() (families []*family) {
	classes := fleetClasses(s.problem.Instance.Fleet)
	classOf := classIndex(classes, s.assignments.vehicles)
	compare := func(a, b duty) int {
		return cmp.Or(classOf[a.vehicle]-classOf[b.vehicle], slices.CompareFunc(a.trips, b.trips, longerFirst))
	}
	byLayout, assign := map[layout]*family{}, make([]int, s.n)
	for column, first := range s.assignments.first {
		s.assignments.decode(assign, int(first))
		all := duties(assign, s.problem.Routes)
		slices.SortStableFunc(all, compare)
		f, m, place := &family{}, member{column: column}, 0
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
		if byLayout[f.layout] == nil {
			byLayout[f.layout], families = f, append(families, f)
		}
		byLayout[f.layout].columns = append(byLayout[f.layout].columns, m)
	}
	return families
}

// merge returns the probability of each route set of a family, by rank.
func (s *product) merge(ctx context.Context, f *family, table swaps) []float64 {
	sum, moved := make([]float64, s.perms), make([]float64, s.perms)
	for _, m := range f.columns {
		if ctx.Err() != nil {
			return nil
		}
		panel, lane := s.panel(m.column/lanes), m.column%lanes
		for perm := range moved {
			moved[perm] = panel[perm].probability(lane)
		}
		table.reorder(moved, m.order[:s.n])
		floats.AddScaled(sum, s.assignments.members[m.column], moved)
	}
	if len(f.twins) == 0 {
		return sum
	}
	// Twins are listed in the order of their first customers. A bubble sort settles the trips of each
	// vehicle first, and then the vehicles.
	clear(moved)
	perm := make([]int, s.n)
	for r, probability := range sum {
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
		moved[rank(perm)] += probability
	}
	return moved
}

// reorder moves the value of each permutation π to the rank of (π[order[0]], π[order[1]], …).
func (s swaps) reorder(values []float64, order []int8) {
	held := make([]int8, len(order))
	for j := range held {
		held[j] = int8(j)
	}
	for j := len(order) - 1; j > 0; j-- {
		i := slices.Index(held, order[j])
		if i == j {
			continue
		}
		held[i], held[j] = held[j], held[i]
		for block := range slices.Chunk(values, 2*len(s[j][i])) {
			for _, pair := range s[j][i] {
				block[pair[0]], block[pair[1]] = block[pair[1]], block[pair[0]]
			}
		}
	}
}
