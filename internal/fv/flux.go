package fv

import (
	"math"

	"fpsolve/internal/vec"
)

// fluxes holds, at each face, the mass that moves leftward in a time step and its derivatives. The walls' stay 0.
type fluxes struct {
	moved     []float64
	fromRight []float64 // the derivative by the right cell's mass, ≥ 0
	fromLeft  []float64 // minus the derivative by the left cell's mass, ≥ 0
	upwinding []float64 // how far the flux lies upwind of its face, in cells; toward the right is positive
}

func newFluxes(cells int) fluxes {
	return fluxes{make([]float64, cells+1), make([]float64, cells+1), make([]float64, cells+1), make([]float64, cells+1)}
}

// evaluate sets the fluxes of the drift and the noise for the given masses, over the time dt.
func (l *line) evaluate(masses []float64, dt float64) {
	n := l.cells()
	for first := 1; first < l.split && first < n; first += block {
		l.changCooper(masses, dt, first, min(first+block, l.split, n))
	}
	for first := max(l.split, 1); first < n; first += block {
		l.changCooper(masses, dt, first, min(first+block, n))
	}
	if !l.plain {
		recenter(l.moved, l.upwinding)
	}
}

// changCooper sets the two-point fluxes at the faces from first to end, which lie on one side of the centre.
//
// The flux is proportional to f_out − f*, where f* is the density at the outer node that would be in equilibrium with
// the inner one, so it vanishes exactly on steady states. Its weight is Chang and Cooper's, at the Péclet number of
// the nonlinear drift's secant between f* and f_out.
func (l *line) changCooper(masses []float64, dt float64, first, end int) {
	n := end - first
	f, u := l.work[0][:n+1], l.work[1][:n+1]
	perVolume := l.perVolume[first-1 : end]
	for i, mass := range masses[first-1 : end] {
		f[i] = lesser(mass*perVolume[i], l.densityCap)
	}
	in, out := l.pair(first, 0)
	fIn, fOut, uIn, uOut := f[in:][:n], f[out:][:n], u[in:][:n], u[out:][:n]
	saturation, shrink := l.saturation[first:][:n], l.work[2][:n]
	if l.nonlinear() {
		vec.Pow(u, f, l.Alpha)
		for i := range u {
			u[i] *= l.Beta
		}
		for i := range shrink {
			shrink[i] = saturation[i] * uIn[i]
		}
		vec.Log1p(shrink, shrink)
		for i, scale := 0, -1/l.Alpha; i < n; i++ {
			shrink[i] *= scale
		}
		vec.Exp(shrink, shrink)
	} else {
		clear(u)
		for i := range shrink {
			shrink[i] = 1
		}
	}

	decay, decayPower := l.decay[first:][:n], l.decayPower[first:][:n]
	linearPeclet, gain := l.peclet[first:][:n], l.gain[first:][:n]
	outerLinear, outerGain := l.outerLinear[first:][:n], l.outerGain[first:][:n]
	gap, uStar, peclet, outer, growth := l.work[3][:n], l.work[4][:n], l.work[5][:n], l.work[6][:n], l.work[7][:n]
	slope := 1 + l.Alpha
	for i := range n {
		unsaturated := 1 / (1 + saturation[i]*uIn[i])
		fStar := fIn[i] * decay[i] * shrink[i]
		shrink[i] *= decay[i] * unsaturated // now ∂f*/∂f_in
		uStar[i] = decayPower[i] * uIn[i] * unsaturated
		gap[i] = fOut[i] - fStar
		secant := slope * (uOut[i] + uStar[i]) / 2
		if math.Abs(gap[i]) > 1e-5*fOut[i] {
			secant = (fOut[i]*uOut[i] - fStar*uStar[i]) / gap[i]
		}
		drift := 1 + gain[i]*secant
		peclet[i] = linearPeclet[i] * drift
		outer[i] = (outerLinear[i] + outerGain[i]*secant) / drift
	}
	vec.Expm1(growth, peclet)

	sign, byOut, byIn := 1.0, l.fromRight[first:][:n], l.fromLeft[first:][:n]
	if first < l.split {
		sign, byOut, byIn = -1, byIn, byOut
	}
	conductance, moved, upwinding := l.conductance[first:][:n], l.moved[first:][:n], l.upwinding[first:][:n]
	perVolumeIn, perVolumeOut := perVolume[in:][:n], perVolume[out:][:n]
	for i, p := range peclet {
		weight := 0.5 - p*(1.0/12-p*p/720) // Chang and Cooper's 1/p − 1/(e^p − 1)
		bernoulli := 1 - p*weight
		if p > 0.01 {
			bernoulli = p / growth[i]
			weight = (1 - bernoulli) / p
		}
		scale := dt * conductance[i] * (2*weight + (1-2*weight)*outer[i])
		moved[i] = sign * scale * gap[i] * (bernoulli + p)
		upwinding[i] = sign * (0.5 - weight)
		back := bernoulli * (1 - weight)
		diffusion, drift := scale*(bernoulli+p*back), scale*(1-back)*linearPeclet[i]
		nonlinear := drift * gain[i] * slope
		byOut[i] = (diffusion + drift + nonlinear*uOut[i]) * perVolumeOut[i]
		byIn[i] = (diffusion + drift + nonlinear*uStar[i]) * shrink[i] * perVolumeIn[i]
	}
}

// recenter moves each flux from its upwind point back to its face along the limited slope of the fluxes, which keeps
// second order at any Péclet number. No flux changes sign, so positivity, steady states and the decay of the free
// energy carry over.
func recenter(moved, upwinding []float64) {
	previous := moved[0]
	for j := 1; j < len(moved)-1; j++ {
		here := moved[j]
		shift := upwinding[j] * limitedSlope(here-previous, moved[j+1]-here, here)
		if bound := math.Abs(here); math.Abs(shift) > bound {
			shift = math.Copysign(bound, shift)
		}
		moved[j], previous = here-shift, here
	}
}

// limitedSlope is van Albada's mean of two differences. It is their plain mean where both are small beside the value,
// so that smooth solutions see a linear scheme.
func limitedSlope(a, b, value float64) float64 {
	smooth := 4e-4*value*value + 1e-300
	return (a + b) * ((a*b + smooth) / (a*a + b*b + 2*smooth))
}

// lesser is min without its costly care for NaN and signed zeros.
func lesser(a, b float64) float64 {
	if a > b {
		return b
	}
	return a
}
