// Package memory refuses work that cannot fit, since Go ends a process that runs out of memory with a stack trace.
package memory

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"

	"fpsolve/internal/check"
)

// Need is an estimate in bytes, by the flag that each part grows with.
type Need map[string]float64

// Plus returns the need with another added some number of times.
func (n Need) Plus(times float64, other Need) Need {
	sum := Need{}
	maps.Copy(sum, n)
	for flag, bytes := range other {
		sum[flag] += times * bytes
	}
	return sum
}

// negligible is a need that is within the doubt of any limit.
const negligible = 32e6

func (n Need) total() (bytes float64, largest string) {
	for _, flag := range slices.Sorted(maps.Keys(n)) {
		if bytes += n[flag]; n[flag] > n[largest] {
			largest = flag
		}
	}
	return bytes, largest
}

// limit is an amount of memory, and a phrase that says whose.
type limit struct {
	bytes float64
	whose string
}

var tightest = sync.OnceValue(func() limit {
	const none = 1 << 60
	least := slices.MinFunc(append(limits(), limit{none, "can be addressed"}), func(a, b limit) int { return cmp.Compare(a.bytes, b.bytes) })
	// Left alone, the collector lets the heap grow to twice what is in use.
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(max(0.9*least.bytes, 4*negligible))))
	return least
})

// Check returns an input error, with both numbers, if the need is above a limit of the machine, container or process.
func (n Need) Check() error {
	if bytes, _ := n.total(); bytes < negligible {
		return nil
	}
	return n.checkAgainst(tightest())
}

func (n Need) checkAgainst(l limit) error {
	bytes, flag := n.total()
	return check.That(bytes <= l.bytes, flag, nil,
		fmt.Sprintf("is too large: the run needs about %.3g GB of memory, and only %.3g GB %s", bytes/1e9, max(l.bytes, 0)/1e9, l.whose))
}

var budget = sync.OnceValue(func() *semaphore.Weighted { return semaphore.NewWeighted(int64(tightest().bytes)) })

// Share calls work once the need, which has passed Check, fits beside those of the other calls under way.
func (n Need) Share(ctx context.Context, work func() error) error {
	if bytes, _ := n.total(); bytes >= negligible {
		if err := budget().Acquire(ctx, int64(bytes)); err != nil {
			return err
		}
		defer budget().Release(int64(bytes))
	}
	return work()
}

const inMachine = "is in this machine"
