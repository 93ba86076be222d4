package steady

import (
	"math"

	"fpsolve/internal/logs"
)

// freeEnergy returns ∫ [Ψ(g)/H² + Φ f] dx − condensate · ln(β)/α, where Ψ′ = μ.
//
// In the steady state μ + Φ is the constant ln C, which is also a condensate's −ln(β)/α. With the pressure
// P = gμ − Ψ, the free energy is therefore ρ ln C − ∫ P/H² dx. As dP/dΦ = −g, integration by parts out to a wall at the
// distance L makes the last term a sum of moments: power · a/(d−2η) · [∫₀ᴸ y^power f + S L^(d−2η) ∫ₗ^∞ y f dy].
func (f *profile) freeEnergy(logC float64) float64 {
	logMoments := f.logMomentWithin(f.power, math.Inf(1))
	left, right := f.walls()
	for _, distance := range [2]float64{f.Center - left, right - f.Center} {
		if distance > 0 && !math.IsInf(distance, 0) {
			logMoments = logs.Add(logMoments, f.logSphere+(f.dimension()-2*f.Eta)*logs.Of(distance)+f.logMoment(2-f.dimension(), distance, math.Inf(1)))
		}
	}
	logA := f.logA
	if f.Alpha == 0 { // the equation is linear, with λ(1+β) for λ
		logA += math.Log1p(f.Beta)
	}
	return f.Mass*logC - f.power/(f.dimension()-2*f.Eta)*math.Exp(logA+logMoments)
}
