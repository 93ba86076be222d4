package fv

import (
	"fpsolve/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// fluxes holds, at each face, the mass that moves leftward in a time step and its derivatives. The walls' stay 0.
type fluxes struct {
	moved     []float64
	fromRight []float64 // the derivative by the right cell's mass, ≥ 0
	fromLeft  []float64 // minus the derivative by the left cell's mass, ≥ 0
	twoPoint  []float64 // moved, before it is centred on the face
	upwinding []float64 // how far that lies upwind of its face, in cells; toward the right is positive
}

func newFluxes(cells int) fluxes {
	var f fluxes
	allocate(cells+1, &f.moved, &f.fromRight, &f.fromLeft, &f.twoPoint, &f.upwinding)
	return f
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
	for i := max(l.mid-1, 0); i <= min(l.mid, n-1); i++ {
		if masses[i]*l.perVolume[i]*l.factor[i] > l.densityCap { // the fluxes no longer feel this cell
			l.fromRight[i], l.fromLeft[i+1] = 0, 0
		}
	}
	if l.plain {
		copy(l.moved, l.twoPoint)
		return
	}
	// Moving each flux from its upwind point back to its face keeps second order at any Péclet number. No flux changes
	// sign, so positivity, steady states and the decay of the free energy carry over.
	l.kernels.Shift(l.moved[1:n], l.twoPoint, l.twoPoint[1:], l.twoPoint[2:], l.upwinding[1:])
}

// manyCells is how many cells of the coarsest mesh a wave must cross in a step to count as instant.
const manyCells = 10

// changCooper sets the two-point fluxes at the faces from first to end, which lie on one side of the centre.
func (l *line) changCooper(masses []float64, dt float64, first, end int) {
	n, k := end-first, l.kernels
	f, u, rise, perVolume := l.work[0][:n+1], l.work[1][:n+1], l.work[2][:n], l.perVolume[first-1:end]
	level, blend := l.work[3][:n], l.work[4][:n]
	in, out := l.pair(first, 0)
	if l.nonlinear() {
		k.Density(f, u, masses[first-1:], perVolume, l.factor[first-1:], l.densityCap, l.Alpha, l.logBeta)
		k.Rise(rise, level, blend, l.peclet[first:], l.loss[first:], l.gain[first:], l.innerGain[first:], u[in:], u[out:], l.Alpha, 1/l.Alpha)
	} else {
		floats.MulTo(f, masses[first-1:end], perVolume)
		clear(u)
		clear(level)
		clear(blend)
		vec.Expm1(rise, l.peclet[first:end])
	}
	sign, byOut, byIn := 1.0, l.fromRight, l.fromLeft
	if first < l.split {
		sign, byOut, byIn = -1, byIn, byOut
	}
	k.Flux(l.twoPoint[first:end], l.upwinding[first:], byOut[first:], byIn[first:],
		f[in:], f[out:], u[in:], u[out:], perVolume[in:], perVolume[out:], rise, level, blend,
		l.conductance[first:], l.noiseRatio[first:], l.peclet[first:], l.loss[first:], l.gain[first:], l.innerGain[first:],
		l.outerLinear[first:], l.outerGain[first:], l.Alpha, dt, sign, 1/(manyCells*l.refinement))
}

// lesser is min without its costly care for NaN and signed zeros.
func lesser(a, b float64) float64 {
	if a > b {
		return b
	}
	return a
}
