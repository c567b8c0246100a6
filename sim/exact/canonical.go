package exact

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/memory"
)

const (
	chunkRows      = 128 // what one task takes: it stays in the first cache
	canonicalBytes = 33  // a state's amplitude, its cost and a bit, and its chance in Likeliest
)

// ownTerm and once describe a chunk in which each row has a price of its own, and a state to a lane.
var ownTerm, once = func() (terms [chunkRows]uint32, members [chunkRows]float64) {
	for i := range terms {
		terms[i], members[i] = uint32(i), 1
	}
	return terms, members
}()

// canonical is the space of the indexed QWOA: the M canonical solutions, in the order of their ranks.
// Lanes beyond the last hold 0.
type canonical struct {
	crew
	*index
	problem ansatz.Problem

	rows        []row
	costs       []vector
	overloaded  []uint8    // by row, with a bit for each lane
	globalPhase complex128 // a factor of every amplitude
}

func newCanonical(p ansatz.Problem) *canonical {
	s := &canonical{index: newIndex(p), problem: p}
	rows := (s.size() + lanes - 1) / lanes
	s.rows, s.costs, s.overloaded = memory.Allocate[row](rows), memory.Allocate[vector](rows), make([]uint8, rows)
	s.workers = make([]worker, countWorkers(float64(rows)))
	for i := range s.workers {
		s.workers[i].strip = make([]row, chunkRows)
	}
	return s
}

func (s *canonical) chunks() int { return (len(s.rows) + chunkRows - 1) / chunkRows }

// chunk returns the range of a chunk's rows.
func (s *canonical) chunk(i int) (from, to int) {
	return i * chunkRows, min(len(s.rows), (i+1)*chunkRows)
}

// width returns how many states a row has.
func (s *canonical) width(row int) int { return min(lanes, s.size()-row*lanes) }

func (s *canonical) run(ctx context.Context, layers []ansatz.Layer, _ ansatz.Walk, progress func(done, total int)) error {
	defer s.track(progress, len(layers)+1)()
	// The walk adds one number to every amplitude, so it shares a pass with the next layer's phase.
	next := s.start()
	for _, layer := range layers {
		next.gamma = layer.Gamma
		mean, err := s.pass(ctx, next)
		if err != nil {
			return err
		}
		next = s.walk(layer.Time, mean)
	}
	_, err := s.pass(ctx, next)
	return err
}

func (s *canonical) apply(ctx context.Context, stage ansatz.Stage) (err error) {
	var do pass
	switch stage.Operation {
	case ansatz.CanonicalState:
		do = s.start()
	case ansatz.Diagonal:
		do.gamma = stage.Angle
	case ansatz.CompleteWalk:
		mean, err := s.pass(ctx, pass{})
		if err != nil {
			return err
		}
		do = s.walk(stage.Angle, mean)
	default:
		return errNoKernel
	}
	_, err = s.pass(ctx, do)
	return err
}

// pass is what is done to each amplitude, in this order.
type pass struct {
	clear bool
	shift complex128
	gamma float64
}

func (s *canonical) start() pass {
	s.globalPhase = 1
	return pass{clear: true, shift: complex(1/math.Sqrt(float64(s.size())), 0)}
}

// walk returns the pass that runs the walk on amplitudes with this mean. The walk is
// exp(it/(M−1))·(1 + (exp(−itM/(M−1)) − 1)·ss†), and ss† puts their mean in place of each.
func (s *canonical) walk(t float64, mean complex128) pass {
	if s.size() == 1 {
		return pass{}
	}
	others := cmplx.Rect(1, t/float64(s.size()-1))
	s.globalPhase *= others
	return pass{shift: (cmplx.Rect(1, -t)*cmplx.Conj(others) - 1) * mean}
}

// pass returns the mean of the amplitudes that it leaves.
func (s *canonical) pass(ctx context.Context, do pass) (mean complex128, err error) {
	var sums [parts]complex128
	err = s.inParts(ctx, s.chunks(), func(_ *worker, part, chunk int) {
		from, to := s.chunk(chunk)
		rows := s.rows[from:to]
		if do.clear {
			clear(rows)
		}
		for i := range rows {
			for l := range s.width(from + i) {
				rows[i].re[l] += real(do.shift)
				rows[i].im[l] += imag(do.shift)
			}
		}
		if do.gamma != 0 {
			kernel.phase(rows, s.costs[from:to], ownTerm[:len(rows)], 1, -do.gamma/(2*math.Pi))
		}
		var sum row
		for i := range rows {
			sum.add(&rows[i])
		}
		for l := range lanes {
			sums[part] += sum.at(l)
		}
	})
	return cmplxs.Sum(sums[:]) / complex(float64(s.size()), 0), err
}

func (s *canonical) price(ctx context.Context, f func(part int, b batch)) error {
	return s.inParts(ctx, s.chunks(), func(w *worker, part, chunk int) {
		state := newState(s.n)
		for i, to := s.chunk(chunk); i < to; i++ {
			for l := range s.width(i) {
				s.unrank(state, i*lanes+l)
				cost, excess := s.drive(state)
				s.costs[i][l] = cost + s.problem.PenaltyPerLoad()*float64(excess)
				s.overloaded[i] |= uint8(min(1, excess)) << l
			}
		}
		s.show(w, part, chunk, f)
	})
}

// drive returns the cost of a solution, whose routes are runs of positions, and its load above capacity.
func (s *canonical) drive(state ansatz.State) (cost float64, excess cvrp.Load) {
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

func (s *canonical) weigh(ctx context.Context, f func(part int, b batch)) error {
	return s.inParts(ctx, s.chunks(), func(w *worker, part, chunk int) { s.show(w, part, chunk, f) })
}

// show gives f a chunk as a batch, and its last row apart if that is not full.
func (s *canonical) show(w *worker, part, chunk int, f func(part int, b batch)) {
	for from, to := s.chunk(chunk); from < to; {
		count := to - from
		if s.width(to-1) < s.width(from) {
			count--
		}
		b := batch{w.strip[:count], s.width(from), once[:count], s.overloaded[from:], ownTerm[:count], 1}
		copy(b.rows, s.rows[from:])
		kernel.weigh(b.rows, s.costs[from:], b.terms, b.perRow)
		f(part, b)
		from += count
	}
}

func (s *canonical) at(rank int) complex128 {
	return s.globalPhase * s.rows[rank/lanes].at(rank%lanes)
}

func (s *canonical) amplitude(state ansatz.State) complex128 {
	if !s.problem.Holds(state) {
		return 0
	}
	return s.at(s.rank(state))
}

func (s *canonical) all(yield func(ansatz.State, complex128) bool) {
	state := newState(s.n)
	for rank := range s.size() {
		if s.unrank(state, rank); !yield(state, s.at(rank)) {
			return
		}
	}
}

func (s *canonical) load(amplitude func(ansatz.State) complex128) {
	s.globalPhase = 1
	state := newState(s.n)
	for rank := range s.size() {
		s.unrank(state, rank)
		r, value := &s.rows[rank/lanes], amplitude(state)
		r.re[rank%lanes], r.im[rank%lanes] = real(value), imag(value)
	}
}

func (s *canonical) overlap(ctx context.Context, with space) (complex128, error) {
	other, alike := with.(*canonical)
	if !alike || !slices.EqualFunc(s.finishes, other.finishes, slices.Equal) {
		return 0, errLayout
	}
	var sums [parts]complex128
	err := s.inParts(ctx, s.chunks(), func(_ *worker, part, chunk int) {
		from, to := s.chunk(chunk)
		for rank := from * lanes; rank < to*lanes; rank++ {
			sums[part] += cmplx.Conj(s.at(rank)) * other.at(rank)
		}
	})
	return cmplxs.Sum(sums[:]), err
}
