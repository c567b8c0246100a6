package memory

import (
	"errors"
	"math"
	"strings"
	"testing"
	"testing/fstest"
)

func TestHeadroom(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  float64
	}{
		"not Linux": {nil, math.Inf(1)},
		"no limits": {map[string]string{
			"proc/self/cgroup":         "0::/\n",
			"proc/self/limits":         "Max address space         unlimited            unlimited            bytes\n",
			"sys/fs/cgroup/memory.max": "max\n",
		}, math.Inf(1)},
		"container, with cached files": {map[string]string{
			"proc/self/cgroup":             "0::/\n",
			"sys/fs/cgroup/memory.max":     "1000\n",
			"sys/fs/cgroup/memory.current": "900\n",
			"sys/fs/cgroup/memory.stat":    "anon 200\ninactive_file 500\nactive_file 200\n",
		}, 800},
		"tighter parent": {map[string]string{
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "5000\n",
			"sys/fs/cgroup/job/memory.max":      "2000\n",
			"sys/fs/cgroup/job/memory.current":  "500\n",
		}, 1500},
		"version 1, mounted as the root": {map[string]string{
			"proc/self/cgroup":                           "5:cpu,cpuacct:/docker/a\n4:memory:/docker/a\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "4000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "1000\n",
			"sys/fs/cgroup/memory/memory.stat":           "inactive_file 1\ntotal_inactive_file 300\n",
		}, 3300},
		"throttled before it is killed": {map[string]string{
			"proc/self/cgroup":             "0::/\n",
			"sys/fs/cgroup/memory.max":     "5000\n",
			"sys/fs/cgroup/memory.high":    "3000\n",
			"sys/fs/cgroup/memory.current": "500\n",
		}, 2500},
		"version 1, with a parent out of sight": {map[string]string{
			"proc/self/cgroup":                           "4:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "1000\n",
			"sys/fs/cgroup/memory/memory.stat":           "hierarchical_memory_limit 7000\n",
		}, 6000},
		"ulimit -d": {map[string]string{
			"proc/self/limits": "Max data size  8192  unlimited  bytes\nMax address space  99999  unlimited  bytes\n",
			"proc/self/status": "VmSize:\t 4 kB\nVmData:\t 3 kB\n",
		}, 5120},
		"ulimit -v": {map[string]string{
			"proc/self/limits": "Max open files  1024  1024  files\nMax address space  10240  unlimited  bytes\n",
			"proc/self/status": "VmPeak:\t 9 kB\nVmSize:\t 4 kB\n",
		}, 6144},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := headroom(root); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestCheck(t *testing.T) {
	if err := Check(2*negligible, "a small job", "give up"); err != nil {
		t.Error(err)
	}
	for _, bytes := range []float64{5e17, math.Inf(1), math.NaN()} {
		err := Check(bytes, "a large job", "try less")
		if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "a large job needs "+Format(bytes)) || !strings.HasSuffix(err.Error(), "try less") {
			t.Errorf("%v bytes: got %v", bytes, err)
		}
	}
}

func TestFormat(t *testing.T) {
	for bytes, want := range map[float64]string{0: "0 bytes", 999: "999 bytes", 999_900: "1 MB", 4.2326e9: "4.23 GB", 3.14e40: "3.1e+40 bytes"} {
		if got := Format(bytes); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
