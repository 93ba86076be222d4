package flux

import (
	"math"

	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/floats"
)

// Error estimates that of g at face j, as last reconstructed. Next to a break, where the two-point flux stands alone, it is
// that of its upwinding.
func (o *Operator) Error(j int) float64 {
	rise, metric := math.Abs(o.G[j]-o.G[j-1]), 0.0
	if o.metric != nil {
		metric = o.metric[j]
	}
	if o.reach[0][j] > 0 {
		return math.Abs(o.bias[j]) + ((1-o.Blending[j])/10+metric)*rise
	}
	if o.onBreak[j] > 0 && metric == 0 {
		return 0
	}
	peclet := math.Abs(o.linear[j] + (1+o.alpha)*o.nonlinear[j]*min(o.U[j-1], o.U[j]))
	return (peclet/(peclet+6)/2 + metric) * rise
}

// SetMetricError adds to that error what comes from capacities that grow fast from cell to cell: the share of a cell by which the
// stencils miss the value and the slope of g = r². The faces have the given radii, and the cells the given means of r².
// A face without a stencil gets the share lowOrder, and the exempt ones none.
func (o *Operator) SetMetricError(capacities, radii, squares []float64, lowOrder float64, exempt []int) {
	n := len(capacities)
	o.metricStorage = slab.Fit(o.metricStorage, n+1)
	o.metric = o.metricStorage
	first, second, masses := o.work[0], o.work[1], o.work[2][:n]
	floats.MulTo(masses, capacities, squares)
	o.differentiate(first, second, masses)
	for j := 1; j < n; j++ {
		value := first[j] * o.perFirst[j]
		slope := (second[j] - value*o.capacitySecond[j]) * o.perFirst[j] * o.perLength[j]
		if o.metric[j] = lowOrder; o.reach[0][j] > 0 {
			o.metric[j] = max(math.Abs(value-radii[j]*radii[j])/(squares[j]-squares[j-1]), math.Abs(slope/(2*radii[j])-1))
		}
	}
	for _, j := range exempt {
		o.metric[j] = 0
	}
}

// Order is the power of the cells' width in that error.
func (o *Operator) Order(j int) float64 {
	if o.Blending[j] < 0.5 {
		return 1
	}
	return 3 + 2*(o.reach[1][j]+o.reach[2][j])
}

// Rarefaction is how fast the nonlinear drift pulls the last evaluated density apart about face j, over how fast the flux
// blurs it. It is 0 where that drift steepens it instead, and vanishes where it would have opened a fan over far more
// cells in the given time: what is left there is a ripple.
func (o *Operator) Rarefaction(j int, time float64) float64 {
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
