package vec

import (
	"os"
	"slices"
)

// Path is a set of kernels. A machine that has one path has all those before it.
type Path int

const (
	Portable Path = iota
	AVX2          // with FMA
	AVX512        // F, DQ and VL
)

var pathNames = []string{"portable", "avx2", "avx512"}

func (p Path) String() string { return pathNames[p] }

var (
	best   = capped(supported(), os.Getenv("FPSOLVE_KERNELS"))
	active = best
)

func capped(p Path, name string) Path {
	if limit := slices.Index(pathNames, name); limit >= 0 {
		return min(p, Path(limit))
	}
	return p
}

// Active returns the path that all kernels of this module take.
func Active() Path { return active }

// Paths returns the paths that this machine and FPSOLVE_KERNELS allow, the portable one first.
func Paths() []Path { return []Path{Portable, AVX2, AVX512}[:best+1] }

// Use switches to one of [Paths] until restore is called. It is for tests, and no kernel may be running.
func Use(p Path) (restore func()) {
	previous := active
	active = min(p, best)
	return func() { active = previous }
}
