package sweep

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"fpsolve/internal/panics"
)

// Run computes the points on several workers, and hands each row to keep, one at a time. A nil row is a point that
// was interrupted. Run ends early, with the cause, if ctx ends, keep fails or either function panics.
func Run(ctx context.Context, points []int, workers int, compute func(context.Context, int) Row, keep func(int, Row) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var (
		next    atomic.Int64
		keeping sync.Mutex
		group   sync.WaitGroup
	)
	do := func(point int) error {
		row := compute(ctx, point)
		if row == nil {
			return nil
		}
		keeping.Lock()
		defer keeping.Unlock()
		return keep(point, row)
	}
	for range workers {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(points) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := panics.Catch(func() error { return do(points[i]) }); err != nil {
					stop(err)
				}
			}
		})
	}
	group.Wait()
	if cause := context.Cause(ctx); cause != nil && !errors.Is(cause, context.Canceled) {
		return cause
	}
	return ctx.Err()
}
