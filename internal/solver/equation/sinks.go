package equation

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/survey"
)

// sink is a point that the drift leads to, and a time at which it does.
type sink struct {
	x, t    float64
	assumed *law // the drift's law there, if the interaction has a part in it
}

// findSites sets Core, Sites and Wanders.
func (e *Equation) findSites(times []float64) {
	e.Wanders = e.Drift != nil && (e.Weight != nil || e.Kernel != nil)
	if e.Drift == nil || e.Weight != nil {
		e.Core = e.sampleSite(0, times[0], nil)
		e.Sites = []*Site{&e.Core}
		return
	}
	var sinks []sink
	if e.Crowds() || !e.PowerLaws || e.Diffusion == 0 { // otherwise the noise keeps every peak smooth
		sinks = e.standingSinks(times)
	}
	e.chooseCenter(sinks, times[0])
	e.Core, e.Sites = e.sampleSite(0, times[0], nil), nil
	for _, k := range sinks {
		s := e.sampleSite(k.x-e.Center, k.t, k.assumed)
		switch {
		case !e.Crowds() && s.Regime == Bounded && !(s.At == 0 && s.Singular()), e.Folded && s.At < 0:
		case s.At == 0:
			e.Core, e.Sites = s, append(e.Sites, &e.Core)
		default:
			e.Sites = append(e.Sites, &s)
		}
	}
	if slices.Contains(e.Sites, &e.Core) {
		return
	}
	// A centre on a wall that mass leaves or passes is no more than that wall.
	onWall := e.near(e.Center, e.Left) && !(e.Radial > 0 && e.Left == 0) || e.near(e.Center, e.Right)
	leaves := e.Leaks() || e.Kernel != nil || e.Core.Pull != 0 && e.Core.Power < 1 || e.Core.Eta < 1
	// Nor is one that the drift leads through, while the noise brings mass back.
	crossed := e.Diffusion > 0 && e.Core.Sticky && e.Core.Eta < 1 && e.Core.Pull < 0 && e.Core.Power < 1
	if onWall && leaves || crossed {
		e.Core = e.siteOf(0, law{0, max(e.Core.H2, 1e-300)}, law{0, e.Core.K}, law{})
	} else if e.Core.Singular() && (e.Diffusion > 0 || e.Core.Kappa != 0 || e.Core.Eta != 0) {
		e.Sites = append(e.Sites, &e.Core)
		slices.SortFunc(e.Sites, func(a, b *Site) int { return cmp.Compare(a.At, b.At) })
	}
}

// chooseCenter moves the centre to the sink that needs the finest cells, unless H or K is singular at the problem's own.
func (e *Equation) chooseCenter(sinks []sink, t float64) {
	own := e.sampleSite(0, t, nil)
	if e.Folded || e.Radial > 0 && e.Left == 0 || e.Lead(e.Center) == 0 && (own.Eta != 0 || own.Kappa != 0) || len(sinks) == 0 {
		return
	}
	median := e.Initial.Quantile(0.5)
	remoteness := func(k sink) float64 {
		if s := e.sampleSite(k.x-e.Center, k.t, k.assumed); s.Eta != 0 {
			return math.Abs(k.x - median)
		}
		return math.Abs(k.x-median) + (e.Right - e.Left)
	}
	if e.Crowds() || e.Diffusion == 0 || slices.ContainsFunc(sinks, func(k sink) bool { return remoteness(k) < e.Right-e.Left }) {
		e.Center = slices.MinFunc(sinks, func(a, b sink) int { return cmp.Compare(remoteness(a), remoteness(b)) }).x
	}
}

// standingSinks returns those that stay in their place, in order, and notes whether there may be others.
func (e *Equation) standingSinks(times []float64) (standing []sink) {
	if e.Kernel != nil {
		return e.possibleSinks(times[0])
	}
	var all []sink
	for _, t := range times {
		all = append(all, e.sinksAt(t)...)
	}
	slices.SortStableFunc(all, func(a, b sink) int { return cmp.Compare(a.x, b.x) })
	for k, s := range all {
		again := k > 0 && e.coincide(s.x, all[k-1].x)
		if twice := again || k+1 < len(all) && e.coincide(s.x, all[k+1].x); e.Varies && !twice && s.x != e.Left && s.x != e.Right {
			e.Wanders = true
		} else if !again {
			standing = append(standing, s)
		}
	}
	e.Wanders = e.Wanders || e.Varies && len(e.Stops) > 0 && len(standing) == 0
	return standing
}

// sinksAt returns the points at which the drift turns from right to left, and the walls that it presses against.
func (e *Equation) sinksAt(t float64) (sinks []sink) {
	const most = 64
	length := e.Right - e.Left
	presses := func(side int) bool {
		inward := float64(1 - 2*side)
		return !e.Absorbs[side] && inward*e.At(e.Center, [2]float64{e.Left, e.Right}[side]-e.Center+inward*1e-8*length, t).Pull > 0
	}
	left, right := presses(0), presses(1)
	if e.Ring {
		left, right = left && right, left && right
	}
	if left {
		sinks = append(sinks, sink{x: e.Left, t: t})
	}
	falls := survey.Of(e.driftAt(e.Center, t), e.Left, e.Right).Falls(most)
	if e.Diffusion == 0 {
		falls = e.withHalts(falls, t)
	}
	for _, x := range falls {
		for _, plain := range [2]float64{0, e.Center} {
			if e.coincide(x, plain) {
				x = plain
			}
		}
		sinks = append(sinks, sink{x: x, t: t})
	}
	if right {
		sinks = append(sinks, sink{x: e.Right, t: t})
	}
	return sinks
}

// withHalts puts the breaks at which the drift comes to rest in place of the falls between them, where it is 0 throughout.
func (e *Equation) withHalts(falls []float64, t float64) []float64 {
	pull := func(x, side float64) float64 { return e.At(e.Center, x-e.Center+side*1e-9*(e.Right-e.Left), t).Pull }
	falls = slices.DeleteFunc(falls, func(x float64) bool { return pull(x, -1) == 0 || pull(x, 1) == 0 })
	for _, x := range e.Breaks {
		if left, right := pull(x, -1), pull(x, 1); left < 0 && right == 0 || left == 0 && right > 0 {
			falls = append(falls, x)
		}
	}
	return falls
}

// possibleSinks returns the points that are sinks for some velocity of the interaction: walls, the drift's falls and the
// middle of a symmetric problem. Their laws are a guess, which serves only for scales.
func (e *Equation) possibleSinks(t float64) (sinks []sink) {
	length := e.Right - e.Left
	at := func(x, offset float64) Local { return e.At(e.Center, x-e.Center+offset*length, t) }
	jump := &law{0, e.Rate * length / 4}
	for side, wall := range [2]float64{e.Left, e.Right} {
		inward := float64(1 - 2*side)
		noisy := at(wall, inward*1e-12).H2 > 0.9*at(wall, inward*1e-8).H2
		if e.Ring && e.Folded {
			sinks = append(sinks, sink{wall, t, &law{1, e.Rate}})
		} else if !e.Open(side) && (noisy || e.Diffusion == 0) {
			sinks = append(sinks, sink{wall, t, jump})
		}
	}
	for _, x := range e.Breaks {
		if rise := at(x, 1e-10).Pull - at(x, -1e-10).Pull; rise > 1e-6*jump.factor && !(e.Folded && e.near(x, e.Center)) {
			if e.near(x, e.Center) {
				x = e.Center
			}
			sinks = append(sinks, sink{x, t, &law{0, rise / 2}})
		}
	}
	if e.Folded {
		sinks = append(sinks, sink{e.Center, t, &law{1, e.Rate}})
	}
	slices.SortFunc(sinks, func(a, b sink) int { return cmp.Compare(a.x, b.x) })
	return sinks
}

// MayStray reports whether mass may gather at a sink that is no site.
func (e *Equation) MayStray() bool { return e.Wanders && (e.Crowds() || e.Diffusion == 0) }

// CanFollow reports whether the centre is free to go with such a sink or with one at a jump, and the drift about that is smooth enough.
func (e *Equation) CanFollow() bool {
	return (e.MayStray() || e.Roams && e.Drift != nil) && e.Weight == nil && e.Radial == 0 && (e.Kernel == nil || e.Kernel.Smooth())
}

// Following returns the equation with its centre on a sink that moves. It is now at x, and the drift toward it is
// pull·r^power at the distance r.
func (e *Equation) Following(x, t, power, pull float64) *Equation {
	f := *e
	f.Center, f.Follows, f.Breaks = x, true, nil
	f.Core = f.sampleSite(0, t, &law{power, pull})
	if f.Sites = []*Site{&f.Core}; f.Kernel == nil && power > 0 {
		f.Core.nearestPull = 0x1p-28 * (e.Right - e.Left)
	}
	return &f
}

// Switched returns the equation with the laws that the drift has at its sites at the time t, or itself if none has changed.
func (e *Equation) Switched(t float64) *Equation {
	if e.Drift == nil || e.Kernel != nil || e.Moves() {
		return e
	}
	f, changed := *e, false
	f.Sites = slices.Clone(e.Sites)
	for k, old := range e.Sites {
		s := f.sampleSite(old.At, t, nil)
		if s.Eta != old.Eta || s.Kappa != old.Kappa || s.Sticky != old.Sticky { // the mesh's shape is made for those
			s = *old
		}
		changed = changed || s.Power != old.Power || s.Regime != old.Regime
		if f.Sites[k] = &s; old == &e.Core {
			f.Core, f.Sites[k] = s, &f.Core
		}
	}
	if !changed {
		return e
	}
	return &f
}

// Passing returns a site at the distance at from the centre, for a sink that is there for the moment.
func (e *Equation) Passing(at float64, l Local, power float64) Site {
	return e.siteOf(at, law{0, l.H2}, law{0, l.K}, law{power, l.Pull})
}
