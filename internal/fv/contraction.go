package fv

import "math"

// contraction shrinks the mesh toward a fixed centre along with the linear drift. With little noise that drift carries
// edges and narrow peaks far without blurring them, which cells at rest would do. The mesh's ends stay so far outside
// the mass that what they hold back is below 1e-11 of it.
type contraction struct {
	lambda float64
	sigma  float64 // of a noise |y|^eta, over the distance of the wall to the power 1 − eta
	eta    float64
	filled float64 // the share of the way to the walls that holds mass at first
	floor  float64 // the least scale
}

const clearance = 7 // standard deviations between the mass and the mesh's end

// newContraction returns nil where the noise makes one needless, or the coefficients are not known everywhere.
func newContraction(m *Model) *contraction {
	if m.Weight != nil || !m.PowerLaws {
		return nil
	}
	c := &contraction{lambda: m.Lambda, eta: m.Core.Eta}
	room := math.Inf(1)
	for side, wall := range [2]float64{m.Left - m.Center, m.Right - m.Center} {
		if wall != 0 {
			room = min(room, math.Abs(wall))
			c.filled = max(c.filled, (m.Initial.Quantile([2]float64{1e-13, 1 - 1e-13}[side])-m.Center)/wall)
		}
	}
	c.sigma = math.Sqrt(2*m.Diffusion) / math.Pow(room, 1-c.eta)
	if m.Diffusion == 0 {
		c.eta = 1
	}
	if c.eta < 1 { // the scale stops a little above the steady state's
		c.floor = min(math.Pow(1.3*c.margin(m.Final), 1/(1-c.eta)), 1)
	}
	if scale, _ := c.at(min(m.Final, 1/m.Lambda)); c.sigma > 0.1*math.Sqrt(m.Lambda) || scale == 1 || c.floor > 0.5 {
		return nil
	}
	c.floor = max(c.floor, 1e-40)
	return c
}

// margin is how far the noise reaches by the time t, in the variable |y|^(1−η), where it is additive.
func (c *contraction) margin(t float64) float64 {
	rate := c.lambda * (1 - c.eta)
	return clearance * c.sigma * (1 - c.eta) * math.Sqrt(-math.Expm1(-2*rate*t)/(2*rate))
}

// at returns the mesh's scale at the time t, and the rate at which it shrinks, which is at most λ.
func (c *contraction) at(t float64) (scale, rate float64) {
	scale, rate = math.Exp(-c.lambda*t), c.lambda
	reach, reachRate := c.filled*scale, rate
	switch {
	case t == 0:
	case c.eta == 1: // the noise is additive in ln|y|, and V weighs its far side
		spread := c.sigma * math.Sqrt(t)
		reach *= math.Exp(spread * (clearance + 2*spread))
		reachRate -= spread * (clearance/2.0 + 2*spread) / t
	default:
		carried, margin, decay := math.Pow(reach, 1-c.eta), c.margin(t), math.Expm1(2*c.lambda*(1-c.eta)*t)
		reach = math.Pow(carried+margin, 1/(1-c.eta))
		reachRate = c.lambda * (carried - margin/decay) / (carried + margin)
	}
	if reach > scale {
		scale, rate = reach, reachRate
	}
	if scale >= 1 || scale <= c.floor {
		return min(max(scale, c.floor), 1), 0
	}
	return scale, rate
}

// contract sets the mesh and its geometry for the time t. The drift that the cells see is less by their own motion.
func (l *line) contract(t float64) error {
	if l.shrinking == nil {
		return nil
	}
	scale, rate := l.shrinking.at(t)
	drift := max(l.Lambda-rate, 1e-12*l.Lambda)
	if scale == l.stretch[0] && drift == l.drift {
		return nil
	}
	l.stretch, l.drift, l.watch.ready = [2]float64{scale, scale}, drift, false
	return l.updateGeometry()
}
