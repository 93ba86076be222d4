package landscape

import (
	"math"

	"fpsolve/internal/chebyshev"
)

// germ is the size of a coefficient within e^reach of a landmark, as s^power times a smooth factor. Unlike the
// coefficient's own formula, it keeps its digits however small the distance s is.
type germ struct {
	reach   float64
	power   float64
	exact   bool // the power is a simple fraction, not a fitted number
	logEdge float64
	smooth  chebyshev.Series // the factor's logarithm
	misfit  float64
}

const (
	nearest      = 0.01 // of the points that a germ is fitted to, as a share of its reach
	smoothDegree = 10
)

func (g *germ) logAt(tau float64) float64 {
	tau -= g.reach
	return g.logEdge + g.power*tau + g.smooth.At((math.Exp(tau)-nearest)/(1-nearest))
}

// findGerm shortens the reach until the fit is good to rounding, and else returns the best one. f takes the distance
// from the landmark x.
func findGerm(f func(s float64) float64, x, length float64) (best germ, ok bool) {
	best.misfit = math.Inf(1)
	length = min(length, 1e3*max(1, math.Abs(x))) // from further off, the shape of a core would pass for rounding
	for reach := length; reach == length || reach > max(1e-11*math.Abs(x), 1e-120*length); reach /= 2.5 {
		g := fitGerm(f, reach)
		if g.misfit < best.misfit && g.holdsWithin(f, x) {
			best = g
		}
		if best.misfit < 1e-14 || best.misfit < 1e-11 && g.misfit > best.misfit { // from here on rounding grows
			break
		}
	}
	return best, best.misfit < 1
}

// fitGerm reads the power from the high coefficients of ln |f|, in which only ln s has a part.
func fitGerm(f func(s float64) float64, reach float64) germ {
	var values, logarithm chebyshev.Values
	edge := f(reach)
	g := germ{reach: math.Log(reach), logEdge: math.Log(math.Abs(edge))}
	for i := range values {
		share := nearest + (1-nearest)*chebyshev.Node(i)
		if v := f(share * reach); v != edge {
			values[i] = math.Log(v / edge)
		}
		logarithm[i] = math.Log(share)
	}
	fit, unit := values.Fit(), logarithm.Fit()
	var along, norm float64
	for k := smoothDegree + 1; k < len(fit); k++ {
		along, norm = along+fit[k]*unit[k], norm+unit[k]*unit[k]
	}
	misfit := func(power float64) (worst float64) {
		for k := smoothDegree + 1; k < len(fit); k++ {
			worst = max(worst, math.Abs(fit[k]-power*unit[k]))
		}
		return worst
	}
	const denominator = 600
	g.power = along / norm
	if simple := math.Round(g.power*denominator) / denominator; math.Abs(simple-g.power) <= min(1e-5, 1e-11+1e3*misfit(g.power)) {
		g.power, g.exact = simple, true
	}
	for k := range smoothDegree + 1 {
		g.smooth[k] = fit[k] - g.power*unit[k]
	}
	g.misfit = misfit(g.power)
	return g
}

// holdsWithin looks for a feature closer to the landmark than the fitted points, as far as rounding lets one be seen.
func (g *germ) holdsWithin(f func(s float64) float64, x float64) bool {
	reach := math.Exp(g.reach)
	floor := 1e-13 * math.Exp(g.logEdge) * (1 + math.Abs(x)/reach)
	for s := nearest * reach / 3; s > max(1e-12*math.Abs(x), 1e-16*reach); s /= 3 {
		fitted := math.Exp(g.logAt(math.Log(s)))
		allowed := floor + fitted*(1e-10+1e4*g.misfit+1e-14*math.Abs(g.power*x)/s)
		if v := math.Abs(f(s)); math.Abs(v-fitted) > allowed {
			return false
		}
	}
	return true
}

// doubt estimates the relative error at the distance e^tau.
func (g *germ) doubt(tau float64) float64 {
	switch {
	case tau > g.reach:
		return 0
	case g.exact:
		return 10 * g.misfit
	}
	return 100 * g.misfit * (1 + g.reach - tau)
}
