package fv

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// updateWeights makes the error norm the sum of the relative errors of the mass distribution and of V.
func (l *line) updateWeights() {
	offset := l.center - l.Minimizer
	moment := 0.0
	weights, mass := l.weights[:len(l.nodes)], l.mass[:len(l.nodes)]
	for i, y := range l.nodes {
		d := offset + l.stretched(y)
		weights[i] = d * d
		moment += d * d * mass[i]
	}
	perMass, perMoment := 1/l.Mass, 1/max(moment, 1e-300)
	for i := range weights {
		weights[i] = perMass + weights[i]*perMoment
	}
	if l.moving == nil {
		return
	}
	if radius := min(l.restlessRadius(), l.moving.speed/l.Lambda); radius > 0 {
		for i, y := range l.nodes {
			weights[i] *= lesser(math.Abs(y)/radius, 1)
		}
	}
}

// restlessRadius is 0 unless the centre moves and no noise acts there. Then mass piles up just behind the centre, at a
// distance that follows its speed. Within this radius only the sum of that mass is followed and reported.
func (l *line) restlessRadius() float64 {
	if l.Weight == nil || !l.Core.Sticky || !l.plan.deep && !l.Trails() {
		return 0
	}
	return 0.01 * l.Spread * math.Exp(-l.Lambda*l.time)
}

// addBallWeight makes the error norm count what the mass in the largest ball does to the blow-up time, once it is
// dense enough to collapse before the end. That mass is far too small to count otherwise. A centre in motion passes through the
// mass, so that the ball then reaches as far as it travels until the collapse.
func (l *line) addBallWeight() {
	if l.watch.collapsing = false; l.plan.horizon == 0 || !math.IsNaN(l.watch.crossing[2]) {
		return
	}
	first, end := l.probes[0][2], l.probes[1][2]
	mass, rate, left := l.collapse(first, end)
	if l.moving != nil {
		reach := l.moving.speed * min(left, l.Final)
		for first > 0 && l.edge(first) > -reach {
			first--
		}
		for end < l.cells() && l.edge(end) < reach {
			end++
		}
		mass, rate, left = l.collapse(first, end)
	}
	if l.time+left < l.Final {
		l.watch.collapsing = true
		// Nothing damps these errors, so they add up over the steps.
		floats.AddConst(3/(rate*(l.time+left)*mass), l.weights[first:end])
	}
}

// collapse returns the mass between two faces, and the rate of growth and the time to blow-up of its mean density.
func (l *line) collapse(first, end int) (mass, rate, left float64) {
	mass, width, linear := floats.Sum(l.mass[first:end]), l.edge(end)-l.edge(first), l.Lambda
	if l.Core.Eta == 1 {
		linear += 2 * l.Diffusion * l.Core.H2
	}
	nonlinear := l.Lambda * l.Beta * l.Core.K * math.Exp(l.Core.Kappa*math.Log(width/2)+l.Alpha*math.Log(mass/width))
	return mass, linear + nonlinear, math.Log1p(linear/nonlinear) / (l.Alpha * linear)
}

// addWeights makes the error norm count what each cell's mass does to the consensus point. Early errors in it fade,
// so they count in proportion to the share of the time to the next output that has passed.
func (c *movingCenter) addWeights(elapsed float64) {
	l := c.l
	offset, first, second := l.center-l.Minimizer, 0.0, 1e-300
	for i, arm := range c.arms {
		first, second = first+l.mass[i]*(offset+arm), second+l.mass[i]*(offset+arm)*(offset+arm)
	}
	c.urgency = 1/l.Spread + 2*math.Abs(first)/second // the mass follows the centre, so V feels its error too
	scale := elapsed * elapsed * c.urgency / c.total
	for i, arm := range c.arms {
		l.weights[i] += lesser(scale*c.weights[i]*math.Abs(arm), 1e290)
	}
}

// sharpness is the factor by which the error of the last step shrinks when it is summed over a few cells of the coarsest
// mesh, on which results are reported. It is large at a shock, where an error only shifts mass to the next cell.
func (l *line) sharpness(order int) float64 {
	if l.watch.collapsing {
		return 1
	}
	n := len(l.mass)
	errors, weights := l.past[min(order, maxOrder-1)][:n], l.weights[:n]
	var running, plain, summed float64
	for i, e := range errors {
		running += e
		plain += math.Abs(e) * weights[i]
		summed += math.Abs(running) * weights[i]
	}
	return min(max(2*l.refinement*plain/(summed+1e-300), 1), 64)
}
