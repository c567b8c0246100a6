// Package parallel shares numbered tasks among the cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// For runs tasks 0 … count−1 on at most so many workers, and starts none once ctx is done. A task is
// told its worker's number, by which it may own scratch memory. Worker 0 is the calling goroutine.
func For(ctx context.Context, workers, count int, do func(worker, task int)) {
	// Neighbouring tasks touch neighbouring memory, so where there are many a worker takes several.
	const batches = 256
	size := max(1, count/batches)
	var taken atomic.Int64
	work := func(worker int) {
		for first := 0; first < count && ctx.Err() == nil; {
			first = int(taken.Add(int64(size))) - size
			for task := first; task < min(count, first+size) && ctx.Err() == nil; task++ {
				do(worker, task)
			}
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(workers, count); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}

// All runs short tasks 0 … count−1 on all cores, to the end.
func All(count int, do func(task int)) {
	For(context.Background(), runtime.GOMAXPROCS(0), count, func(_, task int) { do(task) })
}

// Each runs tasks 0 … count−1 that may fail. Each worker calls hire once, for the function that does
// its tasks and may own scratch memory. The error is that of the first task to fail in number, not
// in time, so it is the same at any GOMAXPROCS.
func Each(ctx context.Context, count int, hire func() func(task int) error) error {
	var (
		hired   = make([]func(int) error, runtime.GOMAXPROCS(0))
		mu      sync.Mutex
		failed  atomic.Int64 // the lowest task that has
		failure error
	)
	failed.Store(int64(count))
	For(ctx, len(hired), count, func(worker, task int) {
		if int64(task) > failed.Load() {
			return
		}
		if hired[worker] == nil {
			hired[worker] = hire()
		}
		if err := hired[worker](task); err != nil {
			mu.Lock()
			defer mu.Unlock()
			if int64(task) < failed.Load() {
				failed.Store(int64(task))
				failure = err
			}
		}
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	return failure
}
