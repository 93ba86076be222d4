package kernel

import "math"

// density sets f to the density at the nodes and u to β (factor·f)^α, with factor·f at most limit.
func density(f, u, mass, perVolume, factor []float64, limit, alpha, logBeta float64) {
	for i := range f {
		g := min(mass[i]*perVolume[i]*factor[i], limit)
		f[i], u[i] = g/factor[i], math.Exp(alpha*math.Log(g)+logBeta)
	}
}

// rise picks an equilibrium for each face, and sets rise to its g_in/g_out − 1. Equilibrium is a Bernoulli equation, so
// that has a closed form. level is the equilibrium's nonlinear over its linear drift at the inner node.
//
// At small Péclet numbers the equilibrium is the mean of those through the two nodes, which leaves no odd powers of the
// cell size in the error. The one through the outer node ceases to exist at large ones, and its weight blend falls to 0.
func rise(rise, level, blend, peclet, loss, gain, innerGain, uIn, uOut []float64, alpha, perAlpha float64) {
	for i := range rise {
		inner, outer := innerGain[i]*uIn[i], gain[i]*uOut[i]
		s := min(max(loss[i]*(1+max(inner, outer)), (1+alpha)*peclet[i]*max(inner, outer)), 1)
		fourth := (s * s) * (s * s)
		fade := 1 - fourth*fourth
		blend[i] = fade * fade / 2
		level[i] = inner + blend[i]*(outer/max(1-loss[i]*(1+outer), 1e-16)-inner)
		rise[i] = math.Expm1(peclet[i] + perAlpha*math.Log1p(loss[i]*level[i]))
	}
}

// flux sets moved to sign times the mass that moves inward in the time dt, byOut and byIn to the sizes of its
// derivatives by the two cells' masses, and upwinding to how far from the face, in cells, that flux is centred.
//
// The flux is the drift at the outer node plus a share of the diffusion. As Chang and Cooper chose it, that share makes
// the flux of the face's equilibrium vanish.
func flux(moved, upwinding, byOut, byIn, fIn, fOut, uIn, uOut, perVolumeIn, perVolumeOut, rise, level, blend,
	conductance, noiseRatio, peclet, loss, gain, innerGain, outerLinear, outerGain []float64, alpha, dt, sign, perCrossing float64) {
	for i := range moved {
		p, saturated := peclet[i], loss[i]*level[i]
		free, perRise := 1/(1+saturated), 1/rise[i]
		balanced := (1 - loss[i]) * level[i] * free // the equilibrium's level at the outer node
		share := p * perRise * (1 + balanced)
		inner, outer := innerGain[i]*uIn[i], gain[i]*uOut[i]

		// Beside the central flux this one has a numerical diffusion, which is a shift upwind. The secant slope of the
		// drift enters it; to the extent of blend that is the equilibrium's, as symmetry asks.
		wave := min(p*(1+(1+alpha)*(inner+blend[i]*(outer-inner))), 1e100)
		secant := p * (1 + level[i] + level[i]*free*(loss[i]+saturated)*perRise)
		shift := wave * (wave/2 + blend[i]*(secant-wave) - 1 + share) / (wave*wave + 1e-8)
		// Where waves cross many cells in a step the flux is nearly the same at all faces, so that undoing the shift
		// would gain nothing and stall Newton's method.
		crossed := min(wave*dt*conductance[i]*perVolumeOut[i]*perCrossing, 1e30)
		upwinding[i] = sign * shift / (1 + (crossed*crossed)*(crossed*crossed))

		// The coefficients are taken at the shifted point too.
		upwind := min(max(2*shift, 0), 1)
		scale := dt * conductance[i] * (1 - upwind + upwind*(outerLinear[i]+outerGain[i]*uOut[i])/(1+outer))
		gap := fOut[i] - noiseRatio[i]*fIn[i]
		driftOut, driftIn := p*(1+outer)*fOut[i], p*(1+inner)*noiseRatio[i]*fIn[i]
		moved[i] = sign * scale * (driftOut + share*gap + blend[i]*(secant*gap-driftOut+driftIn))

		// The flux also changes through the share, by this much per unit of ln f at both nodes.
		sway := gap * free * (p*perRise*alpha*balanced - share*(1+perRise)*saturated)
		inward := min(((1-blend[i])*inner+1e-300)/(level[i]+1e-300), 1) // the inner node's part of it
		byOut[i] = scale * max(share+p*(1+(1+alpha)*outer)+sway*(1-inward)/(fOut[i]+1e-9*fIn[i]+1e-300), 0) * perVolumeOut[i]
		byIn[i] = scale * max(share*noiseRatio[i]-sway*inward/(fIn[i]+1e-300), 0) * perVolumeIn[i]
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
