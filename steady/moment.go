package steady

import (
	"math"

	"fpsolve/internal/logs"
	"fpsolve/internal/quadrature"
)

// The orders k of the moments ∫ |y|^k f dy.
const (
	massMoment   = 0
	secondMoment = 2
)

const (
	quadratureTol = 1e-12 // met by the Gauss rule; the Kronrod value that is used is good to rounding
	tailLength    = 60    // g falls at least as e^(−Φ), so nothing is left this much further out in Φ, on a line
)

// logMomentWithin returns the logarithm of the moment over the part of the domain within r of the centre.
func (f *profile) logMomentWithin(order, r float64) float64 {
	left, right := f.walls()
	if f.Radial != 0 {
		return f.logSphere + f.logMoment(order, 0, min(r, right))
	}
	toLeft, toRight := min(r, f.Center-left), min(r, right-f.Center)
	if toLeft == toRight {
		return math.Ln2 + f.logMoment(order, 0, toLeft)
	}
	return logs.Add(f.logMoment(order, 0, toLeft), f.logMoment(order, 0, toRight))
}

// logMoment returns the logarithm of the moment over near < y < far, for each unit of the sphere's area. In Φ = a y^power it is
// a^(−s)/power · ∫ Φ^s g d(ln Φ), with s = (order + d − 2η)/power.
func (f *profile) logMoment(order, near, far float64) float64 {
	sum := math.Inf(-1)
	if near >= far {
		return sum
	}
	s := (order + f.dimension() - 2*f.Eta) / f.power
	slope := (order*f.Alpha + f.margin()) / f.power // αs − 1, without cancellation
	from := f.logPotential(near)
	to := min(f.logPotential(far), logs.Add(from, math.Log(tailLength+3*(f.dimension()-1)/f.power)))
	if !math.IsInf(f.logPeak, 1) {
		sum = f.logInnerScale(s, slope) + f.logInnerIntegral(s, from-f.logEps, min(to-f.logEps, f.junction))
	}
	if !math.IsInf(f.junction, 1) {
		from, to = max(from, f.junction+f.logEps)+f.logAlpha, to+f.logAlpha
		sum = logs.Add(sum, f.logOuterScale()-s*f.logAlpha+f.logOuterIntegral(s, slope/f.Alpha, from, to))
	}
	return sum - s*f.logA - math.Log(f.power)
}

// logInnerScale returns ln(g(0) ε^s). Near α_c the two factors are huge and tiny, and are cancelled by hand.
func (f *profile) logInnerScale(s, slope float64) float64 {
	if f.logRatio > 0 {
		return -slope*f.logPeak - s*(logs.Of(f.Beta)+softplus(-f.logRatio))
	}
	return f.logPeak + s*f.logEps
}

// logInnerIntegral returns ln ∫ e^(sτ) g/g(0) dτ. Close to the centre g is constant.
func (f *profile) logInnerIntegral(s, from, to float64) float64 {
	integrand := func(tau float64) float64 { return s*tau + f.logInner(tau) }
	return logs.Add(logs.ExpIntegral(s, from, min(to, negligible)), f.logIntegral(integrand, max(from, negligible), to))
}

// logOuterIntegral returns ln ∫ e^(st) g/C dt, whose integrand starts as e^(rate·t).
func (f *profile) logOuterIntegral(s, rate, from, to float64) float64 {
	integrand := func(t float64) float64 { return s*t + f.logOuter(t) }
	end := seriesEnd(-1 / f.Alpha)
	return logs.Add(logSeriesIntegral(-1/f.Alpha, rate, from, min(to, end)), f.logIntegral(integrand, max(from, end), to))
}

// seriesEnd is the t beyond which the terms of that power's series would cancel.
func seriesEnd(exponent float64) float64 { return min(0, math.Log(-4/exponent)) }

// logSeriesIntegral returns ln ∫ e^(rate·t) ((e^u − 1)/u)^exponent dt for u = e^t ≤ 1, term by term in powers of u.
// The series converges for u < 2π, and its coefficients follow from the recurrence for a power of a power series.
func logSeriesIntegral(exponent, rate, from, to float64) float64 {
	const maxTerms = 28
	leading := logs.ExpIntegral(rate, from, to)
	if from >= to {
		return leading
	}
	coefficients := [maxTerms]float64{1}
	terms := maxTerms
	if needed := 2 + negligible/(to-seriesEnd(exponent)-1.5); needed < maxTerms {
		terms = int(needed)
	}
	correction := 0.0
	for k := 1; k < terms; k++ {
		base := 1.0 // 1/(j+1)!, the coefficients of (e^u − 1)/u
		for j := 1; j <= k; j++ {
			base /= float64(j + 1)
			coefficients[k] += ((exponent+1)*float64(j)/float64(k) - 1) * base * coefficients[k-j]
		}
		correction += coefficients[k] * math.Exp(logs.ExpIntegral(rate+float64(k), from, to)-leading)
	}
	return leading + math.Log1p(correction)
}

// logIntegral returns ln ∫ e^logF over a finite interval, or −Inf over an empty one. The integrands here have no
// feature narrower than about 1/√d, apart from a steep fall from the lower end.
func (f *profile) logIntegral(logF func(float64) float64, from, to float64) float64 {
	panelWidth := 10 / math.Sqrt(f.dimension())
	if from >= to {
		return math.Inf(-1)
	}
	breaks := make([]float64, int((to-from)/panelWidth)+2)
	scale := math.Inf(-1)
	for i := range breaks {
		breaks[i] = from + (to-from)*float64(i)/float64(len(breaks)-1)
		scale = max(scale, logF(breaks[i]))
	}
	if math.IsInf(scale, -1) {
		return scale
	}
	value, _ := quadrature.Piecewise(func(t float64) float64 { return math.Exp(logF(t) - scale) }, breaks, quadratureTol)
	return scale + math.Log(value)
}
