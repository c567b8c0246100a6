package cluster

import (
	"context"
	"os"
	"regexp"
	"runtime"

	"qwoac/internal/memory"
)

// seat is where a rank runs.
type seat struct {
	Machine string
	Cores   string // that it is bound to, where the system says
}

var allowedCores = regexp.MustCompile(`Cpus_allowed_list:.*`)

// ShareMachine keeps this rank's threads and garbage to its share of a machine that it has in common
// with other ranks, unless GOMAXPROCS and GOMEMLIMIT say otherwise. Every rank must call it.
func ShareMachine(ctx context.Context, g Group) error {
	machine, _ := os.Hostname()
	status, _ := os.ReadFile("/proc/self/status")
	own := seat{machine, string(allowedCores.Find(status))}
	seats, err := GatherAll(ctx, g, own)
	if err != nil {
		return err
	}
	var onMachine, onCores int
	for _, s := range seats {
		if s.Machine == own.Machine {
			onMachine++
		}
		if s == own {
			onCores++
		}
	}
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(max(1, runtime.GOMAXPROCS(0)/onCores))
	}
	memory.LimitCollector(onMachine)
	return nil
}
