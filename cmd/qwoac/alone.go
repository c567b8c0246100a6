//go:build !mpi

package main

import (
	"context"
	"os"

	"qwoac/cmd/internal/cli"
	"qwoac/internal/memory"
)

func run(ctx context.Context) int {
	switch ran, status, err := memory.Supervise(ctx); {
	case err != nil:
		return cli.Report(os.Stderr, err)
	case ran:
		return status
	}
	memory.LimitCollector(1)
	return cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}
