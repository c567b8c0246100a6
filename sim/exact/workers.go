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

func countWorkers(rows float64) int {
	return int(max(1, min(float64(runtime.GOMAXPROCS(0)), rows/rowsPerWorker)))
}

func (s *Simulator) hireWorkers() {
	s.workers = make([]worker, countWorkers(float64(len(s.rows))))
	for i := range s.workers[:min(len(s.workers), s.strips)] {
		s.workers[i].strip = make([]row, s.panels*lanes)
		if s.assignments.shared() {
			s.workers[i].unshared = make([]row, len(s.assignments.column))
		}
	}
}

// each makes one pass over the state, as count tasks that are shared among the workers. Only
// passes of at most s.strips tasks may use the workers' buffers.
func (s *Simulator) each(ctx context.Context, count int, task func(w *worker, i int)) error {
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
