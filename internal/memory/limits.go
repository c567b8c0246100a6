package memory

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// controller names the files of one version of Linux's memory control groups.
type controller struct {
	mount, usage, cachePrefix string
	limits                    []figure
}

// figure is where a number is found: a file, and the label that begins its line.
type figure struct{ file, label string }

var (
	// The hierarchical limit covers ancestors that a container cannot see.
	cgroup1 = controller{"sys/fs/cgroup/memory", "memory.usage_in_bytes", "total_",
		[]figure{{"memory.limit_in_bytes", ""}, {"memory.stat", "hierarchical_memory_limit "}}}
	// Above memory.high a process is not killed, but slowed to a crawl.
	cgroup2 = controller{"sys/fs/cgroup", "memory.current", "", []figure{{"memory.max", ""}, {"memory.high", ""}}}
)

// headroom returns the bytes left under Linux's limits on this process, or +Inf if it has none.
func headroom(root fs.FS) float64 { return min(processHeadroom(root), groupHeadroom(root)) }

// processHeadroom is headroom under ulimit -v and ulimit -d.
func processHeadroom(root fs.FS) float64 {
	left := func(limitLabel, usageLabel string) float64 {
		limit, ok := number(root, "proc/self/limits", limitLabel)
		if !ok {
			return math.Inf(1)
		}
		kilobytes, _ := number(root, "proc/self/status", usageLabel)
		return limit - 1024*kilobytes
	}
	return min(left("Max address space", "VmSize:"), left("Max data size", "VmData:"))
}

// groupHeadroom is headroom under the control groups.
func groupHeadroom(root fs.FS) float64 {
	room := math.Inf(1)
	for _, left := range groupRooms(root) {
		room = min(room, left)
	}
	return room
}

// groupRooms returns the bytes left under each limit of a control group, by the file that sets it.
func groupRooms(root fs.FS) map[string]float64 {
	rooms := map[string]float64{}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		switch field := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(field) < 3:
		case field[1] == "":
			cgroup2.addRooms(rooms, root, field[2])
		case slices.Contains(strings.Split(field[1], ","), "memory"):
			cgroup1.addRooms(rooms, root, field[2])
		}
	}
	return rooms
}

// addRooms looks at a group and at all its ancestors, whose limits bind too. That also finds a
// container's own group, which is mounted as the root whatever its name.
func (c controller) addRooms(rooms map[string]float64, root fs.FS, group string) {
	for group = path.Join("/", group); ; group = path.Dir(group) {
		file := func(name string) string { return path.Join(c.mount, group, name) }
		for _, where := range c.limits {
			limit, ok := number(root, file(where.file), where.label)
			if !ok {
				continue
			}
			used, _ := number(root, file(c.usage), "")
			// Cached files count as used, but give way on demand.
			active, _ := number(root, file("memory.stat"), c.cachePrefix+"active_file ")
			inactive, _ := number(root, file("memory.stat"), c.cachePrefix+"inactive_file ")
			rooms[file(where.file)] = limit - max(0, used-active-inactive)
		}
		if group == "/" {
			return
		}
	}
}

// number reads the figure that follows a label at the start of a line. Words such as "max" and
// "unlimited" are not ok.
func number(root fs.FS, name, label string) (value float64, ok bool) {
	text, _ := fs.ReadFile(root, name)
	for line := range strings.Lines(string(text)) {
		rest, found := strings.CutPrefix(line, label)
		if words := strings.Fields(rest); found && len(words) > 0 {
			figure, err := strconv.ParseUint(words[0], 10, 64)
			return float64(figure), err == nil
		}
	}
	return 0, false
}
