package particle

import "math"

// paths follows the bins' edges along the velocity gain·(drift + mutual) + induced, in which gain and mutual are fixed
// for each edge.
//
// A stride takes the velocity as linear between its two ends, which is exact for a linear drift. Each edge shortens its
// strides until the velocity changes little in one, and so finds its way over a jump or stops on it.
type paths struct {
	velocity
	from, reach  []float64 // each edge's position, and half the width of its bins
	gain, mutual []float64
	displaced    []float64

	walkers                   []walker
	points, spans, velocities []float64
}

type walker struct {
	edge                int
	speed, stride, left float64 // the velocity where it stands; the next time to try; the time left
}

const (
	strideChange = 0.25 // the relative change of the velocity in a stride
	finestStride = 1e-4 // of a bin
	mostStrides  = 500
)

func newPaths(sw *swarm) *paths {
	p := &paths{velocity: newVelocity(sw)}
	allocate(len(sw.edges), &p.from, &p.reach, &p.gain, &p.mutual, &p.displaced, &p.points, &p.spans, &p.velocities)
	return p
}

// follow sets displaced for the time dt, with the coefficients of the time t.
func (p *paths) follow(dt, t float64) error {
	clear(p.displaced)
	if dt == 0 {
		return nil
	}
	p.walkers = p.walkers[:0]
	for e := range p.from {
		p.walkers = append(p.walkers, walker{edge: e, stride: dt, left: dt})
	}
	err := p.lookAhead(t)
	for i := range p.walkers {
		p.walkers[i].speed = p.velocities[i]
	}
	for round := 0; len(p.walkers) > 0 && err == nil; round++ {
		err = p.lookAhead(t)
		going := p.walkers[:0]
		for i, w := range p.walkers {
			if p.take(&w, p.velocities[i], round >= mostStrides) {
				going = append(going, w)
			}
		}
		p.walkers = going
	}
	return err
}

// lookAhead sets velocities to those at the end of each walker's stride, were it to keep its speed.
func (p *paths) lookAhead(t float64) error {
	n := len(p.walkers)
	for i, w := range p.walkers {
		p.points[i], p.spans[i] = p.from[w.edge]+(p.displaced[w.edge]+w.speed*w.stride), p.reach[w.edge]
	}
	if err := p.drift(p.velocities[:n], p.points[:n], t); err != nil {
		return err
	}
	for i, w := range p.walkers {
		p.velocities[i] = p.gain[w.edge] * (p.velocities[i] + p.mutual[w.edge])
	}
	return p.addInduced(p.velocities[:n], p.points[:n], p.spans[:n], t)
}

// take makes a stride or shortens it, given the velocity at its end, and reports whether the walker goes on.
func (p *paths) take(w *walker, ahead float64, last bool) bool {
	x, d := p.from[w.edge], &p.displaced[w.edge]
	way, change := w.speed*w.stride, ahead/w.speed-1
	switch {
	case w.speed == 0:
		return false
	case math.Abs(change) <= strideChange:
		// The linear velocity, integrated exactly.
		if change != 0 {
			way *= math.Expm1(change) / change
		}
		ahead = w.speed * math.Exp(change)
	case !last && math.Abs(way) > max(finestStride*p.reach[w.edge], 1e-15*math.Abs(x)):
		w.stride /= 4
		return true
	case change <= -1: // a sink
		return false
	}
	*d += way
	for side, wall := range p.problem.Domain {
		if p.reflects(side) && float64(2*side-1)*(*d-(wall-x)) > 0 {
			*d = wall - x
			return false
		}
	}
	w.left -= w.stride
	if w.speed, w.stride = ahead, min(2*w.stride, w.left); last {
		w.stride = w.left
	}
	return w.left > 0
}
