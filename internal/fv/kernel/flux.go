package kernel

import "math"

// density sets f to the density at the nodes, at most limit, and u to β f^α.
func density(f, u, mass, perVolume []float64, limit, alpha, logBeta float64) {
	for i := range f {
		f[i] = min(mass[i]*perVolume[i], limit)
		u[i] = math.Exp(alpha*math.Log(f[i]) + logBeta)
	}
}

// rise sets rise to g_in/g* − 1, where g* is the value at the outer node that is in equilibrium with g_in at the inner
// one. Equilibrium is a Bernoulli equation, so this is its closed form.
func rise(rise, peclet, saturation, uIn []float64, perAlpha float64) {
	for i := range rise {
		rise[i] = math.Expm1(peclet[i] + perAlpha*math.Log1p(saturation[i]*uIn[i]))
	}
}

// flux sets moved to sign times the mass that moves inward in the time dt, byOut and byIn to the sizes of its
// derivatives by the two cells' masses, and upwinding to how far from the face, in cells, that flux is centred.
//
// The flux is the drift at the outer node plus a share of the diffusion. As Chang and Cooper chose it, that share makes
// the flux vanish when the outer node is in equilibrium with the inner one.
func flux(moved, upwinding, byOut, byIn, fIn, fOut, uIn, uOut, perVolumeIn, perVolumeOut, rise, conductance,
	noiseRatio, peclet, gain, innerGain, saturation, outerLinear, outerGain []float64, alpha, dt, sign float64) {
	for i := range moved {
		p, saturated := peclet[i], saturation[i]*uIn[i]
		free, perRise := 1/(1+saturated), 1/rise[i]
		balanced := (innerGain[i] - saturation[i]) * uIn[i] * free // gain·u of the equilibrium at the outer node
		share := p * perRise * (1 + balanced)
		shareSlope := free * (p*perRise*alpha*balanced - share*(1+perRise)*saturated) // by ln f at the inner node

		// Beside the central flux this one has a numerical diffusion, which is a shift upwind.
		wave := min(p*(1+(1+alpha)*innerGain[i]*uIn[i]), 1e100)
		shift := wave * (wave/2 - 1 + share) / (wave*wave + 1e-8)
		upwinding[i] = sign * shift

		// The coefficients are taken at the shifted point too.
		pull := gain[i] * uOut[i]
		outer, upwind := (outerLinear[i]+outerGain[i]*uOut[i])/(1+pull), min(max(2*shift, 0), 1)
		scale := dt * conductance[i] * (1 - upwind + upwind*outer)

		gap := fOut[i] - noiseRatio[i]*fIn[i]
		moved[i] = sign * scale * (p*(1+pull)*fOut[i] + share*gap)
		byOut[i] = scale * (share + p*(1+(1+alpha)*pull)) * perVolumeOut[i]
		byIn[i] = scale * max(share*noiseRatio[i]-shareSlope*gap/(fIn[i]+1e-300), 0) * perVolumeIn[i]
	}
}

// shift sets dst to here, moved back by the given number of cells along its limited slope, but never past 0.
func shift(dst, before, here, after, by []float64) {
	for i := range dst {
		bound := math.Abs(here[i])
		dst[i] = here[i] - min(max(by[i]*Slope(before[i], here[i], after[i]), -bound), bound)
	}
}

// Slope is van Albada's mean of the two differences. Where both are small beside the value it is their plain mean, so
// that smooth solutions see a linear scheme.
func Slope(before, here, after float64) float64 {
	a, b, smooth := here-before, after-here, 4e-4*here*here+1e-300
	return (a + b) * ((a*b + smooth) / (a*a + b*b + 2*smooth))
}
