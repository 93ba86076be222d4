package memory

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func limits() []limit {
	root := os.DirFS("/")
	found := containerLimits(root)
	if total := kilobytes(root, "proc/meminfo", "MemTotal"); total > 0 {
		found = append(found, limit{total + kilobytes(root, "proc/meminfo", "SwapTotal"), inMachine})
	}
	const slack = 150e6 // the runtime maps memory in large steps, and more for each thread
	for _, r := range []struct {
		resource     int
		used, option string
	}{{unix.RLIMIT_AS, "VmSize", "-v"}, {unix.RLIMIT_DATA, "VmData", "-d"}} {
		var allowed unix.Rlimit
		if unix.Getrlimit(r.resource, &allowed) == nil {
			left := float64(allowed.Cur) - kilobytes(root, "proc/self/status", r.used) - slack
			found = append(found, limit{left, fmt.Sprintf("is left under the process's limit of %.3g GB (ulimit %s)", float64(allowed.Cur)/1e9, r.option)})
		}
	}
	return found
}

// kilobytes returns, in bytes, a line such as "MemTotal: 1024 kB", or 0.
func kilobytes(root fs.FS, file, key string) (bytes float64) {
	text, _ := fs.ReadFile(root, file) // without /proc nothing is known
	_, rest, _ := strings.Cut(string(text), key+":")
	_, _ = fmt.Sscan(rest, &bytes)
	return 1024 * bytes
}

// containerLimits reads the limits of the process's control group and of those above it, in versions 1 and 2.
func containerLimits(root fs.FS) (found []limit) {
	text, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(text)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		mount, file := "sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(fields[1], ","), "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if fields[1] != "" {
			continue
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join(mount, group, file)) // a container sees only its own part of the tree
			if bytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil {
				found = append(found, limit{bytes, "is allowed in this container or batch job"})
			}
			if group == "/" {
				break
			}
		}
	}
	return found
}
