package flux

import "math"

// The nonlinear drift runs from a face's outer cell to its inner one; side is 1 if the outer one is on the right. In that
// direction, linear and nonlinear·u are the two drifts over the conductance.

// pair returns the values of face j's inner and outer cell.
func pair(cells []float64, j int, side float64) (in, out float64) {
	if side < 0 {
		return cells[j+1], cells[j]
	}
	return cells[j], cells[j+1]
}

// twoPoint sets the Chang–Cooper flux, conductance·(B(−W) g_out − B(W) g_in) with B(W) = W/(e^W − 1), and its derivatives
// by the g on both sides. No mass leaves an empty cell, whatever W is. wByOut and wByIn are those of W by ln g. The
// derivative by g_in is cut off at 0, so that the Jacobian keeps the signs of a diffusion.
func twoPoint(flux, byLeft, byRight, g, conductance, side, w, wByOut, wByIn []float64) {
	for j := range flux {
		gIn, gOut := pair(g, j, side[j])
		b, slope := bernoulli(math.Abs(w[j]))
		fromOut, fromIn := b+max(w[j], 0), b+max(-w[j], 0)
		flux[j] = side[j] * conductance[j] * (fromOut*gOut - fromIn*gIn)

		byW := gOut + slope*(gOut-gIn)
		if w[j] < 0 {
			byW = gIn + slope*(gIn-gOut)
		}
		floor := 1e-9*byW + tiny // g^α has no derivative at 0
		byOut := conductance[j] * (fromOut + byW/(gOut+floor)*wByOut[j])
		byIn := conductance[j] * max(fromIn-byW/(gIn+floor)*wByIn[j], 0)
		if byLeft[j], byRight[j] = -byIn, byOut; side[j] < 0 {
			byLeft[j], byRight[j] = -byOut, byIn
		}
	}
}

// balancedPeclet sets a W for which the flux vanishes on the equation's own states of zero flux.
//
// Those obey a linear equation for g^(−α). Its solution through the inner node has u = balanced at the outer one, and W
// is then ln(g_in/g_out). Any further u at the outer node adds to W: by half where diffusion rules, which gives second
// order, and in full where the drift does, which is upwinding. As g_in grows without bound, so does W, and the flux hardly
// changes: that lets a cell hold a condensate.
func balancedPeclet(w, byOut, byIn, u, side, linear, nonlinear, decay, gain []float64, alpha, perAlpha float64) {
	for j := range w {
		uIn, uOut := pair(u, j, side[j])
		z := uIn * gain[j]
		free := 1 / (1 + z)
		balanced, outer := nonlinear[j]*(uIn*free)*decay[j], nonlinear[j]*uOut
		share, slope := upwindShare(alpha * (math.Abs(linear[j]) + outer + balanced))
		steeper := alpha * slope * (outer - balanced)
		w[j] = linear[j] + perAlpha*math.Log1p(z) + share*(outer-balanced)
		byOut[j], byIn[j] = alpha*outer*(share+steeper), (z-alpha*(share-steeper)*balanced)*free
	}
}

// flatPeclet sets a W for which the flux is exact where g is flat. Its u goes from the harmonic mean to the outer one.
func flatPeclet(w, byOut, byIn, u, side, linear, nonlinear []float64, alpha float64) {
	for j := range w {
		uIn, uOut := pair(u, j, side[j])
		outer, inShare := nonlinear[j]*uOut, uIn/(uIn+uOut+tiny)
		share, _ := upwindShare(math.Abs(linear[j]) + (1+alpha)*outer)
		mean := 2 * (1 - share) * outer // the weight of the harmonic mean, times outer
		drift := outer + mean*(2*inShare-1)
		byIn[j] = 2 * alpha * mean * inShare * (1 - inShare)
		w[j], byOut[j] = linear[j]+drift, alpha*drift-byIn[j]
	}
}

// limitCondensateOutflow mends the flux at the breaks, where the inner cell may hold a condensate. If the linear drift leads away
// from that, only the density at which the two drifts balance can leave. The cell's own g would make the flux steeper by
// many orders on one side of that balance, and Newton's method could not find it.
func (o *Operator) limitCondensateOutflow(w, wByOut, wByIn []float64) {
	for _, j := range o.breaks[1 : len(o.breaks)-1] {
		uIn, _ := pair(o.U, j-1, o.side[j])
		if !(w[j-1] < 0 && o.linear[j] < 0 && o.linear[j]+o.nonlinear[j]*uIn > 0) {
			continue
		}
		g, in, byIn := [2]float64{o.G[j-1], o.G[j]}, 0, o.byLeft
		if o.side[j] < 0 {
			in, byIn = 1, o.byRight
		}
		g[in] = math.Pow(-o.linear[j]/o.nonlinear[j], 1/o.alpha)
		twoPoint(o.Flux[j:j+1], o.byLeft[j:], o.byRight[j:], g[:], o.conductance[j:], o.side[j:], w[j-1:], wByOut[j-1:], wByIn[j-1:])
		byIn[j] = 0
	}
}

// upwindShare rises from ½ to 1 with a Péclet number p. It is a rational form of Chang and Cooper's weight
// 1/(1 − e^(−p)) − 1/p, and comes with its derivative. Like that it has no term in p², which keeps odd powers of the cells'
// width out of the error.
func upwindShare(p float64) (share, slope float64) {
	if p > 1e100 {
		return 1, 0
	}
	per := 1 / (24 + p*(6+p))
	return 1 - (12+p)*per, (48 + p*(24+p)) * per * per
}

// bernoulli returns B(w) and B′(w) for w ≥ 0.
func bernoulli(w float64) (b, slope float64) {
	w = max(w, tiny)
	if b = w / math.Expm1(w); w < 1e-5 {
		return b, -0.5
	}
	return b, b * (1 - b - w) / w
}

// recenter keeps second order at any Péclet number. A two-point flux belongs to a point upwind of its face, by up to
// half a cell; it is moved back along the slope of its neighbours, rescaled to its own drift. No flux changes sign, so
// the sign of the masses, the steady states and the fall of the free energy carry over. dst[j] is for flux[j+1].
//
// Where waves cross many cells in the time dt, the flux is nearly the same at all faces, and the move would only stall
// Newton's method.
func recenter(dst, flux, u, conductance, side, linear, nonlinear, perCapacity []float64, alpha, dt float64) {
	for j := range dst {
		uIn, uOut := pair(u, j, side[j+1])
		mean, here := min((uIn+uOut)/2, 2*uOut), flux[j+1]
		drift := func(k int) float64 { return conductance[k]*(math.Abs(linear[k])+nonlinear[k]*mean) + tiny }
		before, after := flux[j]*min(drift(j+1)/drift(j), 4), flux[j+2]*min(drift(j+1)/drift(j+2), 4)
		size := math.Abs(here)
		slope := limitedSlope((here-before)/(size+tiny), (after-here)/(size+tiny))

		wave := linear[j+1] + (1+alpha)*nonlinear[j+1]*mean
		share, _ := upwindShare(math.Abs(wave))
		shift := side[j+1] * math.Copysign(share-0.5, wave)
		crossed := min(min(math.Abs(wave), 1e100)*conductance[j+1]*perCapacity[j]*dt, 1e30)
		dst[j] = here - size*min(max(shift*slope/(1+(crossed*crossed)*(crossed*crossed)), -1), 1)
	}
}

// limitedSlope is van Albada's mean of two relative differences. Where both are small it is their plain mean, so that
// smooth solutions see a linear scheme.
func limitedSlope(a, b float64) float64 {
	const smooth = 4e-4
	a, b = min(max(a, -1e50), 1e50), min(max(b, -1e50), 1e50)
	return (a + b) * ((a*b + smooth) / (a*a + b*b + 2*smooth))
}
