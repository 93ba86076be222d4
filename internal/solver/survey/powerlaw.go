package survey

import (
	"math"

	"fpsolve/internal/chebyshev"
)

// PowerLaw is the size of a function close to a point, as s^Power times a smooth factor at the distance s. Unlike the
// function's own formula, it keeps its digits however small s is.
type PowerLaw struct {
	LogReach float64 // the logarithm of the distance within which it holds
	Power    float64
	LogEdge  float64 // that of the size at that distance; −Inf for a function that is 0
	Misfit   float64 // the greatest Chebyshev coefficient of the logarithm that the law leaves over

	negative bool
	exact    bool             // the power is a simple fraction, not a fitted number
	smooth   chebyshev.Series // the factor's logarithm
}

const (
	nearest      = 0.01 // of the points that a law is fitted to, as a share of its reach
	smoothDegree = 10
)

// Unity is the law of the constant 1.
func Unity() PowerLaw { return PowerLaw{LogReach: math.Inf(1), exact: true} }

// FitPowerLaw shortens the reach from the given length until the fit is good to rounding, and else returns the best one. f
// takes the distance from a point, and rounds it as adding it to x does. ok is false if no law fits.
func FitPowerLaw(f func(s float64) float64, x, length float64) (best PowerLaw, ok bool) {
	best.Misfit = math.Inf(1)
	length = min(length, 1e3*max(1, math.Abs(x))) // from further off, the shape of a core would pass for rounding
	for reach := length; reach == length || reach > max(1e-11*math.Abs(x), 1e-120*length); reach /= 2.5 {
		l := fitWithin(f, reach)
		if l.Misfit < best.Misfit && l.holdsCloser(f, x) {
			best = l
		}
		if best.Misfit < 1e-14 || best.Misfit < 1e-11 && l.Misfit > best.Misfit { // from here on rounding grows
			break
		}
	}
	return best, best.Misfit < 1
}

// LogAt is the logarithm of the size at the distance e^tau.
func (l *PowerLaw) LogAt(tau float64) float64 {
	tau -= l.LogReach
	return l.LogEdge + l.Power*tau + l.smooth.At((math.Exp(tau)-nearest)/(1-nearest))
}

// Factor is the limit of the function over s^Power.
func (l *PowerLaw) Factor() float64 {
	factor := math.Exp(l.LogEdge - l.Power*l.LogReach + l.smooth.At(-nearest/(1-nearest)))
	if l.negative {
		return -factor
	}
	return factor
}

// Error estimates the relative one at the distance e^tau.
func (l *PowerLaw) Error(tau float64) float64 {
	switch {
	case tau > l.LogReach:
		return 0
	case l.exact:
		return 10 * l.Misfit
	}
	return 100 * l.Misfit * (1 + l.LogReach - tau)
}

// nodeShare is the distance of node i, over the reach.
func nodeShare(i int) float64 { return nearest + (1-nearest)*chebyshev.Node(i) }

// logSeries is that of ln s.
var logSeries = func() chebyshev.Series {
	var values chebyshev.Values
	for i := range values {
		values[i] = math.Log(nodeShare(i))
	}
	return values.Fit()
}()

// fitWithin reads the power from the high Chebyshev coefficients of ln |f|, in which only ln s has a part.
func fitWithin(f func(s float64) float64, reach float64) PowerLaw {
	var values chebyshev.Values
	edge := f(reach)
	l := PowerLaw{LogReach: math.Log(reach), LogEdge: math.Log(math.Abs(edge)), negative: edge < 0}
	for i := range values {
		if v := f(nodeShare(i) * reach); v != edge {
			values[i] = math.Log(v / edge)
		}
	}
	fit := values.Fit()
	var along, norm float64
	for k := smoothDegree + 1; k < len(fit); k++ {
		along += fit[k] * logSeries[k]
		norm += logSeries[k] * logSeries[k]
	}
	misfit := func(power float64) (worst float64) {
		for k := smoothDegree + 1; k < len(fit); k++ {
			worst = max(worst, math.Abs(fit[k]-power*logSeries[k]))
		}
		return worst
	}
	const denominator = 1200
	l.Power = along / norm
	if simple := math.Round(l.Power*denominator) / denominator; math.Abs(simple-l.Power) <= min(1e-5, 1e-11+1e3*misfit(l.Power)) {
		l.Power, l.exact = simple, true
	}
	for k := range smoothDegree + 1 {
		l.smooth[k] = fit[k] - l.Power*logSeries[k]
	}
	l.Misfit = misfit(l.Power)
	return l
}

// holdsCloser looks for a feature closer to the point than the fitted ones, as far as rounding lets one be seen.
func (l *PowerLaw) holdsCloser(f func(s float64) float64, x float64) bool {
	reach := math.Exp(l.LogReach)
	floor := 1e-13 * math.Exp(l.LogEdge) * (1 + math.Abs(x)/reach)
	for s := nearest * reach / 3; s > max(1e-12*math.Abs(x), 1e-16*reach); s /= 3 {
		fitted := math.Exp(l.LogAt(math.Log(s)))
		allowed := floor + fitted*(1e-10+1e4*l.Misfit+1e-14*math.Abs(l.Power*x)/s)
		if v := math.Abs(f(s)); math.Abs(v-fitted) > allowed {
			return false
		}
	}
	return true
}
