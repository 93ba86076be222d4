package equation

import (
	"math"

	"fpsolve/grid"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/vec"
)

// Terms are the parts of the flux of g at some points:
//
//	J = Pull·Shape·(1 + Gain·g^α)·g + Noise·(Smooth·g′ + (θ·Smooth′ + Slope·Smooth)·g)
//
// Noise holds the powers with which H²·shape vanishes, and Slope what they add to the drift. Smooth is the rest of H², which
// only sampling can tell. θ is 1 less the equation's Anticipation.
type Terms struct {
	Pull, Gain           []float64 // the drift toward the left, without the interaction's part; and β K shape^α
	Noise, Slope, Smooth []float64
	Shape                []float64

	distance, power, x, y []float64
	storage               slab.Slab
}

// Place is where and when terms are taken.
type Place struct {
	Center, T float64
	Astray    float64 // how far a sink that the centre follows is ahead of it; the drift is moved back by that much
}

// Evaluate sets the terms at the increasing distances y from the centre, which lie between the walls.
func (e *Equation) Evaluate(t *Terms, y []float64, p Place) error {
	if err := e.smoothFactors(t, y, p); err != nil {
		return err
	}
	if err := e.pull(t, y, p); err != nil {
		return err
	}
	for i := range y {
		t.Noise[i], t.Slope[i], t.Shape[i], t.Gain[i] = e.Diffusion, 0, 1, e.Beta*t.Gain[i]
	}
	e.addPole(t, y, 0, 2*e.Core.Eta, e.Core.Cusp, e.Core.Kappa)
	for side, wall := range [2]float64{e.Left, e.Right} {
		if w := e.Walls[side]; w != (Wall{}) {
			e.addPole(t, y, wall-p.Center, w.Noise, w.Cusp, 0)
			t.scale(t.Smooth, -w.Noise)
		}
	}
	if e.Radial > 0 {
		for i, y := range y {
			t.distance[i] = p.Center + y
		}
		vec.Pow(t.power, t.distance, float64(e.Radial-1))
		unit := grid.Sphere(e.Radial, 1)
		for i, power := range t.power {
			t.Noise[i], t.Shape[i] = t.Noise[i]*(unit*power), t.Shape[i]*(unit*power)
		}
	}
	return nil
}

// Near is [Equation.At] for a point that may be closer to the centre than x can tell, with t as scratch.
func (e *Equation) Near(t *Terms, y float64, p Place) (Local, error) {
	at, c := []float64{y}, &e.Core
	if err := e.smoothFactors(t, at, p); err != nil {
		return Local{}, err
	}
	err := e.pull(t, at, p)
	return Local{t.Smooth[0] * math.Pow(math.Abs(y), 2*c.Eta), t.Gain[0] * math.Pow(math.Abs(y), c.Kappa), t.Pull[0]}, err
}

// smoothFactors sets Smooth and Gain to H² and K over their powers at the centre.
func (e *Equation) smoothFactors(t *Terms, y []float64, p Place) error {
	if len(t.Pull) != len(y) {
		t.storage.Cut(len(y), &t.Pull, &t.Gain, &t.Noise, &t.Slope, &t.Smooth, &t.Shape, &t.distance, &t.power, &t.x, &t.y)
	}
	if e.PowerLaws {
		for i := range y {
			t.Smooth[i], t.Gain[i] = 1, 1
		}
		return nil
	}
	e.arguments(t, y, p.Center, e.Core.nearest, e.Core.Singular())
	err := e.Coefficients(t.Smooth, t.Gain, t.x, t.y, p.T)
	t.scale(t.Smooth, -2*e.Core.Eta)
	t.scale(t.Gain, -e.Core.Kappa)
	return err
}

func (e *Equation) pull(t *Terms, y []float64, p Place) error {
	if e.Drift == nil {
		for i, y := range y {
			t.Pull[i] = e.Lambda * y
		}
		return nil
	}
	c := &e.Core
	vanishes := c.nearestPull > 0 && c.Power > 0
	e.arguments(t, y, p.Center+p.Astray, c.nearestPull, vanishes)
	err := e.Drift(t.Pull, t.x, t.y, p.T)
	for i, y := range y {
		if t.Pull[i] = -t.Pull[i]; vanishes && math.Abs(y) != t.distance[i] {
			t.Pull[i] *= math.Pow(math.Abs(y)/t.distance[i], c.Power)
		}
	}
	return err
}

// arguments sets those of the problem's functions, no closer to the centre than nearest, and their distances from it.
// With rounded those are the distances that a formula in x sees.
func (e *Equation) arguments(t *Terms, y []float64, center, nearest float64, rounded bool) {
	lead := e.Lead(center)
	rounded = rounded && nearest > 1e-20*(e.Right-e.Left)
	for i, y := range y {
		y = math.Copysign(max(math.Abs(y), nearest), y)
		if rounded {
			y = (center + y) - center
		}
		t.distance[i], t.x[i], t.y[i] = math.Abs(y), min(max(center+y, e.Left), e.Right), y+lead
	}
}

// addPole brings in a point near which H², the shape and K go like the distance to the powers noise, −cusp and gain.
// A point on the pole itself stands for the short way between its neighbours' middles.
func (e *Equation) addPole(t *Terms, y []float64, at, noise, cusp, gain float64) {
	if noise == 0 && gain == 0 && cusp == 0 {
		return
	}
	slope := noise*(1-e.Anticipation) - cusp
	for i, point := range y {
		if t.distance[i] = math.Abs(point - at); point != at {
			t.Slope[i] += slope / (point - at)
		} else if cusp != 0 || gain < 0 || noise < 1 {
			t.distance[i] = max((y[min(i+1, len(y)-1)]-y[max(i-1, 0)])/8, 1e-100)
		}
	}
	t.scale(t.Noise, noise-cusp)
	t.scale(t.Shape, -cusp)
	t.scale(t.Gain, gain-cusp*e.Alpha)
}

// scale multiplies by the distances to a power.
func (t *Terms) scale(values []float64, power float64) {
	if math.Abs(power) < 1e-12 {
		return
	}
	vec.Pow(t.power, t.distance, power)
	for i, factor := range t.power {
		values[i] *= factor
	}
}

// Potential sets dst to ∫ λ y·shape dy from the centre, without a sphere's area. Its differences make the drift of a
// Gradient equation exact for the steady states.
func (e *Equation) Potential(dst, y []float64) {
	power, strength := 2-e.Core.Cusp, e.linearRate()
	for i, y := range y {
		dst[i] = math.Abs(y)
	}
	vec.Pow(dst, dst[:len(y)], power)
	for i := range y {
		dst[i] *= strength / power
	}
}
