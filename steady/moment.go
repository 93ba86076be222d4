package steady

import (
	"math"

	"fpsolve/internal/quadrature"
)

// The orders k of the moments ∫ |y|^k f dy.
const (
	massMoment   = 0
	secondMoment = 2
)

const (
	quadratureTol = 1e-12 // met by the Gauss rule; the Kronrod value that is used is good to rounding
	tailLength    = 60    // g falls at least as e^(−Φ), so nothing is left this much further out in Φ
)

// logMomentWithin returns the logarithm of the moment over the part of the domain within r of the centre.
func (f *profile) logMomentWithin(order, r float64) float64 {
	left, right := f.walls()
	toLeft, toRight := min(r, f.Center-left), min(r, right-f.Center)
	if toLeft == toRight {
		return math.Ln2 + f.logMoment(order, 0, toLeft)
	}
	return logAdd(f.logMoment(order, 0, toLeft), f.logMoment(order, 0, toRight))
}

// logMoment returns the logarithm of the moment over near < y < far. In Φ = a y^power it is
// a^(−s)/power · ∫ Φ^s g d(ln Φ), with s = (order + 1 − 2η)/power.
func (f *profile) logMoment(order, near, far float64) float64 {
	sum := math.Inf(-1)
	if near >= far {
		return sum
	}
	s := (order + 1 - 2*f.Eta) / f.power
	slope := (order*f.Alpha + f.margin()) / f.power // αs − 1, without cancellation
	from := f.logPotential(near)
	to := min(f.logPotential(far), logAdd(from, math.Log(tailLength)))
	if !math.IsInf(f.logPeak, 1) {
		sum = f.logInnerScale(s, slope) + f.logInnerIntegral(s, from-f.logEps, min(to-f.logEps, f.junction))
	}
	if !math.IsInf(f.junction, 1) {
		from, to = max(from, f.junction+f.logEps)+f.logAlpha, to+f.logAlpha
		sum = logAdd(sum, f.logOuterScale()-s*f.logAlpha+f.logOuterIntegral(s, slope/f.Alpha, from, to))
	}
	return sum - s*f.logA - math.Log(f.power)
}

// logInnerScale returns ln(g(0) ε^s). Near α_c the two factors are huge and tiny, and are cancelled by hand.
func (f *profile) logInnerScale(s, slope float64) float64 {
	if f.logRatio > 0 {
		return -slope*f.logPeak - s*(log(f.Beta)+softplus(-f.logRatio))
	}
	return f.logPeak + s*f.logEps
}

// logInnerIntegral returns ln ∫ e^(sτ) g/g(0) dτ. Close to the centre g is constant.
func (f *profile) logInnerIntegral(s, from, to float64) float64 {
	integrand := func(tau float64) float64 { return s*tau + f.logInner(tau) }
	return logAdd(logExpIntegral(s, from, min(to, negligible)), logIntegral(integrand, max(from, negligible), to))
}

// logOuterIntegral returns ln ∫ e^(st) g/C dt, whose integrand starts as e^(rate·t).
func (f *profile) logOuterIntegral(s, rate, from, to float64) float64 {
	integrand := func(t float64) float64 { return s*t + f.logOuter(t) }
	return logAdd(logSeriesIntegral(-1/f.Alpha, rate, from, min(to, 0)), logIntegral(integrand, max(from, 0), to))
}

// logSeriesIntegral returns ln ∫ e^(rate·t) ((e^u − 1)/u)^exponent dt for u = e^t ≤ 1, term by term in powers of u.
// The series converges for u < 2π, and its coefficients follow from the recurrence for a power of a power series.
func logSeriesIntegral(exponent, rate, from, to float64) float64 {
	const maxTerms = 28
	leading := logExpIntegral(rate, from, to)
	if from >= to {
		return leading
	}
	coefficients := [maxTerms]float64{1}
	terms := maxTerms
	if needed := 2 + negligible/(to-1.5); needed < maxTerms {
		terms = int(needed)
	}
	correction := 0.0
	for k := 1; k < terms; k++ {
		base := 1.0 // 1/(j+1)!, the coefficients of (e^u − 1)/u
		for j := 1; j <= k; j++ {
			base /= float64(j + 1)
			coefficients[k] += ((exponent+1)*float64(j)/float64(k) - 1) * base * coefficients[k-j]
		}
		correction += coefficients[k] * math.Exp(logExpIntegral(rate+float64(k), from, to)-leading)
	}
	return leading + math.Log1p(correction)
}

// logExpIntegral returns ln ∫ e^(rate·t) dt, or −Inf over an empty interval.
func logExpIntegral(rate, from, to float64) float64 {
	switch {
	case from >= to:
		return math.Inf(-1)
	case rate == 0:
		return math.Log(to - from)
	}
	size := math.Abs(rate)
	return max(rate*from, rate*to) + math.Log(-math.Expm1(-size*(to-from))/size)
}

// logIntegral returns ln ∫ e^logF over a finite interval, or −Inf over an empty one. The integrands here have no
// feature narrower than about 1, apart from a steep fall from the lower end.
func logIntegral(logF func(float64) float64, from, to float64) float64 {
	const panelWidth = 10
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
