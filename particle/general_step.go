package particle

import "math"

// stiffest is the largest |b′|·Δt for which the floor under the step gives way, by at most the factor deepestFloor.
const (
	stiffest     = 0.1
	deepestFloor = 30
)

func (g *generalFlow) accurateStep(t, until float64) float64 {
	p := &g.problem
	// A point mass or a jump has no scale, and would ask for steps without end.
	horizon := math.Sqrt(until) * math.Sqrt(p.Time)
	shortest := min(g.largest, horizon/(mostSteps*g.fineness))
	allowed := change / g.fineness

	smooth, abrupt, speed := g.driftRates()
	noise := p.Sigma2 * g.meanOf(func(i int) float64 { return g.coefficients.h2[i] })
	rate := max(smooth, g.feedback, speed/g.length())
	if noise > 0 { // without noise the paths are all there is to a step, and they follow a jump by themselves
		rate = max(rate, abrupt, noise/(2*g.variance()), p.Sigma2*max(g.bending(), g.layering()))
	}
	byCores, byWaves := g.sizeCores(shortest)
	dt := max(min(allowed/rate, byCores, g.stepAtJumps()), min(shortest, max(stiffest/smooth, shortest/deepestFloor)))
	// Waves slow down as time goes on, so only a swarm that the bins cannot resolve meets this floor.
	dt = min(dt, g.largest, max(byWaves, min(t, horizon)/(mostSteps*g.fineness), t*1e-14))
	g.rushed = g.rushed || dt > 4*byWaves
	g.coarse = noise > 0 && dt*max(smooth, abrupt) > 2*stiffest
	return dt
}

// driftRates returns the swarm's means of |v′| without the jumps of v and with them, and of |v|, for the velocity v that
// the density does not change. A reflecting wall is a jump to 0.
func (g *generalFlow) driftRates() (smooth, abrupt, speed float64) {
	n, v := len(g.counts), g.images
	for e, b := range g.b {
		if v[e] = b + g.induced[e]; g.problem.Alpha == 0 {
			v[e] += b * g.crowding.q[min(e, n-1)]
		}
	}
	smooth = g.meanOf(func(i int) float64 { return math.Abs(g.slopeIn(v, i)) })
	speed = g.meanOf(func(i int) float64 { return math.Abs(v[i]+v[i+1]) / 2 })
	abrupt = g.meanOf(func(i int) float64 {
		jumps := math.Abs(v[i+1] - v[i])
		for side := range 2 {
			if i == side*(n-1) && g.touches(side) && g.reflects(side) && g.vanishing[side].power == 0 {
				jumps += math.Abs(v[side*n])
			}
		}
		return jumps / g.width(i)
	})
	return smooth, abrupt, speed
}

// variance is that of the positions. A few particles say little of it, so the domain gives them a scale.
func (g *generalFlow) variance() float64 {
	const fewParticles = 10
	mean := g.meanOf(g.middle)
	apart := 0.0
	if g.inside < fewParticles {
		apart = g.length() / float64(g.inside) / fewParticles
	}
	return apart*apart + g.meanOf(func(i int) float64 { return (g.middle(i) - mean) * (g.middle(i) - mean) })
}

// bending is the swarm's mean of H′², and of the like term from the outward drift of a radius.
func (g *generalFlow) bending() float64 {
	if g.coefficients.constant {
		return 0
	}
	h2, n, spread := g.regular.h2, len(g.counts), math.Sqrt(g.variance())
	return g.meanOf(func(i int) float64 {
		left, right, x := max(i-1, 0), min(i+1, n-1), g.position(i)
		if g.nearJump(x) {
			return 0
		}
		factor := math.Sqrt(g.vanishing.factor(x))
		h := factor * math.Sqrt(h2[i])
		slope := factor*finiteOrZero(math.Abs(math.Sqrt(h2[right])-math.Sqrt(h2[left]))/(g.middle(right)-g.middle(left))) +
			h*g.vanishing.steepness(x, spread)
		if g.problem.Radial > 0 {
			return slope * (slope + (g.dimensions()-1)*h/x)
		}
		return slope * slope
	})
}

// layering stands for H′² in thin layers, which hold few particles but part the swarm. A step errs in ln f by about
// σ² Δt ∫ H′² d ln H across one, so this is twice the swarm's mean deviation of that integral.
func (g *generalFlow) layering() float64 {
	if !g.mayJump() {
		return 0
	}
	h2, integral := g.regular.h2, g.images
	integral[0] = 0
	for i := 1; i < len(g.counts); i++ {
		integral[i] = integral[i-1]
		if x := g.position(i); !g.nearJump(x) {
			left, right := math.Sqrt(h2[i-1]), math.Sqrt(h2[i])
			slope := (right - left) / (g.middle(i) - g.middle(i-1))
			integral[i] += finiteOrZero(g.vanishing.factor(x) * slope * slope * 2 * (right - left) / (right + left))
		}
	}
	mean := g.meanOf(func(i int) float64 { return integral[i] })
	return 2 * g.meanOf(func(i int) float64 { return math.Abs(integral[i] - mean) })
}

// sizeCores sets each core's width and rate. It returns the longest steps that resolve the cores, and the density waves
// outside them.
func (g *generalFlow) sizeCores(shortest float64) (byCores, byWaves float64) {
	p, h2 := &g.problem, g.coefficients.h2
	if g.share = 0; p.Beta == 0 || p.Alpha == 0 {
		return math.Inf(1), math.Inf(1)
	}
	for k := range g.sinks {
		s := &g.sinks[k]
		at := g.bin(s.at)
		s.width, s.rate = max(s.wanted, g.width(at)), math.Inf(1)
		if p.Sigma2 > 0 && h2[at] > 0 {
			noise := p.Sigma2 * max(h2[g.bin(s.at-s.width)], h2[g.bin(s.at+s.width)])
			s.least = math.Sqrt(noise * shortest / (2 * corePull))
			s.width = max(s.width, s.least)
			s.rate = noise / (2 * s.width * s.width)
		}
	}
	var crossings, outside float64
	for i, q := range g.crowding.q {
		if s, y := g.coreOf(i, g.position(i)); s == nil && g.counts[i] > 0 {
			speed := math.Abs(g.driftIn(i))
			crossings, outside = max(crossings, math.Abs(q)*speed/g.width(i)), max(outside, (1+q)*speed/y)
		}
	}
	var fastest, excess, behind, apart float64
	for i, q := range g.crowding.q {
		s, y := g.coreOf(i, g.position(i))
		if s == nil || g.counts[i] == 0 || math.IsInf(s.rate, 1) {
			continue
		}
		rate, most := (1+q)*math.Abs(g.driftIn(i))/max(y, g.width(i)/2), max(s.rate, 2*outside)
		if fastest = max(fastest, min(rate, most)); rate > most {
			if excess += g.counts[i] * y * y; s.at == p.Domain[0] || s.at == p.Domain[1] { // the core lies on one side
				excess += g.counts[i] * 2 * y * math.Abs(s.at-g.center)
			} else if !s.abrupt {
				behind, apart = behind+g.counts[i]*math.Copysign(y, g.driftIn(i)), apart+g.counts[i]*y
			}
		}
	}
	// A core that attracts itself takes its sink along, and so trails the equation's condensate by more than its width.
	g.trailed = g.trailed || g.interaction != nil && math.Abs(behind) > apart/2 && apart > 0.1*float64(g.inside)*g.coreWidthFor(g.spread)
	for k := range g.sinks {
		g.sinks[k].rate = max(g.sinks[k].rate, 2*outside)
	}
	g.share = excess / float64(g.inside) / g.meanOf(func(i int) float64 { return g.middle(i) * g.middle(i) })
	return corePull / fastest, courant / ((1 + p.Alpha) * crossings)
}
