package flux

import (
	"math"

	"fpsolve/internal/solver/slab"
)

// Error estimates that of g at face j, as last surveyed. Next to a break, where the two-point flux stands alone, it is
// that of its upwinding.
func (o *Operator) Error(j int) float64 {
	rise, skew := math.Abs(o.G[j]-o.G[j-1]), 0.0
	if o.skew != nil {
		skew = o.skew[j]
	}
	if o.reach[0][j] > 0 {
		return math.Abs(o.top[j]) + ((1-o.Trust[j])/10+skew)*rise
	}
	if o.onBreak[j] > 0 && skew == 0 {
		return 0
	}
	peclet := math.Abs(o.linear[j] + (1+o.alpha)*o.nonlinear[j]*min(o.U[j-1], o.U[j]))
	return (peclet/(peclet+6)/2 + skew) * rise
}

// SetSkew adds to that error what comes from capacities that grow fast from cell to cell, at all faces but the given ones.
// Where they grow by the factor e^μ, a stencil of order 8 misplaces g by 8μ⁷/630 of a cell.
func (o *Operator) SetSkew(capacities, widths []float64, breaks []int) {
	o.skew = slab.Fit(o.ownSkew, len(capacities)+1)
	o.ownSkew = o.skew
	for j := 1; j < len(capacities); j++ {
		μ := math.Abs(math.Log(capacities[j] / capacities[j-1] * widths[j-1] / widths[j]))
		o.skew[j] = min(μ*μ*μ*μ*μ*μ*μ*8/630, 0.1)
	}
	for _, j := range breaks {
		o.skew[j] = 0
	}
}

// Order is the power of the cells' width in that error.
func (o *Operator) Order(j int) float64 {
	if o.Trust[j] < 0.5 {
		return 1
	}
	return 3 + 2*(o.reach[1][j]+o.reach[2][j])
}

// Opening is how fast the nonlinear drift pulls the last evaluated density apart about face j, over how fast the flux
// blurs it. It is 0 where that drift steepens it instead, and vanishes where it would have opened a fan over far more
// cells in the given time: what is left there is a ripple.
func (o *Operator) Opening(j int, time float64) float64 {
	in, out := o.U[max(j-pad, 0)], o.U[min(j+pad, len(o.U))-1]
	if o.side[j] < 0 {
		in, out = out, in
	}
	if in <= out {
		return 0
	}
	wave := (1 + o.alpha) * o.nonlinear[j]
	opened := wave * (in - out) * o.conductance[j] * o.perCapacity[pad+j] * time / (2 * pad)
	return wave * (in - out) / ((2 + math.Abs(o.linear[j]) + wave*in) * (1 + opened*opened))
}
