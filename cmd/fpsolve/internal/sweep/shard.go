package sweep

import (
	"slices"
	"strconv"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/internal/check"
)

// Shard is part Index of Count, counted from 1.
type Shard struct {
	Index, Count int
	Deal         Deal
}

// Deal is a way to share the points among shards. Each gives every shard one of each Count neighbouring points.
type Deal string

const (
	// Balanced moves the turn on wherever it would fall into step with an axis, which would give one shard all
	// points with a slow value.
	Balanced Deal = "balanced"
	InTurn   Deal = "turn"
)

// ParseShard reads "i/n". The empty text is the whole sweep.
func ParseShard(text string) (Shard, error) {
	if text == "" {
		return Shard{Index: 1, Count: 1}, nil
	}
	index, count, _ := strings.Cut(text, "/")
	i, errIndex := strconv.Atoi(strings.TrimSpace(index))
	n, errCount := strconv.Atoi(strings.TrimSpace(count))
	ok := errIndex == nil && errCount == nil && 1 <= i && i <= n && n <= check.MaxRows
	return Shard{Index: i, Count: n}, check.That(ok, "shard", option.Quote(text), "must be i/n with i from 1 to n, and n at most 1e6")
}

// Points returns the shard's points of a grid.
func (s Shard) Points(g Grid) (points []int) {
	owner := s.Owners(g)
	for point := range g.Size() {
		if owner(point) == s.Index {
			points = append(points, point)
		}
	}
	return points
}

// Owners returns a function that gives the Index of the shard that has a point.
func (s Shard) Owners(g Grid) func(point int) int {
	// After each of these numbers of points, the turn and the last axes are both back where they began.
	var periods []int
	stride := 1
	for _, axis := range slices.Backward(g) {
		if stride *= len(axis.Values); s.Deal != InTurn && stride > 1 {
			periods = append(periods, stride/gcd(stride, s.Count)*s.Count)
		}
	}
	return func(point int) int {
		turn, rest := 0, point
		for _, period := range slices.Backward(periods) {
			turn, rest = turn+rest/period, rest%period
		}
		return (point+turn)%s.Count + 1
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
