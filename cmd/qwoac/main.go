// Command qwoac compiles vehicle routing instances to checked quantum walk circuits.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"qwoac/internal/atomicfile"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx)
	atomicfile.Abandon() // an interrupted command may still be at work
	stop()
	os.Exit(status)
}
