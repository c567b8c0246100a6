package exact

import (
	"context"
	"runtime"

	"qwoac/internal/parallel"
)

// rowsPerWorker is about the least work that repays waking a core.
const rowsPerWorker = 4096

// worker is the scratch space of one goroutine.
type worker struct {
	strip    []row // by column
	unshared []row // by assignment, where columns are shared
}

// crew shares the passes over a state among goroutines.
type crew struct {
	workers []worker
	meter   meter
}

func countWorkers(rows float64) int {
	return int(max(1, min(float64(runtime.GOMAXPROCS(0)), rows/rowsPerWorker)))
}

func (s *product) hireWorkers() {
	s.workers = make([]worker, countWorkers(float64(len(s.rows))))
	for i := range s.workers[:min(len(s.workers), s.strips)] {
		s.workers[i].strip = make([]row, s.panels*lanes)
		if s.assignments.shared() {
			s.workers[i].unshared = make([]row, len(s.assignments.column))
		}
	}
}

// each makes one pass over the state, as count tasks that are shared among the workers. A pass of
// more tasks than there are strips may not use the workers' buffers.
func (s *crew) each(ctx context.Context, count int, task func(w *worker, i int)) error {
	parallel.For(ctx, len(s.workers), count, func(id, i int) {
		if id == 0 {
			s.meter.show(i, count)
		}
		task(&s.workers[id], i)
	})
	s.meter.show(count, count)
	s.meter.pass++
	return ctx.Err()
}

// parts is how many pieces a sum over the state is made in. It is fixed, so that rounding does
// not depend on the number of cores.
const parts = 64

// inParts is each for a pass that adds things up. The tasks of one part come in order, on one goroutine.
func (s *crew) inParts(ctx context.Context, tasks int, task func(w *worker, part, i int)) error {
	count := min(parts, tasks)
	return s.each(ctx, count, func(w *worker, part int) {
		for i := part * tasks / count; i < (part+1)*tasks/count && ctx.Err() == nil; i++ {
			task(w, part, i)
		}
	})
}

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
