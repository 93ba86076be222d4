package flux

import "math"

// HalfCell is the way between an end cell's middle and its wall. Mass leaves at the rate Out·g − In·w, where w is g at the wall.
type HalfCell struct {
	Out, In float64
	Slope   float64 // the derivative of Out·g by g
}

// HalfCell returns that on the left (side 0) or the right, as last evaluated. It has the coefficients of the nearest inner face,
// but so many times its conductance, and none of its drift if the wall is a stagnation point.
func (o *Operator) HalfCell(side int, times float64, stagnant bool) HalfCell {
	n := len(o.G)
	j, cell, outward := 1+side*(n-2), side*(n-1), float64(1-2*side)
	if stagnant {
		outward = 0
	}
	nonlinearDrift := outward * o.Between.Nonlinear[j] * o.U[cell]
	drift := outward*o.Between.Linear[j] + nonlinearDrift
	conductance := max(times*o.Between.Diffusion[j], 1e-30*math.Abs(drift)+tiny)
	b, _ := bernoulli(math.Abs(drift) / conductance)
	e := HalfCell{Out: conductance*b + max(drift, 0), In: conductance*b + max(-drift, 0)}
	e.Slope = max(e.Out+e.Out/(e.Out+e.In)*o.alpha*nonlinearDrift, 0)
	return e
}

// Absorbing is [Operator.HalfCell] at a wall that absorbs. Where exclusion slows the drift so much that waves run inward, a fan opens
// from the wall, and passes the greatest flux of any density.
func (o *Operator) Absorbing(side int, times float64) HalfCell {
	e, n := o.HalfCell(side, times, false), len(o.G)
	j, cell, outward := 1+side*(n-2), side*(n-1), float64(1-2*side)
	linear, nonlinearDrift := outward*o.Between.Linear[j], outward*o.Between.Nonlinear[j]*o.U[cell]
	if linear > 0 && linear+(1+o.alpha)*nonlinearDrift < 0 {
		sonic := math.Pow(-linear/((1+o.alpha)*nonlinearDrift), 1/o.alpha) // that density over the cell's
		if out := sonic * linear * o.alpha / (1 + o.alpha); out > e.Out {
			e.Out, e.Slope = out, 0
		}
	}
	return e
}
