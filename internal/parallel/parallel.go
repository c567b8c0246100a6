// Package parallel shares numbered tasks among the cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each runs tasks 0 … count−1. Each goroutine calls hire once, for the function that does its
// tasks and may own scratch memory. The error is that of the first task to fail in number, not
// in time, so it is the same at any GOMAXPROCS.
func Each(ctx context.Context, count int, hire func() func(task int) error) error {
	var taken atomic.Int64
	errs := make([]error, count)
	work := func() {
		do := hire()
		for task := int(taken.Add(1)) - 1; task < count; task = int(taken.Add(1)) - 1 {
			if errs[task] = ctx.Err(); errs[task] == nil {
				errs[task] = do(task)
			}
			if errs[task] != nil {
				taken.Store(int64(count))
			}
		}
	}
	var group sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
