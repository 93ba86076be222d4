package sweep

import (
	"context"
	"errors"
	"sync"

	"fpsolve/internal/panics"
	"fpsolve/internal/pool"
)

// Run computes the points on several workers, and hands each row to keep, one at a time. A nil row is a point that
// was interrupted. Run ends early, with the cause, if ctx ends, keep fails or either function panics.
func Run(ctx context.Context, points []int, workers int, compute func(context.Context, int) Row, keep func(int, Row) error) error {
	var keeping sync.Mutex
	do := func(ctx context.Context, point int) error {
		row := compute(ctx, point)
		if row == nil {
			return nil
		}
		keeping.Lock()
		defer keeping.Unlock()
		return keep(point, row)
	}
	cause := pool.Each(ctx, workers, len(points), func(ctx context.Context, _, i int) error {
		return panics.Catch(func() error { return do(ctx, points[i]) })
	})
	if cause != nil && !errors.Is(cause, context.Canceled) {
		return cause
	}
	return ctx.Err()
}
