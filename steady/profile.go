package steady

import (
	"math"

	"fpsolve/grid"
	"fpsolve/internal/logs"
	"fpsolve/internal/quadrature"
)

// profile is the steady density without its condensate, in two forms. With g = H² f, ε = 1/(1 + β g(0)^α) and u = αΦ,
//
//	inner:  g = g(0) (1 + (e^u − 1)/ε)^(−1/α),   as a function of τ = ln(Φ/ε)
//	outer:  g = ((1−ε)/β)^(1/α) (ε + e^u − 1)^(−1/α),   as a function of t = ln u
//
// The inner form stays well conditioned as α or β goes to 0, where the offset does not. The outer form takes over
// outside a sharp peak, since ln ε can be −1e6 or −Inf and would swallow the digits of ln Φ.
type profile struct {
	Problem
	power     float64 // Φ = a |y|^power
	logA      float64
	logSphere float64 // of the unit sphere's area; 0 on a line
	logAlpha  float64
	logPeak   float64 // ln g(0); +Inf for the critical profile
	logRatio  float64 // ln(β g(0)^α)
	logEps    float64
	junction  float64 // the τ from which the outer form holds, with ε negligible beside u; +Inf for a blunt peak
}

// negligible is the logarithm of a ratio that is lost in rounding.
const negligible = -37

func newProfile(p Problem, logPeak float64) profile {
	f := profile{
		Problem:   p,
		power:     2 - 2*p.Eta,
		logA:      logs.Of(p.Lambda) - logs.Of(p.Sigma2) - math.Log1p(-p.Eta),
		logAlpha:  logs.Of(p.Alpha),
		logSphere: math.Log(grid.Sphere(p.Radial, 1)),
		logPeak:   logPeak,
		logRatio:  logs.Of(p.Beta) + p.Alpha*logPeak,
		junction:  math.Inf(1),
	}
	f.logEps = -softplus(f.logRatio)
	// For small α the inner form has died out long before the junction.
	if f.logEps < negligible && p.Alpha*p.dimension() >= 0.25 {
		f.junction = -negligible - f.logAlpha
	}
	return f
}

// constants returns ln ν and ln C.
func (f *profile) constants() (logOffset, logC float64) {
	if f.Alpha == 0 || f.Beta == 0 {
		return math.NaN(), f.logPeak
	}
	logOffset = -f.logRatio - f.logAlpha
	if f.logRatio < -negligible {
		logOffset = math.Log(softplus(-f.logRatio)) - f.logAlpha
	}
	if f.logRatio > 0 {
		return logOffset, f.logOuterScale()
	}
	return logOffset, f.logPeak + f.logEps/f.Alpha
}

// logOuterScale returns the logarithm of the outer form's factor, which is the paper's C.
func (f *profile) logOuterScale() float64 {
	return -(logs.Of(f.Beta) + softplus(-f.logRatio)) / f.Alpha
}

// logInner returns ln(g/g(0)).
func (f *profile) logInner(tau float64) float64 {
	z := tau + logExprel(math.Exp(f.logAlpha+f.logEps+tau))
	if z+f.logAlpha < negligible { // the limit α → 0
		return -math.Exp(z)
	}
	return -softplus(z+f.logAlpha) / f.Alpha
}

// logOuter returns ln(g/C).
func (f *profile) logOuter(t float64) float64 { return -(t + logExprel(math.Exp(t))) / f.Alpha }

func (f *profile) logPotential(distance float64) float64 { return f.logA + f.power*logs.Of(distance) }

// at returns the density at a distance from the centre.
func (f *profile) at(distance float64) float64 {
	if distance == 0 {
		if f.Eta > 0 {
			return math.Inf(1)
		}
		return math.Exp(f.logPeak)
	}
	logPhi, logWeight := f.logPotential(distance), -2*f.Eta*logs.Of(distance)
	if tau := logPhi - f.logEps; tau < f.junction {
		return math.Exp(logWeight + f.logPeak + f.logInner(tau))
	}
	return math.Exp(logWeight + f.logOuterScale() + f.logOuter(logPhi+f.logAlpha))
}

// At returns the density at a point between the walls.
func (f *profile) At(x float64) float64 { return f.at(math.Abs(x - f.Center)) }

// LogBetween returns the logarithm of the mass between two points of the domain, a < b.
func (f *profile) LogBetween(a, b float64) float64 {
	near, far := math.Abs(a-f.Center), math.Abs(b-f.Center)
	near, far = min(near, far), max(near, far)
	switch power := f.dimension() - 1; {
	case a < f.Center && f.Center < b:
		return logs.Add(f.logMoment(massMoment, 0, near), f.logMoment(massMoment, 0, far))
	case far < 2*near: // the logarithms of such close ends would lose the width's digits
		mass, _ := quadrature.Integrate(func(d float64) float64 { return f.at(near+d) * math.Pow(1+d/near, power) }, 0, b-a, quadratureTol)
		return f.logSphere + power*logs.Of(near) + logs.Of(mass)
	}
	return f.logSphere + f.logMoment(massMoment, near, far)
}

// softplus returns ln(1 + e^z).
func softplus(z float64) float64 { return max(z, 0) + math.Log1p(math.Exp(-math.Abs(z))) }

// logExprel returns ln((e^u − 1)/u) for u ≥ 0.
func logExprel(u float64) float64 {
	switch {
	case u < 1e-8:
		return u / 2
	case u > -negligible:
		return u - math.Log(min(u, math.MaxFloat64))
	}
	return math.Log(math.Expm1(u) / u)
}
