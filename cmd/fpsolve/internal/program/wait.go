package program

import (
	"context"
	"errors"
	"time"
)

var errLate = errors.New("the time is up")

// receive waits for a channel until ctx ends, and for at most limit unless that is 0. It counts ticks rather than
// read a clock, so that time in which this process was suspended does not count.
func receive[T any](ctx context.Context, from <-chan T, limit time.Duration) (value T, open bool, err error) {
	select {
	case value, open = <-from:
		return value, open, nil
	default:
	}
	const ticks = 20
	var tick <-chan time.Time
	if limit > 0 {
		ticker := time.NewTicker(max(limit/ticks, 1))
		defer ticker.Stop()
		tick = ticker.C
	}
	for range ticks {
		select {
		case value, open = <-from:
			return value, open, nil
		case <-ctx.Done():
			return value, false, ctx.Err()
		case <-tick:
		}
	}
	return value, false, errLate
}
