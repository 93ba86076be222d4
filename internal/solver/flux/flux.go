// Package flux gives the flux J = a·g + b·g^(1+α) + d·g′ at the faces between cells, from the cells' masses. A cell's
// mass is the integral of g over its capacity, and changes at J(right face) − J(left face).
//
// The base is a two-point flux of Chang and Cooper's kind, which keeps the sign and the states of zero flux. On top of it
// comes a correction to order 8, or 7 where the drift rules, which fades where the solution is rough.
package flux

import (
	"math"

	"fpsolve/internal/solver/slab"
	"fpsolve/internal/vec"
)

// pad is the cells beyond each end that a stencil may read, with weight 0.
const pad = 4

// Coefficients are those of J at each face.
type Coefficients struct {
	Linear, Nonlinear []float64 // a and b
	Diffusion         []float64 // d, over the distance that each Coefficients names
}

// Operator is the flux on one mesh. After Resize, its user sets the capacities, fills the coefficients and calls Update.
// All slices of faces include the two ends, where nothing passes.
type Operator struct {
	Between Coefficients // means between the two nodes, with d over their distance
	At      Coefficients // values at the face, with d itself; only for high order

	Flat bool    // the two-point flux is exact for a flat g, instead of for the states of zero flux
	Step float64 // the length of the time step, which the two-point flux needs where it stands alone

	Flux     []float64
	Blending []float64 // the share of high order in it
	G, U     []float64 // each cell's mean g, and g^α

	alpha, limit float64
	fastest      float64 // the greatest rate at which the nonlinear drift empties a cell with g = 1
	high         bool
	breaks       []int
	kernels      *kernels
	storage      [3]slab.Slab

	g, perCapacity, byMass, padded []float64 // with pad cells beyond each end

	conductance, side, linear, nonlinear, decay, gain []float64
	byLeft, byRight                                   []float64
	work                                              [3][]float64

	reach                                   [3][]float64
	perFirst, capacitySecond, perLength     []float64
	diffusion, wave, damping, bias, onBreak []float64
	metric, metricStorage                   []float64
	band                                    [2 * pad][]float64
	shocks                                  []shock
}

// largestPower bounds g^α, and leaves room for the products that it enters.
const largestPower = 1e170

// Resize prepares for a mesh. alpha is 0 for a linear flux. No stencil crosses the faces in breaks, which include both
// ends; with none, the flux is the two-point one.
func (o *Operator) Resize(cells int, alpha float64, breaks []int) {
	o.alpha, o.limit, o.high, o.kernels, o.metric = alpha, 1e290, breaks != nil, active(), nil
	o.breaks, o.shocks = breaks, o.shocks[:0]
	if alpha > 0 {
		o.limit = min(math.Pow(largestPower, 1/alpha), o.limit)
	}
	o.storage[0].Cut(cells+2*pad, &o.g, &o.perCapacity, &o.byMass, &o.padded)
	o.storage[1].Cut(cells+1, &o.Between.Linear, &o.Between.Nonlinear, &o.Between.Diffusion, &o.Flux, &o.U, &o.conductance,
		&o.side, &o.linear, &o.nonlinear, &o.decay, &o.gain, &o.byLeft, &o.byRight, &o.work[0], &o.work[1], &o.work[2])
	o.G, o.U = o.g[pad:pad+cells], o.U[:cells]
	if !o.high {
		o.Blending, o.bias = nil, nil
		return
	}
	b := &o.band
	o.storage[2].Cut(cells+1, &o.At.Linear, &o.At.Nonlinear, &o.At.Diffusion, &o.Blending, &o.bias, &o.onBreak, &o.reach[0], &o.reach[1], &o.reach[2],
		&o.perFirst, &o.capacitySecond, &o.perLength, &o.diffusion, &o.wave, &o.damping, &b[0], &b[1], &b[2], &b[3], &b[4], &b[5], &b[6], &b[7])
	for k := 1; k < len(breaks); k++ {
		o.onBreak[breaks[k]] = 1
		for r, reach := range o.reach {
			for j := breaks[k-1] + r + 2; j <= breaks[k]-r-2; j++ {
				reach[j] = 1
			}
		}
	}
}

// SetCells gives the cells' capacities and widths.
func (o *Operator) SetCells(capacities, widths []float64) {
	for i, capacity := range capacities {
		o.perCapacity[pad+i] = 1 / capacity
	}
	if o.high {
		o.differentiate(o.perLength, o.capacitySecond, widths)
		o.differentiate(o.perFirst, o.capacitySecond, capacities)
		for j, first := range o.perFirst {
			o.perFirst[j], o.perLength[j] = 1/first, 1/o.perLength[j]
		}
	}
}

func (o *Operator) differentiate(first, second, cells []float64) {
	copy(o.padded[pad:], cells)
	o.kernels.stencil(first, second, o.padded, o.reach[0], o.reach[1], o.reach[2])
}

// Slope sets dst to the derivative at each face of a function that rises by the given amounts across the cells.
func (o *Operator) Slope(dst, rises []float64) {
	o.differentiate(dst, o.work[0], rises)
	for j := range dst {
		dst[j] *= o.perLength[j]
	}
}

// Update takes in the coefficients.
func (o *Operator) Update() {
	n := len(o.G)
	o.fastest = 0
	for j := 1; j < n; j++ {
		a, b := o.Between.Linear[j], o.Between.Nonlinear[j]
		// Without noise the flux is the limit of a vanishing one.
		if o.conductance[j] = 1e-30*(math.Abs(a)+math.Abs(b)) + tiny; o.Between.Diffusion[j] > o.conductance[j] {
			o.conductance[j] = o.Between.Diffusion[j]
		}
		if rate := math.Abs(b) * o.perCapacity[pad+j]; rate > o.fastest {
			o.fastest = rate
		}
		o.side[j] = math.Copysign(1, b)
		per := o.side[j] / o.conductance[j]
		o.linear[j], o.nonlinear[j] = a*per, b*per
		if o.decay[j] = -1e-100; o.alpha*o.linear[j] > 1e-100 { // only a linear drift that helps the other enters the balance
			o.decay[j] = -o.alpha * o.linear[j]
		}
	}
	if o.alpha > 0 && !o.Flat {
		vec.Expm1(o.gain, o.decay)
		for j := 1; j < n; j++ {
			o.gain[j] *= o.alpha * o.nonlinear[j] / o.decay[j]
		}
		vec.Exp(o.decay, o.decay)
	}
	for j := 1; o.high && j < n; j++ {
		o.diffusion[j] = o.At.Diffusion[j] * o.perLength[j] * o.perFirst[j]
	}
}

// Slow is the g below which the nonlinear drift empties no cell in the given time.
func (o *Operator) Slow(time float64) float64 { return math.Exp(-math.Log(o.fastest*time) / o.alpha) }

// Reconstruct sets G and Blending for the given masses.
func (o *Operator) Reconstruct(masses []float64) {
	o.reconstruct(masses, o.Blending)
	o.lowerOrderInShocks()
}

func (o *Operator) reconstruct(masses, blending []float64) {
	k, n := o.kernels, len(o.G)
	k.density(o.G, masses, o.perCapacity[pad:], o.limit)
	if o.high {
		k.smoothness(o.byMass[:n+2*pad-1], o.g)
		k.roughness(o.bias[1:n], blending[1:], o.g[1:], o.byMass[1:], o.reach[0][1:], o.reach[1][1:], o.reach[2][1:])
	}
}

// Evaluate reconstructs from the masses, and sets U and Flux. The Jacobian leaves out how Blending changes, so Newton's method should
// keep that of its first guess.
func (o *Operator) Evaluate(masses []float64, frozen bool) {
	k, n := o.kernels, len(o.G)
	if frozen {
		o.reconstruct(masses, o.work[0])
	} else {
		o.reconstruct(masses, o.Blending)
	}
	w, byOut, byIn := o.work[0][1:n], o.work[1][1:], o.work[2][1:]
	if o.alpha == 0 {
		w = o.linear[1:n]
		clear(byOut)
		clear(byIn)
	} else if o.raise(o.U, o.G); o.Flat {
		k.flatPeclet(w, byOut, byIn, o.U, o.side[1:], o.linear[1:], o.nonlinear[1:], o.alpha)
	} else {
		k.balancedPeclet(w, byOut, byIn, o.U, o.side[1:], o.linear[1:], o.nonlinear[1:], o.decay[1:], o.gain[1:], o.alpha, 1/o.alpha)
	}
	k.twoPoint(o.Flux[1:n], o.byLeft[1:], o.byRight[1:], o.G, o.conductance[1:], o.side[1:], w, byOut, byIn)
	if !o.high {
		const manyCells = 0.1 // of all
		k.recenter(o.work[0][1:n], o.Flux, o.U, o.conductance, o.side, o.linear, o.nonlinear, o.perCapacity[pad:], o.alpha, o.Step/(manyCells*float64(n)))
		copy(o.Flux[1:n], o.work[0][1:])
		return
	}
	if o.Flat && o.alpha > 0 {
		o.limitCondensateOutflow(w, byOut, byIn)
	}
	if o.alpha > 0 && !frozen {
		o.findShocks()
		o.lowerOrderInShocks()
	}
	value, second, u := o.work[0], o.work[1], o.work[2]
	o.differentiate(value, second, masses)
	k.faceValue(value, value, o.perFirst)
	if o.alpha > 0 {
		o.raise(u, value)
	}
	k.blend(o.Flux[1:n], o.wave[1:], o.damping[1:], o.Blending[1:], o.bias[1:], value[1:], u[1:], second[1:], o.capacitySecond[1:],
		o.diffusion[1:], o.At.Linear[1:], o.At.Nonlinear[1:], o.conductance[1:], o.alpha)
	o.spreadShocks()
}

// raise sets u to g^α, for g between 0 and the limit.
func (o *Operator) raise(u, g []float64) {
	if o.alpha != 1 {
		o.kernels.power(u, g, o.alpha, o.limit)
		return
	}
	for i, v := range g[:len(u)] {
		if u[i] = v; v < 0 {
			u[i] = 0
		} else if v > o.limit {
			u[i] = o.limit
		}
	}
}

// Jacobian returns the derivatives of the last Flux by the masses, as package banded takes them. It may be called once
// after each Evaluate.
func (o *Operator) Jacobian() [][]float64 {
	n := len(o.G)
	o.kernels.byMass(o.byMass, o.g, o.perCapacity, o.limit)
	if !o.high {
		for j := 1; j < n; j++ {
			o.byLeft[j] *= o.byMass[pad+j-1]
			o.byRight[j] *= o.byMass[pad+j]
		}
		o.band[0], o.band[1] = o.byLeft, o.byRight
		return o.band[:2]
	}
	b := &o.band
	o.kernels.jacobian(b[0][1:n], b[1][1:], b[2][1:], b[3][1:], b[4][1:], b[5][1:], b[6][1:], b[7][1:], o.byLeft[1:], o.byRight[1:],
		o.Blending[1:], o.wave[1:], o.damping[1:], o.perFirst[1:], o.capacitySecond[1:], o.diffusion[1:], o.byMass[1:],
		o.reach[0][1:], o.reach[1][1:], o.reach[2][1:])
	for _, s := range o.shocks {
		b[3][s.face] += s.byLeft * o.byMass[pad+s.face-1]
		b[4][s.face] += s.byRight * o.byMass[pad+s.face]
	}
	return b[:]
}
