package semidiscrete

import (
	"math"

	"fpsolve/internal/solver/banded"
	"fpsolve/internal/solver/logtail"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/terms"
	"fpsolve/internal/vec"
)

// tailTerms turns the flux J = (a₁ + a₂ f^α)·f + d·f′ into the coefficients of the equation for u = ln f.
type tailTerms struct {
	at                                terms.Terms
	linear, nonlinear, diffusion, pow []float64 // a₁, a₂, d and f^α
	storage                           slab.Slab
}

func (c *tailTerms) set(t *Tails, p Point) error {
	q, s := t.equation, &t.Scheme
	e, at := q.Epoch, &c.at
	if err := at.Evaluate(e, s.Y, terms.Place{Center: q.Grid.Origin + p.Shift, T: p.T}); err != nil {
		return err
	}
	if len(c.pow) != len(s.Y) {
		c.storage.Cut(len(s.Y), &c.linear, &c.nonlinear, &c.diffusion, &c.pow)
	}
	for i, u := range p.Log { // Newton's iterates may be far too high
		c.pow[i] = e.Model.Alpha * min(u, 100/(e.Model.Alpha+1))
	}
	vec.Exp(c.pow, c.pow)
	for _, run := range t.Runs {
		from, to := t.around(run, banded.Reach)
		for i := from; i < to; i++ {
			drift := at.Advection[i]
			c.diffusion[i], c.nonlinear[i] = at.Noise[i]*at.Smooth[i], drift*at.Enhancement[i]
			c.linear[i] = drift + c.diffusion[i]*at.Slope[i]
			if e.Model.Powers == nil {
				c.linear[i] += (1 - e.Model.Convention) * at.Noise[i] * s.Slope(at.Smooth, i)
			}
		}
		for i := run[0]; i < run[1]; i++ {
			c.setNode(t, p, i)
		}
	}
	c.setWalls(t)
	return nil
}

func (c *tailTerms) setNode(t *Tails, p Point, i int) {
	q, s := t.equation, &t.Scheme
	faces := q.coefficients.positions.faces
	follows, _ := q.Grid.Motion.Velocity(s.Y[i], [2]float64{faces[0], faces[len(s.Y)]})
	s.D[i] = c.diffusion[i]
	s.A[i] = c.linear[i] + s.Slope(c.diffusion, i) + (1+q.Epoch.Model.Alpha)*c.nonlinear[i]*c.pow[i] + follows*p.Speed
	s.R[i] = s.Slope(c.linear, i) + s.Slope(c.nonlinear, i)*c.pow[i]
}

// setWalls gives each the slope at which nothing passes it, or at which an absorbing one empties the last cell.
func (c *tailTerms) setWalls(t *Tails) {
	q, s := t.equation, &t.Scheme
	faces, n := q.coefficients.positions.faces, len(s.Y)
	for side, i := range [2]int{0, n - 1} {
		wall := logtail.Wall{Distance: math.Abs(faces[side*n] - s.Y[i])}
		switch {
		case !t.free[i]:
		case q.Epoch.Region.Open(side):
			wall.Slope = float64(1-2*side) / wall.Distance
		case c.diffusion[i] > 0:
			wall.Slope = -c.linear[i] / c.diffusion[i]
		}
		s.Walls[side] = wall
	}
}
