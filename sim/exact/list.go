package exact

import (
	"context"
	"math"
	"math/cmplx"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/memory"
)

const chunkRows = 128 // what one task takes: it stays in the first cache

// ownTerm and once describe a chunk in which each row has a price of its own, and a state to a lane.
var ownTerm, once = func() (terms [chunkRows]uint32, members [chunkRows]float64) {
	for i := range terms {
		terms[i], members[i] = uint32(i), 1
	}
	return terms, members
}()

// numbering gives each state of a list its rank.
type numbering interface {
	size() int
	rank(ansatz.State) int
	unrank(ansatz.State, int)
}

// list holds states whose routes are runs of positions, one after another in the order of their
// ranks, each with its cost. Lanes beyond the last hold 0. It is a space but for its walk.
type list struct {
	crew
	numbering
	problem  ansatz.Problem
	n, count int

	rows, bra   []row // the state, and the second state of a gradient
	costs       []vector
	overloaded  []uint8    // by row, with a bit for each lane
	globalPhase complex128 // a factor of every amplitude
}

func newList(p ansatz.Problem, order numbering) *list {
	s := &list{numbering: order, problem: p, n: p.Instance.Customers(), count: order.size()}
	rows := (s.count + lanes - 1) / lanes
	s.rows, s.costs, s.overloaded = memory.Allocate[row](rows), memory.Allocate[vector](rows), make([]uint8, rows)
	s.crew = newCrew(rows)
	for i := range s.workers {
		s.workers[i].ket.rows = make([]row, chunkRows)
	}
	return s
}

// batches returns the number of chunks.
func (s *list) batches() int { return (len(s.rows) + chunkRows - 1) / chunkRows }

// chunk returns the range of a chunk's rows.
func (s *list) chunk(i int) (from, to int) {
	return i * chunkRows, min(len(s.rows), (i+1)*chunkRows)
}

// width returns how many states a row has.
func (s *list) width(row int) int { return min(lanes, s.count-row*lanes) }

func (s *list) pricedRows(from, to int) pricedRows {
	return pricedRows{s.costs[from:to], s.overloaded[from:to], ownTerm[:to-from], 1, once[:to-from]}
}

// pass is what is done to each amplitude, in this order.
type pass struct {
	clear bool
	shift complex128
	gamma float64
}

func (s *list) start() pass {
	s.globalPhase = 1
	return pass{clear: true, shift: complex(1/math.Sqrt(float64(s.count)), 0)}
}

// pass returns the mean of the amplitudes that it leaves.
func (s *list) pass(ctx context.Context, state []row, do pass) (mean complex128, err error) {
	sums := make([]complex128, s.batches())
	err = s.each(ctx, len(sums), func(_ *worker, chunk int) {
		from, to := s.chunk(chunk)
		rows := state[from:to]
		if do.clear {
			clear(rows)
		}
		for i := 0; i < len(rows) && do.shift != 0; i++ {
			for l := range s.width(from + i) {
				rows[i].re[l] += real(do.shift)
				rows[i].im[l] += imag(do.shift)
			}
		}
		if do.gamma != 0 {
			s.pricedRows(from, to).phase(rows, do.gamma)
		}
		var sum row
		for i := range rows {
			sum.add(&rows[i])
		}
		sums[chunk] = complex(sum.re.total(), sum.im.total())
	})
	return addUpComplex(sums) / complex(float64(s.count), 0), err
}

func addUpComplex(terms []complex128) complex128 {
	return complex(addUp(terms, func(z complex128) float64 { return real(z) }), addUp(terms, func(z complex128) float64 { return imag(z) }))
}

func (s *list) price(ctx context.Context, f func(batch)) error {
	return s.each(ctx, s.batches(), func(w *worker, chunk int) {
		state := newState(s.n)
		for i, to := s.chunk(chunk); i < to; i++ {
			for l := range s.width(i) {
				s.unrank(state, i*lanes+l)
				cost, excess := s.drive(state)
				s.costs[i][l] = cost + s.problem.PenaltyPerLoad()*float64(excess)
				s.overloaded[i] |= uint8(min(1, excess)) << l
			}
		}
		s.show(w, chunk, f)
	})
}

// drive returns the cost of a solution, and its load above capacity.
func (s *list) drive(state ansatz.State) (cost float64, excess cvrp.Load) {
	in := s.problem.Instance
	length, load, at := 0.0, cvrp.Load(0), cvrp.Depot
	for j, k := range state.Assign {
		next := state.Perm[j] + 1
		length, load, at = length+in.Distance[at][next], load+in.Demand[next], next
		if j+1 == s.n || state.Assign[j+1] != k {
			v := in.Fleet[k]
			cost += v.FixedCost + v.UnitCost*(length+in.Distance[at][cvrp.Depot])
			excess += max(0, load-v.Capacity)
			length, load, at = 0, 0, cvrp.Depot
		}
	}
	return cost, excess
}

func (s *list) weigh(ctx context.Context, f func(batch)) error {
	return s.each(ctx, s.batches(), func(w *worker, chunk int) { s.show(w, chunk, f) })
}

// show gives f a chunk as a batch, and its last row apart if that is not full.
func (s *list) show(w *worker, chunk int, f func(batch)) {
	for from, to := s.chunk(chunk); from < to; {
		end := to
		if s.width(to-1) < s.width(from) {
			end--
		}
		copy(w.ket.rows, s.rows[from:end])
		f(s.pricedRows(from, end).weigh(w, chunk, s.width(from)))
		from = end
	}
}

func (s *list) at(rank int) complex128 {
	return s.globalPhase * s.rows[rank/lanes].at(rank%lanes)
}

func (s *list) amplitude(state ansatz.State) complex128 {
	if !s.problem.Holds(state) {
		return 0
	}
	return s.at(s.rank(state))
}

func (s *list) all(yield func(ansatz.State, complex128) bool) {
	state := newState(s.n)
	for rank := range s.count {
		if s.unrank(state, rank); !yield(state, s.at(rank)) {
			return
		}
	}
}

func (s *list) load(amplitude func(ansatz.State) complex128) {
	s.globalPhase = 1
	state := newState(s.n)
	for rank := range s.count {
		s.unrank(state, rank)
		s.rows[rank/lanes].set(rank%lanes, amplitude(state))
	}
}

func (s *list) probability(rank int) float64 { return s.rows[rank/lanes].probability(rank % lanes) }

// overlapWith returns ⟨s|other⟩, for two lists with the same numbering.
func (s *list) overlapWith(ctx context.Context, other *list) (complex128, error) {
	sums := make([]complex128, s.batches())
	err := s.each(ctx, len(sums), func(_ *worker, chunk int) {
		from, to := s.chunk(chunk)
		for rank := from * lanes; rank < to*lanes; rank++ {
			sums[chunk] += cmplx.Conj(s.at(rank)) * other.at(rank)
		}
	})
	return addUpComplex(sums), err
}

// likeliestBy returns the routes of the count states of the highest probability.
func (s *list) likeliestBy(probability func(rank int) float64, count int) (outcomes []Outcome) {
	best, state := shortlist{size: count}, newState(s.n)
	for rank := range s.count {
		best.offer(candidate{Rank: rank, Probability: probability(rank)})
	}
	for _, c := range best.best() {
		s.unrank(state, c.Rank)
		outcomes = append(outcomes, Outcome{s.problem.Trips(state), c.Probability})
	}
	return outcomes
}
