package exact

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qwoac/cvrp"
)

// Outcome is a set of routes, and the chance of measuring any of the states that encode it.
type Outcome struct {
	Routes      cvrp.Routes
	Probability float64
}

// Likeliest returns the count likeliest route sets, likeliest first. States are merged if they
// differ only in how their routes are interleaved, or in which of some equal vehicles drives
// which route. A route and its reverse stay apart.
func (s *Simulator) Likeliest(ctx context.Context, count int) ([]Outcome, error) {
	if count < 1 {
		return nil, nil
	}
	classes := fleetClasses(s.problem.Instance.Fleet)
	families, table := s.families(classes), s.swaps()
	type candidate struct {
		family, perm int
		probability  float64
	}
	keepBest := func(list []candidate) []candidate {
		slices.SortStableFunc(list, func(a, b candidate) int { return cmp.Compare(b.probability, a.probability) })
		return list[:min(count, len(list))]
	}
	found := make([][]candidate, len(families))
	err := s.each(ctx, len(families), func(_ *worker, f int) {
		var best []candidate
		threshold := 0.0
		for perm, probability := range s.merge(ctx, families[f], table) {
			if probability > threshold {
				if best = append(best, candidate{f, perm, probability}); len(best)/2 >= count {
					best = keepBest(best)
					threshold = best[count-1].probability
				}
			}
		}
		found[f] = keepBest(best)
	})
	if err != nil {
		return nil, err
	}
	var outcomes []Outcome
	state := s.newState()
	for _, c := range keepBest(slices.Concat(found...)) {
		unrank(state.Perm, c.perm)
		state.Assign = families[c.family].assign
		outcomes = append(outcomes, Outcome{s.problem.Encoding().Routes(state), c.probability})
	}
	return outcomes, nil
}

// family is the columns that give each class of vehicles routes of the same sizes. Reordering the
// positions of any of them gives one assignment, in which each route is a run of positions. A
// route set of the family is then just a permutation.
type family struct {
	assign  []int
	twins   []run // the runs that could change places with the run before them
	columns []member
}

type run struct{ start, size int }

type member struct {
	column int
	order  [maxCustomers]int8 // which of its positions goes to each place
}

func (s *Simulator) families(classes [][]int) []*family {
	var families []*family
	byAssignment := map[int]*family{}
	classOf := classIndex(classes, s.assignments.vehicles)
	assign, positions := make([]int, s.n), make([][]int8, s.assignments.vehicles)
	for column, first := range s.assignments.first {
		s.assignments.decode(assign, int(first))
		var used []int
		for j, k := range assign {
			if positions[k] = append(positions[k], int8(j)); len(positions[k]) == 1 {
				used = append(used, k)
			}
		}
		slices.SortStableFunc(used, func(a, b int) int {
			return cmp.Or(classOf[a]-classOf[b], len(positions[b])-len(positions[a]))
		})
		f, m := &family{}, member{column: column}
		var previous run
		var unused []int // of the current class
		for i, k := range used {
			r := run{len(f.assign), len(positions[k])}
			if i == 0 || classOf[k] != classOf[used[i-1]] {
				unused = classes[classOf[k]]
			} else if r.size == previous.size {
				f.twins = append(f.twins, r)
			}
			copy(m.order[r.start:], positions[k])
			f.assign = append(f.assign, slices.Repeat(unused[:1], r.size)...)
			previous, unused, positions[k] = r, unused[1:], positions[k][:0]
		}
		key := s.assignments.encode(f.assign)
		if byAssignment[key] == nil {
			byAssignment[key], families = f, append(families, f)
		}
		byAssignment[key].columns = append(byAssignment[key].columns, m)
	}
	return families
}

// merge returns the probability of each route set of a family, by rank.
func (s *Simulator) merge(ctx context.Context, f *family, table swaps) []float64 {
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
	// Twin routes are listed in the order of their first customers.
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
