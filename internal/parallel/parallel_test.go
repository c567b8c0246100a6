package parallel_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"qwoac/internal/parallel"
)

func TestEveryTaskRunsOnce(t *testing.T) {
	for _, count := range []int{0, 1, 7, 1000} {
		runs, byWorker := make([]int, count), make([]int, 3)
		parallel.For(t.Context(), len(byWorker), count, func(worker, task int) {
			runs[task]++
			byWorker[worker]++
		})
		if !slices.Equal(runs, slices.Repeat([]int{1}, count)) || byWorker[0]+byWorker[1]+byWorker[2] != count {
			t.Errorf("%d tasks ran %v times", count, runs)
		}
	}
}

func TestEachReportsTheLowestFailure(t *testing.T) {
	err := parallel.Each(t.Context(), 10_000, func() func(int) error {
		return func(task int) error {
			if task >= 777 {
				return fmt.Errorf("task %d", task)
			}
			return nil
		}
	})
	if err == nil || err.Error() != "task 777" {
		t.Errorf("got %v", err)
	}
}

func TestNoTaskStartsOnceCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := parallel.Each(ctx, 5, func() func(int) error {
		t.Error("a worker was hired")
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
