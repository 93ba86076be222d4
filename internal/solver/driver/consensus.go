package driver

import (
	"errors"
	"math"

	"fpsolve/internal/solver/consensus"
)

var errErratic = errors.New("the consensus point darts erratically through a tail of the density, where the problem amplifies errors")

// checkConsensus ends a run whose consensus point cannot be followed, after a step that took the given work.
func (c *component) checkConsensus(work float64) error {
	const (
		fast = 3   // the centre's speed over that of the mass
		most = 1e6 // cells times iterations: several passages through a tail, at a tolerance of 1e-5
	)
	q := c.equation
	if q.Epoch.Weight == nil {
		return nil
	}
	if q.Center.Consensus.Underflows() {
		return consensus.ErrUnderflow
	}
	// A centre without noise piles up the tail that it passes, and each turn then hangs on a near tie between two places.
	if q.Tails.Active() && q.Epoch.Central.Degenerate && math.Abs(q.Center.Speed) > fast*q.Epoch.Rate*q.Center.Length {
		c.dartingWork += work
	}
	if c.dartingWork > most*max(math.Cbrt(1e-5/c.job.Tol), 1) && c.job.Fixed == nil {
		return errErratic
	}
	return nil
}
