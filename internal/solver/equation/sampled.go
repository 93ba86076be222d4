package equation

import (
	"math"
	"slices"

	"fpsolve/internal/arith"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/survey"

	"gonum.org/v1/gonum/floats"
)

// Wall is the behaviour at a distance s from a wall, where H² goes like s^Noise and the shape is s^(−Cusp).
type Wall struct{ Noise, Cusp float64 }

// ClassifyBySampling describes an equation with any H and K.
func (e *Equation) ClassifyBySampling() {
	e.Core = e.sampleCore()
	for side, wall := range [2]float64{e.Left, e.Right} {
		e.Walls[side] = e.sampleWall(wall)
	}
	e.Breaks = e.sampleBreaks()
}

// law is factor·s^power for small s.
type law struct{ power, factor float64 }

// measureLaw fits v at the distances near, 4·near and 16·near. The smooth factor shifts the power between two of them in
// proportion to their distance, which the third removes.
func measureLaw(near float64, v func(s float64) float64) law {
	a, b, c := v(near), v(4*near), v(16*near)
	if !(a > 0 && b > 0 && c > 0) {
		return law{}
	}
	power := (4*math.Log(b/a) - math.Log(c/b)) / (3 * math.Log(4))
	if simple := math.Round(power*240) / 240; math.Abs(power-simple) < 2e-6 {
		power = simple
	}
	return law{power, a / math.Pow(near, power)}
}

// sampleCore measures the side with more room, unless the other decides. The drift can fill a condensate from one side,
// but one that the noise crosses needs both.
func (e *Equation) sampleCore() Core {
	wide, narrow := e.Right-e.Center, e.Left-e.Center
	if -narrow > wide {
		wide, narrow = narrow, wide
	}
	first := e.sampleSide(wide)
	if math.Abs(narrow) < 1e-6*math.Abs(wide) {
		return first
	}
	second := e.sampleSide(narrow)
	drains := first.Regime == Diffusive && second.Regime == Bounded && !second.Sticky
	fills := first.Regime == Bounded && (second.Regime == Advective || second.Regime == Absorbing)
	if drains || fills {
		return second
	}
	return first
}

// sampleSide looks as close to the centre as the coefficients can be told from 0. A formula in x rounds to that early.
func (e *Equation) sampleSide(room float64) Core {
	var near float64
	var noise, gain law
	for _, share := range []float64{0x1p-28, 0x1p-100} {
		s := share * math.Abs(room)
		h2 := measureLaw(s, func(s float64) float64 { h2, _ := e.CoefficientsAt(e.Center, math.Copysign(s, room)); return h2 })
		k := measureLaw(s, func(s float64) float64 { _, k := e.CoefficientsAt(e.Center, math.Copysign(s, room)); return k })
		if near == 0 || (h2.factor > 0) == (noise.factor > 0) && (k.factor > 0) == (gain.factor > 0) {
			near, noise, gain = s, h2, k
		}
	}
	c := e.coreOf(noise.power/2, gain.power, noise.factor, gain.factor)
	c.nearest = near
	return c
}

// sampleWall finds the power with which the density is infinite where the noise dies out too slowly to keep mass away.
func (e *Equation) sampleWall(wall float64) Wall {
	y, length := wall-e.Center, e.Right-e.Left
	if e.Diffusion == 0 || e.Weight == nil && math.Abs(y) < 1e-6*length {
		return Wall{}
	}
	// Powers of two keep the distances exact.
	near, inward := math.Exp2(math.Round(math.Log2(max(length, math.Abs(wall))))-26), math.Copysign(1, e.Left+e.Right-2*wall)
	noise := measureLaw(near, func(s float64) float64 { h2, _ := e.CoefficientsAt(e.Center, y+inward*s); return h2 })
	gain := measureLaw(near, func(s float64) float64 { _, k := e.CoefficientsAt(e.Center, y+inward*s); return k })
	if noise.power < 1e-3 {
		return Wall{}
	}
	w, speed := Wall{Noise: noise.power}, e.Lambda*math.Abs(y)
	if e.Alpha == 0 && gain.power == 0 {
		speed *= 1 + e.Beta*gain.factor
	}
	if noise.power < 1 {
		w.Cusp = noise.power
	} else if noise.power == 1 && e.Weight == nil {
		w.Cusp = min(max(1-speed/(e.Diffusion*noise.factor), 0), 1-1e-9)
	}
	if e.Nonlinear() && gain.factor > 0 && gain.power+1-noise.power <= e.Alpha*w.Cusp {
		w.Cusp = 0 // the nonlinear drift levels the density off
	}
	return w
}

// sampleBreaks leaves out those that move with the centre.
func (e *Equation) sampleBreaks() []float64 {
	const most = 16
	var k, y []float64
	about := func(center float64) []float64 {
		// Their sum breaks where either does, short of a coincidence that π rules out.
		both := func(dst, x []float64) {
			k, y = slab.Fit(k, len(x)), slab.Fit(y, len(x))
			arith.Affine(y, x, 1, -center)
			_ = e.Coefficients(dst, k, x, y) // the solver reports invalid values where it needs them
			floats.AddScaled(dst, math.Pi, k)
		}
		return survey.Of(both, e.Left, e.Right).Breaks(most)
	}
	same := func(a, b float64) bool { return math.Abs(a-b) < 1e-6*(e.Right-e.Left) }
	breaks := slices.DeleteFunc(about(e.Center), func(x float64) bool { return e.Core.Singular() && same(x, e.Center) })
	if e.Weight != nil {
		others := about(e.Center + 1e-3*(e.Right-e.Left))
		breaks = slices.DeleteFunc(breaks, func(x float64) bool {
			return !slices.ContainsFunc(others, func(other float64) bool { return same(x, other) })
		})
	}
	slices.Sort(breaks)
	return slices.CompactFunc(breaks, same)
}
