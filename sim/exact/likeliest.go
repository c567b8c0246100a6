package exact

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"qwoac/internal/cluster"
)

// candidate is a route set, by its rank within a family.
type candidate struct {
	Family, Rank int
	Probability  float64
}

// shortlist keeps the likeliest so many of the candidates that it is offered. Of equals, the first stay.
type shortlist struct {
	size       int
	candidates []candidate
	threshold  float64
}

func (l *shortlist) offer(c candidate) {
	if c.Probability <= l.threshold {
		return
	}
	if l.candidates = append(l.candidates, c); len(l.candidates)/2 >= l.size {
		l.threshold = l.best()[l.size-1].Probability
	}
}

// best returns the candidates, likeliest first.
func (l *shortlist) best() []candidate {
	slices.SortStableFunc(l.candidates, func(a, b candidate) int { return cmp.Compare(b.Probability, a.Probability) })
	l.candidates = l.candidates[:min(l.size, len(l.candidates))]
	return l.candidates
}

// likeliest adds up each family's columns, as many families at a time as a modest amount of memory
// allows. The ranks take turns at finding a family's best.
func (s *product) likeliest(ctx context.Context, count int, unit grain) ([]Outcome, error) {
	families, members := s.families()
	perRound := int(min(float64(len(families)), familiesPerRound(float64(s.perms), float64(s.panels)/float64(s.ranks.Size()))))
	m := &merger{
		product: s, columnsAs: members, unit: unit, table: newSwaps(s.n, inRuns),
		sums: make([]int64, perRound*s.perms), locks: make([]sync.Mutex, perRound),
		panelBuffers: make([][]int64, mergingWorkers(float64(len(s.workers)), float64(s.ownPanels.size()))),
	}
	found := make([][]candidate, len(families))
	for first := 0; first < len(families); first += perRound {
		m.round = span{first, min(len(families), first+perRound)}
		if err := m.addColumns(ctx); err != nil {
			return nil, err
		}
		own, err := m.addRanks(ctx)
		if err != nil {
			return nil, err
		}
		err = s.share(ctx, own.size(), func(_ *worker, i int) {
			f, list := first+own.first+i, shortlist{size: count}
			sums := m.sumsOf(span{own.first + i, own.first + i + 1})
			families[f].foldTwins(sums, s.n)
			for rank, grains := range sums {
				list.offer(candidate{f, rank, unit.probability(grains)})
			}
			found[f] = list.best()
		})
		if err != nil {
			return nil, err
		}
	}
	own := shortlist{size: count, candidates: slices.Concat(found...)}
	all, err := collect(ctx, s.ranks, own.best())
	slices.SortStableFunc(all, func(a, b candidate) int { return a.Family - b.Family }) // for ties
	var outcomes []Outcome
	list, perm := shortlist{size: count, candidates: all}, make([]int, s.n)
	for _, c := range list.best() {
		unrank(perm, c.Rank)
		outcomes = append(outcomes, Outcome{families[c.Family].routes(perm, s.assignments.vehicles), c.Probability})
	}
	return outcomes, err
}

// mergeBytes is what the families of a round may always take. Tests lower it.
var mergeBytes float64 = 16 << 20

// familiesPerRound keeps their sums, at 8 bytes a permutation, to a 32nd of a rank's panels.
func familiesPerRound(perms, panels float64) float64 {
	return max(1, mergeBytes/(8*perms), panels*rowBytes/8/32)
}

// mergingWorkers keeps their buffers, each half the size of a panel, to a 16th of a rank's panels.
func mergingWorkers(workers, panels float64) int { return int(max(1, min(workers, panels/8))) }

// merger finds the probability of each route set of some families, in grains.
type merger struct {
	*product
	columnsAs []member
	unit      grain
	table     swaps

	round        span         // of the families
	sums         []int64      // by family of the round, and rank
	locks        []sync.Mutex // by family of the round
	panelBuffers [][]int64    // by worker, then lane and permutation
}

// sumsOf returns the sums of some families, counted from the first of the round.
func (m *merger) sumsOf(families span) []int64 {
	return m.sums[families.first*m.perms : families.end*m.perms]
}

// addColumns sets the sums to those of this rank's columns.
func (m *merger) addColumns(ctx context.Context) error {
	clear(m.sums)
	few := crew{workers: m.workers[:len(m.panelBuffers)]}
	return few.share(ctx, m.ownPanels.size(), func(w *worker, i int) {
		p := m.ownPanels.first + i
		columns := m.columnsAs[p*lanes:][:len(m.members(p))]
		if !slices.ContainsFunc(columns, func(c member) bool { return m.round.holds(c.family) }) {
			return
		}
		if m.panelBuffers[w.id] == nil {
			m.panelBuffers[w.id] = make([]int64, lanes*m.perms)
		}
		m.readPanel(p, m.panelBuffers[w.id])
		for lane, c := range columns {
			if !m.round.holds(c.family) {
				continue
			}
			f, values := c.family-m.round.first, m.panelBuffers[w.id][lane*m.perms:][:m.perms]
			m.table.reorder(values, c.order[:m.n])
			m.locks[f].Lock()
			addTo(m.sumsOf(span{f, f + 1}), values)
			m.locks[f].Unlock()
		}
	})
}

// readPanel writes out a panel's probabilities, one lane after another.
func (m *merger) readPanel(p int, grains []int64) {
	const piece = 128 // rows, which stay in the first cache for all the lanes
	for first, panel := 0, m.panel(p); first < len(panel); first += piece {
		rows := panel[first:min(len(panel), first+piece)]
		for lane, members := range m.members(p) {
			scale, to := members*m.unit.perUnit(), grains[lane*m.perms+first:][:len(rows)]
			for i := range rows {
				re, im := rows[i].re[lane%lanes], rows[i].im[lane%lanes]
				to[i] = nearest(scale * (re*re + im*im))
			}
		}
	}
}

// addRanks gives each rank a portion of the round's families, with the sums of all ranks.
func (m *merger) addRanks(ctx context.Context) (own span, err error) {
	rank, size := m.ranks.Rank(), m.ranks.Size()
	own = m.portion(m.round.size(), rank)
	if size == 1 {
		return own, nil
	}
	received := make([]int64, own.size()*m.perms)
	for step := 1; step < size; step++ {
		to, from := (rank+step)%size, (rank+size-step)%size
		theirs := m.sumsOf(m.portion(m.round.size(), to))
		if err := m.ranks.Exchange(ctx, []cluster.Message{cluster.MessageOf(to, theirs)}, []cluster.Message{cluster.MessageOf(from, received)}); err != nil {
			return own, err
		}
		addTo(m.sumsOf(own), received)
	}
	return own, nil
}

func addTo(sums, values []int64) {
	for i, value := range values[:len(sums)] {
		sums[i] += value
	}
}

// reorder moves the value of each permutation π to the rank of (π[order[0]], π[order[1]], …). It
// settles the positions from the first on, so that all swaps but the first few move long runs.
func (s swaps) reorder(values []int64, order []int8) {
	var held [maxCustomers]int8
	for j := range held {
		held[j] = int8(j)
	}
	for i, wanted := range order {
		j := slices.Index(held[:], wanted)
		if i == j {
			continue
		}
		held[i], held[j] = held[j], held[i]
		x := s[j][i]
		for block := range slices.Chunk(values, x.block) {
			x.apply(block)
		}
	}
}

func (x exchange) apply(block []int64) {
	if x.run == 1 {
		for _, pair := range x.pairs {
			block[pair[0]], block[pair[1]] = block[pair[1]], block[pair[0]]
		}
		return
	}
	for _, pair := range x.pairs {
		a, b := block[pair[0]:][:x.run], block[pair[1]:][:x.run]
		for k := range a {
			a[k], b[k] = b[k], a[k]
		}
	}
}
