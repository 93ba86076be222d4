package memory

import (
	"testing"
	"testing/fstest"
)

func TestContainerLimits(t *testing.T) {
	for groups, want := range map[string]float64{"0::/job/step\n": 2e9, "5:cpu:/job\n4:memory:/docker/abc\n": 1e9} {
		root := fstest.MapFS{
			"proc/self/cgroup":                           {Data: []byte(groups)},
			"sys/fs/cgroup/job/step/memory.max":          {Data: []byte("max\n")},
			"sys/fs/cgroup/job/memory.max":               {Data: []byte("2000000000\n")},
			"sys/fs/cgroup/memory/memory.limit_in_bytes": {Data: []byte("1000000000\n")},
		}
		if got := containerLimits(root); len(got) != 1 || got[0].bytes != want {
			t.Errorf("%q: got %v, want %v", groups, got, want)
		}
	}
}
