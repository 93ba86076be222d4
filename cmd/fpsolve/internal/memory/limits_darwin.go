package memory

import "golang.org/x/sys/unix"

func limits() []limit {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return nil
	}
	return []limit{{float64(bytes), inMachine}}
}
