package memory

import (
	"fmt"
	"math"
	"os"
)

// Pool is memory that several processes may draw on: a machine's, a control group's, or what ulimit
// leaves to one alone.
type Pool struct {
	Machine string
	Name    string // the same for all processes of the machine that draw on it
	Bytes   float64
}

// Pools returns all that limit this process. Available is the least of them.
func Pools() []Pool {
	root := os.DirFS("/")
	machine, _ := os.Hostname()
	pools := []Pool{{machine, "", hostAvailable()}, {machine, fmt.Sprint("process ", os.Getpid()), underUlimit(root)}}
	for group, room := range groupRooms(root) {
		pools = append(pools, Pool{machine, group, room})
	}
	return pools
}

// Share is what one process can have of a pool, if all that draw on it take as much.
type Share struct {
	Machine   string
	Processes int
	Bytes     float64
}

// LeastShare returns the smallest share that any process has, given the Pools of each.
func LeastShare(processes [][]Pool) Share {
	drawing := map[[2]string]int{}
	for _, pools := range processes {
		for _, p := range pools {
			drawing[[2]string{p.Machine, p.Name}]++
		}
	}
	least := Share{Bytes: math.Inf(1)}
	for _, pools := range processes {
		for _, p := range pools {
			count := drawing[[2]string{p.Machine, p.Name}]
			if each := max(0, p.Bytes) / float64(count); each < least.Bytes {
				least = Share{p.Machine, count, each}
			}
		}
	}
	return least
}
