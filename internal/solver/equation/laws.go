package equation

import "math"

// law is factor·s^power for small s.
type law struct{ power, factor float64 }

// measureLaw fits v at the distances near, 4·near and 16·near. The smooth factor shifts the power between two of them in
// proportion to their distance, which the third removes.
func measureLaw(near float64, v [3]float64) law {
	a, b, c := v[0], v[1], v[2]
	if !(b/a > 0 && c/b > 0) || a == 0 {
		return law{}
	}
	power := (4*math.Log(b/a) - math.Log(c/b)) / (3 * math.Log(4))
	if simple := math.Round(power*240) / 240; math.Abs(power-simple) < 2e-6 {
		power = simple
	}
	return law{power, a / math.Pow(near, power)}
}

// lawsAt returns those of H², K and the drift toward the point at, from the signed distance near on.
func (e *Equation) lawsAt(at, near, t float64) (h2, k, pull law) {
	var values [3][3]float64
	for i, times := range [3]float64{1, 4, 16} {
		l := e.At(e.Center, at+times*near, t)
		values[0][i], values[1][i], values[2][i] = l.H2, l.K, math.Copysign(1, near)*l.Pull
	}
	near = math.Abs(near)
	return measureLaw(near, values[0]), measureLaw(near, values[1]), measureLaw(near, values[2])
}

// sampleSite measures the side with more room, unless the other decides. The drift can fill a condensate from one side,
// but one that the noise crosses needs both, and so does one that the linear drift could carry on.
func (e *Equation) sampleSite(at, t float64, assumed *law) Site {
	wide, narrow := e.Right-e.Center-at, e.Left-e.Center-at
	if -narrow > wide {
		wide, narrow = narrow, wide
	}
	first := e.sampleSide(at, wide, t, assumed)
	if math.Abs(narrow) < 1e-6*math.Abs(wide) {
		return first
	}
	second := e.sampleSide(at, narrow, t, assumed)
	if first.Power != second.Power { // no one law serves for both sides
		first.nearestPull, second.nearestPull = 0, 0
	}
	passes := func(s Site) bool { return s.Regime == Bounded && (!s.Sticky || s.Pull < 0 && s.Power < 1) }
	if passes(first) {
		return first
	}
	slower := first.Regime == Diffusive && second.Regime == Diffusive && second.singular > first.singular
	fills := first.Regime == Bounded && second.Regime != Bounded && second.Regime != Diffusive
	if passes(second) && (first.Regime == Diffusive || first.Regime == Arriving) || slower || fills {
		return second
	}
	return first
}

// sampleSide looks as close to the centre as the coefficients can be told from 0. A formula in x rounds to that early, and
// so does any at another point. The drift's law is measured too, unless one is assumed.
func (e *Equation) sampleSide(at, room, t float64, assumed *law) Site {
	near := math.Copysign(math.Exp2(math.Round(math.Log2(math.Abs(room)))-28), room) // a power of two keeps the distances exact
	h2, k, pull := e.lawsAt(at, near, t)
	nearest, nearestPull := math.Abs(near), math.Abs(near)
	if deep := 0x1p-72 * near; at == 0 {
		deepH2, deepK, deepPull := e.lawsAt(at, deep, t)
		if (deepH2.factor > 0) == (h2.factor > 0) && (deepK.factor > 0) == (k.factor > 0) && e.Lead(e.Center) == 0 {
			nearest, h2, k = math.Abs(deep), deepH2, deepK
		}
		if deepPull.power == pull.power && deepPull.factor*pull.factor > 0 {
			nearestPull = math.Abs(deep)
		}
	}
	if assumed != nil && (e.Follows || pull.factor == 0 || pull.power >= assumed.power) { // a standing sink may have a stronger law
		pull, nearestPull = *assumed, 0
	}
	if pull.power <= 0 || e.Wanders && !e.Follows {
		nearestPull = 0
	}
	s := e.siteOf(at, h2, k, pull)
	if s.nearest, s.nearestPull = nearest, nearestPull; at != 0 {
		s.Cusp = 0 // only the centre and the walls are poles of the shape
	}
	return s
}

// Wall is the behaviour at a distance s from a wall, where H² goes like s^Noise and the shape is s^(−Cusp).
type Wall struct{ Noise, Cusp float64 }

// pointLike is the cusp of a wall that holds a point mass.
const pointLike = 1 - 1e-9

// Traps returns the walls that reflect, and yet keep all mass that reaches them. A radial origin counts as one.
func (e *Equation) Traps() (traps []float64) {
	for side, wall := range [2]float64{e.Left, e.Right} {
		c := &e.Core
		pole := e.Radial > 0 && wall == 0 && c.Pull > 0 && c.Power == 2*c.Eta-1 && c.Pull >= (c.dim-c.Cusp)*e.Diffusion*c.H2
		if e.Walls[side].Cusp == pointLike || pole && c.Regime == Bounded {
			traps = append(traps, wall)
		}
	}
	return traps
}

// sampleWall finds the power with which the density is infinite where the noise dies out too slowly to keep mass away.
func (e *Equation) sampleWall(side int, t float64) Wall {
	wall := [2]float64{e.Left, e.Right}[side]
	y, length, inward := wall-e.Center, e.Right-e.Left, float64(1-2*side)
	if e.Diffusion == 0 || e.Radial > 0 && wall == 0 {
		return Wall{}
	}
	// Powers of two keep the distances exact.
	noise, gain, pull := e.lawsAt(y, inward*math.Exp2(math.Round(math.Log2(max(length, math.Abs(wall))))-26), t)
	if noise.power < 1e-3 {
		noise.power = 0
	}
	if e.Kernel != nil && pull.power >= 0 {
		pull = law{0, inward * (e.At(e.Center, y, t).Pull - e.firstPush(wall))}
	}
	if e.Alpha == 0 && gain.power == 0 {
		pull.factor *= 1 + e.Beta*gain.factor
	}
	w := Wall{Noise: noise.power}
	switch cusp := noise.power * (1 - e.Anticipation); {
	case e.Open(side) || noise.factor == 0:
	case pull.power == noise.power-1 && e.Weight == nil: // the drift and the noise are of one order
		w.Cusp = min(max(cusp+pull.factor/(e.Diffusion*noise.factor), 0), pointLike)
	case pull.factor == 0 || pull.power > noise.power-1:
		if noise.power < 2 {
			w.Cusp = min(cusp, pointLike)
		}
	}
	if e.Nonlinear() && gain.factor > 0 && pull.factor != 0 && gain.power+pull.power+1-noise.power <= e.Alpha*w.Cusp {
		w.Cusp = 0 // the nonlinear drift levels the density off, or makes a site of the wall
	}
	return w
}

// firstPush estimates the interaction's velocity at x for the initial data.
func (e *Equation) firstPush(x float64) float64 {
	return e.Mass * e.Kernel.Mean(x, e.quantiles[:])
}
