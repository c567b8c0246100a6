package exact

import (
	"context"
	"runtime"

	"gonum.org/v1/gonum/floats"

	"qwoac/internal/parallel"
)

// rowsPerWorker is about the least work that repays waking a core.
const rowsPerWorker = 4096

// worker is the scratch space of one goroutine.
type worker struct {
	id       int
	ket, bra scratch // for the state, and for the second state of a gradient
	sum      vector  // for kernels to add to
}

type scratch struct {
	rows     []row // a strip, by column
	unshared []row // the same by assignment, where columns are shared
}

// crew shares the passes over a state among goroutines.
type crew struct {
	workers []worker
	meter   meter
}

func countWorkers(rows float64) int {
	return int(max(1, min(float64(runtime.GOMAXPROCS(0)), rows/rowsPerWorker)))
}

func newCrew(rows int) crew {
	workers := make([]worker, countWorkers(float64(rows)))
	for id := range workers {
		workers[id].id = id
	}
	return crew{workers: workers}
}

func (s *crew) headcount() int { return len(s.workers) }

// share runs count tasks, on the first count workers at most.
func (s *crew) share(ctx context.Context, count int, task func(w *worker, i int)) error {
	parallel.For(ctx, len(s.workers), count, func(id, i int) { task(&s.workers[id], i) })
	return ctx.Err()
}

// each is share for a whole pass over the state, whose progress it reports.
func (s *crew) each(ctx context.Context, count int, task func(w *worker, i int)) error {
	defer s.meter.endPass()
	return s.share(ctx, count, func(w *worker, i int) {
		if w.id == 0 {
			s.meter.show(i, count)
		}
		task(w, i)
	})
}

// addUp sums a term of each task's result. The order is fixed, so that rounding depends on neither
// the cores nor the ranks that did the tasks, and it goes by parts, so that rounding stays small.
func addUp[T any](results []T, term func(T) float64) float64 {
	const parts = 64
	sums, count := make([]float64, parts), min(parts, len(results))
	for part := range count {
		for _, result := range results[part*len(results)/count : (part+1)*len(results)/count] {
			sums[part] += term(result)
		}
	}
	return floats.Sum(sums)
}

func itself(x float64) float64 { return x }

// grain is the probability that counts as 1 in a sum of whole numbers. Such a sum is the same in any
// order, which is for where no order can be fixed.
type grain float64

// grainFor returns the finest grain at which a total probability fits an int64, with room for rounding.
func grainFor(total float64) grain { return grain(max(1, total) / (1 << 62)) }

// perUnit returns the factor from probabilities to grains.
func (g grain) perUnit() float64 { return 1 / float64(g) }

func (g grain) probability(grains int64) float64 { return float64(g) * float64(grains) }

// nearest rounds a number that is not negative.
func nearest(x float64) int64 { return int64(x + 0.5) }

// track reports the progress of the next so many passes, until stop is called.
func (s *crew) track(report func(done, total int), passes int) (stop func()) {
	s.meter = meter{report: report, passes: passes}
	return func() { s.meter = meter{} }
}

// meter turns progress within a pass into progress within a run.
type meter struct {
	report       func(done, total int)
	pass, passes int
	shown        int
}

func (m *meter) show(done, count int) {
	const unitsPerPass = 1000
	if m.report == nil {
		return
	}
	if units := m.pass*unitsPerPass + done*unitsPerPass/count; units != m.shown || units == 0 {
		m.shown = units
		m.report(units, m.passes*unitsPerPass)
	}
}

func (m *meter) endPass() {
	m.show(1, 1)
	m.pass++
}
