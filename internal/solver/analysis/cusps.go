package analysis

import (
	"math"
	"slices"

	"fpsolve/internal/solver/model"
)

// Cusp is a power law of the density, or of the resistance to a flux, that the shape does not hold: it lies off the centre,
// changes in time, or is rounded off below the usual cells. The cell beside it errs by a fair part of its own mass or
// resistance, and those fall only like a low power of its width.
type Cusp struct {
	X       float64
	Central bool    // it goes with the centre
	Order   float64 // the lower of those two powers; 0 if an interaction decides it
	Resists float64 // the power for the resistance, or 0 if that does not matter
	Shaped  float64 // the power with which the cell's capacity falls
	Least   float64 // the width below which the functions have no digits left
}

// Distance is its signed one from the centre.
func (c Cusp) Distance(center float64) float64 {
	if c.Central {
		return 0
	}
	return c.X - center
}

// exponents are the ranges, over both sides of a point and over some times, of the powers with which H² vanishes, and with
// which the steady density and the resistance 1/(H² f) are infinite.
type exponents struct{ noise, density, resistance extent }

type extent struct{ least, most float64 }

func (r *extent) add(v float64) { r.least, r.most = min(r.least, v), max(r.most, v) }

// sameExponent is the difference below which two of them count as one.
const sameExponent = 1e-4

func (r extent) varies() bool { return r.most-r.least > sameExponent }

// exponentsAt reads them from two distances, a little above the least width of a cell. The ranges are empty where there is no
// noise, or where the drift outweighs it.
func exponentsAt(e *Epoch, x float64, spans ...span) exponents {
	const ratio = 16
	m, empty := e.Model, extent{math.Inf(1), math.Inf(-1)}
	found := exponents{empty, empty, empty}
	near := math.Exp2(math.Round(math.Log2(max(m.Domain.ScaleAt(x), math.Abs(x)))) - 36)
	for _, s := range [2]float64{-near, near} {
		if x+s <= m.Domain.Left || x+s >= m.Domain.Right {
			continue
		}
		for _, t := range timesOf(m, spans) {
			inner, outer := m.At(e.Center, x-e.Center+s, t), m.At(e.Center, x-e.Center+ratio*s, t)
			noise := math.Log(outer.H2/inner.H2) / math.Log(ratio)
			pull, further := peclet(m, inner, s), peclet(m, outer, ratio*s)
			if m.Nonlinear() || math.Abs(further-pull) > 0.1*math.Abs(pull) { // the drift is not of the noise's order
				if math.Abs(pull) > 0.1 {
					continue
				}
				pull = 0
			}
			if density := noise*(1-m.Convention) + pull; !math.IsNaN(density) && !math.IsInf(density, 0) {
				found.noise.add(noise)
				found.density.add(max(density, 0))
				found.resistance.add(noise - density)
			}
		}
	}
	return found
}

// peclet is that of the drift toward a point, over the signed distance s from it.
func peclet(m *model.Model, l model.Local, s float64) float64 {
	if m.Alpha == 0 {
		l.Advection *= 1 + m.Beta*l.K
	}
	return s * l.Advection / (m.Diffusion * l.H2)
}

// timesOf returns the probes of some spans, and times just inside their ends.
func timesOf(m *model.Model, spans []span) (times []float64) {
	for _, s := range spans {
		times = append(times, s.probes...)
		if inset := 1e-6 * (s.to - s.from); m.Varies {
			times = append(times, s.from+inset, s.to-inset)
		}
	}
	return times
}

// findCusps looks at the centre, the walls and the breaks of an epoch that has its shape.
func findCusps(e *Epoch, s span) (cusps []Cusp) {
	m, d := e.Model, e.Model.Domain
	if m.Diffusion == 0 {
		return nil
	}
	places := []float64{e.Center, d.Left, d.Right}
	for k := 0; k < len(e.Breaks) && m.Powers == nil; k++ {
		places = append(places, e.Breaks[k].X)
	}
	for k, x := range places {
		if k > 0 && d.Same(x, e.Center) || e.Region.Reduced && x < e.Center {
			continue
		}
		if c, ok := cuspAt(e, x, s); ok {
			cusps = append(cusps, c)
		}
	}
	return cusps
}

// cuspAt reports whether there is one at x that the mesh would not resolve by itself.
func cuspAt(e *Epoch, x float64, s span) (c Cusp, ok bool) {
	const usualWidth, negligible = 1e-13, 1e-9 // the least that the mesh reaches, and an error that this may leave
	d, found := e.Model.Domain, exponentsAt(e, x, s)
	c = Cusp{X: x, Central: x == e.Center}
	dim, shape, passes, wall := 1.0, 0.0, true, Wall{}
	if c.Central {
		dim, shape, passes = e.Central.dim, e.Central.Cusp, !e.Region.Reduced
	}
	if side := slices.IndexFunc([]float64{d.Left, d.Right}, func(wall float64) bool { return d.Same(x, wall) }); side >= 0 {
		wall, passes = e.Walls[side], e.Region.Open(side)
		shape += wall.Cusp
	}
	c.Least = leastWidthAt(e, x, wall, found.noise.varies())
	c.Shaped = dim - shape
	condenses := slices.ContainsFunc(e.Points, func(p *SingularPoint) bool { return d.Same(x, p.x) && p.Regime != Bounded })
	switch {
	case e.Kernel != nil && !passes && wall.Noise == 1: // the interaction's velocity is of the noise's order
		return c, true
	case (condenses || passes && wall.Singular() && !d.Periodic) && !found.noise.varies():
		return c, false
	}
	matters := func(misfit, order float64) bool {
		return misfit > sameExponent && misfit*math.Pow(usualWidth, order) > negligible*order
	}
	c.Order = math.Inf(1)
	order := max(dim-found.density.most, 1-pointLike)
	if misfit := max(found.density.most-shape, shape-found.density.least); found.density.least < dim-sameExponent && matters(misfit, order) {
		c.Order = order
	}
	// Beyond the power 1 no mass should pass, and what does falls as slowly.
	if order := max(math.Abs(1-found.resistance.most), 1-pointLike); passes && order < 1 && matters(found.resistance.most, order) {
		c.Order, c.Resists = min(c.Order, order), order
	}
	return c, !math.IsInf(c.Order, 1)
}

// leastWidthAt is that of a useful cell at x. Where a power law stands in for H, x need not have the digits, unless that law's
// exponent varies.
func leastWidthAt(e *Epoch, x float64, wall Wall, varies bool) float64 {
	least, central := LeastWidth*math.Abs(x-e.Center), x == e.Center
	switch {
	case varies && wall.Singular():
		return max(least, HalfDigits*math.Abs(x))
	case varies && central:
		return e.Central.LawWithin
	case wall.Singular() || central && e.Central.Singular():
		return least
	}
	return max(least, LeastWidth*math.Abs(x))
}

// steepestBreak is that at which the density or the resistance has the strongest cusp, or NaN if none has one.
func steepestBreak(e *Epoch, spans []span) float64 {
	best, greatest := math.NaN(), 0.1
	for k := 0; k < len(e.Breaks) && e.Model.Powers == nil; k++ {
		found := exponentsAt(e, e.Breaks[k].X, spans...)
		if power := max(found.density.most, found.resistance.most); greatest < power && power < 1-sameExponent {
			best, greatest = e.Breaks[k].X, power
		}
	}
	return best
}
