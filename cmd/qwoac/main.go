// Command qwoac compiles vehicle routing instances to checked quantum walk circuits.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"qwoac/cmd/internal/cli"
	"qwoac/internal/atomicfile"
	"qwoac/internal/memory"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx)
	atomicfile.Abandon() // an interrupted command may still be at work
	stop()
	os.Exit(status)
}

func run(ctx context.Context) int {
	switch ran, status, err := memory.Supervise(ctx); {
	case err != nil:
		return cli.Report(os.Stderr, err)
	case ran:
		return status
	}
	memory.LimitCollector()
	return cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}
