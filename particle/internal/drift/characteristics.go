package drift

import (
	"math"

	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/state"
)

// characteristics is the flow of any velocity.
//
// A substep takes the velocity as linear between its two ends, which is exact for a linear drift. Each edge shortens its
// substeps until the velocity changes little in one, and so finds its way over a jump or stops on it.
type characteristics struct {
	state                       *state.State
	paths                       []path // those that have not yet ended
	points, reaches, velocities []float64
}

// path is an edge on its way.
type path struct {
	edge                 int
	speed, substep, left float64 // the velocity where it stands; the next time to try; the time left
}

const (
	maxSpeedChange = 0.25 // relative, in a substep
	leastWay       = 1e-4 // of half a bin: a substep is not shortened below it
	maxSubsteps    = 500
)

func newCharacteristics(s *state.State) *characteristics {
	c := &characteristics{state: s}
	bins.Allocate(len(s.Histogram.Edges), &c.points, &c.reaches, &c.velocities)
	return c
}

func (c *characteristics) displace(dst, gain, mutual []float64, t, dt float64) error {
	clear(dst)
	if dt == 0 {
		return nil
	}
	c.paths = c.paths[:0]
	for e := range dst {
		c.paths = append(c.paths, path{edge: e, substep: dt, left: dt})
	}
	if err := c.lookAhead(dst, gain, mutual, t); err != nil {
		return err
	}
	for i := range c.paths {
		c.paths[i].speed = c.velocities[i]
	}
	for round := 0; len(c.paths) > 0; round++ {
		if err := c.lookAhead(dst, gain, mutual, t); err != nil {
			return err
		}
		going := c.paths[:0]
		for i, p := range c.paths {
			if c.advance(&p, &dst[p.edge], c.velocities[i], round >= maxSubsteps) {
				going = append(going, p)
			}
		}
		c.paths = going
	}
	return nil
}

// lookAhead sets velocities to those at the end of each path's substep, were it to keep its speed.
func (c *characteristics) lookAhead(displacement, gain, mutual []float64, t float64) error {
	f, n := c.state.Field, len(c.paths)
	for i, p := range c.paths {
		c.points[i], c.reaches[i] = f.X[p.edge]+(displacement[p.edge]+p.speed*p.substep), f.HalfWidth[p.edge]
	}
	if err := f.Pointwise.Drift(c.velocities[:n], c.points[:n], t); err != nil {
		return err
	}
	for i, p := range c.paths {
		c.velocities[i] = gain[p.edge] * (c.velocities[i] + mutual[p.edge])
	}
	return f.Pointwise.AddInduced(c.velocities[:n], c.points[:n], c.reaches[:n], t)
}

// advance makes a substep or shortens it, given the velocity at its end, and reports whether the path goes on.
func (c *characteristics) advance(p *path, displacement *float64, ahead float64, last bool) bool {
	x := c.state.Field.X[p.edge]
	way, change := p.speed*p.substep, ahead/p.speed-1
	switch {
	case p.speed == 0:
		return false
	case math.Abs(change) <= maxSpeedChange:
		// The linear velocity, integrated exactly.
		if change != 0 {
			way *= math.Expm1(change) / change
		}
		ahead = p.speed * math.Exp(change)
	case !last && math.Abs(way) > max(leastWay*c.state.Field.HalfWidth[p.edge], 1e-15*math.Abs(x)):
		p.substep /= 4
		return true
	case change <= -1: // a sink
		return false
	}
	*displacement += way
	if stopAtWall(c.state, p.edge, displacement) {
		return false
	}
	p.left -= p.substep
	p.speed, p.substep = ahead, min(2*p.substep, p.left)
	if last {
		p.substep = p.left
	}
	return p.left > 0
}
