package adapt

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/profile"

	"gonum.org/v1/gonum/floats"
)

// Negligible is the share of its scale below which a value that can die out is no longer found to a relative tolerance.
const Negligible = 1e-6

// Scales are those of a density.
type Scales struct {
	Spread  float64 // the root mean square distance of the mass from the centre
	Lasting float64 // that, or the smaller one which V will have in the end
	Length  float64 // over which the density varies, or will by the first sample

	perMass, perMoment float64 // one over the mass and over V
	offset, constant   float64 // (y + offset)² + constant is the squared distance from x*
	pending            float64 // the square of the distance that the noise adds until the first sample
	centerWeight       float64 // what a unit of error in the centre does
}

// initialScales are known before the first step.
type initialScales struct {
	variance float64 // that the noise adds by the first sample
	until    float64 // the time by which it has
	leastV   float64 // errors in V are relative to no less than this
}

func initialScalesOf(e *analysis.Epoch, goal *Goal) (s initialScales) {
	m, soon := e.Model, min(goal.FirstSample, 1/e.Rate)
	s.variance, s.until = goal.Blur, soon
	if m.Varies && e.Weight == nil { // the noise may come late
		s.until = goal.FirstSample
	}
	if slices.Contains(e.Points, e.Central) {
		s.variance = max(s.variance, math.Pow(e.Central.DiffusionLength(soon), 2))
	}
	if m.Domain.Absorbs() {
		s.leastV = Negligible * m.Mass / e.Region.Copies() * cmp.Or(math.Pow(m.Initial.Spread(m.Minimizer), 2), s.variance)
	}
	return s
}

func scalesOf(v *View, start initialScales) (s Scales) {
	m, p := v.Model, v.State.Profile
	mass := m.Mass / v.Epoch.Region.Copies()
	if m.Domain.Absorbs() {
		mass = max(floats.Sum(p.Mass), 1e-250*m.Mass)
	}
	s.pending = start.variance * max(1-v.State.Place.T/start.until, 0)
	first, second := moments(p)
	first, second = first/mass, max(second/mass, 0)+s.pending
	if second < 1e-280 { // all is at the centre, and stays there
		second = math.Pow(m.Domain.Scale(), 2)
	}
	s.offset, s.constant = v.Epoch.Region.SquaredDistance(v.State.Place.Center, m.Minimizer)
	moment := max(second+s.offset*(2*first+s.offset)+s.constant, 1e-6*second)
	own := second
	if e := v.Epoch; (e.Weight != nil || e.Held) && e.Central.Degenerate && (e.OnlyLumps() || e.Central.Regime == analysis.Bounded || v.Condensates.Blowup.Happened()) {
		second = max(second, moment/(1+math.Pow(second/(gathered*moment), 2))) // once the mass has gathered beside x*, its own spread hardly shows in V
	}
	count := 1.0
	if v.Fitted {
		count = manyScales
	}
	mass = max(mass, min(start.leastV/moment, Negligible*m.Mass))
	s.perMass, s.perMoment = count/mass, count/max(mass*moment, start.leastV)
	s.Spread, s.Length = math.Sqrt(second), math.Sqrt(max(second-first*first, 0.1*second))
	if m.Drift != nil || m.Domain.Radial > 0 {
		s.Length = min(s.Length, peakWidth(p)+math.Sqrt(s.pending))
	}
	s.centerWeight = 1/s.Spread + 2*math.Abs(first+s.offset)/moment // the mass follows the centre, so V feels its error too
	s.Lasting = s.Spread
	if v.Epoch.Weight != nil && v.Epoch.Central.Degenerate {
		s.Lasting = min(lastingScale(v, s.offset, own), s.Spread)
		s.centerWeight = max(s.centerWeight, 1/s.Lasting)
	}
	return s
}

// lastingScale is what an error of a consensus point without noise is relative to. The mass ends up on that point, so that V at the
// final time is its squared distance from x*, plus what is left of the mass's own second moment. That distance is expected to
// be a fair part of the width of the weight.
func lastingScale(v *View, offset, second float64) float64 {
	m, c := v.Model, v.Epoch.Central
	decay := 2 * max(c.Attraction-m.Diffusion*c.H2, 0) * (m.Final - v.State.Place.T)
	offset = max(math.Abs(offset), weightShare*v.Center.Consensus.Width())
	final := offset*offset + second*math.Exp(-decay)
	return final / (offset + math.Sqrt(v.Goal.Tol*final))
}

// moments returns ∫ y f and ∫ y² f by the midpoint rule.
func moments(p *profile.Profile) (first, second float64) {
	for i, mass := range p.Mass {
		y := p.Y(p.Middle(i))
		first += mass * y
		second += mass * y * y
	}
	for k, i := range p.Core {
		y, at, point := p.Y(p.Middle(i)), p.Y(p.Owner(k).At), p.Mass[i]-p.Regular(i)
		first += point * (at - y)
		second += point * (at*at - y*y)
	}
	return first, second
}

// peakWidth is about that of the mass's peaks, wherever they are: 1.25 deviations for a Gaussian. Spikes count for little.
func peakWidth(p *profile.Profile) float64 {
	roots, total := 0.0, 1e-300
	for i, mass := range p.Mass {
		roots += math.Sqrt(mass * p.Widths[i])
		total += mass
	}
	return roots * roots / total / 4
}
