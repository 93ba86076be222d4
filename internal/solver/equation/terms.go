package equation

import (
	"math"

	"fpsolve/internal/solver/slab"
	"fpsolve/internal/vec"
)

// Terms are the parts of the flux of g at some points:
//
//	J = (Linear + Nonlinear·g^α)·g + Noise·((Smooth·g)′ + Slope·Smooth·g)
//
// Noise holds the powers with which H²·shape vanishes, and Slope is its logarithmic derivative. Smooth is the rest of it,
// which only sampling can tell.
type Terms struct {
	Linear, Nonlinear    []float64
	Noise, Slope, Smooth []float64
	Shape                []float64

	distance, power, gain, x, y []float64
	storage                     slab.Slab
}

// Evaluate sets the terms at the distances y from the given centre, which lie between the walls.
func (e *Equation) Evaluate(t *Terms, y []float64, center float64) error {
	if err := e.smoothFactors(t, y, center); err != nil {
		return err
	}
	for i := range y {
		t.Noise[i], t.Slope[i], t.Shape[i] = e.Diffusion, 0, 1
	}
	e.addPole(t, y, 0, 2*e.Core.Eta, e.Core.Cusp, e.Core.Kappa)
	for side, wall := range [2]float64{e.Left, e.Right} {
		if w := e.Walls[side]; w.Noise > 0 {
			e.addPole(t, y, wall-center, w.Noise, w.Cusp, 0)
			t.scale(t.Smooth, -w.Noise)
		}
	}
	for i, y := range y {
		t.Linear[i] = e.Lambda * y * t.Shape[i]
		t.Nonlinear[i] = t.Linear[i] * e.Beta * t.gain[i]
		if e.Alpha == 0 {
			t.Linear[i], t.Nonlinear[i] = t.Linear[i]+t.Nonlinear[i], 0
		}
	}
	return nil
}

// Near returns H² and K at a small distance from the centre, with t as scratch.
func (e *Equation) Near(t *Terms, center, y float64) (h2, k float64, err error) {
	if err := e.smoothFactors(t, []float64{y}, center); err != nil {
		return 0, 0, err
	}
	return t.Smooth[0] * math.Pow(math.Abs(y), 2*e.Core.Eta), t.gain[0] * math.Pow(math.Abs(y), e.Core.Kappa), nil
}

// smoothFactors sets Smooth and gain to H² and K over their powers at the centre.
func (e *Equation) smoothFactors(t *Terms, y []float64, center float64) error {
	if len(t.Linear) != len(y) {
		t.storage.Cut(len(y), &t.Linear, &t.Nonlinear, &t.Noise, &t.Slope, &t.Smooth, &t.Shape, &t.distance, &t.power, &t.gain, &t.x, &t.y)
	}
	if e.PowerLaws {
		for i := range y {
			t.Smooth[i], t.gain[i] = 1, 1
		}
		return nil
	}
	for i, y := range y {
		t.distance[i] = max(math.Abs(y), e.Core.nearest)
		t.y[i] = math.Copysign(t.distance[i], y)
		if x := center + t.y[i]; e.Core.Singular() && e.Core.nearest > 1e-20*(e.Right-e.Left) {
			t.y[i], t.distance[i] = x-center, math.Abs(x-center) // as a formula in x rounds it
		}
		t.x[i] = min(max(center+t.y[i], e.Left), e.Right)
	}
	err := e.Coefficients(t.Smooth, t.gain, t.x, t.y)
	t.scale(t.Smooth, -2*e.Core.Eta)
	t.scale(t.gain, -e.Core.Kappa)
	return err
}

// addPole brings in a point near which H², the shape and K go like the distance to the powers noise, −cusp and gain.
func (e *Equation) addPole(t *Terms, y []float64, at, noise, cusp, gain float64) {
	if noise == 0 && gain == 0 {
		return
	}
	for i, y := range y {
		if t.distance[i] = math.Abs(y - at); y != at {
			t.Slope[i] += (noise - cusp) / (y - at)
		} else if cusp != 0 || gain < 0 {
			t.distance[i] = 1 // the drift vanishes there faster than these powers grow
		}
	}
	t.scale(t.Noise, noise-cusp)
	t.scale(t.Shape, -cusp)
	t.scale(t.gain, gain-cusp*e.Alpha)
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

// Potential sets dst to ∫ λ y·shape dy from the centre. Its differences make the drift of a Gradient equation exact for
// the steady states.
func (e *Equation) Potential(dst, y []float64) {
	power, strength := 2-e.Core.Cusp, e.Lambda
	if e.Alpha == 0 {
		strength *= 1 + e.Beta
	}
	for i, y := range y {
		dst[i] = math.Abs(y)
	}
	vec.Pow(dst, dst[:len(y)], power)
	for i := range y {
		dst[i] *= strength / power
	}
}
