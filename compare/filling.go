package compare

import (
	"math"

	"fpsolve/fp"
)

// A filling says when a ball about the centre is full: when it looks as it does at T* in the limit of a small radius.
// It takes that from the problem's parameters, and nothing from a solution of the equation.
type filling interface {
	// radii returns those of the balls to record, for a swarm of so many bins whose spread about the centre is given.
	radii(spread float64, bins int) []float64
	// excess is positive in the rows in which the first ball is full.
	excess(balls []fp.Ball) ([]float64, error)
	// order is the power of the radius at which the time of filling tends to T*.
	order() float64
}

// fillingOf returns nil if the problem cannot blow up, or the shape of its blow-up is not known.
func fillingOf(p fp.Problem) filling {
	if !p.Confined() || p.Kind() == fp.Custom || !(p.Lambda > 0 && p.Alpha > 0 && p.Beta > 0) {
		return nil
	}
	d := float64(max(1, p.Radial))
	if p.Kind() == fp.CBO || p.Sigma2 == 0 && p.Eta == 0 {
		if p.Objective != nil && p.Alpha <= 1 && p.Sigma2 > 0 { // a finite lump trails the centre, which no radius tells from a condensate
			return nil
		}
		return collapse{exponent: d * (d + 2) * p.Alpha / ((d+2)*p.Alpha + 2), dimensions: d}
	}
	p.Objective, p.Walls = nil, [2]fp.Wall{}
	if numbers, ok := p.Steady(); ok && numbers.HasCriticalMass() {
		return saturation{criticalMass: numbers.CriticalMassWithin, eta: p.Eta}
	}
	return nil
}

// saturation is blow-up against noise that acts at the centre, as for KQ. A ball is full when it holds the mass of the critical
// profile. The time errs by that which the noise takes to cross the ball.
type saturation struct {
	criticalMass func(radius float64) (float64, error)
	eta          float64
}

// radii puts the ball's edge five widths of the swarm's core from the centre, which is clear of the cap.
func (saturation) radii(spread float64, bins int) []float64 {
	return []float64{2.5 * spread / math.Sqrt(float64(bins))}
}

func (s saturation) excess(balls []fp.Ball) (excess []float64, err error) {
	critical, err := s.criticalMass(balls[0].Radius)
	for _, mass := range balls[0].Mass {
		excess = append(excess, mass-critical)
	}
	return excess, err
}

func (s saturation) order() float64 { return 2 - 2*s.eta }

// collapse is blow-up by the drift alone, as for CBO. The characteristic from y₀ arrives about y₀² after T*, so at T* the mass
// within r goes like r^θ, with θ = d(d+2)α/((d+2)α + 2). Before T* the power is d, and afterwards 0. A ball is full when the
// power between r and 2r has fallen to θ.
type collapse struct{ exponent, dimensions float64 }

// radii gives the ball a few bins, as there is no core, and again more in more dimensions.
func (c collapse) radii(spread float64, bins int) []float64 {
	radius := 0.8 * math.Sqrt(c.dimensions) * spread / math.Sqrt(float64(bins))
	return []float64{radius, 2 * radius}
}

func (c collapse) excess(balls []fp.Ball) (excess []float64, err error) {
	for i, mass := range balls[0].Mass {
		excess = append(excess, mass-balls[1].Mass[i]*math.Exp2(-c.exponent))
	}
	return excess, nil
}

// order is that of y₀⁴, since θ cancels the term in y₀².
func (c collapse) order() float64 { return 4 * c.exponent / (c.dimensions + 2) }
