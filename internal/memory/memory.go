// Package memory refuses jobs that cannot fit, before they allocate.
package memory

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"

	"github.com/shirou/gopsutil/v4/mem"
)

// ErrTooLarge is what every refusal by Check wraps.
var ErrTooLarge = errors.New("not enough memory")

const (
	negligible = 16 << 20 // not worth asking the system about
	reserve    = 64 << 20 // kept back under ulimit, for the stacks of new threads and the steps in which the heap grows
	assumed    = 16 << 30 // where the system will not say
)

// Available returns how many more bytes this process can use without swapping, within the
// limits of its container and of ulimit.
func Available() float64 {
	root := os.DirFS("/")
	return max(0, min(hostAvailable(), groupHeadroom(root), underUlimit(root)))
}

func underUlimit(root fs.FS) float64 {
	// What the heap has given back to the system still counts under ulimit, but is ours to use again.
	idle := []metrics.Sample{{Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(idle)
	room := processHeadroom(root) + float64(idle[0].Value.Uint64())
	return room - min(reserve, room/2)
}

func hostAvailable() float64 {
	host, err := mem.VirtualMemory()
	if err != nil {
		return assumed
	}
	return float64(host.Available)
}

// LimitCollector has garbage collected before it fills the memory that is available to each of so many
// processes, unless GOMEMLIMIT says otherwise. Left alone, the collector lets the heap grow to a
// multiple of what is in use.
func LimitCollector(processes int) {
	const share = 0.85 // the limit is soft, and the heap grows in steps
	if os.Getenv("GOMEMLIMIT") == "" {
		root := os.DirFS("/")
		room := min(min(hostAvailable(), groupHeadroom(root))/float64(processes), underUlimit(root))
		debug.SetMemoryLimit(int64(max(negligible, share*room)))
	}
}

// Check returns an error if a job, such as "simulating 30 qubits", needs more bytes than are
// available. The error ends with the advice, which says what to try instead.
func Check(bytes float64, job, advice string) error {
	if bytes <= negligible || bytes <= Available() {
		return nil
	}
	debug.FreeOSMemory() // our own garbage may be what is in the way
	free := Available()
	if bytes <= free {
		return nil
	}
	return fmt.Errorf("%w: %s needs %s, and %s is available; %s", ErrTooLarge, job, Format(bytes), Format(free), advice)
}

// Format writes a size in decimal units, such as "4.23 GB".
func Format(bytes float64) string {
	if math.IsInf(bytes, 0) || math.IsNaN(bytes) {
		return "over 1e+308 bytes"
	}
	scaled := bytes
	for _, unit := range []string{"bytes", "kB", "MB", "GB", "TB", "PB"} {
		if scaled < 999.5 {
			return fmt.Sprintf("%.3g %s", scaled, unit)
		}
		scaled /= 1000
	}
	return fmt.Sprintf("%.2g bytes", bytes)
}
