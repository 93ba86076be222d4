package fp

import (
	"context"
	"errors"
)

// ErrTolerance marks a result whose error estimate is above the tolerance.
var ErrTolerance = errors.New("the tolerance was not reached")

// Solve solves the problem.
func Solve(ctx context.Context, p Problem, s Settings) (*Result, error) {
	return nil, errors.ErrUnsupported
}
